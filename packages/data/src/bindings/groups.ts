/** Groups of rows, and the other ways to sum up or reshape a table. */
import { type Define, type Module, raw, type Steps } from "@rhaikit/engine";
import { DataError, listed } from "../core/errors.ts";
import { describe } from "../operations/describe.ts";
import { Aggregator, aggregate, groupsOf, ROW_COUNT, valueCounts } from "../operations/group.ts";
import { pivot, unpivot } from "../operations/reshape.ts";
import { Stream } from "../table/stream.ts";
import { Table } from "../table/table.ts";
import { type Call, callOf, toValue } from "./convert.ts";
import { SALES, SCANNED } from "./examples.ts";
import { applyClosures, measureOf, type Plan, planOf } from "./measures.ts";
import { namesParam } from "./parameters.ts";

class Groups {
  constructor(
    readonly source: Table | Stream,
    readonly keys: readonly string[],
  ) {}
}

const COLLECT_FIRST = "which a stream does not keep; call collect() first";

function* eachGroup({ source, keys }: Groups, call: Call): Generator<unknown> {
  if (source instanceof Stream) {
    throw new DataError(`a loop over groups needs all their rows, ${COLLECT_FIRST}`);
  }
  for (const { key, table } of groupsOf(source, keys)) {
    call.tick(table.length);
    yield { key: raw(toValue(keys.length === 1 ? key[0] : key, call)), table };
  }
}

function* summarize({ source, keys }: Groups, plan: Plan, call: Call): Steps<Table> {
  if (source instanceof Table) {
    const measures = plan(source.columns);
    return yield* applyClosures(aggregate(source, keys, measures, call), measures, call);
  }
  const greedy = plan([]).find(({ how, closure }) => how === "median" || closure);
  if (greedy) {
    throw new DataError(`${greedy.closure ? "a closure" : "median"} needs all the values, ${COLLECT_FIRST}`);
  }
  let aggregator: Aggregator | undefined;
  yield* source.forEach(call, (batch) => {
    aggregator ??= new Aggregator(keys, plan(batch.columns), call);
    aggregator.add(batch);
  });
  return aggregator?.finish() ?? new Table([]);
}

export function defineGroups(define: Define, module: Module): void {
  module.registerType(Groups, {
    name: "Groups",
    doc: "Rows grouped by key. `for` gives each group of a table as `#{key, table}`.",
    toString: ({ keys }) => `Groups(${listed(keys)})`,
    iterate: (groups, ctx) => eachGroup(groups, callOf(ctx)),
  });
  define("group_by", {
    params: { t: Table, cols: namesParam },
    returns: Groups,
    doc: "Groups rows by these columns, in order of first appearance; missing is a key too.",
    example: `${SALES} let keys = []; for g in t.group_by("shop") { keys.push(g.key); } keys // => ["north", "south"]`,
    run: ({ t, cols }) => {
      t.pick(cols);
      return new Groups(t, cols);
    },
  });
  define("group_by", {
    params: { s: Stream, cols: namesParam },
    returns: Groups,
    doc: "Groups a stream's rows, to be summed up in one pass.",
    example: `${SCANNED} s.group_by("shop").agg(#{qty: "max"})["qty_max"] // => [4, 5]`,
    run: ({ s, cols }) => new Groups(s, cols),
  });
  define("agg", {
    params: { groups: Groups, measures: ["mapValue", "arrayValue"] },
    returns: Table,
    doc:
      "Sums up each group, by a map from columns to `how` or by an array of `[name, column, how]`; `how` is " +
      "count, sum, mean, median, min, max, std, first, last, n_unique or a closure on the values.",
    example: `${SALES} t.group_by("shop").agg(#{qty: ["sum", "mean"]})[0] // => #{"qty_mean": 3.5, "qty_sum": 7, "shop": "north"}`,
    steps: ({ groups, measures }, ctx) => summarize(groups, planOf(measures), callOf(ctx)),
  });
  define("count", {
    params: { groups: Groups },
    returns: Table,
    doc: "The number of rows in each group.",
    example: `${SALES} t.group_by("shop").count()["count"] // => [2, 1]`,
    steps: ({ groups }, ctx) => summarize(groups, () => [ROW_COUNT], callOf(ctx)),
  });
}

export function defineSummaries(define: Define): void {
  define("value_counts", {
    params: { t: Table, col: "string" },
    returns: Table,
    doc: "Each value of a column with its `count`, largest first.",
    example: `${SALES} t.value_counts("shop")[0] // => #{"count": 2, "shop": "north"}`,
    run: ({ t, col }, ctx) => valueCounts(t, col, callOf(ctx)),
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
      const groups = new Groups(t, [...new Set([...index, columns])]);
      const long = yield* summarize(groups, () => [measureOf(cells, how)], call);
      return pivot(long, { index, columns, values: long.columns[groups.keys.length] }, call);
    },
  });
  define("unpivot", {
    params: { t: Table, id_cols: namesParam },
    returns: Table,
    doc: "Stacks all other columns into `name` and `value`.",
    example: 'table(#{id: [1], x: [5], y: [6]}).unpivot("id")[1] // => #{"id": 1, "name": "y", "value": 6}',
    run: ({ t, id_cols }, ctx) => unpivot(t, id_cols, callOf(ctx)),
  });
}
