import { Kind, setOnPrototype } from "./kind.ts";

export type Int = number | bigint;

export const MAX_INT = 2n ** 63n - 1n;
export const MIN_INT = -(2n ** 63n);

/** The one form of an integer that is known to fit in 64 bits. */
export function normalizeInt(wide: bigint): Int {
  return wide <= 9007199254740991n && wide >= -9007199254740991n ? Number(wide) : wide;
}

export function isInt(value: unknown): value is Int {
  return typeof value === "number" || typeof value === "bigint";
}

export class Float {
  declare readonly kind: Kind.Float;
  declare readonly shared: true;

  constructor(readonly value: number) {}
}
setOnPrototype(Float, { kind: Kind.Float, shared: true, weight: 0 });

/** There is one instance for each code point, so `===` compares characters. */
export class Char {
  declare readonly kind: Kind.Char;
  declare readonly shared: true;
  readonly text: string;

  private constructor(readonly code: number) {
    this.text = String.fromCodePoint(code);
  }

  static readonly latin1: readonly Char[] = Array.from({ length: 256 }, (_, code) => new Char(code));
  private static readonly others = new Map<number, Char>();

  static of(code: number): Char {
    if (code < 256) return Char.latin1[code];
    let char = Char.others.get(code);
    if (!char) {
      char = new Char(code);
      Char.others.set(code, char);
    }
    return char;
  }
}
setOnPrototype(Char, { kind: Kind.Char, shared: true, weight: 0 });

export class Range {
  declare readonly shared: true;
  readonly kind: Kind.Range | Kind.InclusiveRange;

  constructor(
    readonly start: Int,
    readonly end: Int,
    readonly inclusive: boolean,
  ) {
    this.kind = inclusive ? Kind.InclusiveRange : Kind.Range;
  }
}
setOnPrototype(Range, { kind: Kind.Range, shared: true });

/** A moment on the monotonic clock. Whole nanoseconds keep sums and differences exact. */
export class Timestamp {
  /** @internal */
  declare readonly kind: Kind.Timestamp;
  /** @internal */
  declare readonly shared: true;
  /** @internal */
  readonly nanoseconds: bigint;

  /** @internal */
  constructor(nanoseconds = BigInt(Math.round(performance.now() * 1e6))) {
    this.nanoseconds = nanoseconds;
  }

  static now(): Timestamp {
    return new Timestamp();
  }

  /** In seconds. */
  elapsed(): number {
    return Timestamp.now().secondsSince(this);
  }

  /** @internal */
  secondsSince(earlier: Timestamp): number {
    return Number(this.nanoseconds - earlier.nanoseconds) / 1e9;
  }
}
setOnPrototype(Timestamp, { kind: Kind.Timestamp, shared: true });
