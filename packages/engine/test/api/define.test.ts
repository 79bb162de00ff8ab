import { describe, expect, test } from "vitest";
import { ArgumentError, Engine, Module, param, RhaiError, Scope, values, waitFor } from "../../src/index.ts";
import { failure, kindOf, rejection } from "./helpers.ts";

class Counter {
  count = 0;
}

const taking = (spec) => new Engine().define("f", { params: { x: spec }, run: ({ x }) => JSON.stringify(x) });

describe("parameters", () => {
  const author = param.record({ name: "string", email: param.optional("string") });
  const options = param.options({
    dryRun: "bool",
    depth: param.optional(param.integer(1, 9), 3),
    mark: "string",
    author,
  });

  test.each([
    [["int", "string"], '"a"', "a"],
    [param.optional("int", 7), "", 7],
    [param.oneOf("left", "right"), '"left"', "left"],
    [param.integer(0), "9223372036854775807", Number.MAX_SAFE_INTEGER],
    [param.listOf("number"), "[1, 2.5]", [1, 2.5]],
    [param.kind(param.mapOf("int"), { read: (map) => [...map] }), "#{ a: 1 }", [["a", 1]]],
    [param.rest("int"), "1, 2, 3, 4", [1, 2, 3, 4]],
    [param.rest(["int", "string"]), '1, "a"', [1, "a"]],
    [param.rest("int"), "", []],
    [options, "", { depth: 3 }],
    [options, "#{ dry_run: true, depth: (), mark: ';' }", { dryRun: true, depth: 3, mark: ";" }],
    [options, '#{ author: #{ name: "A" } }', { depth: 3, author: { name: "A" } }],
  ])("%# takes its argument", (spec, args, expected) => {
    expect(JSON.parse(taking(spec).eval(`f(${args})`))).toEqual(expected);
  });

  test.each([
    [param.oneOf("left", "right"), '"up"', '`x` must be one of "left", "right", not "up"'],
    [param.integer(1), "0", "`x` must be an integer of 1 or more, not 0"],
    [param.listOf("string"), '["a", []]', "`x[1]` must be a string, not array"],
    [param.mapOf(["int", "bool"]), "#{ a: 1.5 }", "`x.a` must be an integer or true or false, not 1.5"],
    [param.rest(["int", "string"]), "1, true", "`x[1]` must be an integer or a string, not true"],
    [options, "#{ dryrun: true }", "unknown option `dryrun`; did you mean `dry_run`?"],
    [options, "#{ zzz: () }", "unknown option `zzz`; the options are dry_run, depth, mark, author"],
    [options, '#{ depth: "2" }', '`depth` must be an integer from 1 to 9, not "2"'],
    [options, "#{ author: #{} }", "`author.name` is missing"],
  ])("%# refuses its bad argument", (spec, args, message) => {
    const error = failure(() => taking(spec).eval(`f(${args})`));
    expect([error.kind, error.message, error.column]).toEqual(["Runtime", message, 1]);
  });

  test("a condition passes the call on to the next overload", () => {
    const empty = param.kind("arrayValue", { when: (array) => values.lengthOf(array) === 0 });
    const engine = taking("array").define("f", { params: { x: empty }, run: () => "none" });
    expect(engine.eval("[[], [1], []].map(|a| f(a))")).toEqual(["none", "[1]", "none"]);
  });

  test("all overloads read as one signature", () => {
    const engine = new Engine().define("f", {
      params: {
        x: ["string", param.listOf("int")],
        dim: param.optional(param.kind("value", { shownAs: "int" })),
        options: param.options({
          how: param.optional(param.kind(param.oneOf("a", "b"), { doc: "Which." }), "a"),
        }),
      },
      returns: ["int", "unit"],
      run: () => 1,
    });
    const signature = "f(x: string | [i64], dim?: i64, options?: map) -> i64 | ()";
    expect(engine.functions().map(({ declared }) => declared?.signature)).toEqual(Array(6).fill(signature));
    expect(failure(() => engine.eval("f(1)")).notes).toEqual([`there is ${signature}`]);
    expect(engine.functions()[0].declared?.params[2].options).toMatchObject([
      { name: "how", type: '"a" | "b"', choices: ["a", "b"], fallback: '"a"', doc: "Which." },
    ]);
  });
});

