import { reserveArray, reserveMap } from "../runtime/limits.ts";
import { type Outcome, type Steps, Suspension } from "../runtime/suspension.ts";
import { NO_FLOATS, RhaiArray } from "../values/array.ts";
import { RhaiMap } from "../values/map.ts";
import { makeText } from "../values/string.ts";
import type { Receiver } from "../values/value.ts";
import { share, type Value } from "../values/value.ts";
import type { BuiltIn } from "./built-in.ts";
import { builtIn } from "./built-in.ts";
import { aside, type Callable, isTrue, Walk } from "./callbacks.ts";
import { jsonText } from "./json.ts";
import { ANY, ARRAY, BOOL, INDEX, MAP, POINTER, receiver, STRING, TEXT, walked, writable } from "./kinds.ts";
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

function keys({ shape, size }: RhaiMap): RhaiArray {
  reserveArray(size);
  return new RhaiArray(shape.sortedKeys().slice(), NO_FLOATS);
}

function values(map: RhaiMap): RhaiArray {
  reserveArray(map.size);
  return RhaiArray.of(map.shape.sortedSlots().map((slot) => share(map.at(slot))));
}

function visitEntry(walk: Walk<RhaiMap>, slot: number): Outcome {
  const map = walk.container;
  return walk.visit(slot, makeText(map.shape.keys[slot]), map.at(slot));
}

function* mapValues(map: Receiver<RhaiMap>, transform: Callable): Steps<RhaiMap> {
  const walk = new Walk(map, transform, ENTRY_ARITIES);
  const results = share(map.value).copy();
  for (const slot of results.shape.sortedSlots()) {
    const result = visitEntry(walk, slot);
    results.put(slot, result instanceof Suspension ? yield* result.steps : result);
  }
  return results;
}

/** Gives the entries that pass, and adds the others to `failed` if there is one. */
function* sift(map: Receiver<RhaiMap>, test: Callable, failed?: RhaiMap): Steps<RhaiMap> {
  const walk = new Walk(map, test, ENTRY_ARITIES);
  const { shape } = share(map.value);
  const passed = RhaiMap.of();
  for (const slot of shape.sortedSlots()) {
    let answer = visitEntry(walk, slot);
    if (answer instanceof Suspension) answer = yield* answer.steps;
    (isTrue(answer) ? passed : failed)?.set(shape.keys[slot], share(walk.container.at(slot)));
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
    run: ({ map }) => keys(map),
  }),
  builtIn("values", {
    params: { map: MAP },
    returns: ARRAY,
    doc: "Gives the values, in the order of their keys.",
    example: "#{ b: 1, a: 2 }.values() // => [2, 1]",
    run: ({ map }) => values(map),
  }),
  builtIn("map", {
    params: { map: walked(MAP), transform: POINTER },
    returns: MAP,
    doc: "Gives a map with the same keys, and the results of a function of `(key, value)` as values.",
    example: '#{ a: 1 }.map(|key, n| n * 10) // => #{"a": 10}',
    steps: ({ map, transform }) => mapValues(map, transform),
  }),
  builtIn("filter", {
    params: { map: walked(MAP), test: POINTER },
    returns: MAP,
    doc: "Gives the entries that pass a test of `(key, value)`, or of `(key)` with the value as `this`.",
    example: '#{ a: 1, b: 2 }.filter(|key, n| n > 1) // => #{"b": 2}',
    steps: ({ map, test }) => sift(map, test),
  }),
  builtIn("to_json", {
    params: { map: MAP },
    returns: TEXT,
    doc: "Writes a map as JSON, with `null` for `()`, NaN and the infinities.",
    example: '#{ a: [1, ()] }.to_json() == `{"a":[1,null]}` // => true',
    run: ({ map }) => jsonText(map),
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
      const passed = yield* sift(aside(target), test, failed);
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
      target.set(yield* sift(aside(target), test, failed));
      return failed;
    },
  }),
];
