/** The operations that call a script's closure for each row. */
import { type FnPtr, type Steps, values } from "@rhaikit/engine";
import type { Datum } from "../core/datum.ts";
import { DataError } from "../core/errors.ts";
import { type Column, columnOf } from "../table/column.ts";
import type { Table } from "../table/table.ts";
import { type Call, rowValue, toDatum } from "./convert.ts";

export function* filterRows(table: Table, test: FnPtr, call: Call): Steps<Table> {
  const kept: number[] = [];
  for (let row = 0; row < table.length; row++) {
    const verdict = yield* test.valueSteps(rowValue(table, row, call));
    if (values.kindOf(verdict) !== "bool") {
      throw new DataError(`the filter must give true or false, but gave ${call.engine.typeOf(verdict)}`);
    }
    if (values.toJs(verdict)) kept.push(row);
  }
  return table.take(kept);
}

export function* computedColumn(table: Table, compute: FnPtr, call: Call): Steps<Column> {
  const cells: Datum[] = [];
  for (let row = 0; row < table.length; row++) {
    cells.push(toDatum(yield* compute.valueSteps(rowValue(table, row, call)), call));
  }
  return columnOf(cells);
}
