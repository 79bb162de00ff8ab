import { toValue } from "../bridge/conversion.ts";
import type { FnPtr } from "../bridge/fn-ptr.ts";
import type { Origin } from "../bridge/reentry.ts";
import { fail } from "../diagnostics/error.ts";
import type { CallContext } from "../functions/context.ts";
import type { ParamType } from "../functions/forms.ts";
import type { Module } from "../modules/module.ts";
import { Package } from "../modules/package.ts";
import type { Steps } from "../runtime/suspension.ts";
import { isTrue } from "../stdlib/callbacks.ts";
import { RhaiArray } from "../values/array.ts";
import type { Pointer } from "../values/pointer.ts";
import { untag, type Value } from "../values/value.ts";
import { Chained, Enumerated, Flattened, Peekable, Reversed, Sifted, Skipped, Taken } from "./adapters.ts";
import { count, fold, looped, orUnit, reading, search } from "./consumers.ts";
import { isWalkable, streamOf } from "./sources.ts";
import { END, Stream } from "./stream.ts";

interface Method<Result> {
  readonly name: string;
  /** Those after the iterator. */
  readonly params?: Readonly<Record<string, ParamType>>;
  readonly returns?: ParamType;
  /** The iterators that have it. If absent, all that `for` can walk has it too. */
  readonly owner?: typeof Stream | typeof Peekable;
  readonly doc: string;
  readonly example: string;
  readonly run: (at: Origin, stream: Stream, ...args: never[]) => Result;
}

const pointerOf = (callback: FnPtr) => toValue(callback) as Pointer;
const mapped = (stream: Stream, transform: FnPtr) =>
  new Sifted(stream, pointerOf(transform), (answer) => answer);

function checkedCount(given: bigint): number {
  return given < 0
    ? fail("Arithmetic", `a number of items cannot be negative, as ${given} is`)
    : Number(given);
}

const adapters = (): Method<Stream>[] => [
  {
    name: "iter",
    doc: "Gives a lazy iterator over anything that `for` can walk. Copies of it share their position.",
    example: '"ab".iter().next() // => a',
    run: (_, stream) => stream,
  },
  {
    name: "map",
    params: { transform: "Fn" },
    doc: "Replaces each item with what the function makes of it.",
    example: "(1..4).iter().map(|n| n * n).collect() // => [1, 4, 9]",
    run: (_, stream, transform: FnPtr) => mapped(stream, transform),
  },
  {
    name: "filter",
    params: { test: "Fn" },
    doc: "Keeps the items that pass the test.",
    example: "(1..7).iter().filter(|n| n % 3 == 0).collect() // => [3, 6]",
    run: (_, stream, test: FnPtr) =>
      new Sifted(stream, pointerOf(test), (answer, item) => (isTrue(answer) ? item : END)),
  },
  {
    name: "filter_map",
    params: { transform: "Fn" },
    doc: "Replaces each item with what the function makes of it, and drops it if that is `()`.",
    example: "(1..5).iter().filter_map(|n| if n > 2 { -n }).collect() // => [-3, -4]",
    run: (_, stream, transform: FnPtr) =>
      new Sifted(stream, pointerOf(transform), (answer) => (untag(answer) === undefined ? END : answer)),
  },
  {
    name: "flat_map",
    params: { transform: "Fn" },
    doc: "Replaces each item with the items of what the function makes of it.",
    example: "(1..4).iter().flat_map(|n| 0..n).collect() // => [0, 0, 1, 0, 1, 2]",
    run: (_, stream, transform: FnPtr) => new Flattened(mapped(stream, transform)),
  },
  {
    name: "enumerate",
    doc: "Replaces each item with the pair `[index, item]`.",
    example: '["a", "b"].iter().enumerate().collect() // => [[0, "a"], [1, "b"]]',
    run: (_, stream) => new Enumerated(stream),
  },
  {
    name: "chain",
    params: { sequel: "value" },
    doc: "Goes on with the items of anything else that `for` can walk.",
    example: "[7].iter().chain(0..2).collect() // => [7, 0, 1]",
    run: (at, stream, sequel: Value) => new Chained(stream, streamOf(at, sequel)),
  },
  {
    name: "skip",
    params: { count: "bigint" },
    doc: "Leaves out a number of items at the start.",
    example: "(0..5).iter().skip(3).collect() // => [3, 4]",
    run: (_, stream, given: bigint) => new Skipped(stream, checkedCount(given)),
  },
  {
    name: "take",
    params: { count: "bigint" },
    doc: "Stops after a number of items.",
    example: "(10..).iter().take(2).collect() // => [10, 11]",
    run: (_, stream, given: bigint) => new Taken(stream, checkedCount(given)),
  },
  {
    name: "peekable",
    doc: "Gives an iterator that also has `peek`.",
    example: "[5, 6].iter().peekable().peek() // => 5",
    run: (_, stream) => new Peekable(stream),
  },
  {
    name: "rev",
    doc: "Gives the items last first. A source with no known end is read through at the first item.",
    example: "(0..3).iter().rev().collect() // => [2, 1, 0]",
    run: (_, stream) => new Reversed(stream),
  },
];

