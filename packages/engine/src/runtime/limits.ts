/** Size limits. A native reserves before it allocates; `growth.ts` keeps the totals of nested data. */
import { fail } from "../diagnostics/error.ts";
import { utf8Length } from "../values/string.ts";
import { active } from "./run.ts";

// Just under what V8 can hold. Past these it may end the process, where we can raise an error.
const MOST_ITEMS = 100_000_000;
export const MOST_ENTRIES = 16_000_000;
const MOST_BYTES = 500_000_000;

export function tooLarge(what: string, limit: number, unit: string): never {
  return fail("DataTooLarge", `${what} would exceed the limit of ${limit} ${unit}`);
}

function reserve(size: number, setting: number, cap: number, what: string, unit: string): void {
  const limit = setting > 0 ? Math.min(setting, cap) : cap;
  if (size > limit) tooLarge(what, limit, unit);
}

export function reserveArray(items: number): void {
  reserve(items, active.run.realm.settings.maxArraySize, MOST_ITEMS, "an array", "items");
}

/** As in Rhai, the limit on arrays is also the limit on blobs. */
export function reserveBlob(bytes: number): void {
  reserve(bytes, active.run.realm.settings.maxArraySize, MOST_BYTES, "a blob", "bytes");
}

export function reserveMap(entries: number): void {
  reserve(entries, active.run.realm.settings.maxMapSize, MOST_ENTRIES, "a map", "entries");
}

/** A lower bound, such as the length in UTF-16 units, will do: each result is measured exactly. */
export function reserveString(bytes: number): void {
  reserve(bytes, active.run.realm.settings.maxStringSize, MOST_BYTES, "a string", "bytes");
}

export function checkString(text: string): void {
  const limit = active.run.realm.settings.maxStringSize;
  // Counting bytes reads the whole string, so it is left until they could matter.
  if (limit > 0 && text.length * 3 > limit)
    reserveString(text.length > limit ? text.length : utf8Length(text));
}
