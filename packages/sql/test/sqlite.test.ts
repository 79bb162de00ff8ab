/** Against Python's SQLite, as another program that has the same file. */
import { readFileSync, writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { pythonWith } from "../../data/test/support/python.ts";
import { Workspace } from "./support/workspace.ts";

const python = pythonWith("sqlite3");

function madeByPython(script: string, ending = "db.close()"): Workspace {
  const space = new Workspace();
  python?.(
    `import os, sqlite3\ndb = sqlite3.connect("app.data")\ndb.executescript(${JSON.stringify(script)})\n${ending}`,
    space.folder,
  );
  return space;
}

describe.skipIf(!python)("a file that another program has made", () => {
  const TABLE = `create table t (at timestamp, ok boolean, day date, any);
    insert into t values ('2024-03-01 08:30:15', 1, 'soon', 1), (null, 0, '2024-01-01', 'é');`;
  const ROWS = '[["é", (), "2024-01-01", false], [1, "2024-03-01T08:30:15", "soon", true]]';
  const READ = 'sql_open("app.data").query("select * from t order by ok").rows().map(|row| row.values())';

  test.each([
    ["with a journal", "", undefined],
    ["in UTF-16", "pragma encoding = 'UTF-16le';", undefined],
    ["with a log", "pragma journal_mode = wal;", undefined],
    ["with its rows still in the log", "pragma journal_mode = wal;", "os._exit(0)"],
  ])("%s is read", async (_, setting, ending) => {
    expect(await madeByPython(setting + TABLE, ending).debug(READ)).toBe(ROWS);
  });

  test("is read with nothing written beside it, where nothing may be", async () => {
    const space = madeByPython(`pragma journal_mode = wal; ${TABLE}`).under({
      allow: { read: ["app.data"] },
    });
    expect(await space.debug(READ)).toBe(ROWS);
    expect(Object.keys(space.snapshot())).toEqual(["app.data"]);
  });

  test("has our changes, triggers among them, when the script has ended", async () => {
    const space = madeByPython("create table log (n);");
    const text =
      "create trigger noting after insert on u begin insert into log values (case when new.n then 7 end); end; insert into u values (1)";
    await space.eval('let db = sql_open("app.data"); db.write("u", [#{n: 2}]); db.execute(text)', { text });
    const reading =
      'import sqlite3; print(sqlite3.connect("app.data").execute("select * from log").fetchall())';
    expect(python?.(reading, space.folder).trim()).toBe("[(7,)]");
  });

  test("gives a warning for text that is not UTF-8", async () => {
    const space = madeByPython("create table t (s); insert into t values (cast(x'4dfc' as text));");
    await space.eval('sql_open("app.data").query("select * from t")');
    expect(space.warnings).toEqual([expect.stringMatching(/column "s": .* may not be UTF-8/)]);
  });

  test("is refused when it is cut off", async () => {
    const space = madeByPython(TABLE);
    writeFileSync(space.path("app.data"), readFileSync(space.path("app.data")).subarray(0, 4096));
    await expect(space.eval(READ)).rejects.toThrow(/^app.data: .*malformed/);
  });
});

test.each(["attach 'other.db' as o", "attach 'oth' || 'er.db' as o", "vacuum into 'other.db'"])(
  "in a sandbox, %s is refused",
  async (text) => {
    const space = new Workspace().under({ allow: { read: ["in"], write: ["in"] } });
    const script = 'let db = sql_open("in/a.db"); db.execute("create table t (n); vacuum"); db.execute(text)';
    await expect(space.eval(script, { text: text.replace("'oth", `'${space.path("oth")}`) })).rejects.toThrow(
      "cannot open other files",
    );
    expect(Object.keys(space.snapshot())).toEqual(["in/a.db"]);
  },
);

test.each([
  ['sql_open("a.db").query("select ?")', "write $name"],
  ['sql_open("a.db").query("select :n", #{n: 1})', "write $name"],
  ['sql_open("a.db").write("t", [#{s: "a\\x00b"}])', "has a NUL"],
  ['sql_open("a.csv")', "a.csv is no DuckDB or SQLite database"],
  ['sql_open("typo")', "there is no database typo"],
  ['sql_open("mysql://ann:pw@127.0.0.1/d")', "mysql:// is not supported"],
])("%s is refused", async (script, message) => {
  await expect(new Workspace({ "a.csv": "n\n1\n" }).eval(script)).rejects.toThrow(message);
});
