import { type DataLimits, describeBytes, type Host } from "@rhaikit/host";
import { DataError, LimitError } from "./errors.ts";
import { watchMemory } from "./memory.ts";

/** An engine's limits. */
export interface Budget {
  /** Counts work, and throws once the run has done too much or was aborted. */
  tick(operations: number): void;
  /** Throws if the engine would not allow a value of this size. */
  reserve(size: { array?: number; map?: number; string?: number }): void;
}

/** What one call from a script may use. */
export interface Job extends Budget {
  readonly host: Host;
}

/** Where there is no run to count for. */
export const MEMORY_ONLY: Budget = { tick: watchMemory, reserve() {} };

/** A job that no script is running, so that only the host's limits apply. */
export function plainJob(host: Host): Job {
  return { host, ...MEMORY_ONLY };
}

/** Past this a table would need gigabytes, whatever its cells hold. */
const MOST_CELLS = 500_000_000;

/** Refuses a table that is too large, before it is made. */
export function reserveTable(job: Job, rows: number, columns: number): void {
  const limit = job.host.limits.columns;
  if (columns > limit) {
    throw new LimitError(`the table would have ${columns} columns, over the limit of ${limit} columns`);
  }
  job.reserve({ array: rows });
  if (rows * columns > MOST_CELLS) {
    throw new LimitError(
      `the table would have ${rows * columns} cells, over the limit of ${MOST_CELLS} cells`,
    );
  }
}

const MOST_WARNINGS = 20;

/** The errors and warnings of one read or write. Each starts with the file's name. */
export class Report {
  readonly limits: Readonly<DataLimits>;
  readonly #topics = new Set<string>();

  constructor(
    readonly job: Job,
    readonly name: string,
    private readonly isQuiet = false,
  ) {
    this.limits = job.host.limits;
  }

  static onOutput(job: Job, path: string, isQuiet = false): Report {
    return new Report(job, path === "-" ? "stdout" : path, isQuiet);
  }

  /** A report on a part of the file, such as a sheet. */
  within(part: string): Report {
    return new Report(this.job, `${this.name}, ${part}`, this.isQuiet);
  }

  error(message: string, place?: string): DataError {
    return new DataError(this.#describe(message, place));
  }

  /** Runs code that knows nothing of files, and names this one in its errors. */
  naming<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw error instanceof DataError ? this.error(error.message) : error;
    }
  }

  overLimit(message: string, place?: string): LimitError {
    return new LimitError(this.#describe(message, place));
  }

  /** Only the first warning on a topic is passed on, so a place that is costly to find can wait. */
  warn(topic: string, message: string, place?: string | (() => string)): void {
    if (this.isQuiet || this.#topics.size > MOST_WARNINGS || this.#topics.has(topic)) return;
    const isTooMany = this.#topics.add(topic).size > MOST_WARNINGS;
    if (isTooMany) this.job.host.warn(this.#describe("further warnings are not shown"));
    else this.job.host.warn(this.#describe(message, typeof place === "function" ? place() : place));
  }

  checkNesting(depth: number, place?: () => string): void {
    const limit = this.limits.nesting;
    if (depth > limit) throw this.overLimit(`nesting is deeper than the limit of ${limit} levels`, place?.());
  }

  checkColumns(count: number, place?: string): void {
    const limit = this.limits.columns;
    if (count > limit) throw this.overLimit(`there are more columns than the limit of ${limit}`, place);
  }

  checkCell(text: string, place?: string, advice = ""): void {
    const limit = this.limits.cellBytes;
    if (text.length * 3 <= limit || Buffer.byteLength(text) <= limit) return;
    throw this.overLimit(`a cell is larger than the limit of ${describeBytes(limit)}${advice}`, place);
  }

  #describe(message: string, place?: string): string {
    return this.job.host.mask(`${this.name}${place ? `, ${place}` : ""}: ${message}`);
  }
}
