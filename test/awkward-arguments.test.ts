/** Every registered function, given awkward arguments of its declared types, returns or raises a Rhai error. */
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createEngine, IterPackage, RhaiError, Scope } from "rhaikit";
import { afterAll, expect } from "vitest";
import { property } from "../packages/engine/test/properties/fuzzing.ts";
import { callOf } from "./support/calls.ts";

const NAN = "0.0 / 0.0";
const INFINITY = "1.0 / 0.0";
const TABLE = `table(#{ a: [1, 2, (), 4], b: [0.5, ${NAN}, 1e308, -0.0], c: ["x", "", "x", "😀"] })`;

const SAMPLES: Record<string, string[]> = {
  i64: [
    "0",
    "1",
    "-1",
    "2",
    "3",
    "64",
    "1000",
    "2147483648",
    "9007199254740993",
    "9223372036854775807",
    "-9223372036854775807 - 1",
  ],
  f64: ["0.0", "-0.0", "0.5", "-1.5", "3.0", "5e-324", "1e18", "1.7e308", NAN, INFINITY, `-${INFINITY}`],
  bool: ["true", "false"],
  char: ["'a'", "' '", "'😀'", "'\\u0000'"],
  string: [
    '""',
    '"a"',
    '"b"',
    '"c"',
    '" "',
    '"a😀b\\n"',
    '"__proto__"',
    '"(a*)*["',
    '"{{"',
    '"%"',
    '"1,2\\n3"',
    '"data.csv"',
    '"\\u0000"',
  ],
  array: [
    "[]",
    "[[]]",
    "[1]",
    "[1, 2, 3]",
    "[0.0, 0.0, 0.0]",
    `[${NAN}, 1.0, ${INFINITY}]`,
    "[1.7e308, -1.7e308, 1.7e308]",
    "[9223372036854775807, 9223372036854775807]",
    "[[1, 2], [2, 4]]",
    "[[1, 2], [3]]",
    `[[${NAN}, 1.0], [${INFINITY}, 0.0]]`,
    '["a", "c"]',
    '[(), "a", 1, [2], #{}]',
    "[#{ a: 1 }, #{ b: [] }]",
  ],
  map: ["#{}", "#{ a: 1, b: [2] }", '#{ "__proto__": #{}, "": () }', "#{ a: [1, 2], b: [3] }"],
  blob: ["blob()", "blob(3, 255)", '"é,1".to_blob()'],
  range: ["0..0", "1..3", "3..1", "-5..5", "0..9223372036854775807"],
  "range=": ["0..=0", "2..=1", "(-9223372036854775807 - 1)..=9223372036854775807"],
  Fn: [
    "|| 1",
    "|x| x",
    "|x| true",
    `|x| ${NAN}`,
    "|x| throw x",
    "|a, b| a",
    "|a, b| -1",
    "|a, b| [b]",
    'Fn("abs")',
    'Fn("nothing")',
  ],
  timestamp: ["timestamp()"],
  "()": ["()"],
  Table: [TABLE, "table([])", `${TABLE}.head(0)`],
  Tensor: ["tensor([])", `tensor([1, ${NAN}, -2])`, "tensor([[1, 2], [2, 4]]) > 1", "complex([1, 2], 3)"],
  Complex: ["complex(0, 0)", `complex(1e308, ${NAN})`],
  Expr: ['col("a")', 'col("b")', 'col("c")', "lit(())", 'lit("2024-02-29").parse_date()'],
  Groups: [`${TABLE}.group_by("c")`],
  Stream: ['scan_csv("data.csv")'],
  Plot: ["plot_line([1, 2])"],
  Iterator: ["[1, 2].iter()", "(0..9223372036854775807).iter()"],
  PathBuf: ['path("data.csv")', 'path("")'],
  DateTime: ['parse_date("2024-02-29")'],
  Url: ['Url("https://example.com/a?b=c")'],
  TextReplacerBuilder: ["text_replacer_new()"],
  GitTree: ['new(".")'],
};
SAMPLES.number = [...SAMPLES.i64, ...SAMPLES.f64];
SAMPLES.any = Object.values(SAMPLES).flat();

/** These wait for a person or a clock, as they are meant to. */
const WAITING = new Set(["input", "sleep", "prompt", "confirm", "choose", "password"]);
/** What JavaScript says when our own code has met something that it did not expect. */
const BLUNDER =
  /Cannot (read|set|convert|mix|destructure)|is not (a function|iterable|defined)|Invalid (array|typed|count|time|code)|out of range|undefined/;

const folder = mkdtempSync(join(tmpdir(), "rhaikit-awkward-"));
afterAll(() => rmSync(folder, { recursive: true }));

// Nothing may be run, fetched or written; the scratch folder may be read.
const silent = { write() {} };
const engine = await createEngine({ allow: { read: [folder] }, cwd: folder, stdout: silent, stderr: silent });
engine.registerGlobalModule(new IterPackage().asSharedModule());
engine.setMaxOperations(50_000).setMaxArraySize(20_000).setMaxMapSize(20_000).setMaxStringSize(200_000);
writeFileSync(join(folder, "data.csv"), "a,b,c\n1,2.5,x\n");

const samplesOf = (type: string) => type.split(" | ").flatMap((one) => SAMPLES[one] ?? []);
const functions = engine
  .functions({ standard: true })
  .filter(({ name, params }) => !WAITING.has(name) && params.every(({ type }) => samplesOf(type).length > 0));

property("no function crashes or hangs on awkward arguments", 4, async (random) => {
  const faults: string[] = [];
  for (const info of functions) {
    const types = [...info.params, ...(info.rest ? random.list(2, () => info.rest) : [])];
    const args = types.map((param) => random.pick(samplesOf(param?.type ?? "any")));
    const definitions = args.map((arg, index) => `let a${index} = ${arg};`);
    const script = `${definitions.join(" ")} to_debug({ ${callOf(
      info,
      args.map((_, index) => `a${index}`),
    )} })`;
    if (process.env.RHAIKIT_TRACE) process.stderr.write(`${script}\n`);
    try {
      await engine.evalAsync(script, new Scope());
    } catch (error) {
      const isBlunder =
        error instanceof RhaiError &&
        ((error.kind === "Parsing" && !/json/.test(script)) || (error.cause && BLUNDER.test(error.message)));
      if (!(error instanceof RhaiError) || isBlunder) faults.push(`${script}\n  ${error}`);
    }
  }
  expect(faults).toEqual([]);
});
