import { refuse } from "./core/error.ts";

const WORDS = 624;
const LAG = 397;

/** The Mersenne Twister MT19937. A seed gives the same numbers as NumPy's `RandomState(seed)`. */
export class Random {
  readonly #state = new Uint32Array(WORDS);
  #position = WORDS;
  #spareNormal: number | undefined;

  /** Without a seed, the whole state is unpredictable. */
  constructor(seed?: number) {
    const state = this.#state;
    if (seed === undefined) {
      crypto.getRandomValues(state);
      return;
    }
    if (seed !== seed >>> 0) refuse(`the seed must be a whole number from 0 to 4294967295, not ${seed}`);
    state[0] = seed;
    for (let index = 1; index < WORDS; index++) {
      state[index] = Math.imul(1812433253, state[index - 1] ^ (state[index - 1] >>> 30)) + index;
    }
  }

  /** Uniform on [0, 1), with 53 random bits. */
  uniform(): number {
    return ((this.#word() >>> 5) * 2 ** 26 + (this.#word() >>> 6)) / 2 ** 53;
  }

  /** Standard normal, by the polar method, which makes two at a time. */
  normal(): number {
    const spare = this.#spareNormal;
    this.#spareNormal = undefined;
    if (spare !== undefined) return spare;
    for (;;) {
      const x = 2 * this.uniform() - 1;
      const y = 2 * this.uniform() - 1;
      const square = x * x + y * y;
      if (square >= 1 || square === 0) continue;
      const factor = Math.sqrt((-2 * Math.log(square)) / square);
      this.#spareNormal = factor * x;
      return factor * y;
    }
  }

  /** A whole number from 0 to below `count`: the floor of a uniform number times the count. */
  below(count: number): number {
    return Math.floor(this.uniform() * count);
  }

  /** As `below`, for counts beyond 2^53. A second number fills the gaps that 53 bits leave. */
  wideBelow(count: bigint): bigint {
    const bits = (): bigint => BigInt(this.uniform() * 2 ** 53);
    return (((bits() << 53n) | bits()) * count) >> 106n;
  }

  /** Shuffles in place, as NumPy does. */
  shuffle<T>(items: T[]): T[] {
    for (let last = items.length - 1; last > 0; last--) {
      const mask = -1 >>> Math.clz32(last);
      let other = this.#word() & mask;
      while (other > last) other = this.#word() & mask;
      const held = items[last];
      items[last] = items[other];
      items[other] = held;
    }
    return items;
  }

  /** `count` distinct indices below `length`, in random order, in time that grows only with the count. */
  indices(length: number, count: number): number[] {
    if (count > length / 8) return this.shuffle(Array.from({ length }, (_, index) => index)).slice(0, count);
    const chosen = new Set<number>();
    while (chosen.size < count) chosen.add(this.below(length));
    return [...chosen];
  }

  #word(): number {
    if (this.#position === WORDS) this.#twist();
    let word = this.#state[this.#position++];
    word ^= word >>> 11;
    word ^= (word << 7) & 0x9d2c5680;
    word ^= (word << 15) & 0xefc60000;
    return word ^ (word >>> 18);
  }

  #twist(): void {
    const state = this.#state;
    for (let index = 0; index < WORDS; index++) {
      const joined = (state[index] & 0x80000000) | (state[(index + 1) % WORDS] & 0x7fffffff);
      state[index] = state[(index + LAG) % WORDS] ^ (joined >>> 1) ^ (-(joined & 1) & 0x9908b0df);
    }
    this.#position = 0;
  }
}
