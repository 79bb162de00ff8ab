/** Turns what a script asks of `agg` into measures, and runs its closures. */
import { FnPtr, type Steps, type Value, values } from "@rhaikit/engine";
import type { Datum } from "../core/datum.ts";
import { DataError, unknownName } from "../core/errors.ts";
import type { Measure } from "../operations/group.ts";
import { listing, REDUCER_NAMES, REDUCERS } from "../operations/reducers.ts";
import { cellsOf, columnOf } from "../table/column.ts";
import type { Table } from "../table/table.ts";
import { type Call, toDatum, toValue } from "./convert.ts";

export interface ScriptMeasure extends Measure {
  /** Is to be called with each group's values. */
  readonly closure?: FnPtr;
}

/** The measures, once the columns are known. */
export type Plan = (columns: readonly string[]) => ScriptMeasure[];

/** Without a `name`, it is named after its column and its reducer. */
export function measureOf(column: string, how: Value, name?: string): ScriptMeasure {
  const given = values.toJs(how);
  if (given instanceof FnPtr) {
    const label = given.isAnonymous ? "custom" : given.name;
    return { name: name ?? `${column}_${label}`, column, how: label, reducer: listing, closure: given };
  }
  if (typeof given !== "string") throw new DataError('`how` must be a name such as "mean", or a closure');
  const known = REDUCER_NAMES.find((each) => each === given);
  if (!known) throw unknownName("aggregation", given, REDUCER_NAMES);
  return { name: name ?? `${column}_${known}`, column, how: known, reducer: REDUCERS[known] };
}

function planOfMap(map: Value): Plan {
  const measures = values.entriesOf(map).flatMap(([column, hows]) => {
    const list = values.kindOf(hows) === "array" ? values.itemsOf(hows) : [hows];
    return list.map((how) => measureOf(column, how));
  });
  return (columns) => {
    const positions = new Map<string | undefined, number>(columns.map((name, at) => [name, at]));
    return measures.toSorted((a, b) => (positions.get(a.column) ?? -1) - (positions.get(b.column) ?? -1));
  };
}

function planOfList(list: Value): Plan {
  const measures = values.itemsOf(list).map((item) => {
    const parts = values.kindOf(item) === "array" ? values.itemsOf(item) : [];
    const [name, column] = parts.slice(0, 2).map((part) => values.stringOf(part));
    if (parts.length === 3 && name !== undefined && column !== undefined) {
      return measureOf(column, parts[2], name);
    }
    throw new DataError('each item must be [name, column, how], such as ["total", "qty", "sum"]');
  });
  return () => measures;
}

export const planOf = (spec: Value): Plan =>
  values.kindOf(spec) === "map" ? planOfMap(spec) : planOfList(spec);

/** Replaces each array of values in a summary, whose last columns are the measures, with its closure's result. */
export function* applyClosures(summary: Table, measures: readonly ScriptMeasure[], call: Call): Steps<Table> {
  let table = summary;
  for (const [index, { closure }] of measures.entries()) {
    if (!closure) continue;
    const name = summary.columns[summary.columns.length - measures.length + index];
    const results: Datum[] = [];
    for (const cells of cellsOf(summary.column(name))) {
      results.push(toDatum(yield* closure.valueSteps(toValue(cells, call)), call));
    }
    table = table.with(name, columnOf(results));
  }
  return table;
}
