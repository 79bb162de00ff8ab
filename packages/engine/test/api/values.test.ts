import { runInNewContext } from "node:vm";
import { describe, expect, test } from "vitest";
import { char, Engine, FnPtr, float, Range, raw, Scope, Timestamp } from "../../src/index.ts";
import { property, type Random } from "../properties/fuzzing.ts";
import { kindOf, Point, withX } from "./helpers.ts";

const engine = new Engine();

describe("what goes in and comes out", () => {
  test.each<[string, unknown, string, unknown]>([
    ["undefined", undefined, "()", undefined],
    ["null", null, "()", undefined],
    ["a boolean", true, "bool", true],
    ["a safe integer", -(2 ** 53 - 1), "i64", -(2 ** 53 - 1)],
    ["a small bigint", 7n, "i64", 7],
    ["the largest bigint", 2n ** 63n - 1n, "i64", 2n ** 63n - 1n],
    ["the least bigint", -(2n ** 63n), "i64", -(2n ** 63n)],
    ["a fraction", 0.5, "f64", 0.5],
    ["-0", -0, "f64", -0],
    ["NaN", Number.NaN, "f64", Number.NaN],
    ["an infinity", Number.NEGATIVE_INFINITY, "f64", Number.NEGATIVE_INFINITY],
    ["a whole number past 2^53", 2 ** 53, "f64", 2 ** 53],
    ["float(2)", float(2), "f64", 2],
    ["a string of one character", "a", "string", "a"],
    ["an astral string", "a😀", "string", "a😀"],
    ["a lone surrogate", "a\ud800", "string", "a\ufffd"],
    ["char", char("😀"), "char", "😀"],
    ["an array with a hole", Object.assign(Array(3), { 0: 1, 2: 3 }), "array", [1, undefined, 3]],
    ["a Set", new Set([1, "a"]), "array", [1, "a"]],
    ["an Int16Array", new Int16Array([-1, 2]), "array", [-1, 2]],
    ["a BigInt64Array", new BigInt64Array([1n, 2n ** 60n]), "array", [1, 2n ** 60n]],
    ["a Float32Array", new Float32Array([1, 0.5]), "array", [1, 0.5]],
    ["a Uint8Array", new Uint8Array([1, 2]), "blob", new Uint8Array([1, 2])],
    ["a Buffer", Buffer.from([1, 2]), "blob", new Uint8Array([1, 2])],
    ["an ArrayBuffer", new Uint8Array([3]).buffer, "blob", new Uint8Array([3])],
    ["a plain object", { b: 1, a: { c: [null] } }, "map", { a: { c: [undefined] }, b: 1 }],
    ["an object with no prototype", Object.assign(Object.create(null), { a: 1 }), "map", { a: 1 }],
    ["a Map", new Map([["a", 1]]), "map", { a: 1 }],
    ["a Range", new Range(1, 4), "range", new Range(1, 4, false)],
    ["an inclusive Range", new Range(1, 4, true), "range=", new Range(1, 4, true)],
  ])("%s", (_, js, type, back) => {
    expect(withX(js, "type_of(x)")).toBe(type);
    expect(withX(js, "x")).toStrictEqual(back);
  });

  test("a bigint past i64 is a RangeError", () => {
    expect(() => engine.toValue(2n ** 63n)).toThrow(RangeError);
    expect(() => engine.toValue([new BigUint64Array([2n ** 63n])])).toThrow(RangeError);
  });

  test("an integer result is a bigint only when it must be", () => {
    expect(engine.eval("[9007199254740991, 9007199254740992]")).toEqual([2 ** 53 - 1, 2n ** 53n]);
  });

  test("2.0 comes out as 2, which goes back in as an integer", () => {
    expect(withX(engine.eval("2.0"), "type_of(x)")).toBe("i64");
  });

  test("float arrays give floats throughout, and other typed arrays integers", () => {
    expect(withX(new Float64Array([1, 2]), "x.map(|n| type_of(n))")).toEqual(["f64", "f64"]);
    expect(withX(new Uint32Array([1]), "type_of(x[0])")).toBe("i64");
  });

  test("containers from another JavaScript realm cross in the same way", () => {
    const foreign = runInNewContext(
      "[{}, [], new Map(), new Set(), new Uint8Array(1), new ArrayBuffer(1), new Float32Array(1)]",
    );
    expect(withX(foreign, "x.map(|item| type_of(item)) + [type_of(x[6][0])]")).toEqual(
      "map array map array blob blob array f64".split(" "),
    );
  });

  test("a subclass of a container, and a DataView, are opaque", () => {
    class Cache extends Map {}
    expect(withX([new Cache(), new DataView(new ArrayBuffer(1))], "x.map(|item| type_of(item))")).toEqual([
      "Cache",
      "DataView",
    ]);
  });

  test("char takes exactly one code point", () => {
    expect(() => char("ab")).toThrow(RangeError);
    expect(() => char("")).toThrow(RangeError);
  });

  test("only own enumerable string keys cross", () => {
    const js = Object.defineProperty({ a: 1, [Symbol("s")]: 2 }, "hidden", { value: 3 });
    expect(withX(js, "x.keys()")).toEqual(["a"]);
  });

  test("a Map with another kind of key is a TypeError", () => {
    expect(() => engine.toValue({ m: new Map([[1, 2]]) })).toThrow(TypeError);
  });

  test("__proto__ is an ordinary key both ways", () => {
    expect(withX(JSON.parse('{"__proto__": {"a": 1}}'), 'x["__proto__"].a')).toBe(1);
    const result = engine.eval<object>('#{ "__proto__": #{ a: 1 } }');
    expect(Object.getPrototypeOf(result)).toBe(Object.prototype);
    expect(Object.entries(result)).toEqual([["__proto__", { a: 1 }]]);
  });

  test("a timestamp is monotonic, and crosses both ways", () => {
    const stamp = engine.eval<Timestamp>("timestamp()");
    expect(stamp).toBeInstanceOf(Timestamp);
    expect(stamp.elapsed()).toBeGreaterThanOrEqual(0);
    expect(withX(stamp, "[type_of(x), timestamp() >= x]")).toEqual(["timestamp", true]);
    expect(withX(Timestamp.now(), "x.elapsed >= 0.0")).toBe(true);
  });

  test("a JavaScript function is a Fn of any argument count, and comes back as a FnPtr", () => {
    const count = (...args: unknown[]) => args.length;
    expect(withX(count, "[type_of(x), x.call(), x.call(1, 2, 3, 4, 5)]")).toEqual(["Fn", 0, 5]);
    expect(withX((n: number) => n * 2, "[1, 2].map(x)")).toEqual([2, 4]);
    expect(withX((n: number) => n > 1, "[1, 2].filter(x)")).toEqual([2]);
    expect(withX((a: number, b: number) => a - b, "[1, 2].reduce(x, 10)")).toBe(7);
    expect(withX((a: number, b: number) => a - b, "let n = 5; n.call(x, 1)")).toBe(4);
    expect(withX((key: string, n: number) => key + n, "#{ a: 1 }.map(x)")).toEqual({ a: "a1" });
    expect(withX((a: number, b: number) => b - a, "let a = [1, 3, 2]; a.sort(x); a")).toEqual([3, 2, 1]);
    expect(withX({ twice: (n: number) => n * 2 }, "x.twice(4)")).toBe(8);
    const greeter = {
      name: "Ada",
      greet(word: string) {
        return `${word}, ${this.name}`;
      },
    };
    expect(withX(greeter, 'x.greet("Hi")')).toBe("Hi, Ada");
    expect(withX(count, "x")).toBeInstanceOf(FnPtr);
  });

  test("an instance of a registered class, or of a subclass, is that type and the same object", () => {
    class Pixel extends Point {}
    const typed = new Engine().registerType(Point, { name: "P" }).registerGet(Point, "x", "int", (p) => p.x);
    const pixel = new Pixel(3);
    expect(withX(pixel, "[type_of(x), x.x]", typed)).toEqual(["P", 3]);
    expect(withX(pixel, "[x][0]", typed)).toBe(pixel);
  });

  test("a promise is a Promise, and comes back as itself", () => {
    const promise = Promise.resolve(1);
    expect(withX(promise, "type_of(x)")).toBe("Promise");
    expect(withX(promise, "x")).toBe(promise);
  });

  test("any other instance is opaque", () => {
    const date = new Date();
    expect(withX(date, "type_of(x)")).toBe("Date");
    expect(withX(date, "fn pass(v) { #{ held: v } } pass(x).held")).toBe(date);
    expect(kindOf(engine, "x.getTime()", new Scope({ x: date }))).toBe("FunctionNotFound");
  });

  test("a symbol or a cycle is a TypeError that names the path", () => {
    expect(() => engine.toValue({ a: [1, { b: Symbol() }] })).toThrow(/\.a\[1\]\.b/);
    const cyclic = { list: [] as unknown[] };
    cyclic.list.push(cyclic);
    expect(() => new Scope({ cyclic })).toThrow(TypeError);
    expect(() => engine.toValue(cyclic)).toThrow(/\.list\[0\]/);
    const twice = [1];
    expect(withX([twice, twice], "x")).toEqual([[1], [1]]);
  });
});

