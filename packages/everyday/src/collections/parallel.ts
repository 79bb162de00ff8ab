import {
  attempt,
  type FnPtr,
  overlap,
  RhaiError,
  raw,
  type Steps,
  type Value,
  values,
} from "@rhaikit/engine";

export interface ParallelOptions {
  readonly jobs: number;
  readonly keepGoing: boolean;
}

interface Failure {
  readonly index: number;
  readonly error: RhaiError;
  readonly caught: Value;
}

const MOST_LISTED = 20;

function failureOf(
  failures: readonly Failure[],
  items: readonly Value[],
  results: Value[],
  started: number,
): RhaiError {
  const describe = ({ index, error }: Failure): string =>
    `index ${index}${error.line === undefined ? "" : `, line ${error.line}`}: ${error.message}`;
  const listed = failures.slice(0, MOST_LISTED).map(describe);
  if (failures.length > listed.length) listed.push(`and ${failures.length - listed.length} more`);
  const skipped = items.length - started;
  const heading =
    `parallel_map failed for ${failures.length} of ${items.length} items` +
    (skipped > 0 ? `, and left ${skipped} unstarted` : "");
  const report = {
    message: [`${heading}:`, ...listed].join("\n  "),
    failures: failures.map(({ index, caught }) => ({ index, item: raw(items[index]), error: raw(caught) })),
    results: raw(values.array(results)),
  };
  return RhaiError.runtime(report, {
    cause: failures[0].error,
    hint: skipped > 0 ? "`#{ keep_going: true }` starts them all" : undefined,
  });
}

/** After a failure nothing new starts, unless `keepGoing`, and what has started ends. */
export function* mappedInParallel(
  items: readonly Value[],
  work: FnPtr,
  { jobs, keepGoing }: ParallelOptions,
): Steps<Value> {
  const results: Value[] = items.map(() => undefined);
  const failures: Failure[] = [];
  let started = 0;

  function* worker(): Steps<void> {
    while (started < items.length && (keepGoing || failures.length === 0)) {
      const index = started++;
      const outcome = yield* attempt(work.valueSteps(items[index]));
      if ("value" in outcome) results[index] = outcome.value;
      else failures.push({ index, ...outcome });
    }
  }

  yield* overlap(Array.from({ length: Math.min(jobs, items.length) }, worker));
  if (failures.length === 0) return values.array(results);
  failures.sort((a, b) => a.index - b.index);
  throw failureOf(failures, items, results, started);
}
