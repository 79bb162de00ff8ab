/** The Table type: how one is made, looked into and shown. */
import {
  type CallContext,
  type Define,
  type Module,
  param,
  RhaiError,
  raw,
  type Value,
  values,
} from "@rhaikit/engine";
import { hostOf } from "@rhaikit/host";
import { describeType, isNumeric } from "../core/datum.ts";
import { counted, DataError, quoted } from "../core/errors.ts";
import { type Job, MEMORY_ONLY, reserveTable } from "../core/job.ts";
import { markdownLines } from "../display/markdown.ts";
import { tableText } from "../display/text.ts";
import { joinText } from "../io/sink.ts";
import { type Column, isNumberType, numbersOf } from "../table/column.ts";
import { tableOfRows } from "../table/records.ts";
import { type NamedColumn, Table } from "../table/table.ts";
import { type Call, callOf, columnIn, columnValue, matrixValue, toValue } from "./convert.ts";
import { SALES } from "./examples.ts";
import { cellParam, distinct } from "./parameters.ts";
import { rowsValue, rowValue, rowValues } from "./rows.ts";
import { tableOfMaps } from "./table-param.ts";

/** Where there is no terminal to ask. */
const PAGE_WIDTH = 120;

function drawn(table: Table, ctx: CallContext): string {
  return tableText(table, hostOf(ctx.engine).stdout.columns ?? PAGE_WIDTH);
}

export function* asRaw(items: Iterable<Value>): Generator<unknown> {
  for (const item of items) yield raw(item);
}

export function defineTableType(define: Define, module: Module): void {
  module.registerType(Table, {
    name: "Table",
    doc: "Named columns of equal length. Its methods give a new table.",
    toString: drawn,
    toDebug: drawn,
    equals: (a, b) => a.equals(b),
    iterate: (table, ctx) => asRaw(rowValues(table, callOf(ctx))),
    toJson: (table) => raw(rowsValue(table, MEMORY_ONLY)),
  });
  defineConstructors(define);
  defineProperties(define);
  defineIndexers(define);
  defineConversions(define);
}

function givenColumn(name: string, cells: Value, call: Call): Column {
  const column = columnIn(cells, call);
  if (column) return column;
  throw new DataError(`column ${quoted(name)} must be an array, not ${call.engine.typeOf(cells)}`);
}

function tableOfArrays(map: Value, call: Call): Table {
  const columns = values
    .entriesOf(map)
    .map(([name, cells]): NamedColumn => [name, givenColumn(name, cells, call)]);
  reserveTable(call, columns[0]?.[1].length ?? 0, columns.length);
  return new Table(columns);
}

function defineConstructors(define: Define): void {
  define("table", {
    params: { maps: "arrayValue" },
    returns: Table,
    doc: "Makes a table with a row for each map, and its columns in sorted order.",
    example: 'table([#{b: 1}, #{a: 2}]).columns // => ["a", "b"]',
    run: ({ maps }, ctx) => tableOfMaps(maps, callOf(ctx)),
  });
  define("table", {
    params: { columns: "mapValue" },
    returns: Table,
    doc: "Makes a table from a map of arrays of equal length.",
    example: "table(#{x: [1, 2, 3], y: [1, 4, 9]}).shape // => [3, 2]",
    run: ({ columns }, ctx) => tableOfArrays(columns, callOf(ctx)),
  });
  define("table", {
    params: { names: param.kind(param.listOf("string"), { read: distinct }), rows: param.listOf(cellParam) },
    returns: Table,
    doc: "Makes a table with its columns in the order of `names`, from rows that are arrays or maps.",
    example: 'table(["b", "a"], [[1, 2], [3, 4]])["a"] // => [2, 4]',
    run: ({ names, rows }, ctx) => tableOfRows(names, rows, callOf(ctx)),
  });
}

