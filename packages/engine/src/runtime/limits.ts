/** Size limits. A native reserves before it allocates; `weight.ts` keeps the totals of nested data. */

import { fail } from "../diagnostics/error.ts";
import { spend } from "../values/work.ts";
import { LARGE_ALLOCATION } from "./budget.ts";
import { active } from "./run.ts";

// Just under what V8 can hold. Past these it may end the process, where we can raise an error.
const MOST_ITEMS = 100_000_000;
export const MOST_ENTRIES = 16_000_000;
const MOST_BYTES = 500_000_000;

export function tooLarge(what: string, limit: number, unit: string): never {
  return fail("DataTooLarge", `${what} would exceed the limit of ${limit} ${unit}`);
}

/** What an item and an entry cost at the least. */
const ITEM_BYTES = 8;
const ENTRY_BYTES = 32;

const within = (setting: number, cap: number) => (setting > 0 && setting < cap ? setting : cap);

/** Tells the budget of memory that is about to be taken. */
export function allocate(bytes: number): void {
  if (bytes >= LARGE_ALLOCATION) active.run.watch(bytes);
  else spend(bytes);
}

/** For an array that is to have `items`, of which `added` are new. */
export function reserveArray(items: number, added = items): void {
  const limit = within(active.run.limits.arraySize, MOST_ITEMS);
  if (items > limit) tooLarge("an array", limit, "items");
  allocate(added * ITEM_BYTES);
}

/** As in Rhai, the limit on arrays is also the limit on blobs. */
export function reserveBlob(bytes: number, added = bytes): void {
  const limit = within(active.run.limits.arraySize, MOST_BYTES);
  if (bytes > limit) tooLarge("a blob", limit, "bytes");
  allocate(added);
}

export function reserveMap(entries: number, added = 1): void {
  const limit = within(active.run.limits.mapSize, MOST_ENTRIES);
  if (entries > limit) tooLarge("a map", limit, "entries");
  allocate(added * ENTRY_BYTES);
}

/** A lower bound, such as the length in UTF-16 units, will do: each result is measured exactly. */
export function reserveString(bytes: number, added = bytes): void {
  const { stringSize, memoryBytes } = active.run.limits;
  const limit = within(stringSize, MOST_BYTES);
  if (bytes > limit) tooLarge("a string", limit, "bytes");
  if (bytes >= LARGE_ALLOCATION) active.run.allowForText(bytes);
  // Joining copies nothing yet, but reading the result will.
  allocate(memoryBytes > 0 && bytes > memoryBytes ? bytes : added);
}

/** Work that nothing can interrupt may take this much longer than the time that is left, at the very worst. */
const GRACE_SECONDS = 0.5;

/**
 * Ends the running script if it is out of time or memory, and counts no operation. For native code that
 * computes for long. Work that it cannot interrupt is refused beforehand, by its `worstSeconds`.
 */
export function checkBudget(worstSeconds = 0): void {
  const budget = active.run?.budget;
  if (!budget) return;
  active.run.watch(0);
  if (worstSeconds > GRACE_SECONDS && worstSeconds > budget.millisecondsLeft / 500 + GRACE_SECONDS)
    fail(
      "Terminated",
      "this could take far longer than the time that the script has left, and cannot be interrupted",
    );
}
