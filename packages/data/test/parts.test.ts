import { mkdirSync } from "node:fs";
import { dirname } from "node:path";
import { describe, expect, test } from "vitest";
import { Workspace } from "./support/workspace.ts";

function folderOf(files: Record<string, string>, space = new Workspace()): Workspace {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(space.path(name)), { recursive: true });
    space.write(name, text);
  }
  return space;
}

describe("many files as one", () => {
  const PARTS = { "p/a-10.csv": "n\n3", "p/a-2.csv": "n\n1\n2", "p/_SUCCESS": "", "p/.a-2.csv.crc": "x" };
  const HIVE = { "h/y=2024/m=01/0.csv": "n\n1", "h/y=2025/m=a%2Fb/0.csv": "n\n2" };

  test.each([
    [PARTS, 'read_table("p")', '[["n"],[1],[2],[3]]'],
    [PARTS, 'read_csv("p/a-1*.csv", #{source_column: "f"})', '[["n","f"],[3,"p/a-10.csv"]]'],
    [PARTS, 'read_table("**/*.csv", #{limit: 2})', '[["n"],[1],[2]]'],
    [HIVE, 'read_table("h/")', '[["n","y","m"],[1,2024,"01"],[2,2025,"a/b"]]'],
    [HIVE, 'read_table("h", #{columns: ["y", "n"]})', '[["y","n"],[2024,1],[2025,2]]'],
    [{ "a[1].csv": "n\n1", "a1.csv": "n\n2" }, 'read_table("a[1].csv")', '[["n"],[1]]'],
    [{ "a (1).csv": "n\n1" }, 'read_table("* (1).csv")', '[["n"],[1]]'],
    [
      { "a.csv": "n\n1", "b.csv": "m\n2" },
      'read_table("*.csv")',
      '[["n","m"],[1,null],[null,2]]',
      /column "m"/,
    ],
    [
      { "a.csv": "n\n1", "b.csv": "n\n007" },
      'read_table("*.csv")',
      '[["n"],[1],["007"]]',
      /in b.csv; `types`/,
    ],
    [{ "a.csv": "n\n1", "b.csv": "" }, 'read_table("*.csv")', '[["n"],[1]]', /b.csv, which is empty/],
    [{ "p/a.csv": "n\n1", "p/README.md": "x" }, 'read_table("p")', '[["n"],[1]]', /skipped "p.README.md"/],
  ])("%#: %j with %s", (files, script, grid, warning = undefined) => {
    const space = folderOf(files);
    expect(space.grid(script)).toBe(grid);
    expect(space.warnings).toEqual(warning ? [expect.stringMatching(warning)] : []);
  });

  test.each([
    [{}, 'read_table("typo/*.csv")', "none matches"],
    [{ "p/a.csv": "n\n1", "p/b.json": "[]" }, 'read_table("p")', 'a glob such as "p/*.csv"'],
    [{ "a.csv": "n,m\n1,2", "b.csv": "n,m\n1,2\n3,4\n5,6,7" }, 'read_table("*.csv")', "b.csv, line 4"],
    [{ "a.csv": "n\n1" }, 'read_table("a.csv", #{source_column: "n"})', "has already"],
  ])("%j with %s is refused", (files, script, message) => {
    expect(() => folderOf(files).eval(script)).toThrow(message);
  });

  test("a glob reads only where the sandbox allows", () => {
    const space = folderOf(
      { "in/a.csv": "n\n1", "out/b.csv": "n\n2" },
      new Workspace({ allow: { read: ["in"] } }),
    );
    expect(space.eval('read_table("in/*.csv").len')).toBe(1);
    expect(() => space.eval('read_table("*/*.csv")')).toThrow("--allow-read");
  });
});

describe("date_format", () => {
  test.each([
    ["a.csv", "d;n\n010324;1\nNA;2", "%d%m%y", '["date", ["2024-03-01", ()]]'],
    ["a.csv", "d;n\n2024|061 09:00 +0100;1", "%Y|%j %H:%M %z", '["datetime", ["2024-03-01T08:00:00Z"]]'],
    ["a.json", '[{"d": 20240301}]', "%Y%m%d", '["date", ["2024-03-01"]]'],
    ["a.jsonl", '{"d": "03/01/24"}', "%m/%d/%y", '["date", ["2024-03-01"]]'],
  ])("%s: %j as %s", (file, text, format, result) => {
    const script = 'let t = read_table(file, #{date_format: #{d: format}}); [t.types.d, t["d"]]';
    expect(folderOf({ [file]: text }).debug(script, { file, format })).toBe(result);
  });

  test.each([
    ['#{d: "%d.%m.%Y"}', /line 3: in column "d", cannot parse "31.02.2024"/],
    ['#{e: "%Y"}', /unknown column "e"/],
    ['#{d: "%Q"}', /`date_format.d`: .*%Q/],
  ])("%s is refused", (formats, message) => {
    const script = `parse_csv("d,n\\n01.02.2024,1\\n31.02.2024,2", #{date_format: ${formats}})`;
    expect(() => new Workspace().eval(script)).toThrow(message);
  });
});
