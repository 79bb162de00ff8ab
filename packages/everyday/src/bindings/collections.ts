import { type Define, param, type Value, values } from "@rhaikit/engine";
import { extremeBy, groupedBy, keysOf, sortedBy } from "../collections/keys.ts";
import { KeyOrder } from "../collections/order.ts";
import { mappedInParallel } from "../collections/parallel.ts";
import {
  chunksOf,
  entriesOf,
  mapOfPairs,
  mergedDeep,
  repeatedItems,
  windowsOf,
} from "../collections/reshaping.ts";
import { counted, flatMapped } from "../collections/walking.ts";
import { anyItems, anyList, arrayItems, count, key } from "./parameters.ts";

const WORDS = '["pear", "fig", "plum"]';

const direction = param.kind(param.options({ descending: "bool" }), {
  read: ({ descending }) => (descending ? -1 : 1),
});

/** What the closure of `flat_map` gives. */
const part = param.kind([...anyItems, "unit"], { read: (items): Iterable<Value> => items ?? [] });

function defineOrder(define: Define): void {
  define("sorted", {
    params: { items: anyList, options: direction },
    returns: "arrayValue",
    doc: "Gives a copy in order. Equal items keep theirs, and `()` and NaN go last.",
    example: "[3, 1.5, (), 2].sorted() // => [1.5, 2, 3, ()]",
    run: ({ items, options }, ctx) => sortedBy(items, new KeyOrder(items, options, ctx)),
  });
  define("sorted_by", {
    params: { items: anyList, key, options: direction },
    returns: "arrayValue",
    doc: "Gives a copy in the order of a key: a closure, called once for each item, or a field's name. An array is a key of several parts.",
    example: `${WORDS}.sorted_by(|word| word.len) // => ["fig", "pear", "plum"]`,
    *steps({ items, key, options }, ctx) {
      return sortedBy(items, new KeyOrder(yield* keysOf(items, key, ctx), options, ctx));
    },
  });
  for (const [name, end, sign, result] of [
    ["min_by", "least", 1, "fig"],
    ["max_by", "greatest", -1, "pear"],
  ] as const) {
    define(name, {
      params: { items: anyList, key },
      returns: "value",
      doc: `Gives the first item with the ${end} key, or \`()\` if none has a key.`,
      example: `${WORDS}.${name}(|word| word.len) // => "${result}"`,
      steps: ({ items, key }, ctx) => extremeBy(items, key, sign, ctx),
    });
  }
  define("reversed", {
    params: { items: anyList },
    returns: "arrayValue",
    doc: "Gives a copy in the opposite order.",
    example: "[1, 2, 3].reversed() // => [3, 2, 1]",
    run: ({ items }) => values.array(items.toReversed()),
  });
}

function defineWalks(define: Define): void {
  define("group_by", {
    params: { items: anyList, key },
    returns: "mapValue",
    doc: "Gives a map from the text of each key to the items that have it.",
    example: `${WORDS}.group_by(|word| word[0]) // => #{"f": ["fig"], "p": ["pear", "plum"]}`,
    steps: ({ items, key }, ctx) => groupedBy(items, key, ctx),
  });
  define("count", {
    params: { items: anyItems, test: "Fn" },
    returns: "int",
    doc: "Counts the items that pass a test.",
    example: `${WORDS}.count(|word| word.len == 4) // => 2`,
    steps: ({ items, test }, ctx) => counted(items, test, ctx),
  });
  define("flat_map", {
    params: { items: anyItems, expand: "Fn" },
    returns: "arrayValue",
    doc: "Joins the arrays or ranges that a closure gives for the items. `()` adds nothing.",
    example: '["a b", "c"].flat_map(|line| line.split(" ")) // => ["a", "b", "c"]',
    steps: ({ items, expand }, ctx) =>
      flatMapped(items, expand, (given) => part.read(given, "expand(item)", ctx), ctx),
  });
  define("parallel_map", {
    params: {
      items: anyList,
      work: "Fn",
      options: param.options({
        jobs: param.optional(param.integer(1), 8),
        keepGoing: param.optional("bool", false),
      }),
    },
    returns: "arrayValue",
    doc: "Like `map`, but up to `jobs` closures wait at once. After a failure nothing new starts, unless `keep_going`, and all failures are thrown together.",
    example: "[3, 1, 2].parallel_map(|n| { sleep(n / 1000.0); n * 10 }, #{ jobs: 2 }) // => [30, 10, 20]",
    steps: ({ items, work, options }) => mappedInParallel(items, work, options),
  });
}

function defineShapes(define: Define): void {
  define("chunks", {
    params: { items: anyList, size: param.integer(1) },
    returns: "arrayValue",
    doc: "Cuts the items into arrays of `size`, of which the last may be shorter.",
    example: "[1, 2, 3, 4, 5].chunks(2) // => [[1, 2], [3, 4], [5]]",
    run: ({ items, size }, ctx) => chunksOf(items, size, ctx),
  });
  define("windows", {
    params: { items: anyList, size: param.integer(1) },
    returns: "arrayValue",
    doc: "Gives every run of `size` neighbours.",
    example: "[1, 2, 3, 4].windows(3) // => [[1, 2, 3], [2, 3, 4]]",
    run: ({ items, size }, ctx) => windowsOf(items, size, ctx),
  });
  define("repeat", {
    params: { items: arrayItems, times: count },
    returns: "arrayValue",
    doc: "Gives the items a number of times over, or none for a number below 1.",
    example: "[0, 1].repeat(2) // => [0, 1, 0, 1]",
    run: ({ items, times }, ctx) => repeatedItems(items, times, ctx),
  });
}

function defineMaps(define: Define): void {
  define("entries", {
    params: { map: "mapValue" },
    returns: "arrayValue",
    doc: "Gives `[key, value]` pairs, in the order of the keys.",
    example: '#{ b: 2, a: 1 }.entries() // => [["a", 1], ["b", 2]]',
    run: ({ map }, ctx) => entriesOf(map, ctx),
  });
  define("to_map", {
    params: { pairs: arrayItems },
    returns: "mapValue",
    doc: "Makes a map of `[key, value]` pairs. Of two with one key, the later holds.",
    example: '[["a", 1], ["b", 2]].to_map() // => #{"a": 1, "b": 2}',
    run: ({ pairs }, ctx) => mapOfPairs(pairs, ctx),
  });
  define("merge_deep", {
    params: { base: "mapValue", overrides: "mapValue" },
    returns: "mapValue",
    doc: "Gives a map with the keys of both. Where both have a map, those are merged; otherwise the second's value holds.",
    example:
      '#{ db: #{ host: "a", port: 1 } }.merge_deep(#{ db: #{ port: 2 } }) // => #{"db": #{"host": "a", "port": 2}}',
    run: ({ base, overrides }, ctx) => mergedDeep(base, overrides, ctx),
  });
}

export function defineCollections(define: Define): void {
  defineOrder(define);
  defineWalks(define);
  defineShapes(define);
  defineMaps(define);
}
