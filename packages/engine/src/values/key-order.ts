import type { Text } from "./string.ts";
import { compareStrings, makeText, stringOf } from "./string.ts";

/** Up to this many changes, putting each in its place beats sorting. */
const FEW_CHANGES = 16;

/** The keys of a map in order. A dictionary tells it of its changes, so that it need not sort them all again. */
export class KeyOrder {
  private sorted: Text[];
  /** The keys that have been added or removed since `sorted` was true. */
  private changed: string[] = [];

  constructor(keys: readonly string[]) {
    this.sorted = sortedTexts(keys.map(makeText));
  }

  /** False if so much has changed that it is not worth keeping. */
  noteChange(key: string): boolean {
    return this.changed.push(key) <= this.sorted.length + FEW_CHANGES;
  }

  /** The list stays its own, and is good until the map changes. */
  keysOf(slots: ReadonlyMap<string, number>): readonly Text[] {
    const { changed } = this;
    if (changed.length === 0) return this.sorted;
    this.changed = [];
    if (changed.length <= FEW_CHANGES) {
      for (const key of changed) this.place(key, slots.has(key));
    } else {
      const touched = new Set(changed);
      const kept = this.sorted.filter((key) => !touched.has(stringOf(key)));
      for (const key of touched) if (slots.has(key)) kept.push(makeText(key));
      this.sorted = sortedTexts(kept);
    }
    return this.sorted;
  }

  private place(key: string, isPresent: boolean): void {
    const { sorted } = this;
    let low = 0;
    for (let high = sorted.length; low < high; ) {
      const middle = (low + high) >>> 1;
      if (compareStrings(stringOf(sorted[middle]), key) < 0) low = middle + 1;
      else high = middle;
    }
    const isListed = low < sorted.length && stringOf(sorted[low]) === key;
    if (isPresent && !isListed) sorted.splice(low, 0, makeText(key));
    else if (isListed && !isPresent) sorted.splice(low, 1);
  }
}

/** Without surrogates, JavaScript's own order is by code point. */
function sortedTexts(texts: Text[]): Text[] {
  if (texts.every((text) => typeof text === "string")) return texts.sort();
  return texts.sort((a, b) => compareStrings(stringOf(a), stringOf(b)));
}
