// The reductions of a range, whose numbers are all integers or all floats.
import { type CallContext, RhaiError, type Value, values } from "@rhaikit/engine";
import { checkedInt } from "../numbers/rounding.ts";

interface Total {
  readonly count: number;
  readonly sum: bigint | number;
}

function numberIn(item: Value, ctx: CallContext): number | bigint {
  const integer = values.intOf(item);
  const number = integer === undefined ? values.numberOf(item) : BigInt(integer);
  if (number !== undefined) return number;
  throw new RhaiError("MismatchDataType", `${ctx.fnName} needs numbers, not ${ctx.engine.typeOf(item)}`);
}

function totalOf(items: Iterable<Value>, ctx: CallContext): Total {
  let count = 0;
  let whole = 0n;
  let float: number | undefined;
  for (const item of items) {
    const number = numberIn(item, ctx);
    if (typeof number === "bigint") whole += number;
    else float = (float ?? 0) + number;
    count++;
  }
  return { count, sum: float ?? whole };
}

function refuseEmpty(ctx: CallContext): never {
  throw new RhaiError("Runtime", `${ctx.fnName} needs at least one number, but the range is empty`);
}

export function sumOf(items: Iterable<Value>, ctx: CallContext): Value {
  const { sum } = totalOf(items, ctx);
  return typeof sum === "bigint" ? checkedInt(sum, "the sum") : values.float(sum);
}

export function meanOf(items: Iterable<Value>, ctx: CallContext): Value {
  const { sum, count } = totalOf(items, ctx);
  return count > 0 ? values.float(Number(sum) / count) : refuseEmpty(ctx);
}

export function productOf(items: Iterable<Value>, ctx: CallContext): Value {
  let whole = 1n;
  let float: number | undefined;
  for (const item of items) {
    const number = numberIn(item, ctx);
    if (typeof number === "number") float = (float ?? 1) * number;
    // Past the integers, only a zero that is yet to come can still matter.
    else if (number === 0n || BigInt.asIntN(65, whole) === whole) whole *= number;
  }
  return float === undefined ? checkedInt(whole, "the product") : values.float(float);
}

export function extremeOf(items: Iterable<Value>, end: "min" | "max", ctx: CallContext): Value {
  let best: { item: Value; number: number | bigint } | undefined;
  for (const item of items) {
    const number = numberIn(item, ctx);
    if (!best || (end === "min" ? number < best.number : number > best.number)) best = { item, number };
  }
  return best ? best.item : refuseEmpty(ctx);
}
