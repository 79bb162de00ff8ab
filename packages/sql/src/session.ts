/** What a query, a write and a transaction consist of, whatever the engine. */
import type { Table } from "@rhaikit/data";
import { counted, DataError, messageOf, quoted, type Report } from "@rhaikit/data/internal";
import { type Database, type Driver, qualified, type Sink, type TableName } from "./core/driver.ts";
import { type Statement, statementsOf } from "./core/statement.ts";

export const IF_EXISTS = ["fail", "append", "replace"] as const;

export type IfExists = (typeof IF_EXISTS)[number];

export interface Query {
  readonly statements: readonly Statement[];
  /** Temporary tables for as long as it runs. */
  readonly tables: ReadonlyMap<string, Table>;
}

const TRANSACTION_EDGE = /^(?:begin|start|commit|end|rollback|abort)$/;

export class Session {
  /** Whether a statement may have left something that a new session would lack. */
  hasState = false;
  #isInTransaction = false;
  /** What a dry run has skipped may have been the dropping of a table. */
  #hasSkipped = false;

  constructor(
    readonly driver: Driver,
    private readonly database: Database,
  ) {}

  get isInTransaction(): boolean {
    return this.#isInTransaction;
  }

  async #own(text: string, report: Report): Promise<void> {
    for (const statement of statementsOf(text, this.database.dialect))
      await this.driver.run(statement, report);
  }

  #skips(action: string, report: Report): boolean {
    if (!this.#isPretending(report)) return false;
    report.job.host.reportDryRun(`${action} in ${this.database.name}`);
    this.#hasSkipped = true;
    return true;
  }

  /** The last statement's rows go to `sink`. Gives the number of rows that were changed. */
  async query({ statements, tables }: Query, report: Report, sink?: Sink): Promise<number> {
    // Only the server knows what a function does, so in a dry run it is told to refuse any change.
    const isFenced = report.job.host.dryRun && this.database.dialect === "postgres";
    const made: TableName[] = [];
    let changed = 0;
    if (isFenced) await this.#own("begin", report);
    try {
      for (const [name, table] of tables) {
        const target = { name, isTemporary: true };
        const create = () => this.driver.create(target, table, report);
        await (isFenced ? create() : this.#atomically(create, report));
        made.push(target);
      }
      if (isFenced) await this.#own("set transaction read only", report);
      for (const statement of statements) {
        // DuckDB's driver deals with the files that a statement writes.
        const isChange = this.database.dialect === "duckdb" ? statement.changesDatabase : statement.mayChange;
        if (isChange && this.#skips(`run \`${statement.summary}\``, report)) continue;
        if (isFenced && TRANSACTION_EDGE.test(statement.verb)) continue;
        changed += await this.driver.run(
          statement,
          report,
          statement === statements.at(-1) ? sink : undefined,
        );
        this.#note(statement);
      }
      return changed;
    } finally {
      // In a transaction that has failed these fail too, and its end removes the tables.
      const drops = made.map(
        ({ name }) => `drop table ${qualified({ name, schema: this.#temporarySchema })}`,
      );
      await this.#own(isFenced ? "rollback" : drops.join("; "), report).catch(() => {});
    }
  }

  get #temporarySchema(): string {
    return this.database.dialect === "postgres" ? "pg_temp" : "temp";
  }

  #note({ verb, keywords, leavesState }: Statement): void {
    this.hasState ||= leavesState;
    if (TRANSACTION_EDGE.test(verb) && !keywords.includes("to"))
      this.#isInTransaction = verb === "begin" || verb === "start";
  }

  async write(target: TableName, table: Table, ifExists: IfExists, report: Report): Promise<void> {
    const { driver } = this;
    if (target.name === "" || target.name.includes("\0"))
      throw new DataError(`${quoted(target.name)} cannot be the name of a table`);
    const exists = await driver.has(target, report);
    if (exists && ifExists === "fail" && !this.#hasSkipped) {
      throw new DataError(
        `the table ${quoted(target.name)} exists; give \`if_exists: "append"\` or \`"replace"\``,
      );
    }
    const verb = exists && ifExists === "append" ? "append" : "write";
    if (this.#skips(`${verb} ${counted(table.length, "row")} to the table ${quoted(target.name)}`, report))
      return;
    await this.#atomically(async () => {
      if (verb === "append") return driver.append(target, table, report);
      if (exists) await this.#own(`drop table ${qualified(target)}`, report);
      await driver.create(target, table, report);
    }, report);
  }

  async #atomically(work: () => Promise<void>, report: Report): Promise<void> {
    // In SQLite a transaction goes on after a failure, so a script that catches one must find nothing half done.
    const isNested = this.#isInTransaction;
    if (isNested && this.database.dialect !== "sqlite") return work();
    await this.#own(isNested ? "savepoint whole" : "begin", report);
    try {
      await work();
      await this.#own(isNested ? "release whole" : "commit", report);
    } catch (error) {
      await this.#own(isNested ? "rollback to whole; release whole" : "rollback", report).catch(() => {});
      throw error;
    }
  }

  async begin(report: Report): Promise<void> {
    if (this.#isInTransaction) throw new DataError("a transaction is open already, and they do not nest");
    if (!this.#isPretending(report)) await this.#own("begin", report);
    this.#isInTransaction = true;
  }

  async commit(report: Report): Promise<void> {
    if (!this.#isInTransaction)
      throw new DataError("the closure has ended the transaction itself; let it return or throw instead");
    try {
      // After a failure that the script has caught, COMMIT would roll back and report success.
      if (!this.#isPretending(report)) await this.#own("select 1; commit", report);
      this.#isInTransaction = false;
    } catch (error) {
      await this.rollBack(report);
      if (!/transaction is aborted|no transaction is active/.test(messageOf(error))) throw error;
      throw new DataError("a statement in the transaction has failed, so all of it was rolled back");
    }
  }

  /** If it fails, the session is gone, and the transaction with it. */
  async rollBack(report: Report): Promise<void> {
    this.#isInTransaction = false;
    if (!this.#isPretending(report)) await this.#own("rollback", report).catch(() => {});
  }

  #isPretending({ job }: Report): boolean {
    return job.host.dryRun && !this.database.isInMemory;
  }
}