test("containers cross as copies", () => {
  const js = { list: [1], bytes: new Uint8Array([1]), floats: new Float64Array([1]) };
  const scope = new Scope({ x: js });
  js.list.push(2);
  js.bytes[0] = js.floats[0] = 9;
  const out = engine.eval<typeof js>("x", scope);
  expect(out).toEqual({ list: [1], bytes: new Uint8Array([1]), floats: [1] });
  out.list.push(3);
  out.bytes[0] = 7;
  expect(engine.eval("x.list.push(5); [x.list, x.bytes[0]]", scope)).toEqual([[1, 5], 1]);
  expect([js.list, out.list]).toEqual([
    [1, 2],
    [1, 3],
  ]);
});

test("a declared type overrides the guess", () => {
  const typed = new Engine()
    .registerFn("two", [], () => 2, { returns: "float" })
    .registerFn("letter", [], () => "a", { returns: "char" })
    .registerGet(Point, "x", "float", (point) => point.x);
  expect(withX(new Point(1), "[type_of(two()), type_of(letter()), type_of(x.x)]", typed)).toEqual([
    "f64",
    "char",
    "f64",
  ]);
});

test("a Value loses nothing", () => {
  const value = engine.evalValue("#{ f: 2.0, c: 'a', big: 9223372036854775807 }");
  expect(engine.typeOf(value)).toBe("map");
  expect(engine.toDebug(value)).toBe('#{"big": 9223372036854775807, "c": a, "f": 2.0}');
  expect(engine.toJson(value)).toBe('{"big":9223372036854775807,"c":"a","f":2.0}');
  expect(engine.fromValue(value)).toEqual({ f: 2, c: "a", big: 2n ** 63n - 1n });
  expect([engine.toText(engine.toValue("a")), engine.toDebug(engine.toValue("a"))]).toEqual(["a", '"a"']);
  expect(withX([raw(value)], "x[0].f = x[0].f / 4; [x[0].f, type_of(x[0].c)]")).toEqual([0.5, "char"]);
  expect(engine.fromValue<{ f: number }>(value).f).toBe(2);
});

function randomData(random: Random, depth: number): unknown {
  const keys = ["a", "constructor", "toString", "0", "é😀", ""];
  const makers = [
    () => random.pick([undefined, true, false, 0, -0, 2n ** 62n, 1e300, "", "😀"]),
    () => random.uint32() - 2 ** 31,
    () => random.uint32() / 7,
    () => Uint8Array.from(random.list(4, () => random.below(256))),
    () => random.list(4, () => randomData(random, depth - 1)),
    () => Object.fromEntries(random.list(4, () => [random.pick(keys), randomData(random, depth - 1)])),
  ];
  return makers[random.below(depth > 0 ? makers.length : 4)]();
}

property("data comes back from a script as it went in", 300, (random) => {
  const data = randomData(random, 3);
  expect(withX(data, "fn pass(v) { let copy = [v]; copy[0] } pass(x)", engine)).toEqual(data);
});