test("properties, indexers, operators and further names", () => {
  const engine = new Engine()
    .registerType(Counter)
    .define("count", { params: { c: Counter }, property: "also", run: ({ c }) => c.count })
    .define("count", {
      params: { c: Counter, count: "int" },
      property: "setter",
      run: ({ c, count }) => Object.assign(c, { count }),
    })
    .define("[]", { params: { c: Counter, at: "int" }, run: ({ c, at }) => c.count + at })
    .define("[]=", {
      params: { c: Counter, at: "int", to: "int" },
      run: ({ c, at, to }) => Object.assign(c, { count: to - at }),
    })
    .define(["*", "times"], { params: { c: Counter, by: "int" }, run: ({ c, by }) => c.count * by });
  const script = "c.count = 2; let a = [c.count, c.count(), c[1]]; c[1] = 5; a + [c * 2, c.times(3)]";
  expect(engine.eval(script, new Scope({ c: new Counter() }))).toEqual([2, 2, 3, 8, 12]);
});

test("a function that changes its receiver", () => {
  const engine = new Engine().define("twice", {
    params: { list: "array" },
    mutates: true,
    returns: "unit",
    run: ({ list }) => list.push(...list),
  });
  expect(engine.eval("let a = [1]; let b = a; a.twice(); [a, b]")).toEqual([[1, 1], [1]]);
  expect(kindOf(engine, "const A = [1]; A.twice()")).toBe("NonPureMethodCallOnConstant");
});

test("the latest of a definition and a registration wins, also once the name is in use", () => {
  const engine = new Engine().registerFn("f", ["int"], () => 1);
  engine.define("f", { params: { x: "int" }, run: () => 2 });
  expect(engine.eval("f(0)")).toBe(2);
  engine.define("f", { params: { x: "int" }, run: () => 3 });
  expect(engine.eval("f(0)")).toBe(3);
  expect(engine.registerFn("f", ["int"], () => 4).eval("f(0)")).toBe(4);
  expect(engine.functions()).toHaveLength(1);
});

describe("what a package's functions have in common", () => {
  function setUp() {
    const module = new Module();
    const stretches: string[] = [];
    const define = module.definer({
      around(work, ctx) {
        stretches.push(ctx.fnName);
        return work();
      },
      onError: (error, ctx) =>
        error instanceof ArgumentError
          ? new RhaiError("Arithmetic", `${ctx.fnName}: ${error.message}`)
          : error,
    });
    define("plain", { params: { n: param.integer(0) }, run: ({ n }) => n });
    define("later", { runAsync: () => Promise.reject(new ArgumentError("too late")) });
    define("both", {
      params: { f: "Fn" },
      waits: true,
      *steps({ f }) {
        return yield* f.steps(yield* waitFor(async () => 20));
      },
    });
    return { engine: new Engine().registerGlobalModule(module), stretches };
  }

  test("errors are replaced", async () => {
    const { engine } = setUp();
    expect(failure(() => engine.eval("plain(-1)")).kind).toBe("Arithmetic");
    const error = await rejection(engine.evalAsync("[1].map(|n| later())"));
    expect(error.message).toBe("later: too late");
  });

  test("each stretch between waits is surrounded, and `exit` passes", async () => {
    const { engine, stretches } = setUp();
    expect(await engine.evalAsync("both(|n| exit(n + 1)); 0")).toBe(21);
    expect(stretches).toEqual(["both", "both", "both"]);
  });
});

test.each([
  [{ params: { x: "integer" }, run() {} }, "`integer` is not a type"],
  [{ params: { a: param.optional("int"), b: "int" }, run() {} }, "`b` of `f` cannot follow an optional"],
  [{ params: {} }, "`f` needs one of `run`, `runAsync` and `steps`"],
])("a faulty definition is refused at once: %#", (definition, message) => {
  expect(() => new Module().define("f", definition)).toThrow(message);
});

test("a value that is cloned is copied only for a method that mutates it", () => {
  let copies = 0;
  const clone = (counter: Counter) => {
    copies++;
    return Object.assign(new Counter(), counter);
  };
  const engine = new Engine()
    .registerType(Counter, { clone })
    .define("read", { params: { c: Counter }, run: ({ c }) => c.count })
    .define("bump", { params: { c: Counter }, mutates: true, run: ({ c }) => ++c.count });
  const scope = new Scope({ a: new Counter() });
  expect([engine.eval("let b = a; b.read()", scope), copies]).toEqual([0, 0]);
  expect([engine.eval("b.bump(); [a.read(), b.read()]", scope), copies]).toEqual([[0, 1], 1]);
});
