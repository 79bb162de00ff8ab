import type { Table } from "@rhaikit/data";
import { PlotError, quoted } from "../errors.ts";
import { distinctSorted, lastAtMost, missing } from "../numbers.ts";
import { DAY, parseTime, timeLabels } from "./dates.ts";

export type VariableKind = "number" | "time" | "category";

/** Where values came from. */
export interface Origin {
  /** What an error calls them: `column "mass"` or `y`. */
  readonly subject: string;
  /** What an axis or a legend calls them. */
  readonly name?: string;
}

/** A column or an array as doubles: numbers, milliseconds since 1970, or positions in `labels`. */
export interface Variable extends Origin {
  readonly kind: VariableKind;
  /** NaN is missing. None is infinite. */
  readonly values: Float64Array;
  readonly labels: readonly string[];
  /** Every value is a multiple of it, so no finer tick or bin makes sense; otherwise 0. */
  readonly grain: number;
  /** How many values were infinite, and count as missing. */
  readonly infinities: number;
  /** Made up by us, for want of an x. */
  readonly isImplied?: boolean;
}

/** Takes over `values`. */
export function numberVariable(values: Float64Array, origin: Origin): Variable {
  let infinities = 0;
  let grain = 1;
  for (let row = 0; row < values.length; row++) {
    if (Math.abs(values[row]) === Number.POSITIVE_INFINITY) {
      values[row] = Number.NaN;
      infinities++;
    } else if (Math.floor(values[row]) < values[row]) grain = 0;
  }
  return { ...origin, kind: "number", values, labels: [], grain, infinities };
}

export function indexVariable(length: number): Variable {
  const indexes = new Float64Array(length).map((_, index) => index);
  return { ...numberVariable(indexes, { subject: "the index" }), isImplied: true };
}

export function categoryVariable(values: Float64Array, labels: readonly string[], origin: Origin): Variable {
  return {
    subject: origin.subject,
    name: origin.name,
    kind: "category",
    values,
    labels,
    grain: 1,
    infinities: 0,
  };
}

const isAbsent = (cell: unknown): boolean => cell === undefined || Number.isNaN(cell);
const isNumeric = (cell: unknown): boolean => typeof cell === "number" || typeof cell === "bigint";

/** Numbers if all cells are numbers, times if all are ISO dates, and otherwise categories. */
export function variableOf(cells: readonly unknown[], origin: Origin): Variable {
  if (!cells.every((cell) => cell === undefined || isNumeric(cell))) {
    return timeVariable(cells, origin) ?? textVariable(cells, origin);
  }
  const values = new Float64Array(cells.length);
  for (let row = 0; row < cells.length; row++) values[row] = Number(cells[row]);
  return numberVariable(values, origin);
}

function textVariable(cells: readonly unknown[], origin: Origin): Variable {
  const values = missing(cells.length);
  const codes = new Map<string, number>();
  for (let row = 0; row < cells.length; row++) {
    if (isAbsent(cells[row])) continue;
    if (typeof cells[row] === "object") {
      throw new PlotError(
        `${origin.subject} must hold numbers, dates or text, but index ${row} has something else`,
      );
    }
    const label = String(cells[row]);
    values[row] = codes.get(label) ?? codes.size;
    if (values[row] === codes.size) codes.set(label, codes.size);
  }
  return categoryVariable(values, [...codes.keys()], origin);
}

function timeVariable(cells: readonly unknown[], origin: Origin): Variable | undefined {
  const values = missing(cells.length);
  let grain = DAY;
  for (let row = 0; row < cells.length; row++) {
    const cell = cells[row];
    if (isAbsent(cell)) continue;
    if (typeof cell !== "string") return undefined;
    values[row] = cell === cells[row - 1] ? values[row - 1] : parseTime(cell);
    if (Number.isNaN(values[row])) return undefined;
    if (values[row] % DAY !== 0) grain = 0;
  }
  return { ...origin, kind: "time", values, labels: [], grain, infinities: 0 };
}

export function columnVariable(table: Table, name: string): Variable {
  const origin = { subject: `column ${quoted(name)}`, name };
  const type = table.typeOf(name);
  if (type === "int" || type === "float") return numberVariable(table.numbers(name), origin);
  return variableOf(table.values(name), origin);
}

/** Hides rounding noise, as in 0.30000000000000004, unless only that tells two numbers apart. */
function numberLabels(numbers: Float64Array): string[] {
  const labels = Array.from(numbers, (number) => String(Number(number.toPrecision(12))));
  const isExact = (label: string, index: number): boolean =>
    label !== labels[index - 1] && (Number(label) === numbers[index] || !Number.isInteger(numbers[index]));
  return labels.every(isExact) ? labels : Array.from(numbers, String);
}

/** Numbers and times become categories in ascending order. */
export function asCategories(variable: Variable, levels?: Float64Array): Variable {
  if (variable.kind === "category") return variable;
  const sorted = levels ?? distinctSorted([variable.values]);
  const codes = variable.values.map((value) => (Number.isNaN(value) ? value : lastAtMost(sorted, value)));
  return categoryVariable(
    codes,
    variable.kind === "time" ? timeLabels(sorted) : numberLabels(sorted),
    variable,
  );
}

export const isEmpty = ({ values }: Variable): boolean => values.every(Number.isNaN);

const readsAsNumber = (label: string): boolean => /^[\s$€£¥(+-]*[\d.][\d\s.,e+%$€£¥)-]*$/.test(label);

/** False for what is more likely a column of numbers that was read as text. */
export function holdsNames({ kind, labels }: Variable): boolean {
  return kind === "category" && labels.filter(readsAsNumber).length * 2 < labels.length;
}

/** The first text in a column that is otherwise mostly plain numbers. */
export function strayText({ labels }: Variable): string | undefined {
  const strays = labels.filter((label) => Number.isNaN(Number(label)));
  return strays.length * 2 < labels.length ? strays[0] : undefined;
}

/** Refuses text, and shows the cell that is the likeliest cause. */
export function refuseText({ kind, labels, values, subject }: Variable): void {
  if (kind !== "category") return;
  const culprit = labels.findIndex((label) => !readsAsNumber(label) && Number.isNaN(parseTime(label)));
  const code = Math.max(culprit, 0);
  throw new PlotError(
    `${subject} must hold numbers, but index ${values.indexOf(code)} has the text ${quoted(labels[code])}`,
  );
}

export function requireNumbers(variable: Variable): void {
  refuseText(variable);
  if (variable.kind === "time")
    throw new PlotError(`${variable.subject} must hold numbers, but it holds dates`);
}

export function requireSameLength(a: Variable, b: Variable): void {
  if (a.values.length === b.values.length) return;
  throw new PlotError(
    `${a.subject} and ${b.subject} must have the same length, but have ${a.values.length} and ${b.values.length} values`,
  );
}
