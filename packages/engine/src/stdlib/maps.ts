import { type Callback, lend } from "../runtime/callbacks.ts";
import { reserveArray, reserveMap } from "../runtime/limits.ts";
import { type Outcome, type Steps, Suspension } from "../runtime/suspension.ts";
import { RhaiArray } from "../values/array.ts";
import { RhaiMap } from "../values/map.ts";
import { makeText } from "../values/string.ts";
import { type Receiver, share, type Value } from "../values/value.ts";
import { bind, type Callable, isTrue } from "./callbacks.ts";
import type { Declaration } from "./declare.ts";
import { toJson } from "./json.ts";
import { equalityOperators } from "./operators/comparison.ts";

/** `(key)` with the value as `this`, or `(key, value)`. */
const ENTRY_ARITIES = [1, 2];

function set(map: RhaiMap, key: string, value: Value): void {
  if (!map.has(key)) reserveMap(map.size + 1);
  map.set(key, share(value));
}

function mixin(map: RhaiMap, other: RhaiMap): void {
  for (let slot = 0; slot < other.size; slot++) set(map, other.shape.keys[slot], other.at(slot));
}

function fillWith(map: RhaiMap, other: RhaiMap): void {
  for (let slot = 0; slot < other.size; slot++) {
    const key = other.shape.keys[slot];
    if (!map.has(key)) set(map, key, other.at(slot));
  }
}

function inKeyOrder(map: RhaiMap, itemIn: (slot: number) => Value): RhaiArray {
  reserveArray(map.size);
  return RhaiArray.of(map.shape.sortedSlots().map(itemIn));
}

function callOnEntry(callback: Callback, map: RhaiMap, slot: number): Outcome {
  const value = map.at(slot);
  return callback.call(callback.arity === 1 ? lend(value) : undefined, makeText(map.shape.keys[slot]), value);
}

function* mapValues(map: RhaiMap, transform: Callable): Steps<Value> {
  const callback = bind(transform, ENTRY_ARITIES);
  const results = share(map).copy();
  for (const slot of map.shape.sortedSlots()) {
    const result = callOnEntry(callback, map, slot);
    results.put(slot, result instanceof Suspension ? yield* result.steps : result);
  }
  return results;
}

/** Gives the entries that pass, and adds the others to `failed` if there is one. */
function* sift(map: RhaiMap, test: Callable, failed?: RhaiMap): Steps<RhaiMap> {
  const callback = bind(test, ENTRY_ARITIES);
  const passed = RhaiMap.of();
  for (const slot of share(map).shape.sortedSlots()) {
    let answer = callOnEntry(callback, map, slot);
    if (answer instanceof Suspension) answer = yield* answer.steps;
    (isTrue(answer) ? passed : failed)?.set(map.shape.keys[slot], share(map.at(slot)));
  }
  return passed;
}

