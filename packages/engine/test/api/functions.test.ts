import { describe, expect, test } from "vitest";
import { Engine, FnPtr, Range, RhaiError, Scope, Timestamp, values } from "../../src/index.ts";
import { failure, kindOf, Point, withX } from "./helpers.ts";

describe("types", () => {
  test.each([
    ["int", "1", 1, "1.0"],
    ["bigint", "1", 1n, "1.0"],
    ["bigint", "9223372036854775807", 2n ** 63n - 1n, '"1"'],
    ["float", "1.0", 1, "1"],
    ["number", "1", 1, "true"],
    ["number", "1.5", 1.5, '"1"'],
    ["bool", "true", true, "1"],
    ["string", '"😀"', "😀", "'a'"],
    ["char", "'a'", "a", '"a"'],
    ["array", "[1.0]", [1], "blob(1)"],
    ["map", "#{ a: 1 }", { a: 1 }, "[]"],
    ["blob", "blob(1, 7)", new Uint8Array([7]), "[7]"],
    ["range", "1..=2", new Range(1, 2, true), "[1, 2]"],
    ["timestamp", "timestamp()", expect.any(Timestamp), "1"],
    ["Fn", "|| 1", expect.any(FnPtr), '"abs"'],
    ["unit", "()", undefined, "false"],
  ] as const)("%s takes %s", (type, good, js, bad) => {
    const seen: unknown[] = [];
    const engine = new Engine().registerFn("f", [type], (arg) => void seen.push(arg));
    engine.run(`f(${good})`);
    expect(seen).toEqual([js]);
    expect(kindOf(engine, `f(${bad})`)).toBe("FunctionNotFound");
  });

  test("an int past 2^53 fails with Arithmetic", () => {
    const engine = new Engine().registerFn("f", ["int"], (n) => n);
    expect(kindOf(engine, "f(9007199254740993)")).toBe("Arithmetic");
  });

  test("a result that is not of the declared type is refused", () => {
    const engine = new Engine().registerFn("f", [], () => "a" as never, { returns: "int" });
    expect(failure(() => engine.eval("f() + 1"))).toMatchObject({ kind: "MismatchOutputType", column: 1 });
  });
});

describe("registerFn", () => {
  test("overloads by arity and type: exact beats any, left to right", () => {
    const engine = new Engine()
      .registerFn("f", ["int", "any"], () => "int any")
      .registerFn("f", ["any", "int"], () => "any int")
      .registerFn("f", ["any", "any"], () => "any any")
      .registerFn("f", [], () => "none");
    expect(engine.eval('[f(1, 1), f("a", 1), f("a", "b"), f()]')).toEqual([
      "int any",
      "any int",
      "any any",
      "none",
    ]);
  });

  test("a later int or float overload narrows a number one", () => {
    const engine = new Engine()
      .registerFn("f", ["number"], () => "number")
      .registerFn("f", ["int"], () => "int");
    expect(engine.eval("[f(1), f(1.0)]")).toEqual(["int", "number"]);
  });

  test("the same signature replaces, a standard one too", () => {
    const engine = new Engine()
      .registerFn("f", ["int"], () => 1)
      .registerFn("f", ["int"], () => 2)
      .registerFn("len", ["array"], () => -1);
    expect(engine.eval("[f(0), [1].len(), len([1])]")).toEqual([2, -1, -1]);
  });

  test("the short form takes fn.length values of any type", () => {
    const engine = new Engine().registerFn("pair", (a, b) => [b, a]);
    expect(engine.eval('pair(1, "a")')).toEqual(["a", 1]);
    expect(kindOf(engine, "pair(1)")).toBe("FunctionNotFound");
    expect(engine.registerFn("named", (ctx, n) => ctx.fnName + n, { context: true }).eval("named(1)")).toBe(
      "named1",
    );
  });

  test("it is a method too, on built-in types as well", () => {
    const engine = new Engine().registerFn("times", ["string", "int"], (text, n) => text.repeat(n));
    expect(engine.eval('[times("a", 2), "b".times(3)]')).toEqual(["aa", "bbb"]);
  });

  test("a callback is given its arguments and nothing else", () => {
    const engine = new Engine().registerFn("f", ["int"], function (this: unknown, ...args: unknown[]) {
      return [this === undefined, args.length];
    });
    expect(engine.eval("[f(1), f(2)]")).toEqual([
      [true, 1],
      [true, 1],
    ]);
  });

  test("an operator for a new pair works at once, and for a built-in pair without fast operators", () => {
    const engine = new Engine()
      .registerFn("*", ["string", "int"], (text, n) => text.repeat(n))
      .registerFn("-", ["string"], (text) => [...text].reverse().join(""))
      .registerFn("+", ["int", "int"], () => 0);
    expect(engine.eval('let s = "ab"; s *= 2; [-s, 1 + 2]')).toEqual(["baba", 3]);
    expect(engine.setFastOperators(false).eval("let a = 1; [1 + 2, a + a]")).toEqual([0, 0]);
  });
});

