import { readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { rhaikit, startRhaikit } from "../support/processes.ts";
import { scratch } from "../support/project.ts";
import { hasTmux, inTerminal } from "../support/terminal.ts";

const ENDLESS = "with recursive n(i) as (select 1 union all select 1 from n) select count(*) from n";

describe.each(["a.duckdb", "a.sqlite"])("%s", (file) => {
  const opened = `let db = sql_open("${file}");`;
  const endless = `${opened} db.write("t", [#{n: 1}]);
    db.transaction(|tx| { tx.execute("delete from t"); print("started"); tx.query("${ENDLESS}") })`;
  const rowsLeft = async (cwd: string) =>
    (await rhaikit(["eval", `${opened} db.query("select * from t").len`], { cwd })).stdout;

  test("a script that leaves its session open still ends, with its changes kept", async () => {
    const [cwd, temporary] = [scratch(), scratch()];
    const script = `${opened} db.execute("create temp table w as select 1 as n; create table t as select * from w");`;
    expect(await rhaikit(["eval", script], { cwd, env: { TMPDIR: temporary } })).toMatchObject({
      code: 0,
      stderr: "",
    });
    expect([await rowsLeft(cwd), readdirSync(temporary)]).toEqual(["1\n", []]);
  });

  test("--timeout ends a query", async () => {
    const { code, stderr } = await rhaikit(["eval", "--timeout=1.5", `${opened} db.query("${ENDLESS}")`], {
      cwd: scratch(),
    });
    expect([code, stderr]).toEqual([1, expect.stringContaining("longer than --timeout")]);
  });

  test.skipIf(process.platform === "win32")(
    "Ctrl-C ends a query, and its transaction leaves nothing",
    async () => {
      const cwd = scratch();
      const running = startRhaikit(["eval", endless], { cwd });
      await running.sees("started");
      running.child.kill("SIGINT");
      expect((await running.ended).code).toBe(130);
      expect(await rowsLeft(cwd)).toBe("1\n");
    },
  );
});

test.skipIf(!hasTmux)("a long query shows its progress on a terminal, until Ctrl-C", async () => {
  const terminal = inTerminal(["eval", 'sql("select max(md5(range::text)) from range(50000000000)")']);
  await terminal.shows(/query [1-9]\d* s/);
  terminal.press("C-c");
  await terminal.shows("exit 130");
});

/** Runs a script in a Node that finds none of the databases' libraries, and says on stderr which it was asked for. */
function withoutLibraries(script: string) {
  const cwd = scratch({
    "hide.cjs": `const Module = require("node:module");
      const find = Module._resolveFilename;
      Module._resolveFilename = function (name, ...rest) {
        if (!/^(?:@duckdb|@photostructure|pg$)/.test(name)) return find.call(this, name, ...rest);
        console.error("asked for " + name);
        throw Object.assign(new Error(name), { code: "MODULE_NOT_FOUND" });
      };`,
  });
  return rhaikit(["eval", script], { cwd, env: { NODE_OPTIONS: "--require ./hide.cjs" } });
}

test("a script with no SQL asks for none of its libraries", async () => {
  const script = 'let f = open_file("a.csv", "w"); f.write("n\\n1\\n"); f.close(); read_table("a.csv").len';
  expect(await withoutLibraries(script)).toEqual({ code: 0, stdout: "1\n", stderr: "" });
});

test.each([
  ['sql("select 1")', "npm install @duckdb/node-api"],
  ['sql_open("a.sqlite")', "npm install @photostructure/sqlite"],
])("without its library, %s says what to install", async (script, advice) => {
  expect(await withoutLibraries(script)).toMatchObject({ code: 1, stderr: expect.stringContaining(advice) });
});
