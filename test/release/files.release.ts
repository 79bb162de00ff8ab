// The files that the last release wrote keep opening.
import { execFileSync } from "node:child_process";
import { chmodSync, existsSync, readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { isolatedEnvironment } from "../support/expectations.ts";
import { LAUNCHER, run } from "../support/processes.ts";
import { scratch, writeFiles } from "../support/project.ts";
import { inTerminal } from "../support/terminal.ts";
import { RELEASED_LAUNCHER } from "./released.ts";

async function evaluate(launcher: string, code: string, cwd: string): Promise<string> {
  const env = isolatedEnvironment(scratch());
  const result = await run(process.execPath, [launcher, "eval", code], { cwd, env });
  expect(result.code, result.stderr).toBe(0);
  return result.stdout;
}

const TABLE = String.raw`parse_csv(
  "id,price,paid,name,day,at\n" +
  "1,2.5,true,\"Zoë, \"\"Z\"\"\",2024-02-29,2024-02-29 18:30:00\n" +
  "-7,,false,\"two\nlines\",1999-12-31,\n" +
  ",1e-9,,東京,,2025-01-01 00:00:01\n"
)`;

test.for([
  ...["csv", "csv.gz", "tsv", "json", "jsonl", "yaml", "toml", "xml", "xlsx", "parquet"].map((type) => [
    type,
    "#{}",
  ]),
  ["csv", '#{ delimiter: ";", decimal: ",", spreadsheet: true }'],
  ["csv", '#{ encoding: "utf-16le", bom: true }'],
])("a table that it wrote as .%s with %s reads as it did", async ([type, options]) => {
  const cwd = scratch();
  await evaluate(RELEASED_LAUNCHER, `write_table("t.${type}", ${TABLE}, ${options})`, cwd);
  const read = `let t = read_table("t.${type}"); [t.columns, t.types, t.rows()]`;

  const now = await evaluate(LAUNCHER, read, cwd);

  expect(now).toContain('"name": "東京"');
  expect(now).toBe(await evaluate(RELEASED_LAUNCHER, read, cwd));
});

test("a reset that it made is undone", async () => {
  const cwd = scratch({ "app/edited.txt": "1\n", "app/staged.txt": "1\n", "app/deleted.txt": "1\n" });
  const app = join(cwd, "app");
  const git = (...args: string[]) => execFileSync("git", args, { cwd: app, encoding: "utf8" });
  await evaluate(RELEASED_LAUNCHER, 'git_init("app").commit("Start");', cwd);
  const work = { "edited.txt": "2\r\n", "staged.txt": "3\n", "new/tool.bin": Buffer.from([0, 255, 10]) };
  writeFiles(app, { "staged.txt": "2\n" });
  git("add", "staged.txt");
  writeFiles(app, work);
  chmodSync(join(app, "new", "tool.bin"), 0o755);
  rmSync(join(app, "deleted.txt"));
  const status = git("status", "--porcelain");
  await evaluate(RELEASED_LAUNCHER, 'new(".").get("app").reset();', cwd);
  expect(git("status", "--porcelain")).toBe("");

  await evaluate(LAUNCHER, 'new(".").get("app").undo_reset();', cwd);

  expect(git("status", "--porcelain")).toBe(status);
  expect(git("show", ":staged.txt")).toBe("2\n");
  for (const [name, content] of Object.entries(work))
    expect(readFileSync(join(app, name))).toEqual(Buffer.from(content));
  expect(statSync(join(app, "new", "tool.bin")).mode & 0o100).toBe(0o100);
  expect(existsSync(join(app, "deleted.txt"))).toBe(false);
});

test("the history of its REPL comes back", async () => {
  const cwd = scratch();
  const earlier = inTerminal(["repl"], { cwd, launcher: RELEASED_LAUNCHER });
  await earlier.shows("rhai>");
  earlier.type('"Zoë".len() * 14');
  earlier.press("Enter");
  await earlier.shows(/\n42\nrhai>$/);
  earlier.press("C-d");
  await earlier.shows("exit 0");

  const later = inTerminal(["repl"], { cwd });
  await later.shows("rhai>");
  later.press("Up", "Enter");
  await later.shows(/\n42\nrhai>$/);
});
