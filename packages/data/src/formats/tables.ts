/** A table from, or to, a file of any format. */
import { type OptionsOf, type Params, param } from "@rhaikit/engine";
import { castColumn } from "../cells/cast.ts";
import { withDateFormats } from "../cells/date-formats.ts";
import type { Report } from "../core/job.ts";
import { keyPath } from "../core/key-path.ts";
import { CELL_OPTIONS, TABLE_OPTIONS } from "../grid/options.ts";
import { ALL_ROWS, only } from "../grid/read.ts";
import { encodingOption } from "../io/encodings.ts";
import { writeFile, writeWhole } from "../io/sink.ts";
import type { Source } from "../io/source.ts";
import { documentText, filledText } from "../io/text-input.ts";
import { Table } from "../table/table.ts";
import { CsvFile } from "./csv/file.ts";
import { CSV_OPTIONS, readCsv, readFixedWidth } from "./csv/read.ts";
import { CSV_FILE_OPTIONS } from "./csv/write.ts";
import { type DocumentTableOptions, documentTable } from "./document-table.ts";
import {
  type DocumentFormatName,
  JSON_OPTIONS,
  JSONL_FILE_OPTIONS,
  WRITE_OPTIONS,
  writeDocument,
} from "./documents.ts";
import { HTML_OPTIONS, readHtml } from "./html/read.ts";
import { toHtml } from "./html/write.ts";
import { jsonlFile } from "./json/file.ts";
import { parseJsonSequence } from "./json/parse.ts";
import { JSONL_OPTIONS, jsonlBatches } from "./json/table.ts";
import { ORIENTATIONS } from "./layouts.ts";
import type { TableFormat } from "./names.ts";
import { readParquet } from "./parquet/read.ts";
import { toParquet } from "./parquet/write.ts";
import { parseTomlWithDates } from "./toml/read.ts";
import { readXlsx, XLSX_OPTIONS } from "./xlsx/read.ts";
import { toXlsx } from "./xlsx/write.ts";
import { parseXmlTree } from "./xml/read.ts";
import { xmlTable } from "./xml/table.ts";
import { parseYamlAll } from "./yaml/read.ts";

export interface TableReader<P extends Params = Params> {
  readonly options: P;
  read(source: Source, options: OptionsOf<P>, report: Report): Table;
}

export interface TableWriter<P extends Params = Params> {
  readonly options: P;
  write(path: string, table: Table, options: OptionsOf<P>, report: Report): void;
}

const reader = <const P extends Params>(options: P, read: TableReader<P>["read"]): TableReader => ({
  options,
  read,
});

const writer = <const P extends Params>(options: P, write: TableWriter<P>["write"]): TableWriter => ({
  options,
  write,
});

const DOCUMENT_OPTIONS = {
  ...JSONL_OPTIONS,
  key: keyPath,
  header: "bool",
  orient: param.oneOf(...ORIENTATIONS),
} as const;

type Parsed = Pick<DocumentTableOptions, "isDate"> & { documents: Parameters<typeof documentTable>[0] };

const placeOfItem = (row: number): string => `item ${row + 1}`;

function documentReader(parse: (text: string, report: Report) => Parsed, textOf = documentText): TableReader {
  return reader(DOCUMENT_OPTIONS, (source, options, report) => {
    const { documents, isDate } = parse(textOf(source, report, options.encoding), report);
    const table = documentTable(documents, { ...options, isDate }, report);
    return withTypes(withDateFormats(table, options.date_format, placeOfItem, report), options.types, report);
  });
}

function withTypes(table: Table, types: OptionsOf<typeof DOCUMENT_OPTIONS>["types"], report: Report): Table {
  if (types instanceof Map) report.naming(() => table.pick([...types.keys()]));
  return new Table(
    table.entries().map(([name, column]) => {
      const type = (types instanceof Map ? types.get(name) : types) ?? column.type;
      return [name, castColumn(column, { name, type, placeOf: placeOfItem }, report)];
    }),
  );
}

export const TABLE_READERS: Readonly<Record<TableFormat, TableReader>> = {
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
  xml: reader({ ...CELL_OPTIONS, encoding: encodingOption, key: "string" }, (source, options, report) =>
    xmlTable(parseXmlTree(filledText(source, report, options.encoding), report), options, report),
  ),
  xlsx: reader(XLSX_OPTIONS, readXlsx),
  parquet: reader(TABLE_OPTIONS, readParquet),
  html: reader(HTML_OPTIONS, readHtml),
  fixed: reader(CSV_OPTIONS, readFixedWidth),
};

function documentWriter(format: DocumentFormatName): TableWriter {
  return writer(format === "json" ? JSON_OPTIONS : WRITE_OPTIONS, (path, table, options, report) =>
    writeDocument(format, path, table, options, report),
  );
}

function csvWriter(defaults: { delimiter?: string }): TableWriter {
  return writer(CSV_FILE_OPTIONS, (path, table, options, report) =>
    writeWhole(new CsvFile(path, { ...defaults, ...options }, report), table),
  );
}

export const TABLE_WRITERS: Readonly<Record<Exclude<TableFormat, "fixed">, TableWriter>> = {
  csv: csvWriter({}),
  tsv: csvWriter({ delimiter: "\t" }),
  json: documentWriter("json"),
  jsonl: writer(JSONL_FILE_OPTIONS, (path, table, options, report) =>
    writeWhole(jsonlFile(path, options, report), table),
  ),
  yaml: documentWriter("yaml"),
  toml: documentWriter("toml"),
  xml: documentWriter("xml"),
  xlsx: writer({ ...WRITE_OPTIONS, sheet: "string" }, (path, table, { sheet = "Sheet1" }, report) =>
    writeFile(path, toXlsx([[sheet, table]], report), report),
  ),
  html: writer(WRITE_OPTIONS, (path, table, _, report) => writeFile(path, toHtml(table, report), report)),
  parquet: writer(WRITE_OPTIONS, (path, table, _, report) =>
    writeFile(path, [toParquet(table, report)], report),
  ),
};
