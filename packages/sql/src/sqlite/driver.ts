import type { ChildProcess } from "node:child_process";
import type { Table } from "@rhaikit/data";
import { BATCH_ROWS, DataError, quoted, type Report } from "@rhaikit/data/internal";
import type { Host } from "@rhaikit/host";
import { createTable, insertInto, resultTable, storedColumns } from "../core/cells.ts";
import type { Driver, Sink, TableName } from "../core/driver.ts";
import { sqlitePath } from "../core/libraries.ts";
import type { Statement } from "../core/statement.ts";
import { type Reply, type Request, serve } from "./server.ts";
import { columnTypeName, sqliteColumn, sqliteValue } from "./values.ts";

/** How long a statement waits for another program's lock. */
const WAIT_MILLISECONDS = 5000;
const ENDED = "the session has ended; open it again with sql_open";
const CHANGES_ROWS = ["insert", "update", "delete", "replace", "with"];

export class SqliteDriver implements Driver {
  readonly #child: ChildProcess;
  readonly #ended: Promise<void>;
  #settle: ((reply: Reply) => void) | undefined;
  #hasEnded = false;

  private constructor(host: Host) {
    const program = `(${serve})(require(process.argv[1]))`;
    this.#child = process
      .getBuiltinModule("node:child_process")
      .spawn(process.execPath, ["-e", program, sqlitePath()], {
        stdio: ["ignore", "ignore", "inherit", "ipc"],
        serialization: "advanced",
        env: { ...host.env.forChild(), NODE_OPTIONS: "", ELECTRON_RUN_AS_NODE: "1" },
        windowsHide: true,
      });
    this.#child.on("message", (reply: Reply) => this.#settle?.(reply));
    this.#ended = new Promise<void>((resolve) =>
      this.#child.on("exit", () => resolve()).on("error", () => resolve()),
    ).then(() => {
      this.#hasEnded = true;
      this.#settle?.({ error: ENDED });
    });
  }

  static async open(
    path: string,
    access: { isReadOnly: boolean; mayAttach: boolean },
    host: Host,
  ): Promise<SqliteDriver> {
    const driver = new SqliteDriver(host);
    try {
      await driver.#ask({ kind: "open", path, ...access, waitMilliseconds: WAIT_MILLISECONDS });
      return driver;
    } catch (error) {
      await driver.close();
      throw error;
    }
  }

  /** An idle session does not keep the program alive. */
  #hold(isHeld: boolean): void {
    for (const handle of [this.#child, this.#child.channel]) handle?.[isHeld ? "ref" : "unref"]();
  }

  async #ask(request: Request): Promise<Reply> {
    if (this.#hasEnded) throw new DataError(ENDED);
    this.#hold(true);
    const reply = await new Promise<Reply>((resolve) => {
      this.#settle = resolve;
      this.#child.send(request, () => {});
    });
    this.#hold(false);
    if (reply.error === undefined) return reply;
    const isRefused = /not authorized|authorization denied/.test(reply.error);
    throw new DataError(
      isRefused
        ? "in a sandbox or a dry run, SQLite cannot open other files; use sql_open for each"
        : reply.error,
    );
  }

  async run(statement: Statement, report: Report, sink?: Sink): Promise<number> {
    const bound = statement.bound((position) => `?${position}`);
    const { text } = bound;
    const values = bound.values.map((value) => sqliteValue(value, report));
    if (!sink) {
      const { changed = 0 } = await this.#ask({ kind: "run", text, values: [values] });
      // After any other statement, SQLite repeats the count of the last of these.
      return CHANGES_ROWS.includes(statement.verb) ? changed : 0;
    }
    const { columns = [] } = await this.#ask({ kind: "start", text, values });
    const names = columns.map(({ name }) => name);
    const reports = names.map((name) => report.within(`column ${quoted(name)}`));
    try {
      for (let [count, isFirst] = [BATCH_ROWS, true]; count === BATCH_ROWS; isFirst = false) {
        const { rows = [] } = await this.#ask({ kind: "next", count });
        count = rows.length;
        const read = columns.map(({ type }, at) =>
          sqliteColumn(
            rows.map((row) => row[at]),
            type ?? "",
            reports[at],
          ),
        );
        if (count > 0 || isFirst) sink(resultTable(names, read));
      }
    } catch (error) {
      await this.#ask({ kind: "stop" }).catch(() => {});
      throw error;
    }
    return 0;
  }

  async create(target: TableName, table: Table, report: Report): Promise<void> {
    await this.#ask({
      kind: "run",
      text: createTable(target, storedColumns(table), columnTypeName),
      values: [[]],
    });
    await this.append(target, table, report);
  }

  async append(target: TableName, table: Table, report: Report): Promise<void> {
    const columns = storedColumns(table);
    const text = `${insertInto(target, columns)} values (${columns.map(() => "?").join(", ")})`;
    const rowAt = (row: number) =>
      columns.map(({ column, type }) => sqliteValue(column.at(row), report, type.kind === "mixed"));
    for (let first = 0; first < table.length; first += BATCH_ROWS) {
      const values = Array.from({ length: Math.min(BATCH_ROWS, table.length - first) }, (_, row) =>
        rowAt(first + row),
      );
      report.job.tick(values.length);
      await this.#ask({ kind: "run", text, values });
    }
  }

  async has({ name, schema = "main" }: TableName): Promise<boolean> {
    await this.#ask({
      kind: "start",
      text: "select count(*) from pragma_table_info(?, ?)",
      values: [name, schema],
    });
    const { rows = [] } = await this.#ask({ kind: "next", count: 2 });
    return rows[0][0] !== 0n;
  }

  /** SQLite's journal undoes whatever was half written. */
  interrupt(): void {
    this.#child.kill("SIGKILL");
  }

  async close(): Promise<void> {
    this.#hold(true);
    if (this.#child.connected) this.#child.disconnect();
    await this.#ended;
  }
}
