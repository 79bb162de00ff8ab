/** Sums up the groups of a table or a stream. Between batches it holds only what each group needs. */
import type { Period } from "@rhaikit/dates";
import type { Steps } from "@rhaikit/engine";
import { DataError } from "../core/errors.ts";
import type { Job } from "../core/job.ts";
import { uniqueNames } from "../grid/names.ts";
import { firstRows, KeyIndex } from "../operations/keys.ts";
import { emptyPeriods } from "../operations/periods.ts";
import type { Reducer } from "../operations/reducers.ts";
import { sortedRows } from "../operations/sort.ts";
import { type Column, missingColumn, type Rows } from "../table/column.ts";
import { concatColumns } from "../table/concat-columns.ts";
import type { Stream } from "../table/stream.ts";
import { Table } from "../table/table.ts";
import { timesIn } from "./dates.ts";
import {
  COLLECT_FIRST,
  checkRowByRow,
  evaluate,
  evaluateAll,
  explaining,
  frameOf,
  shown,
} from "./evaluate.ts";
import type { Aggregate, Expr } from "./expr.ts";

export interface NamedExpr {
  readonly name: string;
  readonly expr: Expr;
}

export interface Grouping {
  /** Undefined to sum up all rows in one, even if there are none. */
  readonly keys: readonly NamedExpr[] | undefined;
  /** If the one key is the start of a period. The groups are then in order, with the empty ones. */
  readonly period?: Period | undefined;
}

/** The columns of a summary, once those of its source are known. */
export type Plan = (columns: readonly string[]) => NamedExpr[];

/** The outermost aggregates. What is done with them is done once for each group. */
function aggregatesIn(expr: Expr): Expr[] {
  const { kind } = expr.step;
  if (kind === "aggregate") return [expr];
  if (kind === "cells" || kind === "closure" || kind === "constant") return expr.inputs.flatMap(aggregatesIn);
  throw new DataError(
    `${shown(expr)} has a value for each row, where one for the group is needed; add an aggregate such as \`.sum()\` or \`.first()\``,
  );
}

export const keyExprs = ({ keys = [] }: Grouping): Expr[] => keys.map(({ expr }) => expr);

/** Adds the periods that have no rows after the others. `order` leaves out a missing time, which is in none. */
export function withEmptyPeriods(starts: Column, period: Period, job: Job): { key: Column; order: Rows } {
  const key = concatColumns([starts, emptyPeriods(timesIn(starts), period, job)]);
  const order = sortedRows(key.length, [{ column: key, isDescending: false }]);
  return { key, order: order.filter((row) => !key.isMissing(row)) };
}

class Summary {
  readonly #index = new KeyIndex();
  readonly #reducers = new Map<Expr, Reducer>();
  /** The keys of the groups that each batch brought. */
  readonly #keyParts: Column[][] = [];

  constructor(
    private readonly grouping: Grouping,
    private readonly measures: readonly NamedExpr[],
    private readonly job: Job,
  ) {
    for (const aggregate of measures.flatMap(({ expr }) => aggregatesIn(expr))) {
      this.#reducers.set(aggregate, (aggregate.step as Aggregate).reducer());
    }
  }

  *add(batch: Table): Steps<void> {
    const frame = frameOf(batch, this.job);
    const keys = yield* evaluateAll(keyExprs(this.grouping), frame);
    const known = this.#index.size;
    const ids = this.#index.idsOf(keys, batch.length);
    const { size } = this.#index;
    this.job.reserve({ array: size });
    if (size > known || this.#keyParts.length === 0) {
      const rows = firstRows(ids, known);
      this.#keyParts.push(keys.map((key) => key.take(rows)));
    }
    for (const [aggregate, reducer] of this.#reducers) {
      this.job.tick(batch.length);
      const column = yield* evaluate(aggregate.inputs[0], { ...frame, groups: { ids, size } });
      explaining(aggregate, () => reducer.add(column, ids, size));
    }
  }

  /** The keys, then the measures. One whose name is taken gets a number. */
  *finish(): Steps<Table> {
    const { grouping, measures, job } = this;
    const given = grouping.keys ?? [];
    let keys = given.map((_, at) => concatColumns(this.#keyParts.map((part) => part[at])));
    const periods = grouping.period && withEmptyPeriods(keys[0], grouping.period, job);
    if (periods) keys = [periods.key];
    const size = grouping.keys ? (keys[0]?.length ?? this.#index.size) : 1;
    const ordered = (column: Column) => (periods ? column.take(periods.order) : column);

    const known = new Map<Expr, Column>();
    for (const [aggregate, reducer] of this.#reducers) {
      if (size > this.#index.size) reducer.add(missingColumn(0), new Int32Array(0), size);
      known.set(aggregate, ordered(explaining(aggregate, () => reducer.finish())));
    }
    const frame = { ...frameOf(new Table([]), job), length: periods?.order.length ?? size, known };
    const results = yield* evaluateAll(
      measures.map(({ expr }) => expr),
      frame,
    );
    const names = uniqueNames([...given, ...measures].map(({ name }) => name));
    const nameAt = (at: number) => (given[at]?.expr.step.kind === "column" ? given[at].name : names[at]);
    return new Table([...keys.map(ordered), ...results].map((column, at) => [nameAt(at), column]));
  }
}

function checkStreamable(grouping: Grouping, measures: readonly NamedExpr[]): void {
  for (const key of keyExprs(grouping)) checkRowByRow(key);
  for (const { name, step, inputs } of measures.flatMap(({ expr }) => aggregatesIn(expr))) {
    if ((step as Aggregate).keepsAll) throw new DataError(`${name} needs all the values, ${COLLECT_FIRST}`);
    checkRowByRow(inputs[0]);
  }
}

export function* summarize(source: Table | Stream, grouping: Grouping, plan: Plan, job: Job): Steps<Table> {
  let summary: Summary | undefined;
  const add = (batch: Table) => {
    summary ??= new Summary(grouping, plan(batch.columns), job);
    return summary.add(batch);
  };
  if (source instanceof Table) {
    yield* add(source);
  } else {
    checkStreamable(grouping, plan([]));
    yield* source.forEachSteps(job, add);
  }
  return summary ? yield* summary.finish() : new Table([]);
}
