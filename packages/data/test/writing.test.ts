import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, lstatSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { PACKAGE_FOLDER, scriptArguments } from "./support/process.ts";
import { Workspace } from "./support/workspace.ts";

describe("CSV text", () => {
  test.each([
    ['[[2.0, ()], [1e21, #{k: "v"}]]', "", 'a,b\n2.0,\n1e21,"{""k"":""v""}"\n'],
    [
      "[[1.5, ()]]",
      'delimiter: ";", decimal: ",", missing: "NA", header: false, newline: "\\r\\n"',
      "1,5;NA\r\n",
    ],
    [
      '[["=1+1", -5], [" @x", 1], ["\\tx", 2], ["-5", 3], ["+a\\nb", 4]]',
      "spreadsheet: true",
      "\ufeffa,b\r\n'=1+1,-5\r\n' @x,1\r\n'\tx,2\r\n-5,3\r\n\"'+a\nb\",4\r\n",
    ],
  ])("%s with #{%s}", (rows, options, text) => {
    expect(new Workspace().eval(`to_csv(table(["a", "b"], ${rows}), #{${options}})`)).toBe(text);
  });

  test("a formula is written as it is, with one warning", () => {
    const space = new Workspace();
    expect(space.eval('to_csv(table(#{a: ["=1", "=2"]}))')).toBe("a\n=1\n=2\n");
    expect(space.warnings).toEqual([expect.stringContaining("`spreadsheet: true`")]);
  });
});

describe("appending", () => {
  test("follows the file's columns, delimiter and line ends", () => {
    const space = new Workspace().write("t.csv", "b;a\r\n1;2");
    space.eval('write_csv("t.csv", [#{a: 4, b: 3}], #{append: true})');
    expect(space.read("t.csv")).toBe("b;a\r\n1;2\r\n3;4\r\n");
  });

  test("refuses other columns", () => {
    const space = new Workspace().write("t.csv", "a,b\n1,2\n");
    expect(() => space.eval('write_csv("t.csv", [#{a: 1, c: 2}], #{append: true})')).toThrow(
      'columns are "a", "b"',
    );
    expect(space.read("t.csv")).toBe("a,b\n1,2\n");
  });

  test.each(["t.csv", "t.csv.gz", "t.jsonl", "t.jsonl.gz"])("makes %s, and then adds to it", (file) => {
    const script =
      'for n in 1..4 { write_table(file, [#{a: n, b: "x"}], #{append: true}); } read_table(file)["a"]';
    expect(new Workspace().eval(script, { file })).toEqual([1, 2, 3]);
  });
});

const LONG = `id,text\n${Array.from({ length: 30_000 }, (_, row) => `${row},plain text\n`).join("")}30000,水\n`;

describe("the old file stays whole", () => {
  test.each([
    ['write_csv("out", read_csv("in.csv"), #{encoding: "windows-1252"})', 'no character "水"'],
    ['write_csv("out", scan_csv("in.csv").filter(|row| row.id < 25000 || { throw "halfway" }))', "halfway"],
    ['write_toml("out", #{rows: read_csv("in.csv"), z: #{bad: ()}})', "TOML cannot hold"],
    ['let s = ""; s.pad(40000, "x"); write_xlsx("out", [#{a: s}])', "32767 characters"],
  ])("when %s fails", (script, message) => {
    const space = new Workspace().write("in.csv", LONG).write("out", "old");
    expect(() => space.eval(script)).toThrow(message);
    expect([space.read("out"), space.list()]).toEqual(["old", ["in.csv", "out"]]);
  });

  test("when the process is killed halfway", async () => {
    const space = new Workspace().write("in.csv", LONG).write("out", "old");
    const stall = 'if row.id == 25000 { print("halfway"); loop { sleep(1); } } true';
    const script = `write_csv("out", scan_csv("in.csv").filter(|row| { ${stall} }))`;
    const child = spawn(process.execPath, scriptArguments(script, space.folder), { cwd: PACKAGE_FOLDER });
    await once(child.stdout, "data");
    const written = space
      .list()
      .filter((name) => name.endsWith(".tmp"))
      .map((name) => statSync(space.path(name)).size);
    child.kill("SIGKILL");
    await once(child, "exit");
    expect(written[0]).toBeGreaterThan(100_000);
    expect(space.read("out")).toBe("old");
  });

  test("in a dry run", () => {
    const actions: string[] = [];
    const space = new Workspace({ dryRun: true, onDryRun: (action) => actions.push(action) }).write(
      "a.yaml",
      "n: 1\n",
    );
    space.eval('edit_yaml("a.yaml", "n", 2); write_json("b.json", 1); write_table("c.xlsx", [#{n: 1}])');
    expect([space.read("a.yaml"), space.list()]).toEqual(["n: 1\n", ["a.yaml"]]);
    expect(actions).toEqual(["write a.yaml", "write b.json", "write c.xlsx"]);
  });
});

test.skipIf(process.platform === "win32")("a write follows a link, and keeps the file's mode", () => {
  const space = new Workspace().write("real.csv", "old");
  chmodSync(space.path("real.csv"), 0o640);
  symlinkSync("real.csv", space.path("link.csv"));
  space.eval('write_csv("link.csv", [#{a: 1}])');
  expect(readFileSync(space.path("real.csv"), "utf8")).toBe("a\n1\n");
  expect(statSync(space.path("real.csv")).mode & 0o777).toBe(0o640);
  expect(lstatSync(space.path("link.csv")).isSymbolicLink()).toBe(true);
});

test("- is stdin and stdout", () => {
  const args = scriptArguments('write_jsonl("-", scan_csv("-"))', ".");
  const output = execFileSync(process.execPath, args, {
    cwd: PACKAGE_FOLDER,
    input: "b;a\n1,5;x\n",
    encoding: "utf8",
  });
  expect(output).toBe('{"b":1.5,"a":"x"}\n');
});
