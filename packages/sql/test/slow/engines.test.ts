/** What holds on every engine. */
import { Table } from "@rhaikit/data";
import { Scope } from "@rhaikit/engine";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { Random } from "../../../data/test/support/random.ts";
import { lacksPostgres, startPostgres } from "../support/postgres.ts";
import { Workspace } from "../support/workspace.ts";

const SEED = Number(process.env.RHAIKIT_SEED ?? 20_240_229);
const ENDLESS = "with recursive n(i) as (select 1 union all select 1 from n) select count(*) from n";
const COUNT = 'db.query("select count(*) as n from t")[0].n';

let postgres: Awaited<ReturnType<typeof startPostgres>>;
beforeAll(async () => {
  if (!lacksPostgres) postgres = await startPostgres();
});
afterAll(() => postgres?.stop());

function randomTable(random: Random): Table {
  const text = () => random.text();
  const makers = [
    () => random.integer(),
    () => BigInt(random.below(100)),
    () => random.float(),
    () => random.pick([true, false]),
    () => `w${text()}${random.pick(["", " and a longer tail"])}`,
    () => random.date(),
    () => `${random.date()}T23:59:58${random.pick(["", ".250", ".000001"])}`,
    () => `${random.date()}T01:02:03Z`,
    () => new Uint8Array(random.list(3, () => random.below(256))),
    () => [text(), ...random.list(3, () => random.pick([text(), undefined, "NULL"]))],
    () => [[random.integer()], random.list(2, () => random.integer())],
    () =>
      new Map<string, unknown>([
        ["a b", random.integer()],
        ["c", [random.float() || 1]],
      ]),
    () => new Map([[`k${random.below(9)}`, random.pick([1n, "x", [true]])]]),
  ];
  const rows = Array.from({ length: 2 + random.below(5) }, (_, row) => BigInt(row));
  const columns = makers.map((make, at) => [
    `c${at}`,
    rows.map((row) => (row > 0 && random.below(3) === 0 ? undefined : make())),
  ]);
  return Table.from([["id", rows], ...columns]);
}

