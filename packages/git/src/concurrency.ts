import type { Context } from "./context.ts";

const lastInLine = new Map<string, Promise<unknown>>();

/** Starts `work` when all earlier work under the same key has ended. */
export async function takeTurn<T>(key: string, work: () => Promise<T>): Promise<T> {
  const turn = (lastInLine.get(key) ?? Promise.resolve()).then(work, work);
  lastInLine.set(key, turn);
  try {
    return await turn;
  } finally {
    if (lastInLine.get(key) === turn) lastInLine.delete(key);
  }
}

export interface Batch<Item> {
  /** Names the work in the progress display. */
  label: string;
  items: readonly Item[];
  nameOf(item: Item): string;
}

/**
 * Does `work` for at most `context.jobs` items at once, and gives the results in input order. If it
 * throws, no more is started, and the error waits until the rest has ended.
 */
export async function mapConcurrently<Item, Result>(
  context: Context,
  { label, items, nameOf }: Batch<Item>,
  work: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  // A dry run's report would be torn by the display.
  const progress =
    items.length > 1 && !context.dryRun ? context.host.progress(label, items.length) : undefined;
  const results = new Array<Result>(items.length);
  const errors: unknown[] = [];
  let started = 0;
  let done = 0;

  async function worker(): Promise<void> {
    while (started < items.length && errors.length === 0) {
      const index = started++;
      try {
        results[index] = await work(items[index]);
        progress?.update(++done, nameOf(items[index]));
      } catch (error) {
        errors.push(error);
      }
    }
  }

  await Promise.all(Array.from({ length: Math.min(context.jobs, items.length) }, worker));
  progress?.finish();
  if (errors.length > 0) throw errors[0];
  return results;
}
