import type { Define } from "@rhaikit/engine";
import { type CallContext, param, type Value, values } from "@rhaikit/engine";
import { spend } from "../../core/budget.ts";
import { refuse } from "../../core/error.ts";
import { subtract } from "../../core/integers.ts";
import { complexIn, unpacked } from "../conversion.ts";
import { asGiven, loose, takes } from "../kinds.ts";
import { reserveLike } from "../nesting.ts";
import { record } from "../results.ts";
import { isArray, textOf } from "../scalars.ts";

const DEFAULT_TOLERANCE = 1e-10;

/** Of a longer side, a message shows only the part around the first difference. */
const LONGEST_SHOWN = 600;

function excerpt(text: string, focus: number): string {
  if (text.length <= LONGEST_SHOWN) return text;
  const start = Math.max(0, focus - LONGEST_SHOWN / 2);
  const end = start + LONGEST_SHOWN;
  return `${start > 0 ? "…" : ""}${text.slice(start, end)}${end < text.length ? "…" : ""}`;
}

function failWithSides(reason: string, left: string, right: string): never {
  let common = 0;
  while (common < left.length && left[common] === right[common]) common++;
  return refuse(`${reason}\n  left:  ${excerpt(left, common)}\n  right: ${excerpt(right, common)}`);
}

function debugTexts(sides: readonly Value[], { engine }: CallContext): [string, string] {
  const [left, right] = sides.map((value) => {
    if (isArray(value)) reserveLike(value);
    return engine.toDebug(value);
  });
  return [left, right];
}

/** Debug text is compared, because Rhai's `==` is approximate on floats and false for NaN. */
function compareText(a: Value, b: Value, ctx: CallContext, wanted: "equal" | "unequal"): true {
  const [left, right] = debugTexts([a, b], ctx);
  const [leftType, rightType] = [a, b].map((value) => ctx.engine.typeOf(value));
  if (leftType !== rightType) failWithSides(`the types differ: ${leftType} and ${rightType}`, left, right);
  if (wanted === "equal" && left !== right) failWithSides("the values differ", left, right);
  if (wanted === "unequal" && left === right) failWithSides("the values are equal", left, right);
  return true;
}

/** What is wrong, and the indices and keys that lead to it. */
interface Difference {
  readonly path: string;
  readonly problem: string;
}

function numberDifference(a: Value, b: Value, tolerance: number): string | undefined {
  const [x, y] = [values.numberOf(a), values.numberOf(b)];
  if (x === undefined || y === undefined)
    return `cannot compare ${values.kindOf(a)} with ${values.kindOf(b)}`;
  const [exactX, exactY] = [values.intOf(a), values.intOf(b)];
  const gap = Math.abs(
    exactX !== undefined && exactY !== undefined ? Number(subtract(exactX, exactY)) : x - y,
  );
  if (gap < tolerance || (x === y && !Number.isFinite(x))) return undefined;
  return `${exactX ?? x} and ${exactY ?? y} differ by ${gap}, which is not below ${tolerance}`;
}

/** A tensor is compared as its arrays, and a complex number as its parts. */
function plain(value: Value): Value {
  const z = complexIn(value);
  return z ? record({ re: z.re, im: z.im }) : unpacked(value);
}

function firstDifference(first: Value, second: Value, tolerance: number): Difference | undefined {
  const [a, b] = [plain(first), plain(second)];
  const here = (problem: string | undefined): Difference | undefined =>
    problem ? { path: "", problem } : undefined;
  if (isArray(a) && isArray(b)) {
    const length = values.lengthOf(a);
    if (length !== values.lengthOf(b)) return here(`the lengths are ${length} and ${values.lengthOf(b)}`);
    spend(length);
    for (let index = 0; index < length; index++) {
      const inner = firstDifference(values.itemAt(a, index), values.itemAt(b, index), tolerance);
      if (inner) return { ...inner, path: `[${index}]${inner.path}` };
    }
    return undefined;
  }
  if (values.kindOf(a) !== "map" || values.kindOf(b) !== "map")
    return here(numberDifference(a, b, tolerance));

  const [left, right] = [values.entriesOf(a), values.entriesOf(b)];
  if (left.length !== right.length || left.some(([key], at) => key !== right[at][0]))
    return here("the keys differ");
  spend(64 * left.length);
  for (const [at, [key, member]] of left.entries()) {
    const inner = firstDifference(member, right[at][1], tolerance);
    if (inner) return { ...inner, path: `.${key}${inner.path}` };
  }
  return undefined;
}

function assertNear(a: Value, b: Value, tolerance: number, ctx: CallContext): true {
  if (!(tolerance > 0)) refuse(`tol must be above zero, not ${tolerance}`);
  if (isArray(a)) reserveLike(a);
  const difference = firstDifference(a, b, tolerance);
  if (!difference) return true;
  const { path, problem } = difference;
  return failWithSides(path ? `at ${path}, ${problem}` : problem, ...debugTexts([a, b], ctx));
}

export function defineAssertions(define: Define): void {
  define("assert", {
    params: { condition: "bool", message: param.optional(loose("string", asGiven)) },
    returns: "bool",
    doc: "Gives true, or fails with the message if the condition is false.",
    example: "assert(2 > 1) // => true",
    run: ({ condition, message }) =>
      condition || refuse(message ? textOf(message) : "the condition is false"),
  });
  const comparison = (name: string, wanted: "equal" | "unequal", texts: string, example: string): void =>
    define(name, {
      params: { left: "value", right: "value" },
      returns: "bool",
      doc: `Gives true if two values have the same type ${texts} debug text, and otherwise fails, showing both.`,
      example: `${name}${example} // => true`,
      run: ({ left, right }, ctx) => compareText(left, right, ctx, wanted),
    });
  comparison("assert_eq", "equal", "and", "([1, 2] + [3], [1, 2, 3])");
  comparison("assert_ne", "unequal", "but different", "([1], [1.0])");
  define("assert_approx_eq", {
    params: { left: "value", right: "value", tol: param.optional(takes.number, DEFAULT_TOLERANCE) },
    returns: "bool",
    doc: "Gives true if numbers, or arrays or maps of them, all differ by less than tol (1e-10), and otherwise fails, showing both.",
    example: "assert_approx_eq([0.1 + 0.2, 1], [0.3, 1.0]) // => true",
    run: ({ left, right, tol }, ctx) => assertNear(left, right, tol, ctx),
  });
}
