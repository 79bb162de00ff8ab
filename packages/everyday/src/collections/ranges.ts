import { type CallContext, type Range, type Value, values } from "@rhaikit/engine";

export function sizeOf({ start, end, inclusive }: Range): bigint {
  const size = BigInt(end) - BigInt(start) + BigInt(inclusive);
  return size > 0n ? size : 0n;
}

export function* integersOf(range: Range, ctx: CallContext): Generator<Value> {
  const { start, end } = range;
  const size = Number(sizeOf(range));
  const isSmall = typeof start === "number" && typeof end === "number";
  for (let step = 0; step < size; step++) {
    ctx.tick();
    yield values.int(isSmall ? start + step : BigInt(start) + BigInt(step));
  }
}

/** The limit on arrays is looked at this often while one grows, and exactly when it is returned. */
const ITEMS_BETWEEN_CHECKS = 4096;

export function pushChecked(items: Value[], item: Value, ctx: CallContext): void {
  if (items.push(item) % ITEMS_BETWEEN_CHECKS === 0) ctx.reserve({ array: items.length });
}

export function collected(items: Iterable<Value>, ctx: CallContext): Value[] {
  const all: Value[] = [];
  for (const item of items) pushChecked(all, item, ctx);
  return all;
}
