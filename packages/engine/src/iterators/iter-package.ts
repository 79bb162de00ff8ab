import { toValue } from "../bridge/conversion.ts";
import { fail } from "../diagnostics/error.ts";
import type { Define, Definition } from "../functions/definition.ts";
import { param } from "../functions/param-kinds.ts";
import type { Module } from "../modules/module.ts";
import { Package } from "../modules/package.ts";
import { isTrue } from "../stdlib/callbacks.ts";
import { RhaiArray } from "../values/array.ts";
import type { Pointer } from "../values/pointer.ts";
import { untag } from "../values/value.ts";
import { Chained, Enumerated, Flattened, Peekable, Reversed, Sifted, Skipped, Taken } from "./adapters.ts";
import { count, fold, looped, orUnit, reading, search } from "./consumers.ts";
import { isWalkable, streamOf } from "./sources.ts";
import { END, Stream } from "./stream.ts";

const WALKED = param.kind("value", {
  read: (value, _, ctx) => streamOf(ctx.origin, value),
  label: "iterable",
});
/** A type's own function of the name comes first, so an array's `map` still gives an array. */
const ITEMS = [Stream, param.kind(WALKED, { when: isWalkable })] as const;
const FUNCTION = param.kind("Fn", { read: (callback) => toValue(callback) as Pointer });
const COUNT = param.kind("bigint", {
  read: (given) =>
    given < 0 ? fail("Arithmetic", `a number of items cannot be negative, as ${given} is`) : Number(given),
});

const mapped = (stream: Stream, transform: Pointer) => new Sifted(stream, transform, (answer) => answer);

function defineAdapters(define: Define): void {
  define("iter", {
    params: { items: WALKED },
    returns: Stream,
    doc: "Gives a lazy iterator over anything that `for` can walk. Copies of it share their position.",
    example: '"ab".iter().next() // => a',
    run: ({ items }) => items,
  });
  define("map", {
    params: { items: ITEMS, transform: FUNCTION },
    returns: Stream,
    doc: "Replaces each item with what the function makes of it.",
    example: "(1..4).iter().map(|n| n * n).collect() // => [1, 4, 9]",
    run: ({ items, transform }) => mapped(items, transform),
  });
  define("filter", {
    params: { items: ITEMS, test: FUNCTION },
    returns: Stream,
    doc: "Keeps the items that pass the test.",
    example: "(1..7).iter().filter(|n| n % 3 == 0).collect() // => [3, 6]",
    run: ({ items, test }) => new Sifted(items, test, (answer, item) => (isTrue(answer) ? item : END)),
  });
  define("filter_map", {
    params: { items: ITEMS, transform: FUNCTION },
    returns: Stream,
    doc: "Replaces each item with what the function makes of it, and drops it if that is `()`.",
    example: "(1..5).iter().filter_map(|n| if n > 2 { -n }).collect() // => [-3, -4]",
    run: ({ items, transform }) =>
      new Sifted(items, transform, (answer) => (untag(answer) === undefined ? END : answer)),
  });
  define("flat_map", {
    params: { items: ITEMS, transform: FUNCTION },
    returns: Stream,
    doc: "Replaces each item with the items of what the function makes of it.",
    example: "(1..4).iter().flat_map(|n| 0..n).collect() // => [0, 0, 1, 0, 1, 2]",
    run: ({ items, transform }) => new Flattened(mapped(items, transform)),
  });
  define("enumerate", {
    params: { items: ITEMS },
    returns: Stream,
    doc: "Replaces each item with the pair `[index, item]`.",
    example: '["a", "b"].iter().enumerate().collect() // => [[0, "a"], [1, "b"]]',
    run: ({ items }) => new Enumerated(items),
  });
  define("chain", {
    params: { items: ITEMS, sequel: WALKED },
    returns: Stream,
    doc: "Goes on with the items of anything else that `for` can walk.",
    example: "[7].iter().chain(0..2).collect() // => [7, 0, 1]",
    run: ({ items, sequel }) => new Chained(items, sequel),
  });
  define("skip", {
    params: { items: ITEMS, count: COUNT },
    returns: Stream,
    doc: "Leaves out a number of items at the start.",
    example: "(0..5).iter().skip(3).collect() // => [3, 4]",
    run: ({ items, count }) => new Skipped(items, count),
  });
  define("take", {
    params: { items: ITEMS, count: COUNT },
    returns: Stream,
    doc: "Stops after a number of items.",
    example: "(10..).iter().take(2).collect() // => [10, 11]",
    run: ({ items, count }) => new Taken(items, count),
  });
  define("peekable", {
    params: { items: ITEMS },
    returns: Stream,
    doc: "Gives an iterator that also has `peek`.",
    example: "[5, 6].iter().peekable().peek() // => 5",
    run: ({ items }) => new Peekable(items),
  });
  define("rev", {
    params: { items: ITEMS },
    returns: Stream,
    doc: "Gives the items last first. A source with no known end is read through at the first item.",
    example: "(0..3).iter().rev().collect() // => [2, 1, 0]",
    run: ({ items }) => new Reversed(items),
  });
}

