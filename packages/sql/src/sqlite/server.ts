/**
 * The process that holds a SQLite session. The library cannot be interrupted, so only a process of
 * its own lets a timeout end a query. `serve` is sent there as text, and may use nothing outside itself.
 */
import type * as Sqlite from "@photostructure/sqlite";

export type SqliteValue = null | bigint | number | string | Uint8Array;

export type Request =
  | { kind: "open"; path: string; isReadOnly: boolean; mayAttach: boolean; waitMilliseconds: number }
  /** Runs it once for each list of values. */
  | { kind: "run"; text: string; values: SqliteValue[][] }
  | { kind: "start"; text: string; values: SqliteValue[] }
  | { kind: "next"; count: number }
  | { kind: "stop" };

export interface Reply {
  error?: string;
  changed?: number;
  columns?: { name: string; type: string | null }[];
  rows?: SqliteValue[][];
}

export function serve({ DatabaseSync, constants }: typeof Sqlite): void {
  let database: InstanceType<typeof DatabaseSync>;
  /** The library would crash if the statement were collected before its rows. */
  let cursor: { statement: unknown; rows: Iterator<unknown> } | undefined;

  const handlers: { [Kind in Request["kind"]]: (request: Request & { kind: Kind }) => Reply } = {
    open({ path, isReadOnly, mayAttach, waitMilliseconds }) {
      database = new DatabaseSync(path, { readOnly: isReadOnly, timeout: waitMilliseconds });
      if (mayAttach) return {};
      database.setAuthorizer((action, subject) => {
        // VACUUM INTO attaches its target too, and a plain VACUUM attaches a file with no name.
        const isAttaching = action === constants.SQLITE_ATTACH && subject !== "" && subject !== ":memory:";
        const isMoving = action === constants.SQLITE_PRAGMA && /_directory$/i.test(subject ?? "");
        return isAttaching || isMoving ? constants.SQLITE_DENY : constants.SQLITE_OK;
      });
      return {};
    },
    run({ text, values }) {
      const statement = database.prepare(text);
      return { changed: values.reduce((total, row) => total + Number(statement.run(...row).changes), 0) };
    },
    start({ text, values }) {
      const statement = database.prepare(text);
      statement.setReadBigInts(true);
      statement.setReturnArrays(true);
      cursor = { statement, rows: statement.iterate(...values) };
      return { columns: statement.columns().map(({ name, type }) => ({ name, type: type ?? null })) };
    },
    next({ count }) {
      const rows: SqliteValue[][] = [];
      while (cursor && rows.length < count) {
        const { done, value } = cursor.rows.next();
        if (done) cursor = undefined;
        else rows.push(value as SqliteValue[]);
      }
      return { rows };
    },
    stop() {
      cursor?.rows.return?.();
      cursor = undefined;
      return {};
    },
  };

  process.on("message", (request: Request) => {
    try {
      process.send?.(handlers[request.kind](request as never));
    } catch (error) {
      process.send?.({ error: (error as Error).message });
    }
  });
  // Ctrl-C reaches the whole terminal, and a REPL outlives it. The parent ends this process if need be.
  process.on("SIGINT", () => {});
  process.on("disconnect", () => database?.close());
}
