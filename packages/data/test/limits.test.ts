import { truncateSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { property } from "./support/random.ts";
import { workbook } from "./support/workbook.ts";
import { Workspace } from "./support/workspace.ts";

const doubling = Array.from({ length: 40 }, (_, at) => `a${at + 1}: &a${at + 1} [*a${at}, *a${at}]`).join(
  "\n",
);

describe("the host's limits", () => {
  test.each([
    ["deep.json", "[".repeat(100_000), "256 levels"],
    ["deep.jsonl", `{}\n${'{"a":'.repeat(100_000)}`, "256 levels"],
    ["deep.yaml", "- ".repeat(100_000), "256 levels"],
    ["deep.toml", `a = ${"[".repeat(100_000)}`, "256 levels"],
    ["dotted.toml", `${"a.".repeat(1000)}a = 1`, "256 levels"],
    ["deep.xml", "<a>".repeat(100_000), "256 levels"],
    ["aliases.yaml", `a0: &a0 [x]\n${doubling}`, "limit of 1000000"],
    ["wide.csv", "a,".repeat(20_000), "limit of 16384"],
    ["cell.csv", `a,b\n1,${"x".repeat(17 * 2 ** 20)}`, "line 2: a cell is larger than the limit of 16 MB"],
  ])("refuse %s", (file, text, message) => {
    expect(() => new Workspace().write(file, text).eval(`read_table("${file}")`)).toThrow(message);
  });

  test.each([
    ["big.json", 257 * 2 ** 20, /limit of 256 MB/],
    ["big.csv", 2 ** 31 + 1, /limit of 2 GB.*scan_csv/],
  ])("refuse %s by its size", (file, bytes, message) => {
    const space = new Workspace().write(file, "");
    truncateSync(space.path(file), bytes);
    expect(() => space.eval(`read_table("${file}")`)).toThrow(message);
  });

  test("count what gzip inflates to, unless only some rows are held", () => {
    const space = new Workspace({ limits: { tableBytes: 100_000 } });
    space.write("t.csv.gz", gzipSync(`a,b\n${"1,2\n".repeat(30_000)}`));
    expect(() => space.eval('read_csv("t.csv.gz")')).toThrow("scan_csv");
    const script =
      '[read_csv("t.csv.gz", #{limit: 5}).len, scan_csv("t.csv.gz").group_by("a").count()[0].count]';
    expect(space.eval(script)).toEqual([5, 30_000]);
  });

  test.each([
    ["let v = []; for i in 0..300 { v = [v]; } to_yaml(v)", "256 levels"],
    ['let n = []; n.pad(1048576, 0); write_xlsx("t.xlsx", table(#{n: n}))', "1048576 rows"],
    ['let n = []; n.pad(30000, 0); let t = table(#{n: n}); t.join(t, "n")', "limit"],
    ['let n = []; for i in 0..20000 { n.push(i); } table(#{n: n}).pivot([], "n", "n")', "16384 columns"],
  ])("refuse %s", (script, message) => expect(() => new Workspace().eval(script)).toThrow(message));
});

describe("the engine's limits", () => {
  const withRows = () => new Workspace().write("t.csv", `a,b\n${"1,2\n".repeat(50_000)}`);

  test.each([
    ["setMaxArraySize", 'read_csv("t.csv")', "DataTooLarge"],
    ["setMaxStringSize", 'to_csv(read_csv("t.csv"))', "DataTooLarge"],
    ["setMaxOperations", 'scan_csv("t.csv").group_by("a").count()', "TooManyOperations"],
    ["setMaxOperations", "let v = [1]; for i in 0..60 { v = [v, v]; } to_json(v)", "TooManyOperations"],
  ])("%s stops %s", (setter, script, kind) => {
    const space = withRows();
    space.engine[setter](1000);
    expect(() => space.eval(`try { ${script} } catch {}`)).toThrow(expect.objectContaining({ kind }));
  });

  test("an abort signal stops a read that is under way", async () => {
    const space = withRows();
    const controller = new AbortController();
    space.engine.registerFn("abort", [], () => controller.abort());
    const script = 'abort(); read_csv("t.csv"); write_json("after.json", 1)';
    const reading = space.engine.evalAsync(script, undefined, { signal: controller.signal });
    await expect(reading).rejects.toMatchObject({ kind: "Terminated" });
    expect(space.list()).toEqual(["t.csv"]);
  });
});

describe("damage", () => {
  test("to a digit of a workbook is noticed", () => {
    const bytes = Buffer.from(
      workbook([
        [
          ["a", "b"],
          [12345, 2],
        ],
      ]),
    );
    bytes.write("92345", bytes.indexOf("12345"));
    expect(() => new Workspace().write("t.xlsx", bytes).eval('read_table("t.xlsx")')).toThrow("checksum");
  });

  for (const format of ["csv", "csv.gz", "json", "jsonl", "yaml", "toml", "xml", "xlsx", "parquet"]) {
    property(`to ${format} gives a table, or an error that names the file`, 20, (random, space) => {
      const file = `t.${format}`;
      space.eval('write_table(file, [#{a: 1, b: "x,é", c: 0.5}, #{a: 2, b: "2024-01-31", c: 1.5}])', {
        file,
      });
      const bytes = Buffer.from(space.host.files.read(file));
      for (const at of random.list(3, () => random.below(bytes.length))) bytes[at] = random.below(256);
      space.write(file, random.below(4) === 0 ? bytes.subarray(0, random.below(bytes.length)) : bytes);
      const script =
        "let outcome; try { read_table(file).to_string(); outcome = file; } catch (e) { outcome = e; } outcome";
      expect(space.eval(script, { file })).toMatch(new RegExp(`^${file}`));
    });
  }
});