const consumers = (): Method<Steps<Value>>[] => [
  {
    name: "next",
    owner: Stream,
    doc: "Takes the next item, or gives `()` at the end.",
    example: "let items = [1].iter(); [items.next(), items.next()] // => [1, ()]",
    *run(at, stream) {
      return orUnit(yield* stream.pull(at));
    },
  },
  {
    name: "peek",
    owner: Peekable,
    doc: "Gives the next item without taking it, or `()` at the end.",
    example: "let items = [5, 6].iter().peekable(); [items.peek(), items.next()] // => [5, 5]",
    *run(at, stream) {
      return orUnit(yield* (stream as Peekable).peek(at));
    },
  },
  {
    name: "nth",
    params: { index: "bigint" },
    doc: "Skips `index` items and takes the next, or gives `()` if there are too few.",
    example: "(10..20).iter().nth(2) // => 12",
    *run(at, stream, index: bigint) {
      const item = yield* new Skipped(stream, checkedCount(index)).pull(at);
      stream.close(at, "later");
      return orUnit(item);
    },
  },
  {
    name: "find",
    params: { test: "Fn" },
    doc: "Reads up to the first item that passes the test and gives it, or `()` if none does.",
    example: "(1..).iter().find(|n| n * n > 50) // => 8",
    *run(at, stream, test: FnPtr) {
      return orUnit(yield* search(at, stream, pointerOf(test), true));
    },
  },
  {
    name: "any",
    params: { test: "Fn" },
    returns: "bool",
    doc: "Tells whether some item passes the test, and stops at the first that does.",
    example: "(1..).iter().any(|n| n > 3) // => true",
    *run(at, stream, test: FnPtr) {
      return (yield* search(at, stream, pointerOf(test), true)) !== END;
    },
  },
  {
    name: "all",
    params: { test: "Fn" },
    returns: "bool",
    doc: "Tells whether every item passes the test, and stops at the first that does not.",
    example: "(1..).iter().all(|n| n < 3) // => false",
    *run(at, stream, test: FnPtr) {
      return (yield* search(at, stream, pointerOf(test), false)) === END;
    },
  },
  {
    name: "count",
    returns: "int",
    doc: "Reads all the items, and gives their number.",
    example: '"hello".iter().count() // => 5',
    run: count,
  },
  {
    name: "fold",
    params: { initial: "value", combine: "Fn" },
    doc: "Combines `initial` with each item in turn, by `combine(total, item)`.",
    example: "(1..=4).iter().fold(100, |total, n| total + n) // => 110",
    run: (at, stream, initial: Value, combine: FnPtr) => fold(at, stream, initial, pointerOf(combine)),
  },
  {
    name: "reduce",
    params: { combine: "Fn" },
    doc: "Like `fold`, starting from the first item. With no items it gives `()`.",
    example: "(1..=4).iter().reduce(|product, n| product * n) // => 24",
    *run(at, stream, combine: FnPtr) {
      const first = yield* stream.pull(at);
      return first === END ? undefined : yield* fold(at, stream, first, pointerOf(combine));
    },
  },
  {
    name: "reduce",
    params: { combine: "Fn", initial: "value" },
    doc: "`fold`, with the arguments in the order of an array's `reduce`.",
    example: "(1..=4).iter().reduce(|total, n| total + n, 100) // => 110",
    run: (at, stream, combine: FnPtr, initial: Value) => fold(at, stream, initial, pointerOf(combine)),
  },
  {
    name: "collect",
    returns: "arrayValue",
    doc: "Reads all the items into an array.",
    example: "(0..3).iter().collect() // => [0, 1, 2]",
    *run(at, stream) {
      return RhaiArray.of(yield* stream.collect(at));
    },
  },
];

function declare<Result>(
  module: Module,
  { name, params = {}, returns = "value", owner, doc, example, run }: Method<Result>,
  finish?: (at: Origin, stream: Stream, result: Result) => Steps<Value>,
): void {
  const onStream = ({ origin }: CallContext, stream: Stream, ...args: never[]) => {
    const result = run(origin, stream, ...args);
    return finish ? finish(origin, stream, result) : result;
  };
  const onValue = (ctx: CallContext, value: Value, ...args: never[]) =>
    onStream(ctx, streamOf(ctx.origin, value), ...args);
  const style = finish ? "resumable" : "plain";
  const common = { name, style, returns, doc, example, context: true, global: true } as const;
  const paramNames = ["items", ...Object.keys(params)];
  const others = Object.values(params);
  if (name === "iter") {
    module.declare({ ...common, paramNames, types: ["value"], fn: onValue });
    return;
  }
  module.declare({ ...common, paramNames, types: [owner ?? Stream, ...others], fn: onStream });
  // A type's own function of the name comes first, so an array's `map` still gives an array.
  const when = ([first]: readonly Value[]) => isWalkable(first);
  if (!owner)
    module.declare({
      ...common,
      paramNames,
      types: ["value", ...others],
      fn: onValue,
      when,
      isDerived: true,
    });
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
    for (const adapter of adapters()) declare(module, { ...adapter, returns: Stream });
    for (const consumer of consumers()) declare(module, consumer, reading);
  }
}
