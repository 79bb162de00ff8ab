/** Which format a file's name stands for. */
import { isUrl } from "@rhaikit/host";
import type { Report } from "../core/job.ts";

export const TABLE_FORMATS = [
  "csv",
  "tsv",
  "json",
  "jsonl",
  "yaml",
  "toml",
  "xml",
  "xlsx",
  "parquet",
  "html",
  "fixed",
] as const;

export type TableFormat = (typeof TABLE_FORMATS)[number];

export const isTableFormat = (format: unknown): format is TableFormat =>
  TABLE_FORMATS.some((each) => each === format);

export type Format = TableFormat | "ini" | "env";

/** Read, but not written. */
export const OLDER_WORKBOOKS = ["xls", "xlsb", "ods"];

export const FORMATS_BY_EXTENSION: ReadonlyMap<string, Format> = new Map<string, Format>([
  ...TABLE_FORMATS.map((format) => [format, format] as const),
  ["tab", "tsv"],
  ["txt", "csv"],
  ["dat", "csv"],
  ["jsonc", "json"],
  ["ndjson", "jsonl"],
  ["yml", "yaml"],
  ["xlsm", "xlsx"],
  ...OLDER_WORKBOOKS.map((extension) => [extension, "xlsx"] as const),
  ["htm", "html"],
  ["ini", "ini"],
  ["env", "env"],
]);

/** In lower case, and without a `.gz` after it or a URL's query. */
export function extensionOf(name: string): string {
  const path = isUrl(name) ? name.replace(/[?#].*/s, "") : name;
  return /\.(\w+)$/.exec(path.toLowerCase().replace(/\.gz$/, ""))?.[1] ?? "";
}

export function formatOf(name: string, report: Report): Format | undefined {
  const extension = extensionOf(name);
  if (extension === "numbers") {
    throw report.error(
      ".numbers workbooks are not supported; save it as xlsx, or give `format` if it is text",
    );
  }
  // Many programs export text or a web page under this name, so its content has to tell.
  return extension === "xls" ? undefined : FORMATS_BY_EXTENSION.get(extension);
}
