/** What the target of `sql_open` stands for. */
import { DataError } from "@rhaikit/data/internal";
import { type Host, PermissionError } from "@rhaikit/host";
import type { Database } from "./core/driver.ts";
import { paths } from "./core/libraries.ts";
import { DuckDriver } from "./duckdb/driver.ts";
import { isOpenInDuckDb, lease } from "./duckdb/instance.ts";
import { review } from "./duckdb/review.ts";
import { addressOf } from "./postgres/address.ts";
import { PostgresDriver } from "./postgres/driver.ts";
import { SqliteDriver } from "./sqlite/driver.ts";

export const IN_MEMORY: Database = {
  dialect: "duckdb",
  name: "sql",
  isInMemory: true,
  permit() {},
  review,
  open: async ({ job }) => new DuckDriver(await lease(undefined, job.host)),
};

function postgresAt(url: string, host: Host): Database {
  const address = addressOf(url, host);
  return {
    dialect: "postgres",
    name: address.name,
    isInMemory: false,
    permit({ permissions }) {
      if (address.server.startsWith("/")) permissions.checkAll("net", `connect to ${address.server}`);
      else permissions.checkNet(address.server, address.port);
    },
    open: (_, signal) => PostgresDriver.open(address, signal),
  };
}

const HEADER_BYTES = 20;

function headerOf(path: string, host: Host): Buffer {
  if (!host.files.info(path)?.size) return Buffer.alloc(0);
  const file = host.files.open(path, { read: true });
  try {
    return Buffer.from(file.read(0, HEADER_BYTES));
  } finally {
    file.close();
  }
}

function dialectOf(target: string, path: string, host: Host): "duckdb" | "sqlite" {
  // Closing any handle of a file drops the locks that this process has on it.
  if (isOpenInDuckDb(path)) return "duckdb";
  const header = headerOf(path, host).toString("latin1");
  if (header.startsWith("SQLite format 3\0")) return "sqlite";
  if (header.startsWith("DUCK", 8)) return "duckdb";
  if (header !== "")
    throw new DataError(
      `${target} is no DuckDB or SQLite database; sql() reads data files that a query names`,
    );
  if (/\.(?:duckdb|ddb)$/i.test(target)) return "duckdb";
  if (/\.(?:sqlite3?|db3?)$/i.test(target)) return "sqlite";
  throw new DataError(`there is no database ${target}; to make one, end its name in .duckdb or .sqlite`);
}

function mayWrite(path: string, host: Host): boolean {
  try {
    host.writable(path);
    return !host.dryRun;
  } catch (error) {
    if (error instanceof PermissionError) return false;
    throw error;
  }
}

/** Even a reader makes a log and an index beside a database that keeps a log. With no log there, it needs neither. */
function untouched(path: string, host: Host): string {
  const keepsLog = headerOf(path, host)[18] === 2;
  if (!keepsLog || host.unrestricted().files.info(`${path}-wal`)) return path;
  return `${process.getBuiltinModule("node:url").pathToFileURL(path)}?immutable=1`;
}

function fileAt(target: string, opener: Host): Database {
  const path = opener.locate(opener.readable(target));
  const dialect = dialectOf(target, path, opener);
  return {
    dialect,
    name: target,
    isInMemory: false,
    permit(host, willChange) {
      host.readable(path);
      if (willChange) host.writable(path);
    },
    ...(dialect === "duckdb" && { review }),
    async open({ job: { host } }) {
      const size = host.files.info(path)?.size;
      const isReadOnly = !mayWrite(path, host);
      // A dry run goes on with an empty database in place of a new one.
      const isPretended = !size && host.skips(`create ${target}`, { creates: host.writable(path) });
      if (!size && !isPretended) {
        host.writable(path);
        if (size === undefined && !host.unrestricted().files.info(paths().dirname(path)))
          host.tree.makeFolder(paths().dirname(path));
        if (size === 0 && dialect === "duckdb") host.tree.removeFile(path);
      }
      if (dialect === "duckdb")
        return new DuckDriver(await lease(isPretended ? undefined : { path, isReadOnly }, host));
      const mayAttach =
        !host.dryRun && host.permissions.allowsAll("read") && host.permissions.allowsAll("write");
      if (isPretended) return SqliteDriver.open(":memory:", { isReadOnly: false, mayAttach }, host);
      return SqliteDriver.open(isReadOnly ? untouched(path, host) : path, { isReadOnly, mayAttach }, host);
    },
  };
}

export function databaseAt(target: string, host: Host): Database {
  if (target === ":memory:") return { ...IN_MEMORY, name: target };
  const scheme = /^([a-z][\w+]+):\/\//i.exec(target)?.[1];
  if (scheme === undefined) return fileAt(target, host);
  if (/^postgres(?:ql)?$/i.test(scheme)) return postgresAt(target, host);
  throw new DataError(
    `${scheme}:// is not supported; give a postgres:// URL, or the path of a DuckDB or SQLite file`,
  );
}