function defineConsumers(define: Define): void {
  define("next", {
    params: { items: Stream },
    doc: "Takes the next item, or gives `()` at the end.",
    example: "let items = [1].iter(); [items.next(), items.next()] // => [1, ()]",
    *steps({ items }, { origin: at }) {
      return orUnit(yield* items.pull(at));
    },
  });
  define("peek", {
    params: { items: Peekable },
    doc: "Gives the next item without taking it, or `()` at the end.",
    example: "let items = [5, 6].iter().peekable(); [items.peek(), items.next()] // => [5, 5]",
    *steps({ items }, { origin: at }) {
      return orUnit(yield* items.peek(at));
    },
  });
  define("nth", {
    params: { items: ITEMS, index: COUNT },
    doc: "Skips `index` items and takes the next, or gives `()` if there are too few.",
    example: "(10..20).iter().nth(2) // => 12",
    *steps({ items, index }, { origin: at }) {
      const item = yield* new Skipped(items, index).pull(at);
      items.close(at, "later");
      return orUnit(item);
    },
  });
  define("find", {
    params: { items: ITEMS, test: FUNCTION },
    doc: "Reads up to the first item that passes the test and gives it, or `()` if none does.",
    example: "(1..).iter().find(|n| n * n > 50) // => 8",
    *steps({ items, test }, { origin: at }) {
      return orUnit(yield* search(at, items, test, true));
    },
  });
  define("any", {
    params: { items: ITEMS, test: FUNCTION },
    returns: "bool",
    doc: "Tells whether some item passes the test, and stops at the first that does.",
    example: "(1..).iter().any(|n| n > 3) // => true",
    *steps({ items, test }, { origin: at }) {
      return (yield* search(at, items, test, true)) !== END;
    },
  });
  define("all", {
    params: { items: ITEMS, test: FUNCTION },
    returns: "bool",
    doc: "Tells whether every item passes the test, and stops at the first that does not.",
    example: "(1..).iter().all(|n| n < 3) // => false",
    *steps({ items, test }, { origin: at }) {
      return (yield* search(at, items, test, false)) === END;
    },
  });
  define("count", {
    params: { items: ITEMS },
    returns: "int",
    doc: "Reads all the items, and gives their number.",
    example: '"hello".iter().count() // => 5',
    steps: ({ items }, { origin: at }) => count(at, items),
  });
  define("fold", {
    params: { items: ITEMS, initial: "value", combine: FUNCTION },
    doc: "Combines `initial` with each item in turn, by `combine(total, item)`.",
    example: "(1..=4).iter().fold(100, |total, n| total + n) // => 110",
    steps: ({ items, initial, combine }, { origin: at }) => fold(at, items, initial, combine),
  });
  define("reduce", {
    params: { items: ITEMS, combine: FUNCTION },
    doc: "Like `fold`, starting from the first item. With no items it gives `()`.",
    example: "(1..=4).iter().reduce(|product, n| product * n) // => 24",
    *steps({ items, combine }, { origin: at }) {
      const first = yield* items.pull(at);
      return first === END ? undefined : yield* fold(at, items, first, combine);
    },
  });
  define("reduce", {
    params: { items: ITEMS, combine: FUNCTION, initial: "value" },
    doc: "`fold`, with the arguments in the order of an array's `reduce`.",
    example: "(1..=4).iter().reduce(|total, n| total + n, 100) // => 110",
    steps: ({ items, combine, initial }, { origin: at }) => fold(at, items, initial, combine),
  });
  define("collect", {
    params: { items: ITEMS },
    returns: "arrayValue",
    doc: "Reads all the items into an array.",
    example: "(0..3).iter().collect() // => [0, 1, 2]",
    *steps({ items }, { origin: at }) {
      return RhaiArray.of(yield* items.collect(at));
    },
  });
}

function closingOnFailure(define: Define): Define {
  return (name, definition) => {
    const { steps } = definition as Extract<Definition, { steps: unknown }>;
    const closing: typeof steps = (args, ctx) => reading(ctx.origin, args.items as Stream, steps(args, ctx));
    define(name, { ...(definition as Definition), steps: closing });
  };
}

/** Lazy iterators over anything that `for` can walk. No engine has them until it registers this package. */
export class IterPackage extends Package {
  init(module: Module): void {
    // Unlike an iterator that `registerType` takes, this one can wait between items.
    module.editable().types.set(Stream, {
      name: "Iterator",
      doc: "Items that are made only as they are asked for.",
      iterate: (stream) => looped(stream as Stream),
    });
    module.registerType(Peekable, { name: "Peekable", doc: "An iterator that can look at its next item." });
    const define = module.definer({ global: true });
    defineAdapters(define);
    defineConsumers(closingOnFailure(define));
  }
}