describe("options", () => {
  test("rest types any further arguments", () => {
    const engine = new Engine().registerFn(
      "sum",
      ["string"],
      (label, ...ns) => label + ns.reduce((a, b) => a + b, 0),
      { rest: "int" },
    );
    expect(engine.eval('[sum("="), sum("=", 1), "=".sum(1, 2, 3, 4)]')).toEqual(["=0", "=1", "=10"]);
    expect(kindOf(engine, 'sum("=", 1, "2")')).toBe("FunctionNotFound");
  });

  test("mutates writes the first argument back, and keeps its floats", () => {
    const engine = new Engine()
      .registerFn("append_one", ["array"], (list) => void list.push(1), { mutates: true })
      .registerFn("stamp", ["map"], (map) => void Object.assign(map, { seen: true }), { mutates: true })
      .registerFn("zero", ["blob"], (bytes) => void bytes.fill(0), { mutates: true })
      .registerFn("forget", ["array"], (list) => void list.push(1));
    const script = `
      let m = #{ list: [2.0, 0], f: 1.0 }; let copy = m; let b = blob(1, 5);
      m.list.append_one(); stamp(m); m.list.forget(); b.zero();
      [m, copy, b[0]]`;
    expect(engine.toDebug(engine.evalValue(script))).toBe(
      '[#{"f": 1.0, "list": [2.0, 0, 1], "seen": true}, #{"f": 1.0, "list": [2.0, 0]}, 0]',
    );
    expect(kindOf(engine, "const A = []; A.append_one()")).toBe("NonPureMethodCallOnConstant");
  });

  test("mutates gives a scalar the function's result, or what setReceiver says", () => {
    const engine = new Engine()
      .registerFn("double", ["number"], (n) => n * 2, { mutates: true })
      .registerFn("reset", ["any"], (ctx) => ctx.setReceiver("fresh"), { mutates: true, context: true });
    const value = engine.evalValue(
      "let n = 2; let f = 1.5; let r = 0; n.double(); double(f); r.reset(); [n, f, r]",
    );
    expect(engine.toDebug(value)).toBe('[4, 3.0, "fresh"]');
  });

  test("borrows spares the caller a copy at its next write, unless the argument is returned", () => {
    const lists = new Set<unknown>();
    const engine = new Engine()
      .registerFn("look", ["arrayValue"], (list) => void lists.add(list), { borrows: true })
      .registerFn("same", ["arrayValue"], (list) => list, { borrows: true, returns: "value" });
    engine.run('let a = ["x"]; for i in 0..5 { a[0] = i; look(a); a.look(); }');
    expect(lists.size).toBe(1);
    expect(engine.eval("let a = [1]; let b = same(a); a[0] = 2; [a, b]")).toEqual([[2], [1]]);
  });

  test("only a function that is not volatile is folded", () => {
    const calls = { pure: 0, volatile: 0 };
    const engine = new Engine()
      .setOptimizationLevel("full")
      .registerFn("pure", ["int"], (n) => n + ++calls.pure, { volatile: false })
      .registerFn("volatile", ["int"], (n) => n + ++calls.volatile);
    const ast = engine.compile("[pure(0), volatile(0)]");
    expect(calls).toEqual({ pure: 1, volatile: 0 });
    expect([engine.evalAst(ast), engine.evalAst(ast)]).toEqual([
      [1, 1],
      [1, 2],
    ]);
  });

  test("paramNames and doc describe it", () => {
    const engine = new Engine().registerFn("area", ["float", "float"], (w, h) => w * h, {
      returns: "float",
      paramNames: ["w", "h"],
      doc: "Of a rectangle.",
    });
    expect(engine.functions()).toMatchObject([{ name: "area", doc: "Of a rectangle.", returns: "f64" }]);
    expect(failure(() => engine.eval("area(1)")).notes.join()).toContain("area(w: f64, h: f64) -> f64");
  });
});

