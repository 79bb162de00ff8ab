// The order of keys, for sorting and for finding the least and the greatest.
import { type CallContext, RhaiError, raw, type Value, values } from "@rhaikit/engine";
import { compareTexts } from "../text/characters.ts";

/** A value read once, so that comparing it is quick. Undefined stands for `()` and NaN. */
type Rank = undefined | number | bigint | string | boolean | Rank[] | { readonly value: Value };

const SURROGATE = /[\ud800-\udfff]/;

function rankOf(value: Value): Rank {
  switch (values.kindOf(value)) {
    case "unit":
    case "bool":
    case "int":
      return values.toJs(value) as Rank;
    case "float": {
      const float = values.numberOf(value);
      return Number.isNaN(float) ? undefined : float;
    }
    case "string":
    case "char":
      return values.stringOf(value);
    case "array":
      return values.itemsOf(value).map(rankOf);
    default:
      return { value };
  }
}

const isNumber = (rank: Rank): rank is number | bigint =>
  typeof rank === "number" || typeof rank === "bigint";

/** Compares keys by their positions. What is missing goes last, whichever the direction. */
export class KeyOrder {
  readonly #ranks: readonly Rank[];

  constructor(
    keys: readonly Value[],
    private readonly direction: 1 | -1,
    private readonly ctx: CallContext,
  ) {
    ctx.tick(keys.length);
    this.#ranks = keys.map(rankOf);
  }

  /** Equal keys keep their order. */
  sortedPositions(): number[] {
    return this.#ranks.map((_, position) => position).sort(this.#comparer());
  }

  /** Keys that are all numbers, or all text that JavaScript orders as Rhai does, need no look at their types. */
  #comparer(): (first: number, second: number) => number {
    const [ranks, direction] = [this.#ranks, this.direction];
    if (ranks.every((rank) => typeof rank === "number" && Number.isFinite(rank))) {
      const numbers = Float64Array.from(ranks as number[], (number) => number * direction);
      return (a, b) => numbers[a] - numbers[b];
    }
    if (ranks.every((rank) => typeof rank === "string" && !SURROGATE.test(rank))) {
      const texts = ranks as string[];
      return (a, b) => (texts[a] < texts[b] ? -direction : texts[a] === texts[b] ? 0 : direction);
    }
    return (a, b) => this.#compareAt(a, b);
  }

  /** The first of equals, and undefined if every key is missing. */
  firstPosition(): number | undefined {
    let best = 0;
    for (let position = 1; position < this.#ranks.length; position++) {
      if (this.#compareAt(position, best) < 0) best = position;
    }
    return this.#ranks[best] === undefined ? undefined : best;
  }

  #compareAt(first: number, second: number): number {
    const order = this.#compare(this.#ranks[first], this.#ranks[second]);
    if (!Number.isNaN(order)) return order;
    const [a, b] = [first, second].sort((p, q) => p - q);
    throw new RhaiError(
      "MismatchDataType",
      `${this.ctx.fnName} cannot compare ${this.#describe(a)} at index ${a} with ${this.#describe(b)} at index ${b}`,
      {
        hint: "`sorted_by`, `min_by` and `max_by` take a key, which may be a number, text or an array of those",
      },
    );
  }

  #describe(position: number): string {
    const rank = this.#ranks[position];
    if (Array.isArray(rank)) return "the array";
    if (typeof rank === "object") return `the ${this.ctx.engine.typeOf(rank.value)}`;
    return isNumber(rank) ? "the number" : `the ${typeof rank === "string" ? "string" : "bool"}`;
  }

  /** NaN if the two have no order. */
  #compare(a: Rank, b: Rank): number {
    if (a === undefined || b === undefined) return Number(a === undefined) - Number(b === undefined);
    if (isNumber(a) && isNumber(b)) return this.direction * (Number(a > b) - Number(a < b));
    if (typeof a === "string" && typeof b === "string") return this.direction * compareTexts(a, b);
    if (typeof a === "boolean" && typeof b === "boolean") return this.direction * (Number(a) - Number(b));
    if (Array.isArray(a) && Array.isArray(b)) return this.#compareLists(a, b);
    if (typeof a !== "object" || typeof b !== "object" || Array.isArray(a) || Array.isArray(b))
      return Number.NaN;
    return this.direction * this.#compareOthers(a.value, b.value);
  }

  #compareLists(a: readonly Rank[], b: readonly Rank[]): number {
    for (let index = 0; index < Math.min(a.length, b.length); index++) {
      const order = this.#compare(a[index], b[index]);
      if (order !== 0) return order;
    }
    return this.direction * (a.length - b.length);
  }

  /** Dates, decimals, versions and whatever else has a `<`. */
  #compareOthers(a: Value, b: Value): number {
    // Between unlike types `<` is just false.
    if (this.ctx.engine.typeOf(a) !== this.ctx.engine.typeOf(b)) return Number.NaN;
    const isLess = (left: Value, right: Value): boolean =>
      this.ctx.callNativeFn("<", [raw(left), raw(right)]);
    try {
      return isLess(a, b) ? -1 : Number(isLess(b, a));
    } catch (error) {
      if (error instanceof RhaiError && error.kind === "FunctionNotFound") return Number.NaN;
      throw error;
    }
  }
}