for (const engine of ["duckdb", "sqlite", "postgres"]) {
  describe.skipIf(engine === "postgres" && lacksPostgres)(engine, () => {
    /** A new database with a table `t` of two rows. Each script finds it as `db`. */
    async function database() {
      const target = engine === "postgres" ? await postgres.newDatabase() : `data/shop.${engine}`;
      const space = new Workspace({}, { target });
      const run = (script: string, variables = {}, signal?: AbortSignal) =>
        space.eval(`let db = sql_open(target); ${script}`, variables, signal);
      await run('db.write("t", table(["n", "s"], [[1, "a"], [2, "b"]]))');
      return { space, run };
    }

    test("a table of every type comes back as it was", async () => {
      const { run } = await database();
      const random = new Random(SEED);
      const tables = Array.from({ length: 8 }, () => randomTable(random));
      const pairs = await run(
        `tables.map(|t| {
          db.write("r", t, #{if_exists: "replace"});
          let back = db.query("select * from r order by id");
          [[back.types, back.rows()].to_debug(), [t.types, t.rows()].to_debug()]
        })`,
        { tables },
      );
      for (const [back, original] of pairs) expect(back, `seed ${SEED}`).toBe(original);
    });

    test("a result with no rows keeps its columns and their types", async () => {
      const { run } = await database();
      expect(await run('db.query("select * from t where n < 0").types')).toEqual({ n: "int", s: "string" });
    });

    test("odd names are only names", async () => {
      const { run } = await database();
      const names = ['a"b', "x'; drop table t; --", "select", "é 水", "$n", "a.b", "?", "`c`"];
      const script = `let odd = table(names, [names]);
        for name in names { db.write(name, odd); db.write(name, odd, #{if_exists: "append"}); }
        [db.query(text).columns, db.query(text).len, ${COUNT}]`;
      expect(await run(script, { names, text: `select * from "x'; drop table t; --"` })).toEqual([
        names,
        2,
        2,
      ]);
    });

    test("a parameter is a value, and `$` is text in strings, names and comments", async () => {
      const { run } = await database();
      const text = `select $v as v, $n + 1 as n, $big as big, '$v;' as "$s" /* $x; */ from t -- $y\n where s <> $v and n = $n`;
      const inputs = { v: "x' or '1'='1", n: 2, big: 2n ** 63n - 1n };
      expect(await run("db.query(text, inputs).rows()", { text, inputs })).toEqual([
        { ...inputs, n: 3, $s: "$v;" },
      ]);
      await expect(run('db.query("select $nmae", #{name: 1})')).rejects.toThrow('did you mean "name"');
    });

    test("a table among the inputs is there for one query", async () => {
      const { run } = await database();
      const script = `let join = |n| db.query("select s from t join w using (n)", #{w: table(#{n: [n]})})["s"];
        [join.call(1), join.call(2)]`;
      expect(await run(script)).toEqual([["a"], ["b"]]);
    });

    test("execute runs several statements, and counts the rows that they change", async () => {
      const { run } = await database();
      const text = "insert into t values ($n, ';'); create table u (a int); update t set n = 0 where n < $n;";
      expect(await run("db.execute(text, #{n: 3})", { text })).toBe(3);
    });

    test.each([
      ["throws", 'tx.execute("delete from t"); tx.write("u", [#{a: 1}]); throw "stop"', "stop"],
      [
        "has a bad statement",
        'tx.execute("delete from t"); tx.write("u", [#{a: 1}]); tx.execute("delete from absent")',
        "absent",
      ],
    ])("a transaction that %s leaves nothing", async (_, body, message) => {
      const { run } = await database();
      const script = `let said; try { db.transaction(|tx| { ${body} }); } catch (error) { said = error; }
        db.write("u", [#{b: 1}]); [said, ${COUNT}]`;
      expect(await run(script)).toEqual([expect.stringContaining(message), 2]);
    });

    test("a transaction gives its closure's result, and never seems to commit when it has not", async () => {
      const { run } = await database();
      expect(await run('db.transaction(|tx| tx.execute("delete from t where n = 1"))')).toBe(1);
      const swallowing = `db.execute("create table k (a int primary key)"); db.transaction(|tx| {
        tx.execute("delete from t"); try { tx.execute("insert into k values (1), (1)"); } catch {} })`;
      const didCommit = await run(swallowing).then(
        () => true,
        (error) => !/rolled back/.test(error.message),
      );
      expect([didCommit, await run(COUNT)]).toEqual(engine === "sqlite" ? [true, 0] : [false, 1]);
    });

    test("a write replaces nothing unasked, and is whole or nothing", async () => {
      const { run } = await database();
      await expect(run('db.write("t", [#{n: 9}])')).rejects.toThrow('the table "t" exists; give `if_exists');
      await run('db.execute("create table k (a bigint primary key)")');
      const rows = Array.from({ length: 30_500 }, (_, row) => BigInt(row % 30_400));
      await expect(
        run('db.write("k", t, #{if_exists: "append"})', { t: Table.from([["a", rows]]) }),
      ).rejects.toThrow();
      expect(
        await run(
          `db.write("t", [#{s: "c"}], #{if_exists: "append"}); [${COUNT}, db.query("select * from k").len]`,
        ),
      ).toEqual([3, 0]);
    });

    test("a scan serves a loop that uses the same connection, and can be read again", async () => {
      const { run } = await database();
      const text = `with recursive d(i) as (select 0 union all select i + 1 from d where i < 199)
        select a.i * 200 + b.i as n, 'x' as s from d a, d b`;
      const script = `let s = db.scan(text); let sum = 0; let parts = 0;
        for part in s.batches(15000) { parts += db.execute("insert into t values (0, 'z')"); }
        for row in s { sum += row.n; } [parts, sum]`;
      expect(await run(script, { text })).toEqual([3, (40_000 * 39_999) / 2]);
    });

    test("an abort ends a query that never would, and its transaction", async () => {
      const { space, run } = await database();
      const controller = new AbortController();
      space.engine.registerFn("abort_soon", [], () => void setTimeout(() => controller.abort(), 150));
      const script = 'db.transaction(|tx| { tx.execute("delete from t"); abort_soon(); tx.query(text) })';
      await expect(run(script, { text: ENDLESS }, controller.signal)).rejects.toMatchObject({
        kind: "Terminated",
      });
      expect(await run(`db.execute("update t set n = n + 1"); ${COUNT}`)).toBe(2);
    });

    test("a connection serves later runs, with its temporary tables, until it is closed", async () => {
      const { space } = await database();
      const scope = new Scope(space.variables);
      const line = (script: string) => space.engine.evalAsync(script, scope);
      await line("let db = sql_open(target);");
      await line('db.execute("create temp table kept as select * from t");');
      expect(await line('db.query("select * from kept").len')).toBe(2);
      await expect(line(`db.close(); ${COUNT}`)).rejects.toThrow("the connection is closed");
    });

    test("a dry run reads, and says what it would change", async () => {
      const { space, run } = await database();
      const before = space.snapshot();
      space.under({ dryRun: true });
      const script = `db.transaction(|tx| { tx.execute("delete from t"); tx.write("u", [#{a: 1}]); });
        db.query("with w as (select 1) insert into t select 3, 'c' from w returning n");
        db.query("select * from t join w using (n)", #{w: table(#{n: [1, 2]})}).len`;
      expect(await run(script)).toBe(2);
      expect(space.skipped).toEqual(
        [/^run `delete from t` in /, /^write 1 row to the table "u"/, /^run `with w/].map((text) =>
          expect.stringMatching(text),
        ),
      );
      expect(space.snapshot()).toEqual(before);
      space.under({});
      expect(await run(COUNT)).toBe(2);
    });

    test("a sandbox names the flag that it needs", async () => {
      const { space, run } = await database();
      const before = space.snapshot();
      space.under({ allow: {} });
      await expect(run(COUNT)).rejects.toThrow(
        engine === "postgres" ? "--allow-net=127.0.0.1" : "--allow-read=",
      );
      space.under({ allow: { read: ["data"], net: ["127.0.0.1"] } });
      expect(await run(COUNT)).toBe(2);
      if (engine === "postgres") return;
      for (const change of [
        'db.execute("delete from t")',
        'db.write("u", [#{a: 1}])',
        'sql_open("data/new.db")',
      ]) {
        await expect(run(change)).rejects.toThrow("--allow-write=");
      }
      expect(space.snapshot()).toEqual(before);
      space.under({ allow: { read: ["data"], write: ["data"] } });
      expect(await run('db.execute("delete from t")')).toBe(2);
    });
  });
}
