import type { DuckDBDataChunk, DuckDBPreparedStatement, DuckDBResult } from "@duckdb/node-api";
import type { Table } from "@rhaikit/data";
import { DataError, messageOf, NumberColumn, quoted, type Report } from "@rhaikit/data/internal";
import type { Host } from "@rhaikit/host";
import { createTable, insertInto, resultTable, type StoredColumn, storedColumns } from "../core/cells.ts";
import { type Driver, qualified, type Sink, type TableName } from "../core/driver.ts";
import { duckdb } from "../core/libraries.ts";
import { Statement } from "../core/statement.ts";
import { quotedName } from "../core/tokens.ts";
import type { Lease } from "./instance.ts";
import { readColumn } from "./read.ts";
import { isGuarded, outputPosition, pathAt, withPathAt } from "./review.ts";
import { deliver } from "./staging.ts";
import { parameterOf } from "./to-values.ts";
import { appendColumns, columnTypeName } from "./write.ts";

const ROWS_PER_BATCH = 32_768;
const INCOMING: TableName = { name: "rhaikit incoming rows", isTemporary: true };
/** The kinds of statement that reach files, each with the first word that it has when it is written plainly. */
const VERBS: Readonly<Record<string, string | undefined>> = {
  COPY: "copy",
  EXPORT: "export",
  ATTACH: "attach",
  LOAD: "load",
};

function explained(error: unknown, host: Host): unknown {
  const refused = /Cannot access (?:file|directory) "(.*)" - file system operations are disabled/.exec(
    messageOf(error),
  );
  if (refused) host.readable(refused[1]);
  const extension = /(?:exists in the|requires the|the extension) '?"?(\w+)/.exec(messageOf(error))?.[1];
  if (!extension || !/\bINSTALL\b/.test(messageOf(error))) {
    const [, syntaxError] = messageOf(error).split("Failed to extract statements: ");
    return syntaxError ? new DataError(syntaxError) : error;
  }
  return new DataError(`this needs DuckDB's extension ${extension}, and extensions are never downloaded`);
}

export class DuckDriver implements Driver {
  constructor(private readonly lease: Lease) {}

  async run(statement: Statement, report: Report, sink?: Sink): Promise<number> {
    const { host } = report.job;
    const position = isGuarded(host) ? outputPosition(statement) : undefined;
    const target = position === undefined ? undefined : pathAt(statement, position);
    try {
      if (position === undefined || target === undefined) return await this.#run(statement, report, sink);
      return await this.#writeGuarded(statement, { position, target }, report, sink);
    } catch (error) {
      throw explained(error, host);
    }
  }

