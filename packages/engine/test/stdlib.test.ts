import { describe, expect, test } from "vitest";
import { Engine } from "../src/index.ts";
import { addBuiltIns } from "../src/stdlib/built-in.ts";
import { OPERATORS, PARTS } from "../src/stdlib/index.ts";
import { property } from "./properties/fuzzing.ts";
import { LEVELS, outcome } from "./properties/outcome.ts";

const DECLARATIONS = [...OPERATORS, ...Object.values(PARTS).flat()];

function quietEngine(): Engine {
  return new Engine().onPrint(() => {}).onDebug(() => {});
}

function kindOfFailure(engine: Engine, script: string): unknown {
  try {
    engine.run(script);
  } catch (error) {
    return (error as { kind?: string }).kind ?? error;
  }
  return "no failure";
}

describe("every declaration", () => {
  const cases = DECLARATIONS.map(({ names, definition }) => ({ ...definition, given: [names].flat() }));

  test.each(cases)("$given has a doc and an example that holds", ({ doc, example, given }) => {
    expect(doc).toMatch(/^[A-Z`].*\.$/);
    const [script, expected] = example.split(" // => ");
    const names = given.map((name) => name.replace(/]=?$/, ""));
    expect(names.some((name) => script.includes(name === "contains" ? " in " : name))).toBe(true);
    for (const level of LEVELS) {
      const engine = quietEngine().setOptimizationLevel(level);
      expect(engine.toDebug(engine.evalValue(script))).toBe(expected);
    }
  });

  test("has a signature of its own", () => {
    const signatures = DECLARATIONS.flatMap((declaration) => addBuiltIns([declaration]).natives()).map(
      ({ name, params }) => `${name} ${params.map(({ type }) => type)}`,
    );
    expect(signatures.filter((signature, index) => signatures.indexOf(signature) !== index)).toEqual([]);
  });
});

describe("edge cases", () => {
  test.each([
    ['"abcdef"[-3..-1]', '"de"'],
    ['"abcdef"[4..2]', '""'],
    ["let n = 1; n[0..65]", "BitFieldBounds"],
    ["let n = -1; n[0..64]", "-1"],
    ["range(0, 9, 0)", "Arithmetic"],
    ["sign(0.0 / 0.0)", "Arithmetic"],
    ["to_int(to_float(9223372036854775807))", "9223372036854775807"],
    ['parse_int("-9223372036854775808")', "-9223372036854775808"],
    ["[0.0 / 0.0, 1.0, 0.0, -0.0].order()", "[0.0, -0.0, 1.0, NaN]"],
    ["[1, 2.0].order()", "FunctionNotFound"],
    ['let a = [Fn("f"), Fn("f")]; a.dedup(); a.len', "2"],
    ['let a = ["x", "y"]; a.for_each(Fn("make_upper")); a', '["X", "Y"]'],
    [
      "let a = [1, 2, 3]; try { a.for_each(|| if this == 2 { throw 0 } else { this = 0 }); } catch {} a",
      "[0, 2, 3]",
    ],
    ["let a = [2, 1]; a[0].tag = 5; a.sort(); [a, a[1].tag]", "[[1, 2], 5]"],
    ['let b = "12".to_blob(); b.splice(0, 1, b); b', "[313232]"],
    ['parse_json(`{"a": 1, /* b */ "c": [2,], // d\n}`)', '#{"a": 1, "c": [2]}'],
    ['parse_json(`{"a": 1, "a": 2}`)', "Parsing"],
    ['parse_json(`{"a": 9223372036854775808}`)', '#{"a": 9.223372036854776e18}'],
  ])("%s gives %s", (script, expected) => {
    expect(LEVELS.map((level) => outcome(script, level))).toEqual(LEVELS.map(() => expected));
  });

  test("an error in JSON names its place in the JSON", () => {
    expect(() => new Engine().run('parse_json(`{\n  "a": 1\n  "b": 2}`)')).toThrow(
      /line 3, column 3: expected `,`/,
    );
  });
});

describe("under limits", () => {
  const doubled = "let a = [1]; for i in 0..60 { a = [a, a]; }";

  test.each([
    "let a = []; a.pad(1 << 40, 0)",
    "let s = \"\"; s.pad(1 << 40, 'x')",
    "blob(1 << 40)",
    "let s = \"\"; s.pad(900, 'x'); s.replace('x', s)",
    "let s = \"\"; s.pad(900, ','); s.split(',')",
    "let s = \"\"; s.pad(900, 'x'); s.to_chars()",
  ])("%s is refused", (script) => {
    expect(kindOfFailure(new Engine().setMaxStringSize(1000).setMaxArraySize(100), script)).toBe(
      "DataTooLarge",
    );
  });

  test.each(["print(a)", "a == a", "a in [a]", "#{ a: a }.to_json()"])(
    "%s stops for a value of 2^60 parts",
    (use) => {
      expect(kindOfFailure(quietEngine().setMaxOperations(10_000), `${doubled} ${use}`)).toBe(
        "TooManyOperations",
      );
    },
  );

  test("the string limit alone stops the printing of such a value", () => {
    expect(kindOfFailure(quietEngine().setMaxStringSize(1000), `${doubled} print(a)`)).toBe("DataTooLarge");
  });

  test.each(["print(a)", "a == a", "#{ a: a }.to_json()"])("%s overflows cleanly for a deep value", (use) => {
    expect(kindOfFailure(quietEngine(), `let a = []; for i in 0..200000 { a = [a]; } ${use}`)).toBe(
      "StackOverflow",
    );
  });

  test("deep JSON overflows cleanly", () => {
    expect(kindOfFailure(new Engine(), "let s = \"\"; s.pad(200000, '['); parse_json(s)")).toBe(
      "StackOverflow",
    );
  });

  test("the operation limit ends a long sleep", () => {
    expect(kindOfFailure(new Engine().setMaxOperations(5), "sleep(1000000)")).toBe("TooManyOperations");
  });
});

describe("in an async run", () => {
  test("callbacks may wait", async () => {
    const engine = new Engine().registerAsyncFn("later", ["any"], async (value) => value);
    const script = `
      let a = [];
      for n in 0..40 { a.push(n * 7 % 20); }
      a.sort(|x, y| later(y - x));
      a.dedup(|x, y| later(x == y));
      a.retain(|n| later(n < 4));
      a.for_each(|| this += later(1));
      [a.map(|n| later(n * 2)), a.reduce(|sum, n| later(sum + n), 0), a.find(|n| later(n < 3)), #{ k: 1 }.map(|k, n| later(k))]
    `;
    expect(await engine.evalAsync(script)).toEqual([[8, 6, 4, 2], 10, 2, { k: "k" }]);
  });

  test("sleep lets a signal in", async () => {
    const run = new Engine().evalAsync("sleep(1000000)", undefined, { signal: AbortSignal.timeout(10) });
    await expect(run).rejects.toMatchObject({ kind: "Terminated" });
  });
});

property("sorting with a comparer is stable", 60, (random) => {
  const pairs = random.list(120, () => random.below(12)).map((key, index) => [key, index]);
  const sorted = new Engine().eval(`${JSON.stringify(pairs)}.order_by(|a, b| a[0] - b[0])`);
  expect(sorted).toEqual(pairs.toSorted((a, b) => a[0] - b[0]));
});
