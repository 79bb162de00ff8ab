/** The operations that call a script's closure for each row. */
import { type FnPtr, type Steps, values } from "@rhaikit/engine";
import type { Datum } from "../core/datum.ts";
import { DataError } from "../core/errors.ts";
import type { Job } from "../core/job.ts";
import { Expr } from "../expressions/expr.ts";
import { type Column, columnOf } from "../table/column.ts";
import type { Table } from "../table/table.ts";
import { type Call, cellValue, toDatum } from "./convert.ts";
import { rowMaker } from "./rows.ts";

export function* filterRows(table: Table, test: FnPtr, call: Call): Steps<Table> {
  const rowAt = rowMaker(table, call, "any name");
  const kept: number[] = [];
  for (let row = 0; row < table.length; row++) {
    const verdict = yield* test.valueSteps(rowAt(row, call));
    if (values.kindOf(verdict) !== "bool") {
      throw new DataError(`the filter must give true or false, but gave ${call.engine.typeOf(verdict)}`);
    }
    if (values.toJs(verdict)) kept.push(row);
  }
  return table.take(kept);
}

export function* computedColumn(table: Table, compute: FnPtr, call: Call): Steps<Column> {
  const rowAt = rowMaker(table, call, "any name");
  const cells: Datum[] = [];
  for (let row = 0; row < table.length; row++) {
    cells.push(toDatum(yield* compute.valueSteps(rowAt(row, call)), call));
  }
  return columnOf(cells);
}

/** What a closure gives for each cell that is not missing. */
export function mapping(input: Expr, closure: FnPtr, call: Call): Expr {
  function* compute(column: Column, job: Job): Steps<Column> {
    // The expression may outlive the run that made it.
    const current = { ...call, ...job };
    const cells: Datum[] = [];
    for (let row = 0; row < column.length; row++) {
      const cell = cellValue(column, row, current);
      cells.push(cell === undefined ? cell : toDatum(yield* closure.valueSteps(cell), current));
    }
    return columnOf(cells);
  }
  return new Expr("map", { kind: "closure", compute }, [input]);
}
