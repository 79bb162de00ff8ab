/** The ways to sum up a column for each group. All skip missing cells. */
import { type Datum, describeType } from "../core/datum.ts";
import { DataError } from "../core/errors.ts";
import { CodedColumn, type Column, NO_ROW, NumberColumn, typedColumn } from "../table/column.ts";
import { concatColumns } from "../table/concat-columns.ts";
import { firstRows, KeyIndex } from "./keys.ts";
import { allRows, rowOrder } from "./sort.ts";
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

function ofSorted(pick: (sorted: Float64Array) => number | undefined): Reducer {
  return withStates<number[]>(
    () => [],
    (numbers, column, row) => numbers.push(numberAt(column, row)),
    (lists) => floats(lists.map((numbers) => pick(Float64Array.from(numbers).sort()))),
  );
}

/** Between two values, it is on the line that joins them. */
export function quantile(share: number): Reducer {
  return ofSorted((sorted) => {
    const place = share * (sorted.length - 1);
    const [low, high] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]];
    return low === high ? low : low + (high - low) * (place % 1);
  });
}

/** Whether a group has the `decisive` bool, or else lacks it. */
function seeking(decisive: boolean): Reducer {
  return withStates(
    () => ({ result: !decisive }),
    (state, column, row) => {
      const cell = column.at(row);
      if (typeof cell !== "boolean") throw new DataError(`it holds ${describeType(cell)}, not true or false`);
      if (cell === decisive) state.result = decisive;
    },
    (states) =>
      typedColumn(
        "bool",
        states.map(({ result }) => result),
      ),
  );
}

function spreading(power: 1 | 2): Reducer {
  return withStates(
    () => new Spread(),
    (spread, column, row) => spread.add(numberAt(column, row)),
    (spreads) => floats(spreads.map(({ deviation }) => deviation && deviation ** power)),
  );
}

/** Tells whether a later row of a column takes the place of the one that is held. */
type Preference = (column: Column) => (row: number, held: number) => boolean;

/** The preferred row of each group, or `NO_ROW`. */
function preferredRows(column: Column, groups: Int32Array, size: number, prefer: Preference): Int32Array {
  const replaces = prefer(column);
  const rows = new Int32Array(size).fill(NO_ROW);
  for (let row = 0; row < groups.length; row++) {
    const held = rows[groups[row]];
    if (!column.isMissing(row) && (held === NO_ROW || replaces(row, held))) rows[groups[row]] = row;
  }
  return rows;
}

/** Keeps one cell of each group. Batches wait until they outnumber the groups, which keeps the work linear. */
function choosing(prefer: Preference): Reducer {
  let columns: Column[] = [];
  let idLists: Int32Array[] = [];
  let [waiting, groupCount] = [0, 0];
  const settle = (): Column => {
    const column = concatColumns(columns);
    const ids = new Int32Array(column.length);
    idLists.reduce((offset, list) => {
      ids.set(list, offset);
      return offset + list.length;
    }, 0);
    const chosen = column.take(preferredRows(column, ids, groupCount, prefer));
    [columns, idLists, waiting] = [[chosen], [allRows(groupCount)], 0];
    return chosen;
  };
  return {
    add(column, groups, size) {
      columns.push(column);
      idLists.push(groups);
      groupCount = size;
      waiting += groups.length;
      if (waiting > size) settle();
    },
    finish: settle,
  };
}

function extreme(sign: 1 | -1): Reducer {
  return choosing((column) => {
    const order = rowOrder(column);
    return (row, held) => sign * order(row, held) > 0;
  });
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
  median: () => ofSorted(medianOfSorted),
  min: () => extreme(-1),
  max: () => extreme(1),
  std: () => spreading(1),
  variance: () => spreading(2),
  first: () => choosing(() => () => false),
  last: () => choosing(() => () => true),
  n_unique: countDistinct,
  any: () => seeking(true),
  all: () => seeking(false),
} as const satisfies Record<string, () => Reducer>;

export type ReducerName = keyof typeof REDUCERS;

export const REDUCER_NAMES = Object.keys(REDUCERS) as ReducerName[];
