/** Groups of rows, and the other ways to sum up or reshape a table. */
import { raw, type Steps, type Value } from "@rhaikit/engine";
import { DataError, listed } from "../core/errors.ts";
import { describe } from "../operations/describe.ts";
import { Aggregator, aggregate, groupsOf, ROW_COUNT, valueCounts } from "../operations/group.ts";
import { pivot, unpivot } from "../operations/reshape.ts";
import { Stream } from "../table/stream.ts";
import { Table } from "../table/table.ts";
import { type Call, callOf, toValue } from "./convert.ts";
import type { Declarations } from "./declare.ts";
import { SALES, SCANNED } from "./examples.ts";
import { applyClosures, measureOf, type Plan, planOf } from "./measures.ts";
import { COLS, names, plain, STREAM, string, TABLE } from "./parameters.ts";

class Groups {
  constructor(
    readonly source: Table | Stream,
    readonly keys: readonly string[],
  ) {}
}

const GROUPS = plain<Groups>("groups", Groups);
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

export function declareGroups(declare: Declarations): void {
  declare.module.registerType(Groups, {
    name: "Groups",
    doc: "Rows grouped by key. `for` gives each group of a table as `#{key, table}`.",
    toString: ({ keys }) => `Groups(${listed(keys)})`,
    iterate: (groups, ctx) => eachGroup(groups, callOf(ctx)),
  });
  declare.fn(
    "group_by",
    {
      params: [TABLE, COLS],
      returns: Groups,
      doc: "Groups rows by these columns, in order of first appearance; missing is a key too.",
      example: `${SALES} let keys = []; for g in t.group_by("shop") { keys.push(g.key); } keys // => ["north", "south"]`,
    },
    ([table, keys]) => {
      table.pick(keys);
      return new Groups(table, keys);
    },
  );
  declare.fn(
    "group_by",
    {
      params: [STREAM, COLS],
      returns: Groups,
      doc: "Groups a stream's rows, to be summed up in one pass.",
      example: `${SCANNED} s.group_by("shop").agg(#{qty: "max"})["qty_max"] // => [4, 5]`,
    },
    ([stream, keys]) => new Groups(stream, keys),
  );
  declare.resumable(
    "agg",
    {
      params: [GROUPS, plain<Value>("measures", "mapValue", "arrayValue")],
      returns: Table,
      doc:
        "Sums up each group, by a map from columns to `how` or by an array of `[name, column, how]`; `how` is " +
        "count, sum, mean, median, min, max, std, first, last, n_unique or a closure on the values.",
      example: `${SALES} t.group_by("shop").agg(#{qty: ["sum", "mean"]})[0] // => #{"qty_mean": 3.5, "qty_sum": 7, "shop": "north"}`,
    },
    ([groups, measures], call) => summarize(groups, planOf(measures), call),
  );
  declare.resumable(
    "count",
    {
      params: [GROUPS],
      returns: Table,
      doc: "The number of rows in each group.",
      example: `${SALES} t.group_by("shop").count()["count"] // => [2, 1]`,
    },
    ([groups], call) => summarize(groups, () => [ROW_COUNT], call),
  );
}

export function declareSummaries(declare: Declarations): void {
  declare.fn(
    "value_counts",
    {
      params: [TABLE, string("col")],
      returns: Table,
      doc: "Each value of a column with its `count`, largest first.",
      example: `${SALES} t.value_counts("shop")[0] // => #{"count": 2, "shop": "north"}`,
    },
    ([table, name], call) => valueCounts(table, name, call),
  );
  declare.fn(
    "describe",
    {
      params: [TABLE],
      returns: Table,
      doc: "A row for each column, with its type, count, missing, n_unique, mean, std, min, median and max.",
      example: `${SALES} t.describe()["mean"] // => [(), 4.0]`,
    },
    ([table], call) => describe(table, call),
  );
}

export function declareReshaping(declare: Declarations): void {
  const params = [TABLE, names("index"), string("columns"), string("values")] as const;
  declare.fn(
    "pivot",
    {
      params,
      returns: Table,
      doc: "Makes a row for each key in `index` and a column for each value of `columns`; two values for a cell are an error.",
      example:
        'table(["id", "k", "v"], [[1, "x", 5], [1, "y", 6]]).pivot("id", "k", "v")[0] // => #{"id": 1, "x": 5, "y": 6}',
    },
    ([table, index, columns, cells], call) => pivot(table, { index, columns, values: cells }, call),
  );
  declare.resumable(
    "pivot",
    {
      params: [...params, plain<Value>("how", "value")],
      returns: Table,
      doc: "Pivots, and combines the values for each cell as `agg` would.",
      example: `${SALES} t.pivot([], "shop", "qty", "sum")[0] // => #{"north": 7, "south": 5}`,
    },
    function* ([table, index, columns, cells, how], call) {
      const groups = new Groups(table, [...new Set([...index, columns])]);
      const long = yield* summarize(groups, () => [measureOf(cells, how)], call);
      return pivot(long, { index, columns, values: long.columns[groups.keys.length] }, call);
    },
  );
  declare.fn(
    "unpivot",
    {
      params: [TABLE, names("id_cols")],
      returns: Table,
      doc: "Stacks all other columns into `name` and `value`.",
      example: 'table(#{id: [1], x: [5], y: [6]}).unpivot("id")[1] // => #{"id": 1, "name": "y", "value": 6}',
    },
    ([table, ids], call) => unpivot(table, ids, call),
  );
}
