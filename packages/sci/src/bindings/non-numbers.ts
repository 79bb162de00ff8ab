/** The few functions that also take lists of text, or of objects. */

import { type CallContext, raw, type Value, values } from "@rhaikit/engine";
import { type Grid, gridOf } from "./grid-reader.ts";
import { type Argument, isArray, mismatch, tensorIn } from "./scalars.ts";

function firstPresent(list: Value): Value {
  let at = 0;
  while (at < values.lengthOf(list) && values.itemAt(list, at) === undefined) at++;
  return values.itemAt(list, at);
}

/** For a function that gives some of its items: text goes through it as its rank in sorted order. */
export function choosingAmong(x: Argument, choose: (grid: Grid) => Value, ctx: CallContext): Value {
  if (values.stringOf(firstPresent(x.value)) === undefined) return choose(gridOf(x));
  const items = values.itemsOf(x.value);
  const firsts = new Map<string, Value>();
  items.forEach((value, at) => {
    if (value === undefined) return;
    const text =
      values.stringOf(value) ?? mismatch({ name: `${x.name}[${at}]`, value }, "text, as the first item is");
    if (!firsts.has(text)) firsts.set(text, value);
  });
  const sorted = ctx.callNativeFn<string[]>("order", [[...firsts.keys()]]);
  const ranks = new Map<string | undefined, number>(sorted.map((text, rank) => [text, rank]));
  const chosen = choose(
    gridOf({ ...x, value: values.array(items.map((item) => ranks.get(values.stringOf(item)))) }),
  );
  const itemOf = (rank: Value): Value => firsts.get(sorted[values.numberOf(rank) as number]);
  return isArray(chosen) ? values.array(values.itemsOf(chosen).map(itemOf)) : itemOf(chosen);
}

/** Decimals and other objects are added with their own `+`. Undefined for a list of anything else. */
export function sumOfObjects(list: Value, ctx: CallContext): Value {
  const first = firstPresent(list);
  if (!values.objectOf(first) || tensorIn(first)) return undefined;
  const items: Value[] = values.itemsOf(list).filter((item) => item !== undefined);
  ctx.tick(items.length);
  return items.reduce((total, item) => values.from(ctx.callNativeFn("+", [raw(total), raw(item)])));
}
