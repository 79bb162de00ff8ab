import { type Define, param } from "@rhaikit/engine";
import { castColumn } from "../cells/cast.ts";
import { Report } from "../core/job.ts";
import { constantColumn, dropColumns, fillMissing, flatten, renameColumns } from "../operations/columns.ts";
import { COLUMN_TYPES } from "../table/column.ts";
import { Table } from "../table/table.ts";
import { computedColumn } from "./closures.ts";
import { callOf, columnIn, toDatum } from "./convert.ts";
import { GAPS, SALES } from "./examples.ts";
import { CAST_OPTIONS, cellParam, namesParam } from "./parameters.ts";
import { withColumn } from "./table-type.ts";
import { warnIfEmpty, warnIfSpelledExpr } from "./warnings.ts";

export function defineColumnChoices(define: Define): void {
  define("select", {
    params: { t: Table, cols: namesParam },
    returns: Table,
    doc: "Keeps these columns, in this order.",
    example: `${SALES} t.select(["qty", "shop"]).columns // => ["qty", "shop"]`,
    run: ({ t, cols }) => t.select(cols),
  });
  define("drop", {
    params: { t: Table, cols: namesParam },
    returns: Table,
    doc: "Leaves out these columns.",
    example: `${SALES} t.drop("shop").columns // => ["qty"]`,
    run: ({ t, cols }) => dropColumns(t, cols),
  });
  define("rename", {
    params: { t: Table, old: "string", new: "string" },
    returns: Table,
    doc: "Renames a column.",
    example: `${SALES} t.rename("qty", "sold").columns // => ["shop", "sold"]`,
    run: ({ t, old, new: renamed }) => renameColumns(t, new Map([[old, renamed]])),
  });
  define("rename", {
    params: { t: Table, names: param.mapOf("string") },
    returns: Table,
    doc: "Renames several columns at once, by a map from old names to new.",
    example: `${SALES} t.rename(#{shop: "a", qty: "b"}).columns // => ["a", "b"]`,
    run: ({ t, names }) => renameColumns(t, names),
  });
  define("flatten", {
    params: { t: Table },
    returns: Table,
    doc: "Spreads columns of maps into columns named `a.b`, at any depth.",
    example: 'table([#{at: #{x: 1, y: 2}}]).flatten().columns // => ["at.x", "at.y"]',
    run: ({ t }, ctx) => flatten(t, callOf(ctx)),
  });
}

export function defineColumnChanges(define: Define): void {
  define("with_column", {
    params: { t: Table, name: "string", compute: "Fn" },
    returns: Table,
    doc: "Replaces or appends a column, with what the closure gives for each row.",
    example: `${SALES} t.with_column("twice", |row| row.qty * 2)["twice"] // => [6, 10, 8]`,
    *steps({ t, name, compute }, ctx) {
      const call = callOf(ctx);
      const column = yield* computedColumn(t, compute, call);
      warnIfEmpty(name, column, ctx, call);
      return withColumn(t, name, column, call);
    },
  });
  define("with_column", {
    params: { t: Table, name: "string", cells: "value" },
    returns: Table,
    doc: "Replaces or appends a column, from an array or a tensor, or with one value in every row.",
    example: `${SALES} t.with_column("year", 2025)["year"] // => [2025, 2025, 2025]`,
    run: ({ t, name, cells }, ctx) => {
      const call = callOf(ctx);
      warnIfSpelledExpr(cells, ctx, call);
      const column = columnIn(cells, call) ?? constantColumn(toDatum(cells, call), t.length);
      return withColumn(t, name, column, call);
    },
  });
  define("cast", {
    params: {
      t: Table,
      col: "string",
      type: param.oneOf(...COLUMN_TYPES),
      opts: CAST_OPTIONS,
    },
    returns: Table,
    doc: "Gives a column another type, reading text as in CSV; it fails on the first cell that does not fit.",
    example: `${SALES} t.cast("qty", "float")["qty"] // => [3.0, 5.0, 4.0]`,
    run: ({ t, col, type, opts }, ctx) => {
      const cast = { ...opts, name: col, type, placeOf: (row: number) => `row ${row} (from 0)` };
      return t.with(col, castColumn(t.column(col), cast, new Report(callOf(ctx), "cast")));
    },
  });
  define("fill_missing", {
    params: { t: Table, cols: namesParam, value: cellParam },
    returns: Table,
    doc: "Puts a value in the missing cells of these columns.",
    example: `${GAPS} t.fill_missing("qty", 0)["qty"] // => [3, 0]`,
    run: ({ t, cols, value }) => fillMissing(t, cols, value),
  });
}
