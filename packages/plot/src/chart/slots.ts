import { finite, lastAtMost } from "../numbers.ts";

/** The share of a slot that its bars or boxes fill. */
const FILL = 0.8;

/** One series' sums at the places where it has any. */
export interface Totals {
  /** Ascending indexes into the list of places. */
  readonly slots: Int32Array;
  readonly sums: Float64Array;
}

/** Adds up series after series by place, each in time that grows with its own length alone. */
export class Totaller {
  readonly #sums: Float64Array;
  /** Whether any series had two values for one place. */
  hasAdded = false;

  constructor(private readonly places: Float64Array) {
    this.#sums = new Float64Array(places.length).fill(Number.NaN);
  }

  total(at: Float64Array, amounts: Float64Array): Totals {
    const sums = this.#sums;
    const used: number[] = [];
    for (let row = 0; row < at.length; row++) {
      if (Number.isNaN(at[row]) || Number.isNaN(amounts[row])) continue;
      const slot = lastAtMost(this.places, at[row]);
      if (Number.isNaN(sums[slot])) {
        used.push(slot);
        sums[slot] = amounts[row];
      } else {
        this.hasAdded = true;
        sums[slot] = finite(sums[slot] + amounts[row]);
      }
    }
    const slots = Int32Array.from(used).sort();
    const totals = new Float64Array(slots.length).map((_, index) => sums[slots[index]]);
    for (const slot of slots) sums[slot] = Number.NaN;
    return { slots, sums: totals };
  }
}

/** Piles series up: what is positive above zero, and what is negative below. */
export class Stack {
  readonly #above: Float64Array;
  readonly #below: Float64Array;

  constructor(slotCount: number) {
    this.#above = new Float64Array(slotCount);
    this.#below = new Float64Array(slotCount);
  }

  add({ slots, sums }: Totals): { base: Float64Array; tip: Float64Array } {
    const base = new Float64Array(sums.length);
    const tip = sums.map((sum, index) => {
      const pile = sum < 0 ? this.#below : this.#above;
      base[index] = pile[slots[index]];
      pile[slots[index]] = finite(base[index] + sum);
      return pile[slots[index]];
    });
    return { base, tip };
  }
}

export function shareAnySlot(series: readonly ArrayLike<number>[], slotCount: number): boolean {
  const isTaken = new Uint8Array(slotCount);
  for (const slots of series) {
    for (let index = 0; index < slots.length; index++) {
      if (isTaken[slots[index]]) return true;
      isTaken[slots[index]] = 1;
    }
  }
  return false;
}

/** Where one of several side by side starts and ends, in slots from the slot's centre. */
export function laneOf(index: number, count: number): { from: number; to: number } {
  return { from: FILL * (index / count - 0.5), to: FILL * ((index + 1) / count - 0.5) };
}
