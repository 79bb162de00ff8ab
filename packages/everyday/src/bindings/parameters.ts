import { param, type Value, values } from "@rhaikit/engine";
import { collected, integersOf, sizeOf } from "../collections/ranges.ts";

export const text = ["string", "char"] as const;

/** A closure, or the name of a field. */
export const key = ["Fn", "string"] as const;

export const arrayItems = param.kind("arrayValue", { read: (array) => values.itemsOf(array) });

/** A range, with or without a step, one item at a time. */
export const rangeItems = [
  param.kind("range", { read: (range, _, ctx): Iterable<Value> => integersOf(range, ctx) }),
  "iterator",
] as const;

export const anyItems = [arrayItems, ...rangeItems] as const;

/** The same all at once. Too long a range is refused before any of it is made. */
export const rangeList = [
  param.kind("range", {
    read(range, _, ctx): Value[] {
      ctx.reserve({ array: Number(sizeOf(range)) });
      return collected(integersOf(range, ctx), ctx);
    },
  }),
  param.kind("iterator", { read: (items, _, ctx) => collected(items, ctx) }),
] as const;

export const anyList = [arrayItems, ...rangeList] as const;

/** Any integer. One past 2^53 is as good as endless. */
export const count = param.kind("bigint", { read: (integer) => Number(integer) });
