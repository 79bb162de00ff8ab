import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { inspect } from "node:util";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { lacksPostgres, PASSWORD, startPostgres } from "../support/postgres.ts";
import { Workspace } from "../support/workspace.ts";

test("an abort ends the wait for a server that never answers", async () => {
  const controller = new AbortController();
  const silent = createServer((socket) => socket.once("data", () => controller.abort())).listen(
    0,
    "127.0.0.1",
  );
  onTestFinished(() => void silent.close());
  await once(silent, "listening");
  const url = `postgres://ann@127.0.0.1:${(silent.address() as AddressInfo).port}/d?connect_timeout=3600`;
  await expect(new Workspace().eval("sql_open(url)", { url }, controller.signal)).rejects.toMatchObject({
    kind: "Terminated",
  });
});

describe.skipIf(lacksPostgres)("PostgreSQL", () => {
  let server: Awaited<ReturnType<typeof startPostgres>>;
  let url: string;
  beforeAll(async () => {
    server = await startPostgres({ hasTls: true });
    url = await server.newDatabase();
  });
  afterAll(() => server.stop());

  const at = (login: string, rest = "") => `postgres://${login}@127.0.0.1:${server.port}/d1${rest}`;
  const SLEEPERS = "select 1 from pg_stat_activity where wait_event = 'PgSleep'";

  test.each([
    ["a wrong password", "ann:hunter2", "", 'password authentication failed for user "ann"'],
    ["one among the options", "ann", "?password=hunter2", "password authentication failed"],
    ["one that breaks the URL", "ann:12#hunter2", "", "%23"],
    ["one with a slash", "ann:12/hunter2", "", "%2F"],
  ])("%s stays hidden", async (_, login, rest, message) => {
    const error = await new Workspace()
      .eval("sql_open(url)", { url: at(login, rest) })
      .catch((thrown) => thrown);
    expect(error.message).toContain(message);
    expect(`${error.message} ${error.stack} ${inspect(error.cause)}`).not.toContain("hunter2");
  });

  test("a connection is shown with no password", async () => {
    expect(await new Workspace().debug("sql_open(url)", { url })).toBe(
      `Connection("postgres://127.0.0.1:${server.port}/d1")`,
    );
  });

  test("PGPASSWORD serves only a script that may read it", async () => {
    const space = new Workspace({}, { url: at("ann") });
    const env = { PGPASSWORD: PASSWORD };
    expect(await space.under({ env }).eval('sql_open(url).query("select 1").len')).toBe(1);
    await expect(space.under({ env, allow: { net: true } }).eval("sql_open(url)")).rejects.toThrow(
      "asks for a password",
    );
  });

  test("TLS is used where the server has it, and is verified on request", async () => {
    const script =
      'sql_open(url + options).query("select ssl from pg_stat_ssl where pid = pg_backend_pid()")[0].ssl';
    const usesTls = (options: string) => new Workspace().eval(script, { url, options });
    expect([await usesTls(""), await usesTls("?sslmode=disable")]).toEqual([true, false]);
    expect(await usesTls(`?sslmode=verify-full&sslrootcert=${server.certificate}`)).toBe(true);
    await expect(usesTls("?sslmode=verify-full")).rejects.toThrow(/cannot connect: self.signed/);
  });

  test("its own types are read", async () => {
    const space = new Workspace();
    const text = `select 1.50::numeric a, sum(2::bigint) b, interval '1 month 3 days' c, '{{1,NULL},{3,4}}'::int[] d,
      'infinity'::date e, timestamptz '2024-01-01 00:30+01' f, 12345678901234567.89 g, $q$it's; $x$q$ h, e'\\'$y' i`;
    expect(await space.debug("sql_open(url).query(text)[0].values()", { url, text })).toBe(
      `[1.5, 2, "P1M3D", [[1, ()], [3, 4]], "infinity", "2023-12-31T23:30:00Z", 1.2345678901234568e16, "it's; $x", "'$y"]`,
    );
    expect(space.warnings).toEqual([
      expect.stringContaining('column "g": the decimal 12345678901234567.89 was rounded'),
    ]);
  });

  test("an array is a parameter, and an error has its place", async () => {
    const space = new Workspace({}, { url });
    const script = `sql_open(url).query("select 2 = any($ids) as a, 'x' = any($names) as b", #{ids: [1, 2], names: ["y"]})[0]`;
    expect(await space.eval(script)).toEqual({ a: true, b: false });
    await expect(space.eval('sql_open(url).query("select 1;\\nselect nope")')).rejects.toThrow(
      /"nope" does not exist; at line 2, column 8/,
    );
    await expect(
      space.eval("sql_open(url).write(name, [#{a: 1}])", { name: "n".repeat(64) }),
    ).rejects.toThrow("limit of 63 bytes");
  });

  test("in a dry run the server refuses a change that the words do not show", async () => {
    await server.ask(
      "create table log (n int); create function note() returns int as 'insert into log values (1) returning n' language sql",
      "d1",
    );
    const space = new Workspace({}, { url }).under({ dryRun: true });
    await expect(space.eval('sql_open(url).query("commit; select note()")')).rejects.toThrow(
      "read-only transaction",
    );
    expect(await server.ask("select * from log", "d1")).toEqual([]);
  });

  test("an abort ends the query on the server too", async () => {
    const controller = new AbortController();
    const running = new Workspace().eval(
      'sql_open(url).query("select pg_sleep(600)")',
      { url },
      controller.signal,
    );
    await expect.poll(() => server.ask(SLEEPERS), { timeout: 40_000 }).toHaveLength(1);
    controller.abort();
    await expect(running).rejects.toMatchObject({ kind: "Terminated" });
    await expect.poll(() => server.ask(SLEEPERS), { timeout: 40_000 }).toEqual([]);
  });

  // It stops the server, so it comes last.
  test("a server that goes away fails the query, later ones, and a new connection", async () => {
    const script = `let db = sql_open(url); let idle = sql_open(url);
      let attempts = [|| db.query("select pg_sleep(600)"), || db.query("select 1"), || idle.query("select 1"), || sql_open(url)];
      attempts.map(|attempt| { let said; try { attempt.call(); } catch (error) { said = error; } said })`;
    const running = new Workspace().eval(script, { url });
    await expect.poll(() => server.ask(SLEEPERS), { timeout: 40_000 }).toHaveLength(1);
    await server.stop();
    const lost = expect.stringMatching(/^postgres:.*d1: the connection was lost/);
    expect(await running).toEqual([lost, lost, lost, expect.stringContaining("cannot connect")]);
  });
});
