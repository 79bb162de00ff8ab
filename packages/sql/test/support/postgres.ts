/** A PostgreSQL server of the tests' own, on loopback and in a temporary folder. */
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import pg from "pg";
import { vi } from "vitest";

const DEBIAN = "/usr/lib/postgresql";
const FOLDERS = [
  ...(existsSync(DEBIAN) ? readdirSync(DEBIAN).map((version) => join(DEBIAN, version, "bin")) : []),
  ...(process.env.PATH ?? "").split(delimiter),
];
const PROGRAMS = FOLDERS.find((folder) => existsSync(join(folder, "initdb")));

/** CI installs the server, so there its absence is a failure. */
export const lacksPostgres = PROGRAMS === undefined && !process.env.CI;

export const PASSWORD = "s3cret p@ss";

/** The server refuses to run as root. */
function account(): { uid?: number; gid?: number } {
  if (process.getuid?.() !== 0) return {};
  const idOf = (flag: string) => Number(execFileSync("id", [flag, "nobody"], { encoding: "utf8" }));
  return { uid: idOf("-u"), gid: idOf("-g") };
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await new Promise((resolve) => server.close(resolve));
  return port;
}

export async function startPostgres({ hasTls = false } = {}) {
  const folder = mkdtempSync(join(tmpdir(), "rhaikit-postgres-"));
  const user = { ...account(), cwd: folder };
  if (user.uid !== undefined) chownSync(folder, user.uid, user.gid as number);
  writeFileSync(join(folder, "password"), PASSWORD, { mode: 0o644 });
  const setUp = [
    "-D",
    "data",
    "-U",
    "ann",
    "--pwfile",
    "password",
    "-A",
    "scram-sha-256",
    "-E",
    "UTF8",
    "--no-locale",
    "-N",
  ];
  execFileSync(join(PROGRAMS as string, "initdb"), setUp, { ...user, stdio: "ignore" });
  if (hasTls) {
    const request =
      "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2 -subj /CN=test";
    const files = "-addext subjectAltName=IP:127.0.0.1 -keyout data/server.key -out data/server.crt";
    spawnSync("openssl", `${request} ${files}`.split(" "), user);
  }

  const port = await freePort();
  // A style of dates and a zone that a client must not depend on.
  const settings = [
    "listen_addresses=127.0.0.1",
    "unix_socket_directories=",
    "fsync=off",
    "DateStyle=German",
    "TimeZone=Asia/Kolkata",
    `ssl=${hasTls}`,
  ];
  const flags = ["-D", "data", "-p", String(port), ...settings.flatMap((setting) => ["-c", setting])];
  const server = spawn(join(PROGRAMS as string, "postgres"), flags, { ...user, stdio: "ignore" });
  const ended = once(server, "exit");

  /** Asks the server with no code of ours in between. */
  async function ask(text: string, database = "postgres") {
    const client = new pg.Client({
      host: "127.0.0.1",
      port,
      user: "ann",
      password: PASSWORD,
      database,
      ssl: false,
    });
    await client.on("error", () => {}).connect();
    return (await client.query(text).finally(() => client.end())).rows;
  }
  await vi.waitFor(() => ask("select 1"), { timeout: 50_000, interval: 100 });

  let databases = 0;
  return {
    port,
    ask,
    certificate: join(folder, "data", "server.crt"),
    async newDatabase(): Promise<string> {
      await ask(`create database d${++databases}`);
      return `postgres://ann:${encodeURIComponent(PASSWORD)}@127.0.0.1:${port}/d${databases}`;
    },
    async stop(): Promise<void> {
      server.kill("SIGQUIT");
      await ended;
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