  async #writeGuarded(
    statement: Statement,
    output: { position: number; target: string },
    report: Report,
    sink?: Sink,
  ) {
    const { host } = report.job;
    const { verb, keywords, parameters } = statement;
    const { position, target } = output;
    const onlyReads =
      verb === "import" ||
      (verb === "attach" && (keywords.at(-2) === "read_only" || target.startsWith(":memory:")));
    if (!onlyReads && host.skips(`write ${target}`, { creates: target })) return 0;
    if (verb !== "copy" && verb !== "export") return this.#run(statement, report, sink);
    if (
      host.files.outputInfo(target)?.kind === "folder" &&
      !keywords.some((word) => /^(?:append|overwrite_or_ignore)$/.test(word))
    ) {
      throw new DataError(
        `in a sandbox, ${target} must be new, unless the statement has APPEND or OVERWRITE_OR_IGNORE`,
      );
    }

    const own = host.unrestricted();
    const folder = `${this.lease.scratch}/${crypto.randomUUID()}`;
    // The name stays, since its extension tells the format.
    const staged = `${folder}/${target.split(/[\\/]/).findLast((name) => /[^.]/.test(name)) ?? "files"}`;
    // With no comments, DuckDB cannot divide the text in any other way than it was divided here.
    const bare = new Statement(
      statement.tokens.map((token) => ({ ...token, gap: token.gap && " " })),
      parameters,
    );
    own.tree.makeFolder(folder);
    try {
      const count = await this.#run(withPathAt(bare, position, staged), report, sink);
      deliver(staged, target, host);
      return count;
    } finally {
      own.tree.remove(folder);
    }
  }

  async #run(statement: Statement, report: Report, sink?: Sink): Promise<number> {
    const { text, values } = statement.bound((position) => `$${position}`);
    // DuckDB makes several of some statements, such as PIVOT.
    const parts = await this.lease.connection.extractStatements(text);
    let changed = 0;
    for (let index = 0; index < parts.count; index++) {
      const prepared = await parts.prepare(index);
      try {
        const verb = VERBS[duckdb().StatementType[prepared.statementType]] ?? statement.verb;
        if (isGuarded(report.job.host) && verb !== statement.verb && statement.verb !== "import") {
          throw new DataError(`in a sandbox or a dry run, ${verb.toUpperCase()} must start its statement`);
        }
        for (let position = 1; position <= prepared.parameterCount; position++) {
          const value = values[Number(prepared.parameterName(position)) - 1];
          prepared.bindValue(position, ...parameterOf(value, report));
        }
        // A statement is started on this thread, since DuckDB forgets an interruption that comes before that.
        if (sink && index === parts.count - 1) await this.#stream(prepared, report, sink);
        else changed += (await prepared.start().getResult()).rowsChanged;
      } finally {
        prepared.destroySync();
      }
    }
    return changed;
  }

  async #stream(prepared: DuckDBPreparedStatement, report: Report, sink: Sink): Promise<void> {
    const result = await prepared.startStream().getResult();
    const [names, types] = [result.columnNames(), result.columnTypes()];
    const reports = names.map((name) => report.within(`column ${quoted(name)}`));
    for (let isFirst = true, hasMore = true; hasMore; isFirst = false) {
      const chunks: DuckDBDataChunk[] = [];
      hasMore = await fetchBatch(result, chunks);
      if (result.returnType === duckdb().ResultReturnType.INVALID)
        throw await causeOfFailure(prepared, report);
      if (chunks.length === 0 && !isFirst) return;
      sink(
        resultTable(
          names,
          types.map((type, index) => readColumn(chunks, index, type, reports[index])),
        ),
      );
      // The collector does not know how much memory is behind a chunk.
      for (const chunk of chunks) chunk.reset();
    }
  }

  async create(target: TableName, table: Table, report: Report): Promise<void> {
    const { connection } = this.lease;
    const columns = storedColumns(table);
    await connection.run(createTable(target, columns, columnTypeName));
    const appender = await connection.createAppender(
      target.name,
      target.schema,
      target.isTemporary ? "temp" : undefined,
    );
    try {
      appendColumns(appender, columns, report);
    } finally {
      appender.closeSync();
    }
  }

  async append(target: TableName, table: Table, report: Report): Promise<void> {
    const { connection } = this.lease;
    const columns = storedColumns(table);
    await this.#refuseRounding(target, columns);
    await this.create(INCOMING, table, report);
    await connection.run(
      `${insertInto(target, columns)} from ${qualified(INCOMING)}; drop table ${qualified(INCOMING)}`,
    );
  }

  /** DuckDB would round a fraction into a column of integers, and say nothing. */
  async #refuseRounding(target: TableName, columns: readonly StoredColumn[]): Promise<void> {
    const isFraction = (number: number) => !Number.isInteger(number) && !Number.isNaN(number);
    for (const { name, column } of columns) {
      if (!(column instanceof NumberColumn && column.numbers.some(isFraction))) continue;
      const probe = await this.lease.connection.run(
        `select ${quotedName(name)} from ${qualified(target)} limit 0`,
      );
      if (!/INT(?:EGER)?$/.test(String(probe.columnType(0)))) continue;
      throw new DataError(
        `column ${quoted(name)} holds integers, so ${column.numbers.find(isFraction)} would be rounded`,
      );
    }
  }

  async has({ name, schema }: TableName): Promise<boolean> {
    const query = `from information_schema.tables where table_catalog = current_database()
      and lower(table_schema) = lower(coalesce($1, current_schema())) and lower(table_name) = lower($2)`;
    return (await this.lease.connection.run(query, [schema ?? null, name])).rowCount > 0;
  }

  progress(): number | undefined {
    const { percentage } = this.lease.connection.progress;
    return percentage >= 0 ? percentage / 100 : undefined;
  }

  interrupt(): void {
    this.lease.connection.interrupt();
  }

  async close(): Promise<void> {
    this.lease.release();
  }
}

/** False if the result has ended, after which it must not be asked again. */
async function fetchBatch(result: DuckDBResult, chunks: DuckDBDataChunk[]): Promise<boolean> {
  for (let rows = 0; rows < ROWS_PER_BATCH; ) {
    const chunk = await result.fetchChunk();
    if (!chunk || chunk.rowCount === 0) return false;
    chunks.push(chunk);
    rows += chunk.rowCount;
  }
  return true;
}

/** The library ends a result that fails midway as if it were whole, and keeps the reason. Only a second run tells it. */
async function causeOfFailure(prepared: DuckDBPreparedStatement, report: Report): Promise<unknown> {
  report.job.tick(1);
  const failure = new DataError("the query failed after its first rows");
  return prepared
    .start()
    .getResult()
    .then(
      () => failure,
      (error) => (/transaction is aborted/.test(messageOf(error)) ? failure : error),
    );
}
