import type { Steps } from "@rhaikit/engine";
import { type Job, reserveTable } from "../core/job.ts";
import { concatTables } from "./concat.ts";
import type { Table } from "./table.ts";

/** How many rows decide a stream's types, and how many it holds at once. */
export const BATCH_ROWS = 10_000;

/** One pass over a stream. Its steps may call a script's closures, which may wait. */
export interface Cursor {
  /** Undefined after the last batch. There is always a first, though it may have no rows. */
  next(): Steps<Table | undefined>;
  close(): void;
}

/** Rows that are read only as they are used. Each use reads the file again. */
export class Stream {
  private constructor(
    readonly name: string,
    readonly open: (job: Job) => Cursor,
  ) {}

  static of(name: string, read: (job: Job) => Generator<Table>): Stream {
    return new Stream(name, (job) => {
      const batches = read(job);
      return {
        // biome-ignore lint/correctness/useYield: reading a file never waits
        *next() {
          return batches.next().value;
        },
        close: () => void batches.return(undefined),
      };
    });
  }

  map(change: (batch: Table) => Table): Stream {
    return this.#through((source) => {
      return function* () {
        const batch = yield* source.next();
        return batch && change(batch);
      };
    });
  }

  /** `job` is that of the call which reads the stream, and may belong to a later run than this one. */
  mapSteps(change: (batch: Table, job: Job, isFirst: boolean) => Steps<Table>): Stream {
    return this.#through((source, job) => {
      let count = 0;
      return function* () {
        const batch = yield* source.next();
        return batch && (yield* change(batch, job, count++ === 0));
      };
    });
  }

  /** Stops reading once it has `count` rows. */
  head(count: number): Stream {
    return this.#through((source) => {
      let wanted: number | undefined;
      return function* () {
        const batch = wanted === 0 ? undefined : yield* source.next();
        const kept = batch?.slice(0, wanted ?? count);
        wanted = (wanted ?? count) - (kept?.length ?? 0);
        return kept;
      };
    });
  }

  /** Batches of exactly `size` rows, and a last one with the rest. Unlike other streams it may have none. */
  regrouped(size: number): Stream {
    return this.#through((source, job) => {
      let current: Table | undefined;
      let offset = 0;
      return function* () {
        const parts: Table[] = [];
        for (let wanted = size; wanted > 0; ) {
          if (!current || offset === current.length) [current, offset] = [yield* source.next(), 0];
          if (!current) break;
          const part = current.slice(offset, offset + wanted);
          if (part.length > 0) parts.push(part);
          offset += part.length;
          wanted -= part.length;
        }
        return parts.length > 1 ? concatTables(parts, job) : parts[0];
      };
    });
  }

  forEach(job: Job, visit: (batch: Table) => void): Steps<void> {
    // biome-ignore lint/correctness/useYield: this visitor never waits
    return this.forEachSteps(job, function* (batch) {
      visit(batch);
    });
  }

  *forEachSteps(job: Job, visit: (batch: Table) => Steps<void>): Steps<void> {
    const cursor = this.open(job);
    try {
      for (let batch = yield* cursor.next(); batch; batch = yield* cursor.next()) yield* visit(batch);
    } finally {
      cursor.close();
    }
  }

  *collect(job: Job): Steps<Table> {
    const parts: Table[] = [];
    let length = 0;
    yield* this.forEach(job, (batch) => {
      length += batch.length;
      reserveTable(job, length, batch.columns.length);
      parts.push(batch);
    });
    return concatTables(parts, job);
  }

  #through(stage: (source: Cursor, job: Job) => Cursor["next"]): Stream {
    return new Stream(this.name, (job) => {
      const source = this.open(job);
      return { next: stage(source, job), close: source.close };
    });
  }
}
