/**
 * Seeded property tests. RHAIKIT_SEED picks the first seed, and RHAIKIT_FUZZ_SECONDS runs each property
 * for that long. Every round has its own seed, which a failure names.
 */
import { test } from "vitest";

const FIRST_SEED = Number(process.env.RHAIKIT_SEED ?? 1);
const SECONDS = Number(process.env.RHAIKIT_FUZZ_SECONDS ?? 0);
const TIMEOUT = (SECONDS + 120) * 1000;

export class Random {
  constructor(private state: number) {}

  /** A Weyl sequence through an integer hash, so that neighbouring seeds have nothing in common. */
  uint32(): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    let bits = Math.imul(this.state ^ (this.state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return (bits ^ (bits >>> 16)) >>> 0;
  }

  below(limit: number): number {
    return this.uint32() % limit;
  }

  chance(probability: number): boolean {
    return this.uint32() < probability * 2 ** 32;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)];
  }

  list<T>(longest: number, make: () => T): T[] {
    return Array.from({ length: this.below(longest + 1) }, make);
  }
}

export function property(name: string, quickRounds: number, round: (random: Random) => unknown): void {
  test(name, { timeout: TIMEOUT }, async () => {
    const end = performance.now() + SECONDS * 1000;
    let rounds = 0;
    for (; rounds < quickRounds || performance.now() < end; rounds++) {
      const seed = FIRST_SEED + rounds;
      try {
        await round(new Random(seed));
      } catch (error) {
        if (error instanceof Error) error.message = `with RHAIKIT_SEED=${seed}: ${error.message}`;
        throw error;
      }
      // The test runner gives up on a worker that never answers it.
      if (rounds % 64 === 0) await new Promise(setImmediate);
    }
    if (SECONDS > 0) console.info(`${name}: ${rounds} rounds from seed ${FIRST_SEED}`);
  });
}
