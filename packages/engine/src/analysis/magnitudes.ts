/** Bounds on the size of integers, by which sums and products such as `i + 1` need no check for overflow. */
import { Kind, type Type } from "../values/kind.ts";
import type { Expr, NativeCall, Variable } from "./tree.ts";
import { type RangeBounds, smallConstant } from "./typing-rules.ts";

const UNBOUNDED = Number.POSITIVE_INFINITY;
const LONGEST = 2 ** 32;
/** No loop lives to take this many turns. */
const MOST_TURNS = 2 ** 51;

type Rule = (left: number, right: number) => number;

const RULES: ReadonlyMap<string, Rule> = new Map<string, Rule>([
  ["+", (left, right) => left + right],
  ["-", (left, right) => left + right],
  ["*", (left, right) => left * right],
  ["/", (left) => left],
  ["%", Math.min],
]);

export class Magnitudes {
  private readonly known = new Map<Expr | Variable, number>();

  constructor(private readonly typeOf: (expr: Expr) => Type) {}

  /** The most that the absolute value of an expression, which has been visited, can be. */
  of(expr: Expr): number {
    if (expr.kind === "constant") return Math.abs(smallConstant(expr) ?? UNBOUNDED);
    if (this.typeOf(expr) !== Kind.SmallInt) return UNBOUNDED;
    const step = expr.kind === "chain" ? expr.steps[expr.steps.length - 1] : expr;
    // Only the standard `len` is known to give an integer that is small.
    if ("name" in step && step.name === "len" && step.kind !== "method") return LONGEST;
    if (step.kind === "method" && step.name === "len" && step.scripts.length === 0) return LONGEST;
    return this.known.get(expr.kind === "read" ? expr.variable : expr) ?? UNBOUNDED;
  }

  /** Notes a built-in operation on two integers, and tells whether its result is sure to be small. */
  isSmall(call: NativeCall): boolean {
    const bound = RULES.get(call.name)?.(this.of(call.args[0]), this.of(call.args[1])) ?? UNBOUNDED;
    this.known.set(call, Number.isNaN(bound) ? UNBOUNDED : bound);
    return bound <= Number.MAX_SAFE_INTEGER;
  }

  define(variable: Variable, value: Expr): void {
    if (!variable.isWritten) this.known.set(variable, this.of(value));
  }

  count(variable: Variable, { start, end }: RangeBounds): void {
    const bound = Math.min(this.of(start) + MOST_TURNS, Math.max(this.of(start), this.of(end)));
    if (!variable.isWritten) this.known.set(variable, bound);
  }
}
