/**
 * Bounds on integers, by which `i + 1` needs no check for overflow, and `i % n` none for its sign.
 *
 * A variable's bounds cover everything that is assigned to it. So that a counter's do not creep up with
 * each pass, an assignment counts only by its sign, unless it is a constant or is cut down by `%` or `&`.
 */
import { Kind, mustBe, type Type } from "../values/kind.ts";
import type { Expr, NativeCall, Variable } from "./tree.ts";
import { type RangeBounds, smallConstant } from "./typing-rules.ts";

export interface Bounds {
  readonly low: number;
  readonly high: number;
}

export type KnownBounds = Map<Expr | Variable, Bounds>;

const { MAX_SAFE_INTEGER, POSITIVE_INFINITY: INFINITY } = Number;
export const UNBOUNDED: Bounds = { low: -INFINITY, high: INFINITY };
const NATURAL: Bounds = { low: 0, high: INFINITY };
const LENGTH: Bounds = { low: 0, high: 2 ** 32 };
/** No loop lives to take this many turns. */
const MOST_TURNS = 2 ** 51;

const size = ({ low, high }: Bounds) => Math.max(-low, high);
const within = (limit: number, isNatural: boolean): Bounds => ({ low: isNatural ? 0 : -limit, high: limit });

/** Past 2^53 the sums are rounded, and only their sign is sure. */
function trusted({ low, high }: Bounds): Bounds {
  return {
    low: low >= -MAX_SAFE_INTEGER ? Math.min(low, MAX_SAFE_INTEGER) : -INFINITY,
    high: high <= MAX_SAFE_INTEGER ? Math.max(high, -MAX_SAFE_INTEGER) : INFINITY,
  };
}

type Rule = (a: Bounds, b: Bounds) => Bounds;

const RULES: ReadonlyMap<string, Rule> = new Map<string, Rule>([
  ["+", (a, b) => ({ low: a.low + b.low, high: a.high + b.high })],
  ["-", (a, b) => ({ low: a.low - b.high, high: a.high - b.low })],
  ["*", (a, b) => within(size(a) * size(b), a.low >= 0 && b.low >= 0)],
  ["/", (a, b) => within(size(a), a.low >= 0 && b.low >= 0)],
  ["%", (a, b) => within(Math.max(0, size(b) - 1), a.low >= 0)],
  ["&", (_, b) => (b.low >= 0 ? within(b.high, true) : UNBOUNDED)],
]);

function isLength(expr: Expr): boolean {
  const step = expr.kind === "chain" ? expr.steps[expr.steps.length - 1] : expr;
  if (step.kind === "method") return step.name === "len" && step.scripts.length === 0;
  return (step.kind === "nativeCall" || step.kind === "property") && step.name === "len";
}

/** Works out the bounds in one pass over an instance. */
export class BoundsPass {
  constructor(
    private readonly known: KnownBounds,
    private readonly typeOf: (expr: Expr) => Type,
    /** Told when a variable's bounds have grown. */
    private readonly onGrowth: (variable: Variable) => void,
    /** Set once enough passes have gone by: a variable that is written then has no bounds. */
    private readonly givesUp: boolean,
  ) {}

  /** For an expression that has been visited. */
  of(expr: Expr): Bounds {
    return boundsOf(expr, this.typeOf(expr), this.known);
  }

  /** Notes a call, and tells whether it is sure to give an integer that needs no bigint. */
  isSmall(call: NativeCall, isBuiltInOnIntegers: boolean): boolean {
    const bounds = isBuiltInOnIntegers ? this.apply(call.name, call.args[0], call.args[1]) : UNBOUNDED;
    if (bounds === UNBOUNDED) this.known.delete(call);
    else this.known.set(call, bounds);
    return size(bounds) <= MAX_SAFE_INTEGER;
  }

  define(variable: Variable, value: Expr): void {
    if (variable.isWritten) this.assign(variable, value);
    else this.known.set(variable, this.of(value));
  }

  assign(variable: Variable, value: Expr): void {
    const isCutDown =
      value.kind === "nativeCall" &&
      (value.name === "%" || value.name === "&") &&
      value.args[1]?.kind === "constant";
    this.widen(variable, this.of(value), isCutDown || value.kind === "constant");
  }

  /** `variable operator= value`, on integers. */
  update(root: Expr & { kind: "read" }, operator: string, value: Expr): void {
    this.widen(root.variable, this.apply(operator, root, value), false);
  }

  forget(variable: Variable): void {
    this.widen(variable, UNBOUNDED, true);
  }

  count(variable: Variable, range: RangeBounds): void {
    const [start, end] = [this.of(range.start), this.of(range.end)];
    const high = Math.max(start.low, Math.min(start.high + MOST_TURNS, end.high));
    this.known.set(variable, variable.isWritten ? UNBOUNDED : trusted({ low: start.low, high }));
  }

  private apply(operator: string, left: Expr, right: Expr): Bounds {
    const rule = RULES.get(operator);
    return rule ? trusted(rule(this.of(left), this.of(right))) : UNBOUNDED;
  }

  private widen(variable: Variable, bounds: Bounds, isExact: boolean): void {
    const added = this.givesUp ? UNBOUNDED : isExact ? bounds : bounds.low >= 0 ? NATURAL : UNBOUNDED;
    const before = this.known.get(variable);
    if (before && before.low <= added.low && before.high >= added.high) return;
    const { low, high } = before ?? added;
    this.known.set(variable, { low: Math.min(low, added.low), high: Math.max(high, added.high) });
    this.onGrowth(variable);
  }
}

export function boundsOf(expr: Expr, type: Type, known: KnownBounds): Bounds {
  const constant = smallConstant(expr);
  if (constant !== undefined) return { low: constant, high: constant };
  if (expr.kind === "constant" || type === Kind.Never || !mustBe(type, Kind.Int)) return UNBOUNDED;
  // Only the standard `len` is known to give an integer that is small.
  if (type === Kind.SmallInt && isLength(expr)) return LENGTH;
  return known.get(expr.kind === "read" ? expr.variable : expr) ?? UNBOUNDED;
}