export const MAPS: Declaration[] = [
  {
    signature: "+(map, map) -> map",
    doc: "Merges two maps into a new one. Where both have a key, the right one wins.",
    example: '#{ a: 1, b: 1 } + #{ b: 2 } // => #{"a": 1, "b": 2}',
    run(left: RhaiMap, right: RhaiMap) {
      const merged = left.copy();
      mixin(merged, right);
      return merged;
    },
  },
  ...equalityOperators("map", "#{ a: [1] }"),
  {
    signature: "len(map) -> index",
    doc: "Counts the entries of a map.",
    example: "#{ a: 1, b: 2 }.len() // => 2",
    run: (map: RhaiMap) => map.size,
  },
  {
    signature: "is_empty(map) -> bool",
    doc: "Tells whether a map has no entries.",
    example: "#{}.is_empty() // => true",
    run: (map: RhaiMap) => map.size === 0,
  },
  {
    signature: "contains(map, key: string) -> bool",
    doc: "Tells whether a map has a key.",
    example: '"a" in #{ a: () } // => true',
    run: (map: RhaiMap, key: string) => map.has(key),
  },
  {
    signature: "get(map, key: string) -> any",
    doc: "Gives the value of a key, or `()` if there is none.",
    example: '#{ a: 1 }.get("a") // => 1',
    run: (map: RhaiMap, key: string) => share(map.get(key)),
  },
  {
    signature: "keys(map) -> array",
    doc: "Gives the keys, in order of code point.",
    example: '#{ b: 1, a: 2 }.keys() // => ["a", "b"]',
    run: (map: RhaiMap) => inKeyOrder(map, (slot) => makeText(map.shape.keys[slot])),
  },
  {
    signature: "values(map) -> array",
    doc: "Gives the values, in the order of their keys.",
    example: "#{ b: 1, a: 2 }.values() // => [2, 1]",
    run: (map: RhaiMap) => inKeyOrder(map, (slot) => share(map.at(slot))),
  },
  {
    signature: "map(map, transform: Fn) -> map",
    doc: "Gives a map with the same keys, and the results of a function of `(key, value)` as values.",
    example: '#{ a: 1 }.map(|key, n| n * 10) // => #{"a": 10}',
    run: mapValues,
  },
  {
    signature: "filter(map, test: Fn) -> map",
    doc: "Gives the entries that pass a test of `(key, value)`, or of `(key)` with the value as `this`.",
    example: '#{ a: 1, b: 2 }.filter(|key, n| n > 1) // => #{"b": 2}',
    run: sift,
  },
  {
    signature: "to_json(map) -> string",
    doc: "Writes a map as JSON, with `null` for `()`, NaN and the infinities.",
    example: '#{ a: [1, ()] }.to_json() == `{"a":[1,null]}` // => true',
    run: toJson,
  },
  {
    signature: "set(&map, key: string, value: any)",
    doc: "Sets the value of a key, adding the key if it is new.",
    example: 'let m = #{}; m.set("a", 1); m // => #{"a": 1}',
    run: set,
  },
  {
    signature: "remove(&map, key: string) -> any",
    doc: "Removes a key and gives its value, or `()` if there is none.",
    example: 'let m = #{ a: 1 }; [m.remove("a"), m] // => [1, #{}]',
    run: (map: RhaiMap, key: string) => map.remove(key),
  },
  {
    signature: "clear(&map)",
    doc: "Removes all entries.",
    example: "let m = #{ a: 1 }; m.clear(); m // => #{}",
    run: (map: RhaiMap) => map.clear(),
  },
  {
    signature: ["mixin(&map, map)", "+=(&map, map)"],
    doc: "Adds the entries of another map, replacing the values of keys that are there already.",
    example: 'let m = #{ a: 1 }; m.mixin(#{ a: 2, b: 2 }); m // => #{"a": 2, "b": 2}',
    run: mixin,
  },
  {
    signature: "fill_with(&map, defaults: map)",
    doc: "Adds the entries of another map whose keys are missing.",
    example: 'let m = #{ a: 1 }; m.fill_with(#{ a: 2, b: 2 }); m // => #{"a": 1, "b": 2}',
    run: fillWith,
  },
  {
    signature: "drain(&map, test: Fn) -> map",
    doc: "Removes the entries that pass a test, and gives them.",
    example: 'let m = #{ a: 1, b: 2 }; [m.drain(|key, n| n > 1), m] // => [#{"b": 2}, #{"a": 1}]',
    *run(target: Receiver<RhaiMap>, test: Callable): Steps<Value> {
      const failed = RhaiMap.of();
      const passed = yield* sift(target.value, test, failed);
      target.set(failed);
      return passed;
    },
  },
  {
    signature: "retain(&map, test: Fn) -> map",
    doc: "Keeps only the entries that pass a test, and gives the others.",
    example: 'let m = #{ a: 1, b: 2 }; [m.retain(|key, n| n > 1), m] // => [#{"a": 1}, #{"b": 2}]',
    *run(target: Receiver<RhaiMap>, test: Callable): Steps<Value> {
      const failed = RhaiMap.of();
      target.set(yield* sift(target.value, test, failed));
      return failed;
    },
  },
];
