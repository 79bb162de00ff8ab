import { float } from "@rhaikit/engine";
import { test } from "vitest";
import { Workspace } from "./workspace.ts";

const SEED = Number(process.env.RHAIKIT_SEED ?? 20_240_229);
const SECONDS = Number(process.env.RHAIKIT_FUZZ_SECONDS ?? 0);

/** What formats give a meaning to, and what their readers are tempted to retype. */
const PIECES = [
  ..."abcxyz019 ,;|\t\n\r\"'\\#=:-+.[]{}<>&*!?%@`$_/~".split(""),
  ...[
    "é",
    "水",
    "🦀",
    "\u00a0",
    "\u2028",
    "\u0085",
    "\ufeff",
    "\r\n",
    "  ",
    ": ",
    " #",
    "---",
    "]]>",
    "_x0041_",
  ],
  ...[
    "null",
    "true",
    "NO",
    "on",
    "007",
    "1e3",
    "0x1F",
    "1.0",
    "22:22",
    "2024-01-31",
    "<<",
    "__proto__",
    "NA",
  ],
];

const FLOATS = [0, -0, 1, -2.5, 0.1, 1.125, 1e-7, 1e15, 1e16, 1e21, 5e-324, 1.7976931348623157e308];
const INTEGERS = [0n, -1n, 2n ** 31n, 2n ** 53n + 1n, 2n ** 63n - 1n, -(2n ** 63n)];

export class Random {
  constructor(private state: number) {}

  /** From 0 to before 1. */
  fraction(): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return ((mixed ^ (mixed >>> 16)) >>> 0) / 2 ** 32;
  }

  below(limit: number): number {
    return Math.floor(this.fraction() * limit);
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)];
  }

  list<T>(most: number, make: () => T): T[] {
    return Array.from({ length: this.below(most + 1) }, make);
  }

  text(): string {
    return this.list(5, () => this.pick(PIECES)).join("");
  }

  integer(): bigint {
    return this.below(5) === 0 ? this.pick(INTEGERS) : BigInt(this.below(4000) - 2000);
  }

  float(): number {
    return this.below(3) === 0 ? this.pick(FLOATS) : (this.fraction() - 0.5) * 10 ** (this.below(24) - 8);
  }

  date(): string {
    return new Date((this.below(80_000) - 30_000) * 86_400_000).toISOString().slice(0, 10);
  }

  /** As a host gives it to a script. */
  value(depth: number, hasUnits = true): unknown {
    const makers = [
      () => this.text(),
      () => this.integer(),
      () => float(this.float()),
      () => (hasUnits ? this.pick([true, false, undefined]) : true),
      () => this.list(4, () => this.value(depth - 1, hasUnits)),
      () => this.map(() => this.value(depth - 1, hasUnits)),
    ];
    return this.pick(depth > 0 ? makers : makers.slice(0, 4))();
  }

  map<T>(member: () => T, key = () => this.text()): Map<string, T> {
    return new Map(this.list(4, () => [key(), member()] as const));
  }
}

export function property(name: string, rounds: number, check: (random: Random, space: Workspace) => unknown) {
  test(name, { timeout: 60_000 + SECONDS * 2000 }, async () => {
    const space = new Workspace();
    const end = Date.now() + SECONDS * 1000;
    for (let round = 0; round < rounds || Date.now() < end; round++) {
      const seed = SEED + round * 7919;
      try {
        await check(new Random(seed), space);
      } catch (error) {
        throw new Error(`fails with RHAIKIT_SEED=${seed}`, { cause: error });
      }
    }
  });
}
