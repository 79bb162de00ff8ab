/** From a formula and columns of data to the columns of numbers that are fitted. */

import { reserve, spend } from "../core/budget.ts";
import { refuse } from "../core/error.ts";
import { tabulate } from "../core/floats.ts";
import type { Matrix } from "../linear/matrix.ts";
import { columnsOf, requireFiniteEntries } from "../linear/matrix.ts";
import type { Term, Variable } from "./formula.ts";
import { keyOf } from "./formula.ts";

/** Undefined if it is missing. */
export type Cell = number | boolean | string | undefined;

export interface Data {
  readonly length: number;
  /** Refuses a name that it lacks. */
  column(name: string): readonly Cell[];
}

/** For each variable that is a category, its levels in order. The others are compared with the first. */
export type Levels = ReadonlyMap<string, readonly string[]>;

export interface Design {
  readonly names: readonly string[];
  readonly columns: readonly Float64Array[];
  /** Whether the columns can make a constant, with an intercept or without. */
  readonly hasConstant: boolean;
}

const variablesOf = (terms: readonly Term[]): Variable[] => [
  ...new Map(terms.flat().map((variable) => [variable.label, variable])).values(),
];

/** Some rows of the data. */
export class Observations {
  constructor(
    private readonly data: Data,
    readonly rows: readonly number[],
  ) {}

  /** The rows that have all the variables of these terms. */
  static complete(data: Data, terms: readonly Term[], isKept?: (row: number) => boolean): Observations {
    const columns = variablesOf(terms).map(({ column }) => data.column(column));
    spend(data.length * (columns.length + 1));
    const rows: number[] = [];
    for (let row = 0; row < data.length; row++) {
      if (columns.every((cells) => cells[row] !== undefined) && (!isKept || isKept(row))) rows.push(row);
    }
    return new Observations(data, rows);
  }

  numbers({ label, column, transform }: Variable): Float64Array {
    const cells = this.data.column(column);
    return tabulate(this.rows.length, (at) => {
      const row = this.rows[at];
      const cell = cells[row];
      if (typeof cell === "string") refuse(`\`${column}\` must hold numbers, but row ${row} is "${cell}"`);
      const value = transform ? transform(Number(cell)) : Number(cell);
      return Number.isFinite(value)
        ? value
        : refuse(`\`${label}\` must be finite, but is ${value} in row ${row}`);
    });
  }

  /** Undefined unless the variable is a category. */
  levels({ column, transform, isCategory }: Variable): string[] | undefined {
    const cells = this.data.column(column);
    const isText = (row: number): boolean => typeof cells[row] === "string";
    const textRow = this.rows.find(isText);
    if (transform || (textRow === undefined && !isCategory)) return undefined;
    const otherRow = textRow === undefined ? undefined : this.rows.find((row) => !isText(row));
    if (textRow !== undefined && otherRow !== undefined) {
      refuse(
        `\`${column}\` mixes text and numbers: row ${textRow} is "${cells[textRow]}", and row ${otherRow} is ${cells[otherRow]}`,
      );
    }
    const all = [...new Set(this.rows.map((row) => cells[row]))];
    return (textRow === undefined ? all.sort((a, b) => Number(a) - Number(b)) : all.sort()).map(String);
  }

  /** The position of each row's cell among the levels. */
  codes({ column }: Variable, levels: readonly string[]): Float64Array {
    const cells = this.data.column(column);
    const positions = new Map(levels.map((level, position) => [level, position]));
    return tabulate(this.rows.length, (at) => {
      const cell = String(cells[this.rows[at]]);
      return (
        positions.get(cell) ??
        refuse(`\`${column}\` is "${cell}" in row ${this.rows[at]}, which the model has not seen`)
      );
    });
  }
}

export function levelsIn(sample: Observations, terms: readonly Term[]): Levels {
  const levels = new Map<string, string[]>();
  for (const variable of variablesOf(terms)) {
    const found = sample.levels(variable);
    if (found?.length === 1) refuse(`\`${variable.column}\` is "${found[0]}" in every row that is used`);
    if (found) levels.set(variable.label, found);
  }
  return levels;
}

/** A column that is not yet made. */
interface Part {
  readonly name: string;
  valueAt(row: number): number;
}

/** The work of a fit grows with the square of this. */
const MOST_COEFFICIENTS = 2000;

export function designOf(sample: Observations, terms: readonly Term[], levels: Levels): Design {
  const covered = new Set<string>();

  function partsOf(variable: Variable, term: Term): Part[] {
    const { label } = variable;
    const own = levels.get(label);
    if (!own) {
      const numbers = sample.numbers(variable);
      return [{ name: label, valueAt: (row) => numbers[row] }];
    }
    const codes = sample.codes(variable, own);
    const parts = own.map((level, code) => ({
      name: `${label}=${level}`,
      valueAt: (row: number) => Number(codes[row] === code),
    }));
    // The first level is left out if the term without this variable already stands for it.
    const margin = keyOf(term.filter((other) => other !== variable));
    if (covered.has(margin)) return parts.slice(1);
    covered.add(margin);
    return parts;
  }

  const all: Part[] = [];
  for (const term of terms) {
    const factors = term.map((variable) => partsOf(variable, term));
    const count = factors.reduce((product, { length }) => product * length, 1);
    if (all.length + count > MOST_COEFFICIENTS) {
      const name = term.map(({ label }) => label).join(":");
      refuse(`\`${name}\` needs ${count} coefficients, and a model can have at most ${MOST_COEFFICIENTS}`);
    }
    all.push(...(term.length === 0 ? [{ name: "intercept", valueAt: () => 1 }] : factors.reduce(crossed)));
    covered.add(keyOf(term));
  }
  reserve(all.length * sample.rows.length);
  spend(all.length * sample.rows.length);
  return {
    names: all.map(({ name }) => name),
    columns: all.map(({ valueAt }) => tabulate(sample.rows.length, valueAt)),
    hasConstant: covered.has(keyOf([])),
  };
}

function crossed(left: Part[], right: Part[]): Part[] {
  return right.flatMap((b) =>
    left.map((a) => ({
      name: `${a.name}:${b.name}`,
      valueAt: (row: number) => a.valueAt(row) * b.valueAt(row),
    })),
  );
}

/** The columns of a matrix are called x1, x2… */
export function designOfMatrix(x: Matrix, intercept: boolean): Design {
  requireFiniteEntries(x, "X");
  const columns = columnsOf(x);
  const names = columns.map((_, index) => `x${index + 1}`);
  if (!intercept) return { names, columns, hasConstant: false };
  return {
    names: ["intercept", ...names],
    columns: [new Float64Array(x.rows).fill(1), ...columns],
    hasConstant: true,
  };
}