describe("the context", () => {
  test("tells of the call", () => {
    const engine: Engine = new Engine()
      .setDefaultTag("default")
      .registerFn(
        "where",
        ["int"],
        ({ fnName, source, position, callLevel, tag, signal, engine: own }, n) => [
          { fnName, source, position, callLevel, tag, signal, n },
          own === engine,
        ],
        { context: true },
      );
    expect(engine.eval("fn f() {\n  where(7) } f()", undefined, { source: "s" })).toEqual([
      { fnName: "where", source: "s", position: { line: 2, column: 3 }, callLevel: 1, tag: "default", n: 7 },
      true,
    ]);
  });

  test("callFn reaches a script's functions, and callNativeFn never does", () => {
    const engine = new Engine().registerFn(
      "both",
      [],
      (ctx) => [
        ctx.callFn("abs", [-1]),
        ctx.callNativeFn("abs", [-1]),
        ctx.callFn("max", 1, 2),
        ctx.callNativeFn("+", [1, 2]),
      ],
      { context: true },
    );
    expect(engine.eval('fn abs(n) { "script" } both()')).toEqual(["script", 1, 2, 3]);
  });

  test("a raw function gets Values, and can replace its receiver", () => {
    const engine = new Engine()
      .registerRawFn("same", ["any"], (_, [value]) => value)
      .registerRawFn("wrap", ["any", "any"], (ctx, args) => {
        ctx.setReceiver(values.array([...args]));
        return ctx.engine.toValue(args.length);
      });
    const value = engine.evalValue(
      "const K = [2.0, 'a']; let x = 1.0; let n = x.wrap('b'); [K.same(), x, n]",
    );
    expect(engine.toDebug(value)).toBe("[[2.0, a], [1.0, b], 2]");
    expect(kindOf(engine, "const K = 1; K.wrap(2)")).toBe("NonPureMethodCallOnConstant");
  });

  test("a Value that a raw function keeps is not changed afterwards", () => {
    const kept: unknown[] = [];
    const engine = new Engine().registerRawFn("keep", ["array"], (_, [list]) => void kept.push(list));
    engine.run("let a = [1]; keep(a); a.push(2); a.keep(); a[0] = 0;");
    expect(kept.map((value) => engine.fromValue(value as never))).toEqual([[1], [1, 2]]);
  });
});

describe("an exception in the host's code", () => {
  const cause = new SyntaxError("broken");
  const fail = (): never => {
    throw cause;
  };
  const engine = new Engine()
    .registerFn("f", [], fail)
    .registerGetSet(Point, "x", "int", fail, fail)
    .registerIndexerGetSet(Point, "int", "int", fail, fail)
    .registerType(Point, { toString: fail, equals: fail })
    .registerIterator(Point, function* () {
      yield 1;
      fail();
    });
  const scope = () => new Scope({ p: new Point(), g: fail });

  test.each([
    "f()",
    "g.call()",
    "p.x",
    "p.x = 1",
    "p[0]",
    "p[0] = 1",
    "for n in p {}",
    "`${p}`",
    "[p] == [p]",
  ])("in %s is a catchable Runtime error", (script) => {
    const error = failure(() => engine.run(`\n${script}`, scope()));
    expect(error).toMatchObject({ kind: "Runtime", message: "broken", line: 2 });
    expect(error.cause).toBe(cause);
    expect(engine.eval(`let seen; try { ${script}; } catch (e) { seen = e; } seen`, scope())).toBe("broken");
  });

  test("RhaiError.runtime throws any value", () => {
    const throwing = new Engine().registerFn("f", ["any"], (value) => {
      throw RhaiError.runtime(value);
    });
    const script =
      "fn g(v) { try { f(v); } catch (e) { return e; } } [g(#{ code: 4 }), g(7), g([1]), g(false), g(())]";
    expect(throwing.eval(script)).toEqual([{ code: 4 }, 7, [1], false, undefined]);
    expect(failure(() => throwing.eval("f(#{ code: 4 })")).value).toEqual({ code: 4 });
  });

  test("a result that cannot cross is the script's error too", () => {
    const engine = new Engine().registerFn("f", [], () => [Symbol()]);
    expect(failure(() => engine.eval("f()")).cause).toBeInstanceOf(TypeError);
  });
});

