import { runInNewContext } from "node:vm";
import { RhaiError, type Value, values } from "@rhaikit/engine";
import { expect, test } from "vitest";
import { type Random, SciPackage } from "../src/index.ts";
import { forRandom, oneOf, sciEngine } from "./support.ts";

const INTS = [
  "0",
  "1",
  "2",
  "3",
  "-1",
  "17",
  "4000000000",
  "9223372036854775807",
  "(-9223372036854775807 - 1)",
];
const FINITE = [
  "0.0",
  "-0.0",
  "0.5",
  "1.0",
  "-2.5",
  "1e308",
  "-1.7e308",
  "5e-324",
  "1e-300",
  "1e-17",
  "1e15",
];
const NUMBERS = [...INTS, ...FINITE, "nan", "inf", "-inf"];
const WORDS = ["omitnan", "upper", "spline", "pchip", "extrap", "linear", "same", "fro", "spearman", "m", ""];
const OTHERS = [
  ...WORDS.map((word) => `"${word}"`),
  "()",
  "true",
  "1..3",
  "'c'",
  "#{}",
  "#{tol: nan}",
  "#{max_iter: 0}",
];
const IRREGULAR = ["[]", "[[]]", "[[1], [2, 3]]", "[[[1, 2]], [[3, 4]]]", "[1, [2]]", "[[1], 2]", "HUGE"];
const TENSORS = [
  "tensor([])",
  "tensor([[]])",
  "tensor([2, nan, -1e308])",
  "tensor([3, 1, 2])",
  "tensor([[2, 1], [1, 3]])",
  "tensor(ones([2, 1, 3]))",
  "tensor([true, false, true])",
  "argsort(tensor([3, 1, 2]))",
  "complex([1, 0, 2], [0, 1, 2])",
];
const CALLBACKS = [
  "|x| x",
  "|x| nan",
  "|x| inf",
  "|x| ()",
  "|p| -p[0]",
  "|p| rand()",
  "|t, y| y",
  "|t, y| nan",
  "|p, x| p[0] * x",
];

/** Small in memory, but with 2^60 items. */
const PRELUDE = "let HUGE = [1]; for i in 0..60 { HUGE = [HUGE, HUGE]; }";

function argumentFor(random: Random, { name, type }, length: number): string {
  const items = oneOf(random, [
    INTS,
    FINITE,
    ["1", "2", "-3", "5"],
    NUMBERS,
    ["1", "4", "()", "nan"],
    [...NUMBERS, '"a"'],
  ]);
  const repeat = (make: () => string) => `[${Array.from({ length }, make)}]`;
  const list = () => repeat(() => oneOf(random, items));
  const array = () =>
    oneOf(random, [list, list, () => repeat(list), () => repeat(list), () => oneOf(random, IRREGULAR)])();
  if (type === "array") return array();
  if (type === "Tensor") return oneOf(random, TENSORS);
  if (type === "Complex") return `complex(${oneOf(random, NUMBERS)}, ${oneOf(random, NUMBERS)})`;
  if (type === "number") return oneOf(random, NUMBERS);
  if (type === "Fn") return oneOf(random, CALLBACKS);
  if (type.startsWith("range")) return oneOf(random, ["0..2", "-1..=9223372036854775807", "3..1"]);
  if (type === "map") return `#{re: ${array()}, im: ${array()}}`;
  if (type !== "any")
    return oneOf(random, { i64: INTS, bool: ["true", "false"], string: ['"spearman"', '""'] }[type]);
  if (name === "f") return oneOf(random, CALLBACKS);
  return random.below(5) === 0 ? array() : oneOf(random, random.below(4) === 0 ? OTHERS : NUMBERS);
}

function callOf(name: string, role: string, args: string[]): string {
  const [first, second, third] = args;
  if (role === "getter") return `${first}.${name};`;
  if (role === "indexGetter") return `${first}[${second}];`;
  if (role === "indexSetter") return `let x = ${first}; x[${second}] = ${third};`;
  if (/^\w/.test(name)) return `${name}(${args});`;
  return args.length === 1 ? `${name}${first};` : `(${first}) ${name} (${second});`;
}

test("no input hangs, or leaks a JavaScript exception", () => {
  const engine = sciEngine();
  const functions = new SciPackage().asSharedModule().functions();
  const failureOf = (script: string) => {
    try {
      return void engine.run(script);
    } catch (error) {
      return error;
    }
  };
  const callEach = (random: Random) => {
    for (const { name, role, params } of functions) {
      const length = 1 + random.below(4);
      const args = params.map((param) => argumentFor(random, param, length));
      const call = callOf(name, role, args);
      const error = failureOf(call.includes("HUGE") ? PRELUDE + call : call);
      if (error === undefined) continue;
      expect(error, call).toBeInstanceOf(RhaiError);
      expect(error.cause, call).toBeUndefined();
      // A callback's own errors pass through.
      if (!params.some(({ name, type }) => name === "f" || type === "Fn"))
        expect(["Arithmetic", "DataTooLarge", "MismatchDataType"], call).toContain(error.kind);
    }
  };
  // The test runner's own time-out cannot interrupt a loop.
  forRandom(6, (random) => runInNewContext("callEach(random)", { callEach, random }, { timeout: 120_000 }));
});

/** Writes over every packed float, as a script that owns the value may. */
function overwrite(value: Value): void {
  values.floatsOf(value)?.fill(-7);
  for (const item of values.itemsOf(value)) overwrite(item);
  for (const [, member] of values.entriesOf(value)) overwrite(member);
}

test("no function changes its arguments, or gives a result that shares their memory", () => {
  const engine = sciEngine().registerFn("overwrite", ["value"], overwrite);
  const functions = new SciPackage().asSharedModule().functions();
  let succeeded = 0;
  for (const array of ["plus(eye(20), 0.5)", "linspace(1, 20, 20)", "ones(1, 20)"]) {
    for (const { name, params } of functions.filter(
      ({ name, params }) =>
        /^\w/.test(name) &&
        params.some(({ type }) => type === "array") &&
        params.every(({ type }) => type !== "Tensor"),
    )) {
      const call = `${name}(${params.map(({ type }) => (type === "array" ? "a" : "1"))})`;
      const script = `let a = ${array}; try { overwrite(${call}); } catch { return (); } a == ${array}`;
      const isIntact = name === "shuffle" || name === "sample" ? undefined : engine.eval(script);
      expect(isIntact, call).not.toBe(false);
      succeeded += Number(isIntact === true);
    }
  }
  expect(succeeded).toBeGreaterThan(300);
});
