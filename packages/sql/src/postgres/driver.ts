import type { Socket } from "node:net";
import type { Table } from "@rhaikit/data";
import { BATCH_ROWS, DataError, messageOf, quoted, type Report } from "@rhaikit/data/internal";
import type { Client, DatabaseError, FieldDef, QueryArrayConfig, QueryResult } from "pg";
import { createTable, insertInto, resultColumn, resultTable, storedColumns } from "../core/cells.ts";
import { type Driver, qualified, type Sink, type TableName } from "../core/driver.ts";
import { pg } from "../core/libraries.ts";
import type { Statement } from "../core/statement.ts";
import type { Address } from "./address.ts";
import { parameterOf, readerOf, textOf, typeNameOf } from "./values.ts";

type Row = (string | null)[];

/** The protocol counts a statement's parameters in 16 bits. */
const VALUES_PER_INSERT = 30_000;
const LONGEST_NAME_BYTES = 63;
const AS_TEXT = { getTypeParser: () => (text: string) => text };

const SETTINGS = ["set DateStyle = 'ISO'", "set bytea_output = 'hex'"];
/** Not every server has these. The last makes it end a query whose client has gone. */
const WISHES = [
  "set extra_float_digits = 3",
  "set IntervalStyle = 'iso_8601'",
  "set client_connection_check_interval = 1000",
];

function explained(error: unknown, text: string): unknown {
  const { position, detail, hint } = error as DatabaseError;
  const before = position
    ? [...text]
        .slice(0, Number(position) - 1)
        .join("")
        .split("\n")
    : undefined;
  const place =
    before && `at line ${before.length}, column ${before[before.length - 1].length + 1} of the query`;
  const additions = [place, detail, hint].filter(Boolean);
  return additions.length > 0 ? new DataError([messageOf(error), ...additions].join("; ")) : error;
}

/** The server would cut a longer one, and only say so in a notice. */
function checkName(name: string): void {
  if (Buffer.byteLength(name) <= LONGEST_NAME_BYTES) return;
  throw new DataError(
    `the name ${quoted(name)} is longer than PostgreSQL's limit of ${LONGEST_NAME_BYTES} bytes`,
  );
}

async function connected(address: Address, signal: AbortSignal | undefined): Promise<Client> {
  let failure: unknown;
  for (const configuration of address.configurations()) {
    const client = new (pg().Client)({ ...configuration, types: AS_TEXT });
    const hangUp = () => client.connection.stream.destroy();
    signal?.addEventListener("abort", hangUp);
    try {
      await client.on("error", () => {}).connect();
      return client;
    } catch (error) {
      hangUp();
      failure = error instanceof AggregateError ? error.errors[0] : error;
      if (!/does not support SSL/.test(messageOf(failure))) break;
    } finally {
      signal?.removeEventListener("abort", hangUp);
    }
  }
  throw new DataError(`cannot connect: ${messageOf(failure)}`);
}

export class PostgresDriver implements Driver {
  readonly #socket: Socket;
  #lost: string | undefined;

  private constructor(private readonly client: Client) {
    this.#socket = client.connection.stream as Socket;
    client.on("error", (error) => {
      this.#lost ??= error.message;
    });
  }

  static async open(address: Address, signal?: AbortSignal): Promise<PostgresDriver> {
    const driver = new PostgresDriver(await connected(address, signal));
    for (const setting of SETTINGS) await driver.#send(setting);
    for (const wish of WISHES) await driver.#send(wish).catch(() => {});
    return driver;
  }

  /** Rows go to `onRow` as they come, and the socket is not read meanwhile, so none pile up. */
  async #send(
    text: string,
    values: Row = [],
    onRow?: (row: Row, result: QueryResult) => void,
  ): Promise<QueryResult> {
    const lost = () => new DataError(`the connection was lost (${this.#lost}); open it again with sql_open`);
    if (this.#lost) throw lost();
    // The extended protocol takes one statement, so a text can hold no more than was seen in it.
    const config = {
      text,
      values,
      rowMode: "array",
      queryMode: "extended",
      types: AS_TEXT,
    } as QueryArrayConfig;
    this.#socket.ref();
    try {
      return await new Promise((resolve, reject) => {
        const query = new (pg().Query)(config);
        query.on("row", (row, result) => {
          try {
            if (!this.#socket.destroyed) onRow?.(row as Row, result as QueryResult);
          } catch (error) {
            reject(error);
            this.interrupt();
          }
        });
        query.on("error", reject).on("end", resolve);
        this.client.query(query);
      });
    } catch (error) {
      const isFatal =
        (error as DatabaseError).severity === "FATAL" ||
        /^Connection terminated|ECONNRESET|EPIPE/.test(messageOf(error));
      if (!isFatal) throw explained(error, text);
      this.#lost ??= messageOf(error);
      throw lost();
    } finally {
      // An idle session does not keep the program alive.
      this.#socket.unref();
    }
  }

  async run(statement: Statement, report: Report, sink?: Sink): Promise<number> {
    const { text, values } = statement.bound(
      (position, value) => `$${position}${parameterOf(value, report).cast}`,
    );
    const texts = values.map((value) => parameterOf(value, report).text);
    let rows: Row[] = [];
    let reports: Report[] | undefined;
    const flush = (fields: readonly FieldDef[]) => {
      const own = reports ?? fields.map(({ name }) => report.within(`column ${quoted(name)}`));
      reports = own;
      const columns = fields.map(({ dataTypeID }, at) => {
        const { type, read } = readerOf(dataTypeID);
        return resultColumn(
          type,
          rows.map((row) => (row[at] === null ? undefined : read(row[at], own[at]))),
        );
      });
      rows = [];
      sink?.(
        resultTable(
          fields.map(({ name }) => name),
          columns,
        ),
      );
    };
    const result = await this.#send(text, texts, (row, { fields }) => {
      if (sink && rows.push(row) === BATCH_ROWS) flush(fields);
    });
    if (rows.length > 0 || !reports) flush(result.fields);
    return result.command === "SELECT" && !statement.mayChange ? 0 : (result.rowCount ?? 0);
  }

  async create(target: TableName, table: Table, report: Report): Promise<void> {
    for (const name of [target.name, ...table.columns]) checkName(name);
    await this.#send(createTable(target, storedColumns(table), ({ type }) => typeNameOf(type)));
    await this.append(target, table, report);
  }

  async append(target: TableName, table: Table, report: Report): Promise<void> {
    const columns = storedColumns(table);
    const areJson = columns.map(({ type }) => typeNameOf(type) === "jsonb");
    const step = Math.max(Math.floor(VALUES_PER_INSERT / columns.length), 1);
    for (let first = 0; first < table.length; first += step) {
      const values: Row = [];
      const tuples = Array.from({ length: Math.min(step, table.length - first) }, (_, row) =>
        columns
          .map(({ column }, at) => `$${values.push(textOf(column.at(first + row), areJson[at], report))}`)
          .join(),
      );
      report.job.tick(values.length);
      await this.#send(`${insertInto(target, columns)} values (${tuples.join("),(")})`, values);
    }
  }

  async has(target: TableName): Promise<boolean> {
    checkName(target.name);
    return (
      (await this.#send("select 1 where to_regclass($1) is not null", [qualified(target)])).rowCount === 1
    );
  }

  interrupt(): void {
    this.#lost ??= "a query was interrupted";
    this.#socket.destroy();
  }

  async close(): Promise<void> {
    this.#socket.ref();
    if (this.#lost) this.#socket.destroy();
    else await this.client.end();
  }
}
