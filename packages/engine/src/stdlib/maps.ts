import { type Callback, lend } from "../runtime/callbacks.ts";
import { reserveArray, reserveMap } from "../runtime/limits.ts";
import { type Outcome, type Steps, Suspension } from "../runtime/suspension.ts";
import { RhaiArray } from "../values/array.ts";
import { RhaiMap } from "../values/map.ts";
import { makeText } from "../values/string.ts";
import { share, type Value } from "../values/value.ts";
import type { BuiltIn } from "./built-in.ts";
import { builtIn } from "./built-in.ts";
import { bind, type Callable, isTrue } from "./callbacks.ts";
import { toJson } from "./json.ts";
import { ANY, ARRAY, BOOL, INDEX, MAP, POINTER, receiver, STRING, writable } from "./kinds.ts";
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

function* mapValues(map: RhaiMap, transform: Callable): Steps<RhaiMap> {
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

export const MAPS: BuiltIn[] = [
  builtIn("+", {
    params: { left: MAP, right: MAP },
    returns: MAP,
    doc: "Merges two maps into a new one. Where both have a key, the right one wins.",
    example: '#{ a: 1, b: 1 } + #{ b: 2 } // => #{"a": 1, "b": 2}',
    run({ left, right }) {
      const merged = left.copy();
      mixin(merged, right);
      return merged;
    },
  }),
  ...equalityOperators(MAP, "#{ a: [1] }"),
  builtIn("len", {
    params: { map: MAP },
    returns: INDEX,
    doc: "Counts the entries of a map.",
    example: "#{ a: 1, b: 2 }.len() // => 2",
    run: ({ map }) => map.size,
  }),
  builtIn("is_empty", {
    params: { map: MAP },
    returns: BOOL,
    doc: "Tells whether a map has no entries.",
    example: "#{}.is_empty() // => true",
    run: ({ map }) => map.size === 0,
  }),
  builtIn("contains", {
    params: { map: MAP, key: STRING },
    returns: BOOL,
    doc: "Tells whether a map has a key.",
    example: '"a" in #{ a: () } // => true',
    run: ({ map, key }) => map.has(key),
  }),
  builtIn("get", {
    params: { map: MAP, key: STRING },
    returns: ANY,
    doc: "Gives the value of a key, or `()` if there is none.",
    example: '#{ a: 1 }.get("a") // => 1',
    run: ({ map, key }) => share(map.get(key)),
  }),
  builtIn("keys", {
    params: { map: MAP },
    returns: ARRAY,
    doc: "Gives the keys, in order of code point.",
    example: '#{ b: 1, a: 2 }.keys() // => ["a", "b"]',
    run: ({ map }) => inKeyOrder(map, (slot) => makeText(map.shape.keys[slot])),
  }),
  builtIn("values", {
    params: { map: MAP },
    returns: ARRAY,
    doc: "Gives the values, in the order of their keys.",
    example: "#{ b: 1, a: 2 }.values() // => [2, 1]",
    run: ({ map }) => inKeyOrder(map, (slot) => share(map.at(slot))),
  }),
  builtIn("map", {
    params: { map: MAP, transform: POINTER },
    returns: MAP,
    doc: "Gives a map with the same keys, and the results of a function of `(key, value)` as values.",
    example: '#{ a: 1 }.map(|key, n| n * 10) // => #{"a": 10}',
    steps: ({ map, transform }) => mapValues(map, transform),
  }),
  builtIn("filter", {
    params: { map: MAP, test: POINTER },
    returns: MAP,
    doc: "Gives the entries that pass a test of `(key, value)`, or of `(key)` with the value as `this`.",
    example: '#{ a: 1, b: 2 }.filter(|key, n| n > 1) // => #{"b": 2}',
    steps: ({ map, test }) => sift(map, test),
  }),
  builtIn("to_json", {
    params: { map: MAP },
    returns: STRING,
    doc: "Writes a map as JSON, with `null` for `()`, NaN and the infinities.",
    example: '#{ a: [1, ()] }.to_json() == `{"a":[1,null]}` // => true',
    run: ({ map }) => toJson(map),
  }),
  builtIn("set", {
    params: { map: writable(MAP), key: STRING, value: ANY },
    doc: "Sets the value of a key, adding the key if it is new.",
    example: 'let m = #{}; m.set("a", 1); m // => #{"a": 1}',
    run: ({ map, key, value }) => set(map, key, value),
  }),
  builtIn("remove", {
    params: { map: writable(MAP), key: STRING },
    returns: ANY,
    doc: "Removes a key and gives its value, or `()` if there is none.",
    example: 'let m = #{ a: 1 }; [m.remove("a"), m] // => [1, #{}]',
    run: ({ map, key }) => map.remove(key),
  }),
  builtIn("clear", {
    params: { map: writable(MAP) },
    doc: "Removes all entries.",
    example: "let m = #{ a: 1 }; m.clear(); m // => #{}",
    run: ({ map }) => map.clear(),
  }),
  builtIn(["mixin", "+="], {
    params: { map: writable(MAP), other: MAP },
    doc: "Adds the entries of another map, replacing the values of keys that are there already.",
    example: 'let m = #{ a: 1 }; m.mixin(#{ a: 2, b: 2 }); m // => #{"a": 2, "b": 2}',
    run: ({ map, other }) => mixin(map, other),
  }),
  builtIn("fill_with", {
    params: { map: writable(MAP), defaults: MAP },
    doc: "Adds the entries of another map whose keys are missing.",
    example: 'let m = #{ a: 1 }; m.fill_with(#{ a: 2, b: 2 }); m // => #{"a": 1, "b": 2}',
    run: ({ map, defaults }) => fillWith(map, defaults),
  }),
  builtIn("drain", {
    params: { map: receiver(MAP), test: POINTER },
    returns: MAP,
    doc: "Removes the entries that pass a test, and gives them.",
    example: 'let m = #{ a: 1, b: 2 }; [m.drain(|key, n| n > 1), m] // => [#{"b": 2}, #{"a": 1}]',
    *steps({ map: target, test }) {
      const failed = RhaiMap.of();
      const passed = yield* sift(target.value, test, failed);
      target.set(failed);
      return passed;
    },
  }),
  builtIn("retain", {
    params: { map: receiver(MAP), test: POINTER },
    returns: MAP,
    doc: "Keeps only the entries that pass a test, and gives the others.",
    example: 'let m = #{ a: 1, b: 2 }; [m.retain(|key, n| n > 1), m] // => [#{"a": 1}, #{"b": 2}]',
    *steps({ map: target, test }) {
      const failed = RhaiMap.of();
      target.set(yield* sift(target.value, test, failed));
      return failed;
    },
  }),
];
