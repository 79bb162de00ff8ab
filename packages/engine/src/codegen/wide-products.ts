/**
 * Hashes and random generators multiply past 2^53 and at once cut the result down again, as in
 * `(a * b + c) % m` and `(a * b ^ c) & mask`. Taken as a whole, that needs no bigint.
 */
import { UNBOUNDED } from "../analysis/bounds.ts";
import type * as Tree from "../analysis/tree.ts";
import { smallConstant } from "../analysis/typing-rules.ts";
import { Kind, mayBe } from "../values/kind.ts";
import { writeBranches } from "./branches.ts";
import { applyNative } from "./calls.ts";
import type { Emitter } from "./emitter.ts";
import { naturalRemainder } from "./fast-paths.ts";
import { allOf, kindTest, type Operand } from "./operand.ts";

/** Safely below 2^63, so that neither the product nor the sum can overflow. */
const LARGEST_PRODUCT = 9.2e18;
const LARGEST_TERM = 2 ** 50;
const WORD = 2 ** 32;

interface Shape {
  readonly product: Tree.NativeCall;
  /** The operation that joins the product and a further term, if there is one. */
  readonly joint: Tree.NativeCall | undefined;
  /** Set if only these low bits of the result are wanted. */
  readonly mask: number | undefined;
}

function operation(expr: Tree.Expr, names: readonly string[]): Tree.NativeCall | undefined {
  return expr.kind === "nativeCall" && expr.args.length === 2 && names.includes(expr.name) ? expr : undefined;
}

function maskOf({ name, args }: Tree.NativeCall): number | undefined {
  const right = smallConstant(args[1]) ?? -1;
  if (name === "&") return right >= 0 && right < WORD ? right : undefined;
  return right > 0 && right <= WORD && Number.isInteger(Math.log2(right)) ? right - 1 : undefined;
}

/** Whether it can be evaluated early with nobody the wiser. */
function isInert(expr: Tree.Expr): boolean {
  return expr.kind === "constant" || (expr.kind === "read" && expr.variable.storage === "local");
}

function shapeOf(call: Tree.NativeCall): Shape | undefined {
  if (!operation(call, ["%", "&"]) || !isInert(call.args[1])) return undefined;
  const mask = maskOf(call);
  if (call.name === "&" && mask === undefined) return undefined;
  const joint = operation(call.args[0], mask === undefined ? ["+"] : ["+", "^", "|"]);
  if (!joint) {
    const product = operation(call.args[0], ["*"]);
    return product && { product, joint, mask };
  }
  const [left, right] = joint.args;
  const product = operation(right, ["*"]) ?? (isInert(right) ? operation(left, ["*"]) : undefined);
  return product && { product, joint, mask };
}

function fusedCode(
  emitter: Emitter,
  { joint, mask }: Shape,
  [a, b, c, modulus]: readonly string[],
  result: string,
): string {
  if (mask !== undefined) return `((Math.imul(${a}, ${b}) ${joint?.name ?? "+"} ${c}) & ${mask}) >>> 0`;
  const exact = `${emitter.use("multiplyAddModulo")}(${a}, ${b}, ${c}, ${modulus})`;
  return `(${result} = ${a} * ${b} + ${c}) <= ${Number.MAX_SAFE_INTEGER} ? (${naturalRemainder(result, modulus)}) : ${exact}`;
}

function rangeTest({ code, bounds = UNBOUNDED }: Operand, low: number, high: number): string | undefined {
  return allOf([
    bounds.low >= low ? undefined : `${code} >= ${low}`,
    bounds.high <= high ? undefined : `${code} <= ${high}`,
  ]);
}

/** Undefined if the call is not of this form. */
export function emitWideProduct(emitter: Emitter, call: Tree.NativeCall): Operand | undefined {
  const shape = emitter.isHot ? shapeOf(call) : undefined;
  // A product that is known to stay small needs no help.
  if (!shape || emitter.typeOf(call.args[0]) === Kind.SmallInt) return undefined;
  const { product, joint } = shape;
  const parts = joint?.args ?? [product];
  const leaves = [...parts.flatMap((part) => (part === product ? product.args : [part])), call.args[1]];
  const isOurs = (step?: Tree.NativeCall) =>
    !step || emitter.unit.callees.isBuiltIn(step.name, [Kind.Int, Kind.Int]);
  if (
    ![call, joint, product].every(isOurs) ||
    !leaves.every((leaf) => mayBe(emitter.typeOf(leaf), Kind.SmallInt))
  )
    return undefined;

  const operands = emitter.operands(leaves);
  const operandOf = (leaf: Tree.Expr) => operands[leaves.indexOf(leaf)];
  const term = parts.find((part) => part !== product);
  const [a, b] = product.args.map((leaf) => operandOf(leaf).code);
  const c = term ? operandOf(term).code : "0";
  const modulus = operandOf(call.args[1]).code;
  const result = emitter.out.temporary();
  const [first, second] = product.args.map(operandOf);
  const [x, y] = [first, second].map(({ bounds = UNBOUNDED }) => bounds);
  const test = allOf([
    ...operands.map((operand) => kindTest(operand, Kind.SmallInt)),
    ...[first, second].map((factor) => rangeTest(factor, 0, Number.POSITIVE_INFINITY)),
    x.high * y.high < LARGEST_PRODUCT ? undefined : `${a} * ${b} < ${LARGEST_PRODUCT}`,
    term && rangeTest(operandOf(term), 0, LARGEST_TERM),
    shape.mask === undefined ? rangeTest(operandOf(call.args[1]), 1, LARGEST_TERM) : undefined,
  ]);
  const stepwise = (expr: Tree.Expr): Operand => {
    if (expr !== call && expr !== joint && expr !== product) return operandOf(expr);
    return applyNative(
      emitter,
      expr,
      expr.args.map(stepwise),
      expr === call ? result : emitter.out.temporary(),
    );
  };
  writeBranches(emitter, [
    {
      test,
      write: () => emitter.out.line(`${result} = ${fusedCode(emitter, shape, [a, b, c, modulus], result)};`),
    },
    { test: undefined, write: () => stepwise(call) },
  ]);
  return { code: result, type: emitter.typeOf(call) };
}
