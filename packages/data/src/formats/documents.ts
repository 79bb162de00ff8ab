/** The text formats that hold a value, each with its reader and its writer. */

import { type OptionsOf, param } from "@rhaikit/engine";
import { HostError } from "@rhaikit/host";
import { type Datum, describeType, type Fields } from "../core/datum.ts";
import { DataError } from "../core/errors.ts";
import { Report } from "../core/job.ts";
import { jsonArray, toJson, warningOfNonFinite } from "../core/json-text.ts";
import { encodingOption } from "../io/encodings.ts";
import { existingFile } from "../io/existing.ts";
import { writeFile } from "../io/sink.ts";
import { documentText, filledText, type Input, openText } from "../io/text-input.ts";
import { Table } from "../table/table.ts";
import { parseEnv, toEnv } from "./env.ts";
import { parseIni, toIni } from "./ini.ts";
import { jsonLines } from "./json/lines.ts";
import { parseJson } from "./json/parse.ts";
import { hasKeys, inOrderOf } from "./key-order.ts";
import { parseToml } from "./toml/read.ts";
import { toToml } from "./toml/write.ts";
import { parseXml } from "./xml/read.ts";
import { tableAsXml, toXml } from "./xml/write.ts";
import { parseYaml, parseYamlAll } from "./yaml/read.ts";
import { toYaml, toYamlAll } from "./yaml/write.ts";

const WIDEST_INDENT = 16;

export const READ_OPTIONS = { encoding: encodingOption, quiet: "bool" } as const;
export const SETTINGS_OPTIONS = { ...READ_OPTIONS, comments: "bool" } as const;
export const WRITE_OPTIONS = { quiet: "bool" } as const;
export const JSON_OPTIONS = { ...WRITE_OPTIONS, indent: param.integer(0, WIDEST_INDENT) } as const;
export const JSONL_FILE_OPTIONS = { ...WRITE_OPTIONS, append: "bool" } as const;

export type Content = Datum | Table;

type ReadOptions = OptionsOf<typeof SETTINGS_OPTIONS>;

export interface DocumentFormat {
  read(input: Input, report: Report, options?: ReadOptions): Datum;
  write(content: Content, report: Report, options: OptionsOf<typeof JSON_OPTIONS>): Iterable<string>;
}

function whole(
  parse: (text: string, report: Report, options?: ReadOptions) => Datum,
  textOf = documentText,
): DocumentFormat["read"] {
  return (input, report, options) => parse(textOf(input, report, options?.encoding), report, options);
}

const asDatum = (content: Content): Datum => (content instanceof Table ? [...content.records()] : content);

function* itemsOf(content: Content, format: string, report: Report): Generator<Datum> {
  if (!(content instanceof Table || Array.isArray(content))) {
    throw report.error(`${format} holds an array or a table, not ${describeType(content)}`);
  }
  for (const item of content instanceof Table ? content.records() : content) {
    report.job.tick(1);
    yield item;
  }
}

/** TOML has no null, and no array at its top. */
function tableAsToml(table: Table): Fields {
  const present = (record: Fields) => new Map([...record].filter(([, cell]) => cell !== undefined));
  return new Map([["rows", Array.from(table.records(), present)]]);
}

export const DOCUMENT_FORMATS = {
  json: {
    read: whole(parseJson, filledText),
    write(content, report, { indent }) {
      const style = { indent, onNonFinite: warningOfNonFinite(report) };
      const isList = content instanceof Table || Array.isArray(content);
      return isList ? jsonArray(itemsOf(content, "JSON", report), style) : [toJson(content, style)];
    },
  },
  jsonl: {
    read(input, report, { encoding } = {}) {
      const items: Datum[] = [];
      for (const { value } of jsonLines(openText(input, "table", report, encoding).pieces, report)) {
        report.job.reserve({ array: items.push(value) });
      }
      return items;
    },
    *write(content, report) {
      const style = { onNonFinite: warningOfNonFinite(report) };
      for (const item of itemsOf(content, "JSON Lines", report)) yield `${toJson(item, style)}\n`;
    },
  },
  yaml: {
    read: whole(parseYaml),
    write: (content, report) => [toYaml(asDatum(content), report)],
  },
  yaml_all: {
    read: whole(parseYamlAll),
    write: (content, report) => toYamlAll(itemsOf(content, "a stream of YAML documents", report), report),
  },
  toml: {
    read: whole(parseToml),
    write: (content, report) => toToml(content instanceof Table ? tableAsToml(content) : content, report),
  },
  ini: {
    read: whole(parseIni),
    write: (content, report) => toIni(asDatum(content), report),
  },
  env: {
    read: whole(parseEnv),
    write: (content, report) => toEnv(asDatum(content), report),
  },
  xml: {
    read: whole(parseXml, filledText),
    write: (content, report) => toXml(content instanceof Table ? tableAsXml(content) : content, report),
  },
} satisfies Record<string, DocumentFormat>;

export type DocumentFormatName = keyof typeof DOCUMENT_FORMATS;

/** The value that a write is about to replace, if the script may read it and it is of this format. */
function replacedValue(format: DocumentFormatName, path: string, report: Report): Datum {
  try {
    const source = existingFile(path, report);
    const { read }: DocumentFormat = DOCUMENT_FORMATS[format];
    return source && read(source, new Report(report.job, path, true));
  } catch (error) {
    if (error instanceof DataError || error instanceof HostError) return undefined;
    throw error;
  }
}

/** JSON is indented and ends its line. A script's map has no order, so keys keep the one that the file has. */
export function writeDocument(
  format: DocumentFormatName,
  path: string,
  content: Content,
  options: OptionsOf<typeof JSON_OPTIONS>,
  report: Report,
): void {
  const { write }: DocumentFormat = DOCUMENT_FORMATS[format];
  const hasOwnOrder = content instanceof Table || format === "xml" || !hasKeys(content);
  const ordered = hasOwnOrder ? content : inOrderOf(replacedValue(format, path, report), content);
  function* pieces(): Generator<string> {
    yield* write(ordered, report, { indent: 2, ...options });
    if (format === "json") yield "\n";
  }
  writeFile(path, pieces(), report);
}
