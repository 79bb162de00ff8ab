/** A table from, or to, a file of any format. */
import type { Fields } from "../core/datum.ts";
import { type Job, Report } from "../core/job.ts";
import { keyPath } from "../core/key-path.ts";
import { flag, type OptionsOf, oneOf, parseOptions, type Schema, text } from "../core/options.ts";
import { CELL_OPTIONS, TABLE_OPTIONS } from "../grid/options.ts";
import { ALL_ROWS, only } from "../grid/read.ts";
import { encodingOption } from "../io/encodings.ts";
import { writeFile, writeWhole } from "../io/sink.ts";
import type { Source } from "../io/source.ts";
import { documentText, filledText } from "../io/text-input.ts";
import { castColumn } from "../table/cast.ts";
import { Table } from "../table/table.ts";
import { CsvFile } from "./csv/file.ts";
import { CSV_OPTIONS, readCsv } from "./csv/read.ts";
import { CSV_FILE_OPTIONS } from "./csv/write.ts";
import { type DocumentTableOptions, documentTable } from "./document-table.ts";
import {
  type DocumentFormatName,
  JSON_OPTIONS,
  JSONL_FILE_OPTIONS,
  WRITE_OPTIONS,
  writeDocument,
} from "./documents.ts";
import { jsonlFile } from "./json/file.ts";
import { parseJsonSequence } from "./json/parse.ts";
import { JSONL_OPTIONS, jsonlBatches } from "./json/table.ts";
import { ORIENTATIONS } from "./layouts.ts";
import { FORMATS_BY_EXTENSION, formatOf, TABLE_FORMATS, type TableFormat } from "./names.ts";
import { readParquet } from "./parquet/read.ts";
import { toParquet } from "./parquet/write.ts";
import { sniff } from "./sniff.ts";
import { parseTomlWithDates } from "./toml/read.ts";
import { readXlsx, XLSX_OPTIONS } from "./xlsx/read.ts";
import { toXlsx } from "./xlsx/write.ts";
import { parseXmlTree } from "./xml/read.ts";
import { xmlTable } from "./xml/table.ts";
import { parseYamlAll } from "./yaml/read.ts";

type Reader = (source: Source, given: Fields, job: Job) => Table;
type Writer = (path: string, table: Table, given: Fields, job: Job) => void;

function reader<S extends Schema>(
  schema: S,
  read: (source: Source, options: OptionsOf<S>, report: Report) => Table,
): Reader {
  return (source, given, job) => {
    const options = parseOptions(schema, given);
    return read(source, options, new Report(job, source.name, options.quiet === true));
  };
}

const DOCUMENT_OPTIONS = { ...JSONL_OPTIONS, key: keyPath, header: flag, orient: oneOf(ORIENTATIONS) };

type Parsed = Pick<DocumentTableOptions, "isDate"> & { documents: Parameters<typeof documentTable>[0] };

function documentReader(parse: (text: string, report: Report) => Parsed, textOf = documentText): Reader {
  return reader(DOCUMENT_OPTIONS, (source, options, report) => {
    const { documents, isDate } = parse(textOf(source, report, options.encoding), report);
    return withTypes(documentTable(documents, { ...options, isDate }, report), options.types, report);
  });
}

function withTypes(table: Table, types: OptionsOf<typeof DOCUMENT_OPTIONS>["types"], report: Report): Table {
  if (types instanceof Map) report.naming(() => table.pick([...types.keys()]));
  const placeOf = (row: number) => `item ${row + 1}`;
  return new Table(
    table.entries().map(([name, column]) => {
      const type = (types instanceof Map ? types.get(name) : types) ?? column.type;
      return [name, castColumn(column, { name, type, placeOf }, report)];
    }),
  );
}

