import { type Cast, castColumn } from "../cells/cast.ts";
import { Typist } from "../cells/typist.ts";
import { DataError, LimitError } from "../core/errors.ts";
import { type Job, Report } from "../core/job.ts";
import type { Kernel } from "./expr.ts";

/** A cast never drops a part of a value. These do. */
const LOSSY_WAYS: Readonly<Record<string, string>> = {
  "float int": "`to_int()` drops the fraction",
  "datetime date": '`truncate("day")` drops the time',
};

export function casting(cast: Omit<Cast, "placeOf">): Kernel {
  // One pass over a stream is one job, whose later batches must read `1.250` as its first did.
  const typists = new WeakMap<Job, Typist>();
  return ([column], job) => {
    const report = new Report(job, "cast");
    const typist = typists.get(job) ?? new Typist(cast, report);
    typists.set(job, typist);
    try {
      return castColumn(column, { ...cast, placeOf: (row) => `row ${row} (from 0)` }, report, typist);
    } catch (error) {
      const way = LOSSY_WAYS[`${column.type} ${cast.type}`];
      if (!way || !(error instanceof DataError) || error instanceof LimitError) throw error;
      throw new DataError(`${error.message}; ${way}`);
    }
  };
}
