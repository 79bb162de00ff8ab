import { execFileSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { PACKAGE_FOLDER, scriptArguments } from "./support/process.ts";
import { Workspace } from "./support/workspace.ts";

const ROWS = 25_000;

function withLog(cell = (row: number) => `${row % 97}`): Workspace {
  const lines = Array.from(
    { length: ROWS },
    (_, row) => `${row},"host ${Math.floor(row / 3000)}",${cell(row)}`,
  );
  return new Workspace().write("log.csv", `id,host,ms\n${lines.join("\n")}\n`);
}

describe("a stream gives what a table gives for", () => {
  test.each([
    [
      '.filter(|row| row.id % 7 == 0).with_column("half", |row| row.ms / 2).select(["half", "id"])',
      ".collect()",
    ],
    [".filter(|row| row.id >= 15000).head(6000)", ".collect()"],
    [".head(0)", ".collect()"],
    [
      '.group_by("host").agg(#{ms: ["count", "sum", "mean", "min", "max", "std", "first", "last", "n_unique"]})',
      "",
    ],
    ['.filter(|row| row.id > 12000).group_by(["host", "ms"]).count()', ""],
    ['.filter(|row| false).group_by("host").count()', ""],
  ])("%s", (steps, end) => {
    const script = `write_jsonl("log.jsonl", scan_csv("log.csv"));
      let t = read_csv("log.csv")${steps};
      [scan_csv("log.csv")${steps}${end} == t, scan_jsonl("log.jsonl")${steps}${end} == t]`;
    expect(withLog().eval(script)).toEqual([true, true]);
  });
});

test("batches have the size asked for, across those that are read", () => {
  const script =
    'let seen = []; for t in scan_csv("log.csv").batches(12000) { seen.push([t[0].id, t.len]); } seen';
  expect(withLog().eval(script)).toEqual([
    [0, 12_000],
    [12_000, 12_000],
    [24_000, 1000],
  ]);
});

test("an integer column widens to float", () => {
  const space = withLog((row) => (row === 20_000 ? "0.5" : "1"));
  expect(space.debug('scan_csv("log.csv").group_by([]).agg(#{ms: ["sum", "max"]})[0].values()')).toBe(
    "[1.0, 24999.5]",
  );
});

test.each([
  ["a word", (row: number) => (row === 20_000 ? "slow" : "1")],
  ["a leading zero", (row: number) => (row === 20_000 ? "007" : "1")],
  ["a number after nothing but markers", (row: number) => (row < 20_000 ? "NA" : "1")],
])("%s late in a column is an error that `types` settles", (_, cell) => {
  const space = withLog(cell);
  expect(() => space.eval('scan_csv("log.csv").collect()')).toThrow(/line 20002: .*`types`/);
  expect(space.eval('scan_csv("log.csv", #{types: #{ms: "string"}}).collect().len')).toBe(ROWS);
});

test("a key that is new late in JSON Lines is an error that `columns` settles", () => {
  const space = new Workspace().write("log.jsonl", `${'{"a":1}\n'.repeat(10_000)}{"a":2,"b":3}\n`);
  expect(() => space.eval('scan_jsonl("log.jsonl").collect()')).toThrow(/line 10001: .*"b".*`columns`/);
  expect(space.eval('scan_jsonl("log.jsonl", #{columns: ["a", "b"]}).collect()[-1]')).toEqual({ a: 2, b: 3 });
});

test.each(['.group_by("host").agg(#{ms: "median"})', '.group_by("host").agg(#{ms: |cells| 1})'])(
  "%s asks for collect()",
  (steps) => expect(() => withLog().eval(`scan_csv("log.csv")${steps}`)).toThrow("collect()"),
);

test("a stream may be appended to its own file", () => {
  const script = 'write_csv("log.csv", scan_csv("log.csv"), #{append: true}); read_csv("log.csv").len';
  expect(withLog().eval(script)).toBe(2 * ROWS);
});

test("its closures may wait in an asynchronous run", async () => {
  const space = withLog();
  space.engine.registerAsyncFn("is_wanted", ["int"], async (id) => id === 2);
  const steps = 'scan_csv("log.csv").head(5).filter(|row| is_wanted(row.id))';
  expect(await space.engine.evalAsync(`${steps}.collect()["id"]`)).toEqual([2]);
  expect(
    await space.engine.evalAsync(`fn count(g) { g.count() } count(${steps}.group_by("id"))["id"]`),
  ).toEqual([2]);
});

test.skipIf(!existsSync("/proc/self/fd"))("the file is closed however its use ends", () => {
  const space = withLog();
  const before = readdirSync("/proc/self/fd").length;
  space.eval(`
    let s = scan_csv("log.csv");
    for row in s { break; }
    s.head(1).collect();
    read_csv("log.csv", #{limit: 1});
    try { s.filter(|row| throw "stop").collect(); } catch {}
    try { for t in s.batches(5) { throw "stop"; } } catch {}
    try { read_matrix("log.csv", #{missing: 0, header: false}); } catch {}`);
  expect(readdirSync("/proc/self/fd").length).toBe(before);
});

test("a file larger than the heap is refused as a table, and then streamed", () => {
  const line = (row: number) => `${row % 3},${`${row}`.padEnd(1000, "x")}\n`;
  const space = new Workspace().write(
    "big.csv",
    `k,text\n${Array.from({ length: 90_000 }, (_, row) => line(row)).join("")}`,
  );
  const script = `
    try { read_csv("big.csv"); } catch (error) { print(error); }
    let texts = scan_csv("big.csv").filter(col("k") < 3).with_column("text", col("text").to_upper());
    print(texts.group_by("k").agg(#{ count: col("k").count(), last: col("text").max() })["count"]);`;
  const args = ["--max-old-space-size=64", ...scriptArguments(script, space.folder)];
  const output = execFileSync(process.execPath, args, { cwd: PACKAGE_FOLDER, encoding: "utf8" });
  expect(output).toMatch(/more memory than Node's limit.*scan_csv.*\n\[30000, 30000, 30000\]\n$/);
});
