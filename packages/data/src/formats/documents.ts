/** The text formats that hold a value, each with its reader and its writer. */
import { type Datum, describeType, type Fields } from "../core/datum.ts";
import type { Report } from "../core/job.ts";
import { flag, integer, type OptionsOf } from "../core/options.ts";
import { encodingOption } from "../io/encodings.ts";
import { documentText, type Input, openText } from "../io/text-input.ts";
import { Table } from "../table/table.ts";
import { parseEnv, toEnv } from "./env.ts";
import { parseIni, toIni } from "./ini.ts";
import { jsonLines } from "./json/lines.ts";
import { parseJson } from "./json/parse.ts";
import { jsonArray, toJson, warningOfNonFinite } from "./json/write.ts";
import { parseToml } from "./toml/read.ts";
import { toToml } from "./toml/write.ts";
import { parseXml } from "./xml/read.ts";
import { tableAsXml, toXml } from "./xml/write.ts";
import { parseYaml, parseYamlAll } from "./yaml/read.ts";
import { toYaml, toYamlAll } from "./yaml/write.ts";

const WIDEST_INDENT = 16;

export const READ_OPTIONS = { encoding: encodingOption, quiet: flag };
export const WRITE_OPTIONS = { quiet: flag };
export const JSON_OPTIONS = { ...WRITE_OPTIONS, indent: integer(0, WIDEST_INDENT) };
export const JSONL_FILE_OPTIONS = { ...WRITE_OPTIONS, append: flag };

export type Content = Datum | Table;

export interface DocumentFormat {
  read(input: Input, report: Report, encoding?: string): Datum;
  write(content: Content, report: Report, options: OptionsOf<typeof JSON_OPTIONS>): Iterable<string>;
}

function whole(parse: (text: string, report: Report) => Datum): DocumentFormat["read"] {
  return (input, report, encoding) => parse(documentText(input, report, encoding), report);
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
    read: whole(parseJson),
    write(content, report, { indent }) {
      const style = { indent, onNonFinite: warningOfNonFinite(report) };
      const isList = content instanceof Table || Array.isArray(content);
      return isList ? jsonArray(itemsOf(content, "JSON", report), style) : [toJson(content, style)];
    },
  },
  jsonl: {
    read(input, report, encoding) {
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
    read: whole(parseXml),
    write: (content, report) => toXml(content instanceof Table ? tableAsXml(content) : content, report),
  },
} satisfies Record<string, DocumentFormat>;

export type DocumentFormatName = keyof typeof DOCUMENT_FORMATS;

const COMMENTED: readonly DocumentFormatName[] = ["toml", "ini", "env"];

/** What goes in a file: JSON is indented and ends its line, and an empty map is not an empty file. */
export function* documentFile(
  format: DocumentFormatName,
  content: Content,
  options: OptionsOf<typeof JSON_OPTIONS>,
  report: Report,
): Generator<string> {
  const { write }: DocumentFormat = DOCUMENT_FORMATS[format];
  yield* write(content, report, { indent: 2, ...options });
  if (format === "json") yield "\n";
  // A file with nothing in it is refused by the readers, as it is what a failed export leaves.
  if (COMMENTED.includes(format) && content instanceof Map && content.size === 0) yield "# empty\n";
}