export const TABLE_READERS: Readonly<Record<TableFormat, Reader>> = {
  csv: reader(CSV_OPTIONS, readCsv),
  // Files are often named .tsv whatever they hold, so the delimiter is still detected.
  tsv: reader(CSV_OPTIONS, readCsv),
  json: documentReader((text, report) => ({ documents: parseJsonSequence(text, report) }), filledText),
  jsonl: reader(JSONL_OPTIONS, (source, options, report) =>
    only(jsonlBatches(source, options, report, ALL_ROWS)),
  ),
  yaml: documentReader((text, report) => ({ documents: parseYamlAll(text, report) })),
  toml: documentReader((text, report) => {
    const { root, dates } = parseTomlWithDates(text, report);
    return { documents: [root], isDate: (cell) => dates.has(cell) };
  }),
  xml: reader({ ...CELL_OPTIONS, encoding: encodingOption, key: text }, (source, options, report) =>
    xmlTable(parseXmlTree(filledText(source, report, options.encoding), report), options, report),
  ),
  xlsx: reader(XLSX_OPTIONS, readXlsx),
  parquet: reader(TABLE_OPTIONS, readParquet),
};

function writer<S extends Schema>(
  schema: S,
  write: (path: string, table: Table, options: OptionsOf<S>, report: Report) => void,
): Writer {
  return (path, table, given, job) => {
    const options = parseOptions(schema, given);
    write(path, table, options, Report.onOutput(job, path, options.quiet === true));
  };
}

function documentWriter(format: DocumentFormatName): Writer {
  return writer(format === "json" ? JSON_OPTIONS : WRITE_OPTIONS, (path, table, options, report) =>
    writeDocument(format, path, table, options, report),
  );
}

function csvWriter(defaults: { delimiter?: string }): Writer {
  return writer(CSV_FILE_OPTIONS, (path, table, options, report) =>
    writeWhole(new CsvFile(path, { ...defaults, ...options }, report), table),
  );
}

export const TABLE_WRITERS: Readonly<Record<TableFormat, Writer>> = {
  csv: csvWriter({}),
  tsv: csvWriter({ delimiter: "\t" }),
  json: documentWriter("json"),
  jsonl: writer(JSONL_FILE_OPTIONS, (path, table, options, report) =>
    writeWhole(jsonlFile(path, options, report), table),
  ),
  yaml: documentWriter("yaml"),
  toml: documentWriter("toml"),
  xml: documentWriter("xml"),
  xlsx: writer({ ...WRITE_OPTIONS, sheet: text }, (path, table, { sheet = "Sheet1" }, report) =>
    writeFile(path, toXlsx([[sheet, table]], report), report),
  ),
  parquet: writer(WRITE_OPTIONS, (path, table, _, report) =>
    writeFile(path, [toParquet(table, report)], report),
  ),
};

const isTableFormat = (format: unknown): format is TableFormat =>
  TABLE_FORMATS.some((each) => each === format);

/** The format that `format` or else the name gives, and the options that are left for it. */
function chooseFormat(name: string, given: Fields, job: Job): [TableFormat | undefined, Fields] {
  const rest = new Map(given);
  rest.delete("format");
  const asked = given.get("format");
  if (asked === undefined) {
    const format = formatOf(name, new Report(job, name));
    return [isTableFormat(format) ? format : undefined, rest];
  }
  const named = FORMATS_BY_EXTENSION.get(text(asked, "format").toLowerCase());
  return [isTableFormat(named) ? named : oneOf(TABLE_FORMATS)(asked, "format"), rest];
}

export function readAnyTable(unread: Source, given: Fields, job: Job): Table {
  const [named, options] = chooseFormat(unread.name, given, job);
  const isSettled = named !== undefined || options.has("delimiter");
  const { format, source } = isSettled
    ? { format: named ?? "csv", source: unread }
    : sniff(unread, new Report(job, unread.name));
  return TABLE_READERS[format](source, options, job);
}

export function writeAnyTable(path: string, table: Table, given: Fields, job: Job): void {
  const [format = "csv", options] = chooseFormat(path, given, job);
  TABLE_WRITERS[format](path, table, options, job);
}
