import { RhaiArray } from "../values/array.ts";
import { RhaiMap } from "../values/map.ts";
import { Char, Float } from "../values/scalars.ts";
import { untag, type Value } from "../values/value.ts";

/**
 * JavaScript cannot tell `2.0` from `2`, nor a char from a string. So where a host has changed its copy
 * of `before`, what it hands back takes the types that were there. `after` is new, and is changed in place.
 */
export function withTypesOf(tagged: Value, after: Value): Value {
  const before = untag(tagged);
  if (before instanceof Float) return typeof after === "number" ? new Float(after) : after;
  if (before instanceof Char) return after === before.text ? before : after;
  if (typeof after !== "object" || after.shared) return after;
  if (before instanceof RhaiArray && after instanceof RhaiArray && !after.isPacked) {
    const counterpart = (index: number) => (before.isPacked ? before.at(0) : before.items[index]);
    return RhaiArray.of(after.items.map((item, index) => withTypesOf(counterpart(index), item)));
  }
  if (before instanceof RhaiMap && after instanceof RhaiMap) {
    for (const [key, member] of after.entries()) after.set(key, withTypesOf(before.get(key), member));
  }
  return after;
}
