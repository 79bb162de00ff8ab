import { describe, expect, test } from "vitest";
import { Engine, floats, JsDatePackage, Scope, shaped } from "../../src/index.ts";
import { failure, withX } from "./helpers.ts";

describe("numbers", () => {
  test("floats makes every number a float, at any depth", () => {
    const order = { price: 10, qty: 4, lines: [{ n: 1 }], id: 7n, name: "a" };
    expect(withX(order, "x.price / x.qty")).toBe(2);
    expect(withX(floats(order), "[x.price / x.qty, `${x.lines}`, type_of(x.id), x.name]")).toEqual([
      2.5,
      '[#{"n": 1.0}]',
      "i64",
      "a",
    ]);
  });

  const ORDER = { price: "float", qty: "int", note: "string?", lines: [{ weight: "float" }] } as const;

  test("a shape gives each its type", () => {
    const order = shaped({ price: 10, qty: 4, lines: [{ weight: 1, sku: 5 }] }, ORDER);
    expect(withX(order, "`${x}`")).toBe(
      '#{"lines": [#{"sku": 5, "weight": 1.0}], "note": (), "price": 10.0, "qty": 4}',
    );
  });

  test.each([
    [{ price: 1, qty: 1.5, lines: [] }, "value.qty must be int, not 1.5"],
    [{ price: "1", qty: 1, lines: [] }, "value.price must be float, not string"],
    [
      { price: 1, qty: 1, lines: [{ weight: null }] },
      "value.lines[0].weight must be float, not null or absent",
    ],
    [{ price: 1, qty: 1, lines: new Date() }, "value.lines must be an array, not Date"],
    [[], "value must be an object, not array"],
  ])("what does not fit a shape is refused: %j", (order, message) => {
    expect(() => shaped(order, ORDER)).toThrow(new TypeError(message));
  });

  test("so is a shape with an unknown type", () => {
    expect(() => shaped({ a: 1 }, { a: "integer" } as never)).toThrow(
      /value.a is "integer"; use one of int, float/,
    );
  });
});

describe("a Date", () => {
  const engine = new Engine().registerGlobalModule(new JsDatePackage().asSharedModule());
  const onDate = (script: string) => withX(new Date("2025-03-16T23:09:26Z"), script, engine);

  test.each([
    ["[x.year, x.month, x.day, x.hour, x.minute, x.second, x.weekday]", [2025, 3, 16, 23, 9, 26, 7]],
    ["[x < x + 1, x == x + 0, x != (), (x + 1.5) - x]", [true, true, true, 1.5]],
    ['[x > "2025-03-16", "2025-03-17T00:30+02:00" < x, x == "2025-03-16 23:09:26"]', [true, true, true]],
    [
      "[`${x}`, #{ at: x - 26 }.to_json()]",
      ["2025-03-16T23:09:26.000Z", '{"at":"2025-03-16T23:09:00.000Z"}'],
    ],
  ])("%s", (script, expected) => {
    expect(onDate(script)).toEqual(expected);
  });

  test.each(['x > "16/03/2025"', 'x > "2025-02-30"', "x > 5", "() < x"])("%s is an error", (script) => {
    expect(failure(() => onDate(script)).message).toMatch(/^a Date compares only with/);
  });

  test("that is invalid has no parts", () => {
    expect(failure(() => withX(new Date(Number.NaN), "x.year", engine)).message).toBe("the Date is invalid");
  });
});

describe("strict comparisons", () => {
  const engine = new Engine().setStrictComparisons(true);

  test.each([
    'x == "5"',
    '"5" == 5',
    "x != true",
    "() < x",
    'x >= "5"',
    "[x] == x",
    'for i in 0..2000 { let y = if i < 1999 { 1 } else { "a" }; y == x; }',
  ])("refuse %s", (script) => {
    expect(failure(() => withX(5, script, engine)).message).toMatch(/cannot compare/);
    expect(() => withX(5, script)).not.toThrow();
  });

  test("allow numbers, text and a test for ()", () => {
    expect(withX(5, `[x == 5.0, x == (), () != x, "a" == 'a']`, engine)).toEqual([true, false, true, true]);
  });
});

test("unitAsNull keeps a null on the way out", () => {
  const scope = new Scope({ x: { a: null, b: [null, 0, false] } });
  const options = { unitAsNull: true };
  const engine = new Engine();
  expect(JSON.stringify(engine.eval("x", scope, options))).toBe('{"a":null,"b":[null,0,false]}');
  expect(engine.eval("x", scope, { ...options, returns: "map" })).toEqual(scope.get("x", options));
  expect([engine.eval("()", scope, options), engine.eval("x.a", scope)]).toEqual([null, undefined]);
});

test("a nullable field is () for null, and keeps its type otherwise", () => {
  class User {
    score: number | null = null;
  }
  const engine = new Engine().buildType(User, (t) => t.field("score", "float", { nullable: true }));
  const user = new User();
  expect(withX(user, "let was = x.score; x.score = 2.0; [was, `${x.score}`]", engine)).toEqual([
    undefined,
    "2.0",
  ]);
  withX(user, "x.score = ();", engine);
  expect(user.score).toBeNull();
  expect(failure(() => withX(user, 'x.score = "a";', engine)).message).toMatch(/must be f64, not string/);
});

test.each(["balance() > 100", "true == balance()", "[1].contains(balance())"])(
  "%s names registerAsyncFn",
  (script) => {
    const engine = new Engine().registerFn("balance", [], async () => 5);
    expect(failure(() => engine.eval(script)).message).toMatch(
      /a Promise cannot be compared .*`registerAsyncFn`/,
    );
    expect(engine.eval("balance() != ()")).toBe(true);
  },
);
