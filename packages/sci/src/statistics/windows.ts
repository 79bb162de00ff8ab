import { spend } from "../core/budget.ts";
import { requireCount } from "../core/error.ts";

/** A run of windows over a list. Neither end ever moves back. */
export interface Windows {
  readonly count: number;
  /** No window holds more values than this. */
  readonly width: number;
  start(window: number): number;
  end(window: number): number;
}

/** A window of k values around each index, cut short at the ends. An even one leans back. */
export function centredWindows(length: number, k: number): Windows {
  requireCount(k, "the window", 1);
  const behind = Math.min(Math.floor(k / 2), length);
  const ahead = Math.min(Math.floor((k - 1) / 2), length);
  return {
    count: length,
    width: Math.min(k, length),
    start: (window) => Math.max(0, window - behind),
    end: (window) => Math.min(length, window + ahead + 1),
  };
}

/** The same windows, over the list that is left when some values are dropped. */
export function skipping(windows: Windows, isDropped: (index: number) => boolean): Windows {
  const keptBefore = new Int32Array(windows.count + 1);
  for (let index = 0; index < windows.count; index++) {
    keptBefore[index + 1] = keptBefore[index] + (isDropped(index) ? 0 : 1);
  }
  return {
    ...windows,
    start: (window) => keptBefore[windows.start(window)],
    end: (window) => keptBefore[windows.end(window)],
  };
}

/** A summary of values that can be merged from the summaries of adjacent parts. */
export interface Fold<Summary> {
  /** `anchor` is the index of a value that lies in every window to which this summary contributes. */
  single(index: number, anchor: number): Summary;
  merge(left: Summary, right: Summary): Summary;
}

/**
 * Summarizes every window in constant time each (van Herk, 1992). Nothing is ever subtracted from a running
 * total, so a NaN or a huge value affects only the windows that hold it.
 *
 * Each window is a part up to the anchor, summarized backwards from there, and a growing part after it.
 */
export function foldWindows<Summary>(
  windows: Windows,
  { single, merge }: Fold<Summary>,
  emit: (window: number, summary: Summary | undefined) => void,
): void {
  spend(8 * windows.count);
  const upToAnchor: Summary[] = [];
  let afterAnchor: Summary | undefined;
  let anchor = -1;
  let reached = 0;
  for (let window = 0; window < windows.count; window++) {
    const start = windows.start(window);
    const end = windows.end(window);
    if (start === end) {
      emit(window, undefined);
      continue;
    }
    if (start > anchor) {
      anchor = end - 1;
      reached = end;
      afterAnchor = undefined;
      upToAnchor[0] = single(anchor, anchor);
      for (let back = 1; back < end - start; back++) {
        upToAnchor[back] = merge(single(anchor - back, anchor), upToAnchor[back - 1]);
      }
    }
    for (; reached < end; reached++) {
      const next = single(reached, anchor);
      afterAnchor = afterAnchor === undefined ? next : merge(afterAnchor, next);
    }
    const before = upToAnchor[anchor - start];
    emit(window, afterAnchor === undefined ? before : merge(before, afterAnchor));
  }
}
