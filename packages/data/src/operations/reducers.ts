/** The ways to sum up a column for each group. All skip missing cells. */
import type { Datum } from "../core/datum.ts";
import { CodedColumn, type Column, ColumnTypeSoFar, NumberColumn, typedColumn } from "../table/column.ts";
import { firstRows, KeyIndex } from "./keys.ts";
import { orderOf } from "./sort.ts";
import { addToTotals, medianOfSorted, numericCell, Spread, Total } from "./totals.ts";

export interface Reducer {
  /** `groups` has each row's group, and `size` is how many groups there are so far. */
  add(column: Column, groups: Int32Array, size: number): void;
  finish(): Column;
}

function grow<T>(states: T[], size: number, make: () => T): void {
  while (states.length < size) states.push(make());
}

/** A reducer that keeps a state for each group, and shows it the rows that have a value. */
function withStates<State>(
  make: () => State,
  visit: (state: State, column: Column, row: number) => void,
  finish: (states: State[]) => Column,
): Reducer {
  const states: State[] = [];
  return {
    add(column, groups, size) {
      grow(states, size, make);
      for (let row = 0; row < groups.length; row++) {
        if (!column.isMissing(row)) visit(states[groups[row]], column, row);
      }
    },
    finish: () => finish(states),
  };
}

function numberAt(column: Column, row: number): number {
  return column instanceof NumberColumn ? column.numbers[row] : Number(numericCell(column.at(row)));
}

const floats = (cells: readonly (number | undefined)[]): Column => typedColumn("float", cells);

function count(): Reducer {
  return withStates(
    () => ({ count: 0 }),
    (state) => state.count++,
    (states) =>
      new NumberColumn(
        "int",
        Float64Array.from(states, (state) => state.count),
      ),
  );
}

function totalling(finish: (totals: readonly Total[], hasFloat: boolean) => Column): Reducer {
  const totals: Total[] = [];
  let hasFloat = false;
  return {
    add(column, groups, size) {
      grow(totals, size, () => new Total());
      hasFloat = addToTotals(totals, column, groups) || hasFloat;
    },
    finish: () => finish(totals, hasFloat),
  };
}

function sum(): Reducer {
  return totalling((totals, hasFloat) => {
    const sums = totals.map((total) => (hasFloat ? total.asFloat() : total.asInteger()));
    return typedColumn(hasFloat ? "float" : "int", sums);
  });
}

function mean(): Reducer {
  return totalling((totals) => floats(totals.map((total) => total.asFloat() / total.count)));
}

function median(): Reducer {
  return withStates<number[]>(
    () => [],
    (numbers, column, row) => numbers.push(numberAt(column, row)),
    (lists) => floats(lists.map((numbers) => medianOfSorted(Float64Array.from(numbers).sort()))),
  );
}

function std(): Reducer {
  return withStates(
    () => new Spread(),
    (spread, column, row) => spread.add(numberAt(column, row)),
    (spreads) => floats(spreads.map((spread) => spread.deviation)),
  );
}

/** Keeps one cell of each group. `replaces` is asked about each later one. */
function choosing(replaces: (order: () => number) => boolean): Reducer {
  const chosen: Datum[] = [];
  const type = new ColumnTypeSoFar();
  return {
    add(column, groups, size) {
      grow(chosen, size, () => undefined);
      type.add(column);
      const compare = orderOf(type.value);
      for (let row = 0; row < groups.length; row++) {
        const cell = column.at(row);
        if (cell === undefined) continue;
        const held = chosen[groups[row]];
        if (held === undefined || replaces(() => compare(cell, held))) chosen[groups[row]] = cell;
      }
    },
    finish: () => typedColumn(type.value, chosen),
  };
}

function countDistinct(): Reducer {
  const pairs = new KeyIndex();
  const counts: number[] = [];
  return {
    add(column, groups, size) {
      grow(counts, size, () => 0);
      const known = pairs.size;
      const ids = pairs.idsOf([new NumberColumn("int", Float64Array.from(groups)), column], groups.length);
      for (const row of firstRows(ids, known)) if (!column.isMissing(row)) counts[groups[row]]++;
    },
    finish: () => new NumberColumn("int", Float64Array.from(counts)),
  };
}

/** Each group's values as an array, for a script's own function to sum up. */
export function listing(): Reducer {
  return withStates<Datum[]>(
    () => [],
    (cells, column, row) => cells.push(column.at(row)),
    (lists) => CodedColumn.of("any", lists),
  );
}

export const REDUCERS = {
  count,
  sum,
  mean,
  median,
  min: () => choosing((order) => order() < 0),
  max: () => choosing((order) => order() > 0),
  std,
  first: () => choosing(() => false),
  last: () => choosing(() => true),
  n_unique: countDistinct,
} as const satisfies Record<string, () => Reducer>;

export type ReducerName = keyof typeof REDUCERS;

export const REDUCER_NAMES = Object.keys(REDUCERS) as ReducerName[];