describe("FnPtr", () => {
  const engine = new Engine();

  test("has a name, and knows whether it is anonymous", () => {
    const [named, closure] = engine.eval<FnPtr[]>('fn f() {} [Fn("f"), || 1]');
    expect([named.name, named.isAnonymous, closure.isAnonymous]).toEqual(["f", false, true]);
  });

  test("keeps its functions and captured variables after the run", () => {
    const counter = engine.eval<FnPtr>("private fn step() { 10 } let n = 0; |by| { n += by * step(); n }");
    expect([counter.call(1), counter.call(2)]).toEqual([10, 30]);
    expect(new Engine().eval("f.call(3)", new Scope({ f: counter }))).toBe(60);
    expect(failure(() => counter.call()).kind).toBe("FunctionNotFound");
  });

  test("callAsync, callMethod, curry and toFunction", async () => {
    const [add, grow] = engine.eval<FnPtr[]>("fn add(a, b) { a + b } [add, |n| { this += n; this * 2 }]");
    const box = { value: 1 };
    expect([grow.callMethod(box, 2), box.value]).toEqual([6, 3]);
    expect([add.curry("a").call("b"), add.curry(1, 2).call(), await add.callAsync(1, 1)]).toEqual([
      "ab",
      3,
      2,
    ]);
    expect([1, 2].map((n) => add.toFunction<[number, number], number>()(n, 10))).toEqual([11, 12]);
  });

  test("FnPtr.from names a function of the host's", () => {
    const pointer = FnPtr.from("minus", (a: number, b: number) => a - b);
    expect([pointer.name, pointer.isAnonymous, pointer.call(3, 1), pointer.curry(5).call(1)]).toEqual([
      "minus",
      false,
      2,
      4,
    ]);
    expect(withX(pointer, "[x.name, x.call(3, 1), x.curry(5).call(1)]")).toEqual(["minus", 2, 4]);
  });

  test("a function that is given one calls it during the run, and its errors pass through", () => {
    const twice = new Engine().registerFn("twice", ["Fn", "any"], (f, x) => f.call(f.call(x)));
    expect(twice.eval("let calls = 0; [twice(|n| { calls += 1; n * 3 }, 1), calls]")).toEqual([9, 2]);
    expect(twice.eval("try { twice(|n| throw #{ n: n }, 1) } catch (e) { return e.n; }")).toBe(1);
    expect(twice.eval("twice(|n| exit(42), 1); 0")).toBe(42);
  });

  test("limits apply to each call", () => {
    const spin = new Engine().setMaxOperations(500).eval<FnPtr>("|n| { for i in 0..n {} n }");
    for (let round = 0; round < 20; round++) expect(spin.call(100)).toBe(100);
    expect(failure(() => spin.call(1000)).kind).toBe("TooManyOperations");
  });

  test("calls made during a run count against that run", () => {
    const limited = new Engine().setMaxOperations(500).registerFn("repeat", ["Fn"], (f) => {
      for (let round = 0; round < 1000; round++) f.call();
    });
    expect(kindOf(limited, "repeat(|| 1)")).toBe("TooManyOperations");
  });
});
