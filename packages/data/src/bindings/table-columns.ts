/** A table's methods that choose, add and change columns. */
import { type Value, values } from "@rhaikit/engine";
import type { Fields } from "../core/datum.ts";
import { Report } from "../core/job.ts";
import { oneOf, text } from "../core/options.ts";
import { constantColumn, dropColumns, fillMissing, flatten, renameColumns } from "../operations/columns.ts";
import { castColumn } from "../table/cast.ts";
import { COLUMN_TYPES } from "../table/column.ts";
import { Table } from "../table/table.ts";
import { computedColumn } from "./closures.ts";
import { toColumn, toDatum } from "./convert.ts";
import type { Declarations } from "./declare.ts";
import { GAPS, SALES } from "./examples.ts";
import { COLS, closure, datum, options, plain, string, TABLE } from "./parameters.ts";
import { withColumn } from "./table-type.ts";

const CAST_OPTIONS = { decimal: oneOf([".", ","]), date_order: oneOf(["dmy", "mdy"]) };

export function declareColumnChoices(declare: Declarations): void {
  declare.fn(
    "select",
    {
      params: [TABLE, COLS],
      returns: Table,
      doc: "Keeps these columns, in this order.",
      example: `${SALES} t.select(["qty", "shop"]).columns // => ["qty", "shop"]`,
    },
    ([table, cols]) => table.select(cols),
  );
  declare.fn(
    "drop",
    {
      params: [TABLE, COLS],
      returns: Table,
      doc: "Leaves out these columns.",
      example: `${SALES} t.drop("shop").columns // => ["qty"]`,
    },
    ([table, cols]) => dropColumns(table, cols),
  );
  declare.fn(
    "rename",
    {
      params: [TABLE, string("old"), string("new")],
      returns: Table,
      doc: "Renames a column.",
      example: `${SALES} t.rename("qty", "sold").columns // => ["shop", "sold"]`,
    },
    ([table, old, renamed]) => renameColumns(table, new Map([[old, renamed]])),
  );
  declare.fn(
    "rename",
    {
      params: [TABLE, datum("names", "mapValue")],
      returns: Table,
      doc: "Renames several columns at once, by a map from old names to new.",
      example: `${SALES} t.rename(#{shop: "a", qty: "b"}).columns // => ["a", "b"]`,
    },
    ([table, renamed]) =>
      renameColumns(table, new Map(Array.from(renamed as Fields, ([old, name]) => [old, text(name, old)]))),
  );
  declare.fn(
    "flatten",
    {
      params: [TABLE],
      returns: Table,
      doc: "Spreads columns of maps into columns named `a.b`, at any depth.",
      example: 'table([#{at: #{x: 1, y: 2}}]).flatten().columns // => ["at.x", "at.y"]',
    },
    ([table], call) => flatten(table, call),
  );
}

export function declareColumnChanges(declare: Declarations): void {
  declare.resumable(
    "with_column",
    {
      params: [TABLE, string("name"), closure("compute")],
      returns: Table,
      doc: "Replaces or appends a column, with what the closure gives for each row.",
      example: `${SALES} t.with_column("twice", |row| row.qty * 2)["twice"] // => [6, 10, 8]`,
    },
    function* ([table, name, compute], call) {
      return withColumn(table, name, yield* computedColumn(table, compute, call), call);
    },
  );
  declare.fn(
    "with_column",
    {
      params: [TABLE, string("name"), plain<Value>("cells", "value")],
      returns: Table,
      doc: "Replaces or appends a column, from an array or with one value in every row.",
      example: `${SALES} t.with_column("year", 2025)["year"] // => [2025, 2025, 2025]`,
    },
    ([table, name, cells], call) => {
      const isArray = values.kindOf(cells) === "array";
      const column = isArray ? toColumn(cells, call) : constantColumn(toDatum(cells, call), table.length);
      return withColumn(table, name, column, call);
    },
  );
  declare.fn(
    "cast",
    {
      params: [TABLE, string("col"), string("type"), options(CAST_OPTIONS)],
      returns: Table,
      doc: "Gives a column another type, reading text as in CSV; it fails on the first cell that does not fit.",
      example: `${SALES} t.cast("qty", "float")["qty"] // => [3.0, 5.0, 4.0]`,
    },
    ([table, name, wanted, { decimal, date_order: dateOrder }], call) => {
      const type = oneOf(COLUMN_TYPES)(wanted, "type");
      const cast = { name, type, decimal, dateOrder, placeOf: (row: number) => `row ${row} (from 0)` };
      return table.with(name, castColumn(table.column(name), cast, new Report(call, "cast")));
    },
  );
  declare.fn(
    "fill_missing",
    {
      params: [TABLE, COLS, datum("value")],
      returns: Table,
      doc: "Puts a value in the missing cells of these columns.",
      example: `${GAPS} t.fill_missing("qty", 0)["qty"] // => [3, 0]`,
    },
    ([table, cols, value]) => fillMissing(table, cols, value),
  );
}
