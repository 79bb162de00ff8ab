/** Reading and writing tables. */
import { type Value, values } from "@rhaikit/engine";
import { DataError } from "../core/errors.ts";
import { Report } from "../core/job.ts";
import { CSV_OPTIONS, readCsv } from "../formats/csv/read.ts";
import { CSV_TEXT_OPTIONS, CsvWriter } from "../formats/csv/write.ts";
import { readAnyTable, TABLE_READERS, TABLE_WRITERS, writeAnyTable } from "../formats/tables.ts";
import { openWorkbook } from "../formats/xlsx/read.ts";
import { type NamedSheet, toXlsx } from "../formats/xlsx/write.ts";
import { joinText, writeFile } from "../io/sink.ts";
import { Table } from "../table/table.ts";
import { type Call, tableIn } from "./convert.ts";
import type { Declarations } from "./declare.ts";
import { SALES } from "./examples.ts";
import { openSource } from "./input.ts";
import { ANY_OPTIONS, options, PATH, plain, ROWS, string, tableOfMaps } from "./parameters.ts";

const FILES = [
  {
    name: "table",
    read: readAnyTable,
    write: writeAnyTable,
    file: "sales.yaml",
    reads: "Reads a table from a file or URL, in the format that its extension or `format` names.",
    writes: "Writes a table atomically, in the format that the extension or `format` names.",
  },
  {
    name: "csv",
    read: TABLE_READERS.csv,
    write: TABLE_WRITERS.csv,
    file: "sales.csv",
    reads: "Reads delimited text, finding its encoding, delimiter, header and column types.",
    writes: "Writes a table as CSV, atomically; `spreadsheet: true` makes it safe to open in a spreadsheet.",
  },
  {
    name: "xlsx",
    read: TABLE_READERS.xlsx,
    write: TABLE_WRITERS.xlsx,
    file: "sales.xlsx",
    reads:
      "Reads a sheet of a workbook: the first that has a table, unless `sheet` gives a name or an index.",
    writes: "Writes a table as a workbook, where text is never a formula.",
  },
  {
    name: "parquet",
    read: TABLE_READERS.parquet,
    write: TABLE_WRITERS.parquet,
    file: "sales.parquet",
    reads: "Reads a Parquet file, or only its `columns`.",
    writes: "Writes a table as Parquet, with nested cells as its own lists, structs and maps.",
  },
];

export function declareTableFiles(declare: Declarations): void {
  for (const { name, read, write, file, reads, writes } of FILES) {
    const example = `${SALES} write_${name}("${file}", t); read_${name}("${file}") == t // => true`;
    declare.resumable(
      `read_${name}`,
      { params: [PATH, ANY_OPTIONS], returns: Table, waits: true, doc: reads, example },
      function* ([path, given], call) {
        return read(yield* openSource(path, call), given, call);
      },
    );
    declare.fn(
      `write_${name}`,
      { params: [PATH, ROWS, ANY_OPTIONS], doc: writes, example },
      ([path, table, given], call) => write(path, table, given, call),
    );
  }
  declareCsvText(declare);
  declareWorkbooks(declare);
}

function declareCsvText(declare: Declarations): void {
  declare.fn(
    "parse_csv",
    {
      params: [string("text"), options(CSV_OPTIONS)],
      returns: Table,
      doc: "Reads a table from delimited text, as `read_csv` does from a file.",
      example: 'parse_csv("item;price\\nbolt;0,25")["price"] // => [0.25]',
    },
    ([text, given], call) => readCsv(text, given, new Report(call, "parse_csv", given.quiet)),
  );
  declare.fn(
    "to_csv",
    {
      params: [ROWS, options(CSV_TEXT_OPTIONS)],
      returns: "string",
      doc: "Gives a table as CSV text.",
      example: 'to_csv([#{item: "bolt, small", price: 2.0}]) // => "item,price\\n\\"bolt, small\\",2.0\\n"',
    },
    ([table, given], call) =>
      joinText(new CsvWriter(given, new Report(call, "to_csv", given.quiet)).lines(table), call),
  );
}

function sheetOf(pair: Value, call: Call): NamedSheet {
  const parts = values.kindOf(pair) === "array" ? values.itemsOf(pair) : [];
  const name = parts.length === 2 ? values.stringOf(parts[0]) : undefined;
  const table = values.kindOf(parts[1]) === "array" ? tableOfMaps(parts[1], call) : tableIn(parts[1]);
  if (name === undefined || !table) {
    throw new DataError("each sheet must be an array of its name and its table");
  }
  return [name, table];
}

function declareWorkbooks(declare: Declarations): void {
  const example = `${SALES} write_xlsx("sales.xlsx", [["All", t], ["Top", t.head(1)]]); xlsx_sheets("sales.xlsx") // => ["All", "Top"]`;
  declare.fn(
    "write_xlsx",
    {
      params: [PATH, plain<Value>("sheets", "arrayValue")],
      doc: "Writes a workbook with a sheet for each `[name, table]`, or with one sheet from an array of maps.",
      example,
    },
    ([path, array], call) => {
      const items = values.itemsOf(array);
      const isPairs = items.some((item) => values.kindOf(item) === "array");
      if (!isPairs) return TABLE_WRITERS.xlsx(path, tableOfMaps(array, call), new Map(), call);
      const report = Report.onOutput(call, path);
      writeFile(
        path,
        toXlsx(
          items.map((item) => sheetOf(item, call)),
          report,
        ),
        report,
      );
    },
  );
  declare.resumable(
    "xlsx_sheets",
    {
      params: [PATH],
      returns: "array",
      waits: true,
      doc: "The names of a workbook's sheets, hidden ones too.",
      example,
    },
    function* ([path], call) {
      const source = yield* openSource(path, call);
      return openWorkbook(source, new Report(call, source.name)).sheets.map(({ name }) => name);
    },
  );
}