function defineProperties(define: Define): void {
  define("columns", {
    params: { t: Table },
    property: "also",
    returns: "array",
    doc: "The names of the columns.",
    example: `${SALES} t.columns // => ["shop", "qty"]`,
    run: ({ t }) => t.columns,
  });
  define("types", {
    params: { t: Table },
    property: "also",
    returns: "map",
    doc: "The type of each column: int, float, bool, string, date, datetime or any.",
    example: `${SALES} t.types // => #{"qty": "int", "shop": "string"}`,
    run: ({ t }) => new Map(t.entries().map(([name, { type }]) => [name, type])),
  });
  define("len", {
    params: { t: Table },
    property: "also",
    returns: "int",
    doc: "The number of rows.",
    example: `${SALES} t.len // => 3`,
    run: ({ t }) => t.length,
  });
  define("is_empty", {
    params: { t: Table },
    property: "also",
    returns: "bool",
    doc: "Whether there are no rows.",
    example: `${SALES} t.is_empty() // => false`,
    run: ({ t }) => t.length === 0,
  });
  define("shape", {
    params: { t: Table },
    property: "also",
    returns: "array",
    doc: "The numbers of rows and of columns.",
    example: `${SALES} t.shape // => [3, 2]`,
    run: ({ t }) => [t.length, t.columns.length],
  });
  define("dialect", {
    params: { t: Table },
    property: "also",
    returns: "mapValue",
    doc: "What was detected when the table was read, as options; empty for a table that was made from another.",
    example: 'parse_csv("a;b\\n1;2").dialect.delimiter // => ";"',
    run: ({ t }, ctx) => toValue(t.dialect ?? new Map(), callOf(ctx)),
  });
  define("contains", {
    params: { t: Table, col: "string" },
    returns: "bool",
    doc: "Whether the table has this column; `in` calls it.",
    example: `${SALES} "qty" in t // => true`,
    run: ({ t, col }) => t.has(col),
  });
}

function rowAt(table: Table, index: bigint, call: Call): Value {
  const row = Number(index) + (index < 0 ? table.length : 0);
  if (row >= 0 && row < table.length) return rowValue(table, row, call);
  throw new RhaiError(
    "ArrayBounds",
    `there is no row ${index} in a table of ${counted(table.length, "row")}`,
  );
}

export function withColumn(table: Table, name: string, column: Column, job: Job): Table {
  reserveTable(job, column.length, table.columns.length + Number(!table.has(name)));
  return table.with(name, column);
}

const tensorParam = param.kind("value", {
  when: (value) => values.objectOf(value) !== undefined,
  label: "Tensor",
});

function defineIndexers(define: Define): void {
  define("[]", {
    params: { t: Table, index: "bigint" },
    returns: "mapValue",
    doc: "A row, as a map. A negative index counts from the end.",
    example: `${SALES} t[-1] // => #{"qty": 4, "shop": "north"}`,
    run: ({ t, index }, ctx) => rowAt(t, index, callOf(ctx)),
  });
  define("[]", {
    params: { t: Table, col: "string" },
    returns: "arrayValue",
    doc: "A column, as an array with `()` for each missing cell.",
    example: `${SALES} t["qty"] // => [3, 5, 4]`,
    run: ({ t, col }, ctx) => columnValue(t.column(col), callOf(ctx)),
  });
  define("[]=", {
    params: { t: Table, col: "string", cells: ["arrayValue", tensorParam] },
    returns: "unit",
    doc: "Replaces or appends a column. Copies of the table keep what they had.",
    example: `${SALES} t["open"] = [true, false, true]; t.shape // => [3, 3]`,
    run({ t, col, cells }, ctx) {
      const call = callOf(ctx);
      ctx.setReceiver(withColumn(t, col, givenColumn(col, cells, call), call));
    },
  });
}

/** A gap is NaN. */
function matrixColumn([name, column]: NamedColumn): Float64Array {
  for (let row = 0; row < column.length && !isNumberType(column.type); row++) {
    const cell = column.at(row);
    if (cell === undefined || isNumeric(cell)) continue;
    throw new DataError(
      `column ${quoted(name)} has ${describeType(cell)} in row ${row} (from 0); drop or cast it`,
    );
  }
  return numbersOf(column);
}

function defineConversions(define: Define): void {
  define("rows", {
    params: { t: Table },
    returns: "arrayValue",
    doc: "All the rows, as an array of maps.",
    example: 'table(#{x: [1, 2]}).rows() // => [#{"x": 1}, #{"x": 2}]',
    run: ({ t }, ctx) => rowsValue(t, callOf(ctx)),
  });
  define("to_matrix", {
    params: { t: Table },
    returns: "arrayValue",
    doc: "The rows of a table of numbers, as arrays of floats with NaN for a missing cell.",
    example: "table(#{x: [1, 2], y: [0.5, 1.5]}).to_matrix() // => [[1.0, 0.5], [2.0, 1.5]]",
    run: ({ t }, ctx) => matrixValue(t.entries().map(matrixColumn), callOf(ctx)),
  });
  define("to_markdown", {
    params: { t: Table },
    returns: "string",
    doc: "The whole table in Markdown, with its text escaped.",
    example: 'table(#{x: [1]}).to_markdown() // => "| x |\\n| ---: |\\n| 1 |"',
    run: ({ t }, ctx) => joinText(markdownLines(t), callOf(ctx)),
  });
}
