import { Engine, RhaiError, Scope } from "@rhaikit/engine";
import { describe, expect, test, vi } from "vitest";
import { property } from "../../engine/test/properties/fuzzing.ts";
import { FormattingEngine } from "../src/index.ts";

const engine = new FormattingEngine();
const render = (template: string, data?: unknown) => engine.format("data", data, template);
const failsWith = (kind: string) => expect.objectContaining({ kind });

test("a person is formatted", () => {
  const template = `
    SET_INDENT(".. ");
    ~ "Person:"; ~ NL;
    ~ IND ++ "Name: " ++ person.name ++ NL;
    ~ IND(2);
    ~ person.age > 18 then_emit("- Adult");`;
  expect(engine.format("person", { name: "Ada", age: 30 }, template)).toBe(
    "Person:\n.. Name: Ada\n.. .. - Adult",
  );
});

test.each([
  ["1 + 2 * 3", "7"],
  ["()", ""],
  ["[1, ['a', (), [true]], \"b\"]", "1atrueb"],
  ["[2.0, ' ', -0.0, ' ', 0.1 + 0.2, ' ', 1.0 / 0.0, ' ', 0.0 / 0.0]", "2 -0 0.30000000000000004 inf NaN"],
  [
    "[-1.5e21, ' ', 1.25e-7, ' ', 9223372036854775807]",
    "-1500000000000000000000 0.000000125 9223372036854775807",
  ],
  ['"a" ++ 1 + 1 ++ () ++ [2.0, 3]', "a223"],
  ['1 > 2 then_emit "yes" ++ 1 > 2 or_emit "no" ++ "!"', "no!"],
  ['true or_emit ("a" ++ "b") ++ false or_emit ("c" ++ "d") ++ true then_emit [1, 2.0]', "cd12"],
  ['"<" ++ "haystack" contains "st" then_emit "found" ++ ">"', "<found>"],
  [
    '[[1, 2] contains 2, [1] contains 1.0, #{ a: () } contains "a", "a" contains \'b\', [[1]] contains [1]]',
    "truefalsetruefalsetrue",
  ],
  ["[1, #{ a: [2.0], b: () }] equals [1, #{ b: (), a: [2.0] }]", "true"],
  [
    "[1 equals 1.0, \"a\" equals 'a', [1] equals [1, 1], #{ a: () } equals #{ b: () }, 1..2 equals 1..=2]",
    "false".repeat(5),
  ],
  ["[blob(2, 1) equals blob(2, 1), blob(2, 1) equals blob(2, 0), 1..2 equals 1..2]", "truefalsetrue"],
  ["[[1, 2] any 2, [1, 2] all 2, [2, 2] all 2, [1, 2] none 2, [1, 2] none 3]", "truefalsetruefalsetrue"],
  ['[[] any 1, [] all 1, [] none 1, ["len", "len"] all "len", [(), 1] any ()]', "falsetruetruetruetrue"],
  ["[any([false, true]), all([true, 1]), [false].none(), none([true, false])]", "truefalsetruefalse"],
  ["[[1, 2].all(|n| n > 0), [1, 2].any(|n| n > 2)]", "truefalse"],
  ['[1, 1, 2] require 1 + 1 to_be 1 then_emit "ok"', "ok"],
  [
    "[true or true and false, true xor true or true, true or true xor true, 1 < 2 and 2 == 2]",
    "truetruefalsetrue",
  ],
  ['("ab" contains "a") and ("ab" contains "c")', "false"],
  ["[true] contains false or true", "true"],
  ['([1, 2, 3] zip ["a", "b"]).to_debug()', '[[1, "a"], [2, "b"]]'],
  ["[1] zip [2] zip [3] equals [[[1, 2], 3]]", "true"],
  ['NL ++ NL(2) ++ NL(0) ++ IND ++ "|" ++ IND(1 + 1) ++ IND(-1) ++ IND.len', "\n\n\n    |        4"],
  ['[1, 2.0, "c"].join(", ") ++ [].join(\'-\')', "1, 2, c"],
  [
    '["a=b=c".splitn(2, "="), "a=b=c".rsplitn(2, \'=\'), "a".splitn(0, "=")].to_debug()',
    '[["a", "b=c"], ["c", "a=b"], []]',
  ],
  ['{ let s = " a\\n"; s.trim() ++ "|" ++ s }', "a| a\n"],
  ["[is_string(\"\"), 'a'.is_string(), ().is_some(), 0.is_some()]", "truefalsefalsetrue"],
  ['[().unwrap_or("none"), 2.0.unwrap_or(1) / 4, 3.unwrap()]', "none0.53"],
  ['#{ all: 1, zip: 2 }.zip ++ "abc".contains("b") ++ 1 in [1]', "2truetrue"],
])("~ %s", (expression, text) => {
  expect(render(`~ ${expression}`)).toBe(text);
});

test("only ~ emits, wherever it stands", () => {
  const template = `
    fn item(n) { ~ IND ++ n ++ data; }
    "dropped" ++ 1; true then_emit "dropped";
    SET_INDENT(">");
    for n in 1..3 { if n > 1 { ~ "," } item(n); }
    [3].for_each(|| ~ this);
    switch 1 { 1 => ~ "!", _ => () }
    "dropped"`;
  expect(render(template, "x")).toBe(">1x,>2x3!");
});

