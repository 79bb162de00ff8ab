import { describe, expect, test } from "vitest";
import { Engine, type FnPtr, Scope } from "../../src/index.ts";
import { failure, kindOf, rejection, slowEngine } from "./helpers.ts";

describe("a custom operator", () => {
  const pairing = (symbol: string, precedence: number) =>
    new Engine().registerCustomOperator(symbol, precedence).registerFn(symbol, (a, b) => `(${a} ${b})`);

  test("binds on Rhai's scale, and groups to the left", () => {
    expect(pairing("with", 160).eval("1 + 2 * 3 with 4 + 5")).toBe("1(6 4)5");
  });

  test.each(["pair", "#", "|>", "<=>", "^^", "∘"])("can be %s", (symbol) => {
    expect(pairing(symbol, 100).eval(`1 ${symbol} 2 + 1 ${symbol} 4 <= 5`)).toBe("((1 3) true)");
  });

  test("its word still names functions and keys, but no variable", () => {
    const engine = new Engine().registerCustomOperator("plus", 150);
    expect(engine.eval("fn plus(a, b) { a + b } [1 plus 2, plus(3, 4), #{ plus: 5 }.plus]")).toEqual([
      3, 7, 5,
    ]);
    for (const script of ["let plus = 1;", "plus + 1", "|plus| 1", "for plus in 0..1 {}"])
      expect(kindOf(engine, script), script).toBe("Parsing");
    expect(kindOf(engine, "1 plus 2")).toBe("FunctionNotFound");
  });

  test("an active symbol is refused until it is disabled", () => {
    for (const symbol of ["+", "if", "in", "a b", "", "//", '"'])
      expect(() => new Engine().registerCustomOperator(symbol, 100), symbol).toThrow(RangeError);
    for (const symbol of ["&&", "in", "..", "??", "if", "**", "=>"]) {
      const engine = new Engine().disableSymbol(symbol).registerCustomOperator(symbol, 200);
      engine.registerFn(symbol, ["string", "string"], (a, b) => `(${a} ${b})`);
      expect(engine.eval(`"a" ${symbol} "b" ${symbol} "c"`), symbol).toBe("((a b) c)");
    }
  });

  test.each([0, 256, 1.5])("a precedence of %d is refused", (precedence) => {
    expect(() => new Engine().registerCustomOperator("op", precedence)).toThrow(RangeError);
  });
});

