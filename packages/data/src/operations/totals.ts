/** Sums and spreads for each group, which take their rows a batch at a time. */
import { isoKindOf } from "@rhaikit/dates";
import { type Datum, describeType, fitsInt, isNumeric } from "../core/datum.ts";
import { DataError, quoted } from "../core/errors.ts";
import { type Column, NumberColumn } from "../table/column.ts";

/** A cell that is to be counted with. A bool is 1 or 0. */
export function numericCell(cell: Datum): bigint | number {
  if (isNumeric(cell)) return cell;
  if (typeof cell === "boolean") return BigInt(cell);
  if (typeof cell === "string" && isoKindOf(cell)) {
    throw new DataError(`it holds the date ${quoted(cell)}; a date less a date is a number of seconds`);
  }
  throw new DataError(
    `it holds ${typeof cell === "string" ? `the text ${quoted(cell)}` : describeType(cell)}`,
  );
}

/** Integers add up exactly, and floats with their rounding errors carried along (Neumaier's method). */
export class Total {
  count = 0;
  #whole = 0;
  /** What `#whole` could not hold exactly. */
  #wide = 0n;
  #sum = 0;
  #error = 0;

  addInteger(integer: number): void {
    this.count++;
    const next = this.#whole + integer;
    if (Math.abs(next) <= Number.MAX_SAFE_INTEGER) this.#whole = next;
    else this.#wide += BigInt(integer);
  }

  addFloat(float: number): void {
    this.count++;
    const sum = this.#sum;
    const next = sum + float;
    this.#error += Math.abs(sum) >= Math.abs(float) ? sum - next + float : float - next + sum;
    this.#sum = next;
  }

  add(number: bigint | number): void {
    if (typeof number === "number") {
      this.addFloat(number);
    } else {
      this.count++;
      this.#wide += number;
    }
  }

  asInteger(): bigint {
    const total = this.#wide + BigInt(this.#whole);
    if (!fitsInt(total)) {
      throw new DataError(`${total} is too large for an integer; cast the column to "float"`);
    }
    return total;
  }

  asFloat(): number {
    const floats = Number.isFinite(this.#sum) ? this.#sum + this.#error : this.#sum;
    return Number(this.#wide + BigInt(this.#whole)) + floats;
  }
}

/** Tells whether any of the cells was a float. */
export function addToTotals(totals: readonly Total[], column: Column, groups: Int32Array): boolean {
  if (column instanceof NumberColumn) {
    const { numbers } = column;
    const isFloat = column.type === "float";
    for (let row = 0; row < numbers.length; row++) {
      if (Number.isNaN(numbers[row])) continue;
      if (isFloat) totals[groups[row]].addFloat(numbers[row]);
      else totals[groups[row]].addInteger(numbers[row]);
    }
    return isFloat;
  }
  let hasFloat = false;
  for (let row = 0; row < column.length; row++) {
    if (column.isMissing(row)) continue;
    const number = numericCell(column.at(row));
    hasFloat ||= typeof number === "number";
    totals[groups[row]].add(number);
  }
  return hasFloat;
}

/** Welford's method, measured from the first value so that a large offset costs no digits. */
export class Spread {
  #count = 0;
  #origin = 0;
  #mean = 0;
  #squares = 0;

  add(number: number): void {
    if (this.#count++ === 0) this.#origin = number;
    const offset = number - this.#origin;
    const step = offset - this.#mean;
    this.#mean += step / this.#count;
    this.#squares += step * (offset - this.#mean);
  }

  /** Of a sample: it divides by n − 1. */
  get deviation(): number | undefined {
    return this.#count < 2 ? undefined : Math.sqrt(this.#squares / (this.#count - 1));
  }
}

export function medianOfSorted(sorted: Float64Array): number | undefined {
  if (sorted.length === 0) return undefined;
  const middle = sorted.length >> 1;
  return sorted.length % 2 === 1 ? sorted[middle] : sorted[middle - 1] / 2 + sorted[middle] / 2;
}
