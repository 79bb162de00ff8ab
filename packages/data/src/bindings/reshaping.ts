/** The ways to sum up or reshape a whole table. */
import type { Define } from "@rhaikit/engine";
import { Expr } from "../expressions/expr.ts";
import { floatsIn, narrowed } from "../expressions/operands.ts";
import { summarize } from "../expressions/summary.ts";
import { correlations } from "../operations/correlation.ts";
import { describe } from "../operations/describe.ts";
import { valueCounts } from "../operations/group.ts";
import { crosstab, explode, pivot, unpivot } from "../operations/reshape.ts";
import { isNumberType } from "../table/column.ts";
import { Table } from "../table/table.ts";
import { callOf } from "./convert.ts";
import { SALES } from "./examples.ts";
import { measureOf } from "./measures.ts";
import { namesParam } from "./parameters.ts";

export function defineSummaries(define: Define): void {
  define("value_counts", {
    params: { t: Table, col: "string" },
    returns: Table,
    doc: "Each value of a column with its `count`, largest first.",
    example: `${SALES} t.value_counts("shop")[0] // => #{"count": 2, "shop": "north"}`,
    run: ({ t, col }, ctx) => valueCounts(t, col, callOf(ctx)),
  });
  define("crosstab", {
    params: { t: Table, down: "string", across: "string" },
    returns: Table,
    doc: "Counts the rows for each value of one column and each of another, both sorted, with 0 where there are none.",
    example: `${SALES} t.crosstab("qty", "shop")["north"] // => [1, 1, 0]`,
    run: ({ t, down, across }, ctx) => crosstab(t, down, across, callOf(ctx)),
  });
  define("corr", {
    params: { t: Table },
    returns: Table,
    doc: "Pearson's correlation of each pair of number or bool columns, on the rows where both have a value.",
    example: 'table(#{x: [1, 2, 3], y: [6, 4, ()]}).corr()[0] // => #{"column": "x", "x": 1.0, "y": -1.0}',
    run({ t }, ctx) {
      const columns = t.entries().map(([name, column]) => [name, narrowed(column)] as const);
      const numeric = columns.filter(([, { type }]) => isNumberType(type) || type === "bool");
      return correlations(new Map(numeric.map(([name, column]) => [name, floatsIn(column)])), callOf(ctx));
    },
  });
  define("describe", {
    params: { t: Table },
    returns: Table,
    doc: "A row for each column, with its type, count, missing, n_unique, mean, std, min, median and max.",
    example: `${SALES} t.describe()["mean"] // => [(), 4.0]`,
    run: ({ t }, ctx) => describe(t, callOf(ctx)),
  });
}

export function defineReshaping(define: Define): void {
  define("pivot", {
    params: { t: Table, index: namesParam, columns: "string", values: "string" },
    returns: Table,
    doc: "Makes a row for each key in `index` and a column for each value of `columns`; two values for a cell are an error.",
    example:
      'table(["id", "k", "v"], [[1, "x", 5], [1, "y", 6]]).pivot("id", "k", "v")[0] // => #{"id": 1, "x": 5, "y": 6}',
    run: ({ t, index, columns, values: cells }, ctx) =>
      pivot(t, { index, columns, values: cells }, callOf(ctx)),
  });
  define("pivot", {
    params: { t: Table, index: namesParam, columns: "string", values: "string", how: "value" },
    returns: Table,
    doc: "Pivots, and combines the values for each cell as `agg` would.",
    example: `${SALES} t.pivot([], "shop", "qty", "sum")[0] // => #{"north": 7, "south": 5}`,
    *steps({ t, index, columns, values: cells, how }, ctx) {
      const call = callOf(ctx);
      const keys = Array.from(new Set([...index, columns]), (name) => ({ name, expr: Expr.column(name) }));
      const long = yield* summarize(t, { keys }, () => [measureOf(cells, how, call)], call);
      return pivot(long, { index, columns, values: long.columns[keys.length] }, call);
    },
  });
  define("explode", {
    params: { t: Table, col: "string" },
    returns: Table,
    doc: "Repeats each row for each item of its array in this column. An empty array leaves one row, with a missing cell.",
    example: 'table([#{id: 1, tags: ["a", "b"]}]).explode("tags")["id"] // => [1, 1]',
    run: ({ t, col }, ctx) => explode(t, col, callOf(ctx)),
  });
  define("unpivot", {
    params: { t: Table, id_cols: namesParam },
    returns: Table,
    doc: "Stacks all other columns into `name` and `value`.",
    example: 'table(#{id: [1], x: [5], y: [6]}).unpivot("id")[1] // => #{"id": 1, "name": "y", "value": 6}',
    run: ({ t, id_cols }, ctx) => unpivot(t, id_cols, callOf(ctx)),
  });
}
