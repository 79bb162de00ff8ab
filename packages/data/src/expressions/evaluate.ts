import type { Steps } from "@rhaikit/engine";
import { counted, DataError, LimitError, quoted } from "../core/errors.ts";
import type { Job } from "../core/job.ts";
import { constantColumn } from "../operations/columns.ts";
import { type Partition, subdivided, wholePartition } from "../operations/keys.ts";
import { type Column, neverDate } from "../table/column.ts";
import type { Table } from "../table/table.ts";
import type { Expr } from "./expr.ts";
import { narrowed } from "./operands.ts";

/** The rows that an expression is evaluated on. */
export interface Frame {
  readonly length: number;
  readonly job: Job;
  /** Where aggregates and windows stop. Without it, all the rows are one group. */
  readonly groups?: Partition;
  /** Parts that have been worked out already. */
  readonly known?: ReadonlyMap<Expr, Column>;
  column(name: string): Column;
}

export const frameOf = (table: Table, job: Job): Frame => ({
  length: table.length,
  job,
  column: (name) => table.column(name),
});

const LONGEST_SHOWN = 200;

export function shown(expr: Expr): string {
  const text = String(expr);
  return `\`${text.length > LONGEST_SHOWN ? `…${text.slice(-LONGEST_SHOWN)}` : text}\``;
}

/** Runs one step, and names it in its errors. */
export function explaining<T>(expr: Expr, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof DataError) || error instanceof LimitError) throw error;
    if (expr.step.kind !== "aggregate") throw new DataError(`in ${shown(expr)}: ${error.message}`);
    const [input] = expr.inputs;
    const subject = input.step.kind === "column" ? `column ${quoted(input.name)}` : shown(input);
    throw new DataError(`cannot take the ${expr.name} of ${subject}: ${error.message}`);
  }
}

export function* evaluateAll(exprs: readonly Expr[], frame: Frame): Steps<Column[]> {
  const columns: Column[] = [];
  for (const expr of exprs) columns.push(yield* evaluate(expr, frame));
  return columns;
}

/** Gives a cell for each row. */
export function* evaluate(expr: Expr, frame: Frame): Steps<Column> {
  const { step, inputs } = expr;
  const { length, job } = frame;
  const known = frame.known?.get(expr);
  if (known) return known;
  if (step.kind !== "column") job.tick(length);
  switch (step.kind) {
    case "column":
      return frame.column(expr.name);
    case "constant":
      return constantColumn(step.cell, length, neverDate);
    case "array":
      if (step.column.length === length) return step.column;
      throw new DataError(
        `an array in the expression has ${counted(step.column.length, "value")}, but the table has ${counted(length, "row")}`,
      );
    case "cells": {
      const columns = (yield* evaluateAll(inputs, frame)).map(narrowed);
      return explaining(expr, () => step.compute(columns, job));
    }
    case "closure":
      return yield* step.compute(yield* evaluate(inputs[0], frame), job);
    case "window": {
      const column = narrowed(yield* evaluate(inputs[0], frame));
      return explaining(expr, () => step.compute(column, frame.groups ?? wholePartition(length)));
    }
    case "aggregate": {
      const column = yield* evaluate(inputs[0], frame);
      const { ids, size } = frame.groups ?? wholePartition(length);
      const reducer = step.reducer();
      return explaining(expr, () => {
        reducer.add(column, ids, size);
        return reducer.finish().take(ids);
      });
    }
    case "over": {
      const keys = yield* evaluateAll(inputs.slice(1), frame);
      return yield* evaluate(inputs[0], { ...frame, groups: subdivided(frame.groups, keys, length) });
    }
  }
}

export const COLLECT_FIRST = "which a stream does not keep; call collect() first";

/** A batch of a stream would give such a part a wrong value. */
export function checkRowByRow(expr: Expr): void {
  const part = expr.find(({ step }) => ["aggregate", "window", "array"].includes(step.kind));
  if (part) throw new DataError(`${shown(part)} needs the other rows, ${COLLECT_FIRST}`);
}
