import type { Table } from "@rhaikit/data";
import type { Report } from "@rhaikit/data/internal";
import type { Host } from "@rhaikit/host";
import type { Statement } from "./statement.ts";
import { type Dialect, quotedName } from "./tokens.ts";

/** Takes a result a batch at a time. There is always a first, and what it throws ends the statement. */
export type Sink = (batch: Table) => void;

export interface TableName {
  readonly name: string;
  readonly schema?: string | undefined;
  readonly isTemporary?: boolean;
}

export const qualified = ({ name, schema }: TableName): string =>
  schema === undefined ? quotedName(name) : `${quotedName(schema)}.${quotedName(name)}`;

/** One session with an engine. It is given one thing to do at a time. */
export interface Driver {
  /** Gives the number of rows that were changed. */
  run(statement: Statement, report: Report, sink?: Sink): Promise<number>;
  /** Makes the table, with a column of a fitting type for each of the table's, and fills it. */
  create(target: TableName, table: Table, report: Report): Promise<void>;
  /** Adds rows to the columns of the same names. */
  append(target: TableName, table: Table, report: Report): Promise<void>;
  has(target: TableName, report: Report): Promise<boolean>;
  /** From 0 to 1, if the engine can tell. */
  progress?(): number | undefined;
  /** Makes what is running fail soon. It may end the session. */
  interrupt(): void;
  /** Rolls back what is not committed. */
  close(): Promise<void>;
}

/** A database, whether or not a session with it is open. */
export interface Database {
  readonly dialect: Dialect;
  /** With no password. */
  readonly name: string;
  /** If so, nothing in it outlives its session, and a dry run may change it. */
  readonly isInMemory: boolean;
  /** Throws unless the script may read it, and if need be change it. */
  permit(host: Host, willChange: boolean): void;
  /** Checks a statement before anything is opened, and gives what is to be run for it. */
  review?(statement: Statement, host: Host): Statement;
  open(report: Report, signal?: AbortSignal): Promise<Driver>;
}
