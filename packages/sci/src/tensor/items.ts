/**
 * The numbers of a tensor. A long result is not computed until it is read, and then a whole formula is worked
 * through in stretches that fit the cache. That saves the fresh memory for each step, which costs more than
 * its arithmetic does.
 */
import { reserve, spend } from "../core/budget.ts";

/** Fills `out` from operands that are at least as long. It never throws. */
export type Loop = (out: Float64Array, a: Float64Array, b: Float64Array, c: Float64Array) => void;

interface Formula {
  readonly loop: Loop;
  readonly operands: readonly Items[];
  /** The loops in it, those of its operands included. */
  readonly steps: number;
}

export const STRETCH = 2048;
const SHORTEST_DEFERRED = 8 * STRETCH;

/** A formula keeps its operands alive, so one that grows in a loop is computed now and then. */
const MOST_STEPS = 12;

type Reader = (start: number, end: number) => Float64Array;

export class Items {
  /** Once set, the numbers never change again. */
  isShared = false;
  #content: Float64Array | Formula;
  #isInlined = false;

  constructor(
    content: Float64Array | Formula,
    readonly length: number = (content as Float64Array).length,
  ) {
    this.#content = content;
  }

  /** Each operand has this length, or is one number. */
  static computed(length: number, loop: Loop, operands: readonly Items[]): Items {
    reserve(length);
    if (length <= STRETCH) {
      spend(length);
      const result = new Float64Array(length);
      const [a, b, c] = operands.map(({ values }) =>
        values.length === length ? values : new Float64Array(length).fill(values[0]),
      );
      loop(result, a, b, c);
      return new Items(result);
    }
    const steps = operands.reduce((total, operand) => total + operand.#lend(), 1);
    const items = new Items({ loop, operands, steps }, length);
    if (length < SHORTEST_DEFERRED || steps >= MOST_STEPS) items.#settle();
    else for (const operand of operands) operand.isShared = true;
    return items;
  }

  get values(): Float64Array {
    return this.#settle();
  }

  /** Gives the steps that it adds to a formula. On its second use it is computed, or each would repeat the work. */
  #lend(): number {
    if (this.#isInlined) this.#settle();
    this.#isInlined = true;
    return this.#content instanceof Float64Array ? 0 : this.#content.steps;
  }

  #settle(): Float64Array {
    const formula = this.#content;
    if (formula instanceof Float64Array) return formula;
    const result = new Float64Array(this.length);
    const fill = Items.#filler(formula);
    for (let start = 0; start < this.length; start += STRETCH) {
      const out = result.subarray(start, start + STRETCH);
      spend(formula.steps * out.length);
      fill(out, start);
    }
    this.#content = result;
    return result;
  }

  static #filler({ loop, operands }: Formula): (out: Float64Array, start: number) => void {
    const [a, b, c] = operands.map((operand) => operand.#reader());
    return (out, start) => {
      const end = start + out.length;
      loop(out, a(start, end), b?.(start, end), c?.(start, end));
    };
  }

  #reader(): Reader {
    const content = this.#content;
    if (content instanceof Float64Array) {
      if (content.length !== 1) return (start, end) => content.subarray(start, end);
      const repeated = new Float64Array(STRETCH).fill(content[0]);
      return () => repeated;
    }
    const scratch = new Float64Array(STRETCH);
    const fill = Items.#filler(content);
    return (start, end) => {
      fill(scratch.subarray(0, end - start), start);
      return scratch;
    };
  }
}