describe("custom syntax", () => {
  test("each input has its text, literal and position", () => {
    const markers = [
      "$ident$",
      "$symbol$",
      "$token$",
      "$bool$",
      "$int$",
      "$float$",
      "$string$",
      "=>",
      "$expr$",
    ];
    const engine = new Engine().registerCustomSyntax(["show", ...markers], (_, inputs) =>
      inputs.map(({ text, literal, position }) => [text, literal, position.column]),
    );
    expect(engine.eval('show name <= while true -7 1.5 "a b" => x + 1')).toEqual([
      ["name", undefined, 6],
      ["<=", "<=", 11],
      ["while", "while", 14],
      ["true", true, 20],
      ["-7", -7, 25],
      ["1.5", 1.5, 28],
      ["a b", "a b", 32],
      ["x + 1", undefined, 41],
    ]);
    expect(failure(() => engine.compile("show name <= while 1"))).toMatchObject({
      kind: "Parsing",
      column: 20,
    });
  });

  const repeating = (engine: Engine) =>
    engine.registerCustomSyntax(
      ["repeat", "$expr$", "times", "with_index", "$ident$", "$block$"],
      (ctx, [count, name, body]) => {
        const results = [];
        for (let index = 0; index < ctx.eval<number>(count); index++) {
          ctx.scope.set(name.text, index);
          results.push(ctx.eval(body));
        }
        return results;
      },
    );

  test("an input is evaluated any number of times, and sees the variables around it", () => {
    const engine = repeating(new Engine());
    expect(engine.eval("let k = 10; let r = repeat 1 + 2 times with_index i { k += i; k }; [r, k]")).toEqual([
      [10, 11, 13],
      13,
    ]);
    expect(engine.eval("fn f(n) { repeat n times with_index i { [n].map(|m| m + i)[0] } } f(2)")).toEqual([
      2, 3,
    ]);
    expect(engine.eval('repeat 0 times with_index i { throw "never" } 5')).toBe(5);
    expect(kindOf(engine, "repeat 1 times with_index i {} i")).toBe("VariableNotFound");
  });

  test("jumps and errors leave it", () => {
    const engine = repeating(new Engine().setMaxOperations(1000));
    expect(engine.eval("fn f() { repeat 5 times with_index i { if i == 2 { return i; } } -1 } f()")).toBe(2);
    expect(
      engine.eval("for n in 0..9 { repeat 2 times with_index i { if n == 3 { break n; } continue; } }"),
    ).toBe(3);
    expect(failure(() => engine.run("repeat 1 times with_index i {\n throw 7 }"))).toMatchObject({
      value: 7,
      line: 2,
    });
    expect(kindOf(engine, "repeat 1000000 times with_index i {}")).toBe("TooManyOperations");
  });

  test("with changesScope, its variables stay until the end of the block", () => {
    const engine = new Engine()
      .setStrictVariables(true)
      .registerCustomSyntax(
        ["var", "$ident$", "=", "$expr$"],
        (ctx, [name, value]) => void ctx.scope.push(name.text, ctx.eval(value)),
        {
          changesScope: true,
        },
      );
    const scope = new Scope();
    expect(engine.eval("let a = 1; { var a = 2; a += 1; } var b = a + 1; [a, b]", scope)).toEqual([1, 2]);
    expect(scope.get("b")).toBe(2);
  });

  test("$inner$ takes statements up to a brace, and $func$ a closure or a block", () => {
    const engine = new Engine()
      .registerCustomSyntax(["scoped", "{", "$ident$", ":", "$inner$"], (ctx, [name, body]) => [
        name.text,
        ctx.eval(body),
      ])
      .registerCustomSyntax(["deferred", "$func$"], (ctx, [body]) => ctx.eval(body));
    expect(engine.eval("scoped { label: let a = 1; a + 1 }")).toEqual(["label", 2]);
    const pointers = engine.eval<FnPtr[]>("let k = 5; [deferred |n| n + k, deferred { k }]");
    expect([pointers[0].call(1), pointers[1].call()]).toEqual([6, 5]);
  });

  test("ctx.this reads and writes `this`", () => {
    const engine = new Engine().registerCustomSyntax(["grow"], (ctx) => {
      ctx.this = (ctx.this as number) + 1;
    });
    expect(engine.eval("fn f() { grow; grow; } let n = 1; n.f(); n")).toBe(3);
  });

  test("an async handler evaluates with evalAsync, and a generator serves both kinds of run", async () => {
    const engine = slowEngine()
      .registerCustomSyntax(["twice", "$expr$"], async (ctx, [input]) => [
        await ctx.evalAsync(input),
        await ctx.evalAsync(input),
      ])
      .registerCustomSyntax(["once", "$expr$"], function* (ctx, [input]) {
        return yield* ctx.valueSteps(input);
      });
    expect(await engine.evalAsync("let n = 0; twice { n += slow(1); once slow(n) }")).toEqual([1, 2]);
    expect(await engine.evalAsync("fn f() { twice { return slow(3); }; 0 } f()")).toBe(3);
    expect([engine.eval("once 1"), kindOf(engine, "twice 1")]).toEqual([1, "System"]);
    const looping = engine.evalAsync("twice { loop {} }", undefined, { signal: AbortSignal.timeout(20) });
    expect((await rejection(looping)).kind).toBe("Terminated");
  });

  test("a plain handler works in an async run, until an input has to wait", async () => {
    const engine = repeating(slowEngine());
    expect(await engine.evalAsync("slow(repeat 2 times with_index i { i })")).toEqual([0, 1]);
    expect((await rejection(engine.evalAsync("repeat 2 times with_index i { slow(i) }"))).kind).toBe(
      "System",
    );
  });

  test("a bad declaration is refused", () => {
    for (const symbols of [["if", "$expr$"], ["$expr$"], ["go", "$nope$"]])
      expect(() => new Engine().registerCustomSyntax(symbols, () => 1), symbols.join()).toThrow(RangeError);
    expect(() => new Engine().registerCustomSyntax([], () => 1)).toThrow(TypeError);
    expect(
      new Engine()
        .disableSymbol("if")
        .registerCustomSyntax(["if", "$int$"], (_, [n]) => n.literal)
        .eval("if 4"),
    ).toBe(4);
  });
});

describe("a custom parser", () => {
  test("looks ahead, keeps state, and ends with undefined", () => {
    const engine = new Engine().registerCustomParser(
      "sum",
      (symbols, lookAhead, state) => {
        if (symbols.at(-1) === "$expr$") return lookAhead === "and" ? "and" : undefined;
        if (lookAhead === ";") throw new Error("`sum` needs a term");
        state.terms = ((state.terms as number) ?? 0) + 1;
        return "$expr$";
      },
      (ctx, inputs, state) => [
        inputs.reduce((total, input) => total + ctx.eval<number>(input), 0),
        state.terms,
      ],
    );
    expect(engine.eval("[sum 1, sum 1 and 2 * 3 and 4]")).toEqual([
      [1, 1],
      [11, 3],
    ]);
    expect(failure(() => engine.compile("\nsum;"))).toMatchObject({
      kind: "Parsing",
      message: "`sum` needs a term",
      line: 2,
    });
  });

  test("without look-ahead, $raw$ gives single characters", () => {
    const engine = new Engine().registerCustomParser(
      "sql",
      (symbols) => (symbols.at(-1) === "$" ? undefined : "$raw$"),
      (_, inputs) => inputs.map(({ text }) => text).join(""),
      { lookAhead: false },
    );
    expect(engine.eval("let q = sql select 'it\"s' // 😀$; q")).toBe(" select 'it\"s' // 😀$");
    expect(kindOf(engine, "sql no end")).toBe("Parsing");
  });
});
