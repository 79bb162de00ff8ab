/** Every registered function, given large arguments of its declared types, ends soon after its budget does. */
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createEngine, IterPackage, RhaiError, raw, Scope } from "rhaikit";
import { afterAll, expect } from "vitest";
import { property } from "../packages/engine/test/properties/fuzzing.ts";
import { callOf } from "./support/calls.ts";

const LIMITS = { seconds: 0.02, memoryBytes: 200_000_000 };
/** Of this process's own processor time, which a busy machine hardly changes. A missed limit costs far more. */
const MOST_SECONDS = 3;

const padded = (count: number, filling: string) =>
  `let s = ""; s.pad(${count}, ${JSON.stringify(filling)}); s`;
const TABLE =
  "table(#{ a: (0..100000).iter().collect(), b: rand([100000]), c: (0..100000).iter().map(|n| `k${n % 3}`).collect() })";

const SAMPLES: Record<string, string[]> = {
  i64: ["1", "3", "3000", "100000", "2000000000", "9223372036854775807"],
  f64: ["0.5", "1e-9", "1e9", "1e300"],
  bool: ["true"],
  char: ["'a'"],
  string: [
    '"a"',
    '"c"',
    '"b"',
    padded(300_000, "a"),
    padded(300_000, "1,2 3\n"),
    padded(300_000, "[{<a>("),
    padded(9000, "a?"),
  ],
  array: [
    "rand([200000])",
    "rand(700, 700)",
    "linspace(0, 1, 3000)",
    "(0..200000).iter().collect()",
    "(0..50000).iter().map(|n| `k${n}`).collect()",
    "(0..50000).iter().map(|n| #{ a: n, b: [n] }).collect()",
    "let a = [1]; for i in 0..50 { a = [a, a]; } a",
  ],
  map: [
    "#{}",
    "let m = #{}; for i in 0..50000 { m[`k${i}`] = i; } m",
    "let m = #{}; for i in 0..50 { m = #{ a: m, b: m }; } m",
  ],
  blob: ["blob(2000000, 97)"],
  range: ["0..100000", "0..9223372036854775807"],
  "range=": ["0..=9223372036854775807"],
  Fn: ["|x| x", "|x| true", "|a, b| a", "|a, b| -1"],
  timestamp: ["timestamp()"],
  "()": ["()"],
  Table: [TABLE],
  Tensor: ["tensor(rand([200000]))", "tensor(rand(700, 700))"],
  Complex: ["complex(1e300, 1)"],
  Groups: [`${TABLE}.group_by("a")`],
  Stream: ['scan_csv("data.csv")'],
  Plot: ["plot_line(rand([200000]))"],
  Expr: ['col("a")', 'col("c")'],
  PathBuf: ['path("data.csv")'],
  DateTime: ['parse_date("2024-02-29")', 'parse_date("9999-01-01")'],
};

const folder = mkdtempSync(join(tmpdir(), "rhaikit-large-"));
afterAll(() => rmSync(folder, { recursive: true }));
writeFileSync(join(folder, "data.csv"), `a,b,c\n${"1,2.5,x\n".repeat(100_000)}`);

// Nothing may be run, fetched or written; the scratch folder may be read.
const silent = { write() {} };
const engine = await createEngine({ allow: { read: [folder] }, cwd: folder, stdout: silent, stderr: silent });
engine.registerGlobalModule(new IterPackage().asSharedModule());
// Compiled code would keep each sample apart from the budget that it is later used under.
const values = new Map<string, unknown>();
for (const script of Object.values(SAMPLES).flat()) {
  if (!script.startsWith("|")) values.set(script, raw(await engine.evalValueAsync(script)));
}
SAMPLES.Iterator = ["(0..9223372036854775807).iter()"];
SAMPLES.number = [...SAMPLES.i64, ...SAMPLES.f64];
SAMPLES.any = [...Object.values(SAMPLES).flat(), ...SAMPLES.array, ...SAMPLES.array];

const samplesOf = (type: string) => type.split(" | ").flatMap((one) => SAMPLES[one] ?? []);
/** These wait for a person, or leave work for the end of the run. */
const LEFT_OUT = /^(input|confirm|prompt|choose|password|read_stdin|stdin)/;
const functions = engine
  .functions({ standard: true })
  .filter(
    ({ name, params }) => !LEFT_OUT.test(name) && params.every(({ type }) => samplesOf(type).length > 0),
  );

property("no function outlasts its run's budget for long", 1, async (random) => {
  const faults: string[] = [];
  for (const info of functions) {
    const args = info.params.map(({ type }) => random.pick(samplesOf(type)));
    const scope = new Scope(Object.fromEntries(args.map((arg, index) => [`a${index}`, values.get(arg)])));
    const fresh = args.map((arg, index) => (values.has(arg) ? "" : `a${index} = ${arg}; `)).join("");
    const call = callOf(
      info,
      args.map((_, index) => `a${index}`),
    );
    const described = `${call} with ${args.map((arg) => arg.slice(0, 60)).join(" AND ")}`;
    if (process.env.RHAIKIT_TRACE) process.stderr.write(`${described}\n`);
    const before = process.cpuUsage();
    await engine.evalValueAsync(fresh + call, scope, { limits: LIMITS }).catch((error) => {
      if (!(error instanceof RhaiError)) faults.push(`${described}: ${error}`);
    });
    const seconds = process.cpuUsage(before).user / 1e6;
    if (seconds > MOST_SECONDS) faults.push(`${described}: ${seconds.toFixed(1)} s`);
  }
  expect(functions.length).toBeGreaterThan(1000);
  expect(faults).toEqual([]);
});
