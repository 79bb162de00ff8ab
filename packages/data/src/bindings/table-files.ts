/** Reading and writing tables. */
import { type Define, param, type Value, values } from "@rhaikit/engine";
import { pathParam } from "@rhaikit/host";
import { DataError } from "../core/errors.ts";
import { Report } from "../core/job.ts";
import { CSV_OPTIONS, readCsv } from "../formats/csv/read.ts";
import { CSV_TEXT_OPTIONS, CsvWriter } from "../formats/csv/write.ts";
import { TABLE_READERS, TABLE_WRITERS } from "../formats/tables.ts";
import { sheetsOf } from "../formats/xlsx/read.ts";
import { type NamedSheet, toXlsx } from "../formats/xlsx/write.ts";
import { joinText, writeFile } from "../io/sink.ts";
import { Table } from "../table/table.ts";
import { type Call, callOf, tableIn } from "./convert.ts";
import { SALES } from "./examples.ts";
import { openSource } from "./input.ts";
import { PARTS_OPTIONS, type PartReader, readParts } from "./parts.ts";
import { tableOfMaps, tableParam } from "./table-param.ts";

const FILES = [
  {
    name: "csv",
    reads: "Reads delimited text, finding its encoding, delimiter, header and column types.",
    writes: "Writes a table as CSV, atomically; `spreadsheet: true` makes it safe to open in a spreadsheet.",
  },
  {
    name: "xlsx",
    reads:
      "Reads a sheet of an xlsx, xls, xlsb or ods workbook: the first that has a table, unless `sheet` gives a name or an index.",
    writes: "Writes a table as a workbook, where text is never a formula.",
  },
  {
    name: "parquet",
    reads: "Reads a Parquet file, or only its `columns`.",
    writes: "Writes a table as Parquet, with nested cells as its own lists, structs and maps.",
  },
] as const;

export function defineTableFiles(define: Define): void {
  for (const { name, reads, writes } of FILES) {
    const [reader, writer] = [TABLE_READERS[name], TABLE_WRITERS[name]];
    const example = `${SALES} write_${name}("sales.${name}", t); read_${name}("sales.${name}") == t // => true`;
    define(`read_${name}`, {
      params: { path: pathParam, opts: param.options({ ...reader.options, ...PARTS_OPTIONS }) },
      returns: Table,
      doc: reads,
      example,
      waits: true,
      steps({ path, opts }, ctx) {
        const call = callOf(ctx);
        const readOne: PartReader = (source, narrowed) =>
          reader.read(source, { ...opts, ...narrowed }, new Report(call, source.name, opts.quiet));
        return readParts(path, opts, readOne, call);
      },
    });
    define(`write_${name}`, {
      params: { path: pathParam, t: tableParam, opts: param.options({ ...writer.options, quiet: "bool" }) },
      returns: "unit",
      doc: writes,
      example,
      run: ({ path, t, opts }, ctx) =>
        writer.write(path, t, opts, Report.onOutput(callOf(ctx), path, opts.quiet)),
    });
  }
  define("parse_csv", {
    params: { text: "string", opts: param.options(CSV_OPTIONS) },
    returns: Table,
    doc: "Reads a table from delimited text, as `read_csv` does from a file.",
    example: 'parse_csv("item;price\\nbolt;0,25")["price"] // => [0.25]',
    run: ({ text, opts }, ctx) => readCsv(text, opts, new Report(callOf(ctx), "parse_csv", opts.quiet)),
  });
  define("to_csv", {
    params: { t: tableParam, opts: param.options(CSV_TEXT_OPTIONS) },
    returns: "string",
    doc: "Gives a table as CSV text.",
    example: 'to_csv([#{item: "bolt, small", price: 2.0}]) // => "item,price\\n\\"bolt, small\\",2.0\\n"',
    run({ t, opts }, ctx) {
      const report = new Report(callOf(ctx), "to_csv", opts.quiet);
      return joinText(new CsvWriter(opts, report).lines(t), report.job);
    },
  });
  defineWorkbooks(define);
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

function defineWorkbooks(define: Define): void {
  const example = `${SALES} write_xlsx("sales.xlsx", [["All", t], ["Top", t.head(1)]]); xlsx_sheets("sales.xlsx") // => ["All", "Top"]`;
  define("write_xlsx", {
    params: { path: pathParam, sheets: "arrayValue" },
    returns: "unit",
    doc: "Writes a workbook with a sheet for each `[name, table]`, or with one sheet from an array of maps.",
    example,
    run({ path, sheets }, ctx) {
      const call = callOf(ctx);
      const report = Report.onOutput(call, path);
      const items = values.itemsOf(sheets);
      const isPairs = items.some((item) => values.kindOf(item) === "array");
      if (!isPairs) return TABLE_WRITERS.xlsx.write(path, tableOfMaps(sheets, call), {}, report);
      const named = items.map((item) => sheetOf(item, call));
      writeFile(path, toXlsx(named, report), report);
    },
  });
  define("xlsx_sheets", {
    params: { path: pathParam },
    returns: "array",
    doc: "The names of a workbook's sheets, hidden ones too.",
    example,
    waits: true,
    *steps({ path }, ctx) {
      const source = yield* openSource(path, callOf(ctx));
      return sheetsOf(source, new Report(callOf(ctx), source.name)).map(({ name }) => name);
    },
  });
}
