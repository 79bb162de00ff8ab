/** Tells a format by a file's content, for a name that does not say. */
import { DataError } from "../core/errors.ts";
import { Report } from "../core/job.ts";
import { Decoder } from "../io/decoder.ts";
import { startsWith } from "../io/encodings.ts";
import { peek, type Source } from "../io/source.ts";
import type { TableFormat } from "./names.ts";
import { isXmlWorkbook } from "./xlsx/older.ts";

const SIGNATURES: readonly (readonly [TableFormat, readonly number[]])[] = [
  ["parquet", [0x50, 0x41, 0x52, 0x31, 0x15]],
  ["xlsx", [0x50, 0x4b, 3, 4]],
  ["xlsx", [0xd0, 0xcf, 0x11, 0xe0]],
];

/** Stricter than a first bracket, which a header such as `[id],<10` or a line of a log has too. */
const OPENINGS: readonly (readonly [TableFormat, RegExp])[] = [
  ["jsonl", /^\s*\{\s*".*\}\s*[\r\n]\s*\{/],
  ["json", /^\s*(?:\{\s*(?:"(?:[^"\\]|\\.)*"\s*:|\}\s*$)|\[\s*(?:\{\s*["}]|\[|\]\s*$))/],
  [
    "html",
    /^\s*(?:<\?xml[^>]*>\s*)?(?:<!--[^>]*>\s*)*<(?:!DOCTYPE html|html|head|body|meta|style|table[^>]*>\s*<(?:t[rhb]|caption|col))/i,
  ],
  ["xml", /^\s*<(?:\?xml\s|!--|!DOCTYPE\s|[\w:.-]+(?:\s+[\w:.-]+\s*=|>\s*<))/i],
  ["yaml", /^(?:%YAML |(?:---\s*\n)?- [\w"'-]+:\s)/],
];

const OPENING_CHARS = 64 * 1024;

/** The format of text that is plainly not delimited. */
export function markupIn(text: string): TableFormat | undefined {
  const opening = text.slice(0, OPENING_CHARS);
  return OPENINGS.find(([, pattern]) => pattern.test(opening))?.[0];
}

function textOf(head: Uint8Array, report: Report): string {
  let text = "";
  try {
    for (const piece of new Decoder(new Report(report.job, report.name, true)).decode([head])) text += piece;
  } catch (error) {
    // The head may end inside a character. Any real fault is for the reader to report.
    if (!(error instanceof DataError)) throw error;
    return Buffer.from(head).toString();
  }
  return text;
}

/** Also gives the source to read from, since a pipe gives its bytes only once. */
export function sniff(unread: Source, report: Report): { format: TableFormat; text: string; source: Source } {
  const { head, source } = peek(unread, report);
  const binary = SIGNATURES.find(([, signature]) => startsWith(head, signature))?.[0];
  const text = binary ? "" : textOf(head, report);
  return {
    format: binary ?? (isXmlWorkbook(text) ? "xlsx" : undefined) ?? markupIn(text) ?? "csv",
    text,
    source,
  };
}