test("SET_INDENT has three forms, and each run starts afresh", () => {
  expect(render('SET_INDENT("-"); ~ IND; SET_INDENT(2); ~ IND; SET_INDENT("ab", 2); ~ IND(2);')).toBe(
    "-  abababab",
  );
  expect(() => render('~ "lost"; throw 1')).toThrow(RhaiError);
  expect(render("~ IND")).toBe("    ");
});

test("both sides of `and` and `or` are evaluated", () => {
  expect(render('fn seen(b) { ~ "."; b } seen(false) and seen(true); seen(true) or seen(true);')).toBe(
    "....",
  );
});

describe("errors", () => {
  test.each(["~ #{}", "~ [1, #{}]", '"a" ++ #{}'])("a map in %s is one, with its line", (template) => {
    expect(() => render(`\n${template}`)).toThrow(
      expect.objectContaining({ line: 2, message: expect.stringContaining("map") }),
    );
  });

  test("`require` gives both counts", () => {
    expect(() => render("[7, 7, 7] require 2 to_be 7")).toThrow(/\b2\b.*\b3\b/);
  });

  test.each([
    ["().unwrap()", "Runtime"],
    ['1 then_emit "a"', "FunctionNotFound"],
    ["data.a = 1", "AssignmentToConstant"],
    ['eval("1")', "Parsing"],
    ["~ NL(9007199254740991)", "DataTooLarge"],
  ])("%s fails with %s", (template, kind) => {
    expect(() => render(template, {})).toThrow(failsWith(kind));
  });

  test("the limit on strings also bounds the output, and the one on operations the flattening", () => {
    expect(() => new FormattingEngine().setMaxStringSize(100).format("x", 1, "loop { ~ x }")).toThrow(
      failsWith("DataTooLarge"),
    );
    const nested = "let a = []; for i in 0..50 { a = [a, a]; } ~ a";
    expect(() => new FormattingEngine().setMaxOperations(1000).format("x", 1, nested)).toThrow(
      failsWith("TooManyOperations"),
    );
  });
});

describe("the engine", () => {
  test("is an Engine, with its own depths, and takes the host's types and hooks", () => {
    class Money {}
    const own = new FormattingEngine()
      .registerType(Money, { toString: () => "$5" })
      .setStrictVariables(true)
      .onVar((name) => (name === "hooked" ? "!" : undefined));
    expect([own instanceof Engine, own.maxExprDepths]).toEqual([true, [128, 64]]);
    expect(
      own.formatWithScope(new Scope({ price: new Money(), hooked: "" }), "~ IND ++ price ++ hooked ++ NL"),
    ).toBe("    $5!\n");
  });

  test("print and debug are silent unless `debug` is set", () => {
    const log = vi.spyOn(console, "error").mockImplementation(() => {});
    for (const debug of [false, true])
      new FormattingEngine({ debug }).format("x", debug, "print(x); debug(`${x}`)");
    expect(log.mock.calls).toEqual([["true"], ['"true"']]);
    log.mockRestore();
  });

  test("takes a compiled template, or a file", async () => {
    const loading = new FormattingEngine().setFileLoader({ read: (path) => `~ "${path}" ++ x` });
    const ast = engine.compile("~ x");
    expect([1, 2].map((x) => loading.format("x", x, ast))).toEqual(["1", "2"]);
    expect([loading.formatFromFile("x", 1, "a"), await loading.formatFromFileAsync("x", 2, "b")]).toEqual([
      "a1",
      "b2",
    ]);
  });

  test("runs that nest or overlap keep their own output and indent", async () => {
    const own: FormattingEngine = new FormattingEngine()
      .registerFn("partial", (x) => own.format("x", x, "~ IND ++ x").toUpperCase())
      .registerAsyncFn("slow", (x) => new Promise((resolve) => setTimeout(resolve, 0, x)));
    const template = "SET_INDENT(x); ~ slow(1); ~ IND(slow(2)) ++ partial(x);";
    expect(await Promise.all(["a", "b"].map((x) => own.formatAsync("x", x, template)))).toEqual([
      "1aa    A",
      "1bb    B",
    ]);
  });

  test("data stays text", () => {
    expect(render("~ data", '`${1}`"; ~ 2')).toBe('`${1}`"; ~ 2');
  });

  test.each(engine.functions().map(({ name, example }) => [name, example ?? ""]))(
    "the example of %s holds",
    (_, example) => {
      expect(engine.toDebug(engine.evalValue(example))).toBe(example.split(" // => ")[1]);
    },
  );
});

const emitData = engine.compile("~ data");

property("a float is written with no exponent, and reads back the same", 500, (random) => {
  const [number] = new Float64Array(Uint32Array.of(random.uint32(), random.uint32() & 0xffefffff).buffer);
  const text = engine.format("data", number, emitData);
  expect(text).toMatch(/^-?\d+(\.\d*[1-9])?$/);
  expect(Number(text)).toBe(number);
});
