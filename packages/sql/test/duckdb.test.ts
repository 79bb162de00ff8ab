import { symlinkSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { Workspace } from "./support/workspace.ts";

const FILES = {
  "in/a.csv": "n\n1\n2\n",
  "in/b.csv": "n\n3\n",
  "private/key.csv": "n\n42\n",
  "out/old.csv": "n\n7\n",
};

const query = (space: Workspace, text: string, inputs = {}) =>
  space.debug("sql(text, inputs).rows().map(|row| row.values())", { text, inputs });

test.each([
  ["select sum(n) from 'in/*.csv'", "[[6]]"],
  [`select count(*) from 'in/a.csv' a, "in/b.csv" join read_csv(['in/a.csv', $file]) c on true`, "[[6]]"],
  ["select count(*) from read_csv('in/' || 'a.csv')", "[[2]]"],
  [
    "select 'a.csv' is distinct from 'a.csv' a, trim('a' from 'a.csv') b, 'b.csv' c",
    '[[false, ".csv", "b.csv"]]',
  ],
  ["select k from rows", "[[7]]"],
  ["select $rows[1].k", "[[7]]"],
  ["select 1 a, 2 a", "[[1, 2]]"],
  ["pivot (select 'x' k, 1 v) on k using sum(v)", "[[1]]"],
  [
    "select 1.5::decimal(4,1) a, interval 3 day b, time '10:11:12' c, 'infinity'::date d",
    '[[1.5, "P3D", "10:11:12", "infinity"]]',
  ],
  [
    "select '2024-01-01 00:00:00.123456789'::timestamp_ns a, timestamptz '0001-01-01 01:00:00+01' b",
    '[["2024-01-01T00:00:00.123456789", "0001-01-01T00:00:00Z"]]',
  ],
  [
    "select map {1: [true]} a, {'d': date '2024-02-29'} b, '[1.0]'::json c, 255::utinyint d",
    '[[#{"1": [true]}, #{"d": "2024-02-29"}, [1.0], 255]]',
  ],
  ["select n from 'in/a.csv' where n in $ids and repeat('x', $two) = 'xx'", "[[2]]"],
])("%s", async (text, rows) => {
  const space = new Workspace(FILES);
  expect(await query(space, text, { file: "in/b.csv", ids: [2, 9], two: 2, rows: [{ k: 7 }] })).toBe(rows);
  expect(space.warnings).toEqual([]);
});

test.each([
  ["select 1;\nselect nope", /^sql: Binder Error.*"nope".*LINE 2/s],
  ["select if(range = 400000, error('late'), range) from range(500000)", /late/],
  ["install httpfs from './repository'", /never downloaded/],
  ["set autoinstall_known_extensions = true", /never downloaded/],
  ["from read_xlsx('a.xlsx')", /extension excel, and extensions are never downloaded/],
  ["selec 1", /^sql: Parser Error.*"selec"/],
  ["select $1", /write \$name/],
  ["-- nothing", /no statement/],
])("%j is refused", async (text, message) => {
  await expect(query(new Workspace(), text)).rejects.toThrow(message);
});

test("many rows of short and long strings, with gaps, come back in order", async () => {
  const text =
    "select if(range % 7 = 0, null, repeat('é', range % 9) || range % 20000) s, range n from range(70000)";
  const script = `let t = sql(text); [t.len, t[69999], sql("from t", #{t: t}) == t, sql(\`from t except \${text}\`, #{t: t}).len]`;
  expect(await new Workspace().eval(script, { text })).toEqual([
    70_000,
    { n: 69_999, s: "éééééé9999" },
    true,
    0,
  ]);
});

test("nested Parquet that we write is lists, structs and JSON to DuckDB", async () => {
  const script = `write_parquet("t.parquet", [#{l: [1], s: #{x: "a"}, j: 1}, #{l: [], s: (), j: "x"}]);
    sql("describe from 't.parquet'")["column_type"]`;
  expect(await new Workspace().eval(script)).toEqual(["JSON", "BIGINT[]", "STRUCT(x VARCHAR)"]);
});

test("a fraction is not rounded into a column of integers", async () => {
  const script =
    'let db = sql_open(":memory:"); db.write("t", [#{n: 1}]); db.write("t", [#{n: 1.5}], #{if_exists: "append"})';
  await expect(new Workspace().eval(script)).rejects.toThrow("1.5 would be rounded");
});

test("two connections to one file see each other's changes", async () => {
  const script = `let a = sql_open("x.duckdb"); let b = sql_open("./x.duckdb");
    a.write("t", [#{n: 1}]); b.execute("insert into t values (2)"); a.close(); b.query("from t").len`;
  expect(await new Workspace().eval(script)).toBe(2);
});

test("a dry run writes no file", async () => {
  const space = new Workspace(FILES).under({ dryRun: true });
  await space.eval(
    `sql("copy (from 'in/a.csv') to 'out/a.parquet'; export database 'dump'"); sql_open("new.duckdb").write("t", [#{n: 1}])`,
  );
  expect(space.skipped).toHaveLength(4);
  expect(space.snapshot()).toEqual(FILES);
});

describe("in a sandbox", () => {
  const sandbox = () => new Workspace(FILES).under({ allow: { read: ["in"], write: ["out"] } });

  test("a query reads and writes where it may", async () => {
    const space = sandbox();
    await query(space, "set TimeZone = 'Asia/Tokyo'; copy (select sum(n) n from 'in/*.csv') to $to", {
      to: "out/sum.csv",
    });
    await query(space, "copy (select n, 1 m from 'in/b.csv') to 'out/parts' (format csv, partition_by n)");
    expect(space.snapshot()).toEqual({
      ...FILES,
      "out/sum.csv": "n\n6\n",
      "out/parts/n=3/data_0.csv": "m\n1\n",
    });
  });

  test.each([
    ["from 'private/key.csv'", "--allow-read="],
    ["from 'out/old.csv'", "--allow-read="],
    ["from 'in/link/key.csv'", "--allow-read="],
    ["from read_text($folder || '/private/key.csv')", "--allow-read="],
    ["from read_csv($folder || '/in/link/key.csv')", "--allow-read="],
    ["from glob($folder || '/*')", "--allow-read="],
    ["copy (select 1) to 'in/a.csv'", "--allow-write="],
    ["copy (select 1) /* to 'out/x.csv' */ to 'in/new.csv'", "--allow-write="],
    ["copy (select 1) to ($folder || '/in/new.csv')", "must be a string"],
    ["explain analyze copy (select 1) to 'in/new.csv'", "plain COPY"],
    ["export database 'in/dump'", "--allow-write="],
    ["attach 'in/new.duckdb'", "--allow-write="],
    [
      "from enable_logging(storage = 'file', storage_path = $folder || '/in/log')",
      "cannot be used in a sandbox",
    ],
    ["from query('select 1')", "cannot be used in a sandbox"],
    ["set profiling_output = 'in/profile.json'", "locked"],
    ["set enable_external_access = true", "locked"],
    ["load 'in/a.csv'", "cannot be used in a sandbox"],
  ])("%s is refused", async (text, message) => {
    const space = sandbox();
    symlinkSync(space.path("private"), space.path("in/link"), "junction");
    const before = space.snapshot();
    await expect(query(space, text, { folder: space.folder })).rejects.toThrow(message);
    expect(space.snapshot()).toEqual(before);
  });
});
