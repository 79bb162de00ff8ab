/** Groups of rows, and how they are summed up. */
import type { Period } from "@rhaikit/dates";
import { type Define, type Module, raw, runSteps, type Steps } from "@rhaikit/engine";
import { DataError, listed } from "../core/errors.ts";
import { truncating } from "../expressions/dates.ts";
import { COLLECT_FIRST, evaluateAll, frameOf } from "../expressions/evaluate.ts";
import { Expr } from "../expressions/expr.ts";
import { type NamedExpr, summarize, withEmptyPeriods } from "../expressions/summary.ts";
import { groupHeads } from "../operations/group.ts";
import { firstRows, partitionBy, rowsById } from "../operations/keys.ts";
import { allRows } from "../operations/sort.ts";
import type { Column } from "../table/column.ts";
import { Stream } from "../table/stream.ts";
import { Table } from "../table/table.ts";
import { type Call, callOf, toValue } from "./convert.ts";
import { SALES, SCANNED } from "./examples.ts";
import { groupKeysParam, namedKey, periodParam } from "./expressions/parameters.ts";
import { planParam } from "./measures.ts";
import { headRowsParam } from "./parameters.ts";

class Groups {
  constructor(
    readonly source: Table | Stream,
    readonly keys: readonly NamedExpr[],
    readonly period?: Period,
  ) {
    // A misspelt name is refused where it is written.
    if (source instanceof Stream) return;
    for (const { expr } of keys)
      expr.find(({ step, name }) => step.kind === "column" && !source.column(name));
  }

  /** The table and its key columns, for something that a stream cannot do. */
  *rows(purpose: string, call: Call): Steps<{ table: Table; keys: Column[] }> {
    if (this.source instanceof Stream)
      throw new DataError(`${purpose} needs all their rows, ${COLLECT_FIRST}`);
    const exprs = this.keys.map(({ expr }) => expr);
    return { table: this.source, keys: yield* evaluateAll(exprs, frameOf(this.source, call)) };
  }
}

function* eachGroup(groups: Groups, call: Call): Generator<unknown> {
  const { table, keys } = runSteps(groups.rows("a loop over groups", call));
  const { ids, size } = partitionBy(keys, table.length);
  const firsts = firstRows(ids);
  const distinct = keys.map((key) => key.take(firsts));
  const periods = groups.period && withEmptyPeriods(distinct[0], groups.period, call);
  const rowsOf = rowsById(ids, periods?.key.length ?? size);
  for (const id of periods?.order ?? allRows(size)) {
    const key = (periods ? [periods.key] : distinct).map((column) => column.at(id));
    const rows = rowsOf(id);
    call.tick(rows.length);
    yield { key: raw(toValue(key.length === 1 ? key[0] : key, call)), table: table.take(rows) };
  }
}

const ROW_COUNT: NamedExpr = { name: "count", expr: Expr.constant(true).reduced("count") };

const DAYS = 'let t = table(#{day: ["2025-01-20", "2025-03-02"], qty: [3, 5]});';

export function defineGroups(define: Define, module: Module): void {
  module.registerType(Groups, {
    name: "Groups",
    doc: "Rows grouped by key. `for` gives each group of a table as `#{key, table}`.",
    toString: ({ keys }) => `Groups(${listed(keys.map(({ name }) => name))})`,
    iterate: (groups, ctx) => eachGroup(groups, callOf(ctx)),
  });
  define("group_by", {
    params: { t: Table, keys: groupKeysParam },
    returns: Groups,
    doc: "Groups rows by columns or expressions, which a map can name, in order of first appearance; missing is a key too.",
    example: `${SALES} let keys = []; for g in t.group_by("shop") { keys.push(g.key); } keys // => ["north", "south"]`,
    run: ({ t, keys }) => new Groups(t, keys),
  });
  define("group_by", {
    params: { s: Stream, keys: groupKeysParam },
    returns: Groups,
    doc: "Groups a stream's rows, to be summed up in one pass.",
    example: `${SCANNED} s.group_by("shop").agg(#{most: col("qty").max()})["most"] // => [4, 5]`,
    run: ({ s, keys }) => new Groups(s, keys),
  });
  define("resample", {
    params: { t: [Table, Stream], time: ["string", Expr], unit: periodParam },
    returns: Groups,
    doc: 'Groups rows by the period that a time is in, from `"second"` to `"year"`, in order and with the empty periods.',
    example: `${DAYS} t.resample("day", "month").agg(#{sold: col("qty").sum()})["sold"] // => [3, 0, 5]`,
    run({ t, time, unit }) {
      const times = typeof time === "string" ? Expr.column(time) : time;
      return new Groups(t, [namedKey(Expr.cells("truncate", truncating(unit), [times], [unit.name]))], unit);
    },
  });
  define("agg", {
    params: { groups: Groups, measures: planParam },
    returns: Table,
    doc:
      "Sums up each group, by a map from names to expressions, or an array of expressions or of `[name, expression]`. A map may also go " +
      'from columns to `how`, and an array have `[name, column, how]`: the name of an aggregate, such as "mean", or a closure on the values.',
    example: `${SALES} t.group_by("shop").agg(#{total: col("qty").sum(), qty: "mean"})[0] // => #{"qty_mean": 3.5, "shop": "north", "total": 7}`,
    steps: ({ groups, measures }, ctx) => summarize(groups.source, groups, measures, callOf(ctx)),
  });
  define("agg", {
    params: { t: [Table, Stream], measures: planParam },
    returns: Table,
    doc: "Sums up all the rows in one.",
    example: `${SALES} t.agg(#{total: col("qty").sum()})[0] // => #{"total": 12}`,
    steps: ({ t, measures }, ctx) => summarize(t, { keys: undefined }, measures, callOf(ctx)),
  });
  define("count", {
    params: { groups: Groups },
    returns: Table,
    doc: "The number of rows in each group.",
    example: `${SALES} t.group_by("shop").count()["count"] // => [2, 1]`,
    steps: ({ groups }, ctx) => summarize(groups.source, groups, () => [ROW_COUNT], callOf(ctx)),
  });
  define("head", {
    params: { groups: Groups, n: headRowsParam },
    returns: Table,
    doc: "The first `n` rows of each group, in the order of the table.",
    example: `${SALES} t.sort_by(-col("qty")).group_by("shop").head(1)["qty"] // => [5, 4]`,
    *steps({ groups, n }, ctx) {
      const { table, keys } = yield* groups.rows("the head of groups", callOf(ctx));
      ctx.tick(table.length);
      return groupHeads(table, partitionBy(keys, table.length), n);
    },
  });
}
