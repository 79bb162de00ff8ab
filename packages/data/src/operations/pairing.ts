/** Which rows of two tables make up their join. */
import { type Column, NO_ROW } from "../table/column.ts";
import { concatColumns } from "../table/concat-columns.ts";
import { groupedRows, KeyIndex } from "./keys.ts";
import { sortedByNumbers } from "./radix.ts";
import { allRows, ranksOf } from "./sort.ts";

export interface Side {
  readonly keys: readonly Column[];
  readonly length: number;
}

export interface Pairs {
  /** Undefined if they are all the left's rows, each once and in order. */
  readonly leftRows: Int32Array | undefined;
  readonly rightRows: Int32Array;
  /** The right's rows that have no partner, with which the pairs end. */
  readonly extra: readonly number[];
}

/** The keys' ids. Any that the right lacks is `size`, as is any with a missing cell. */
function matchedIds(left: Side, right: Side) {
  const index = new KeyIndex(left.keys);
  const rightIds = index.idsOf(right.keys, right.length);
  const { size } = index;
  const leftIds = index.idsOf(left.keys, left.length);
  for (let row = 0; row < left.length; row++) if (leftIds[row] > size) leftIds[row] = size;
  for (const key of left.keys) {
    for (let row = 0; row < left.length; row++) if (key.isMissing(row)) leftIds[row] = size;
  }
  return { leftIds, rightIds, size };
}

/** Tells whether a row of the left has a partner. */
export function partnerTest(left: Side, right: Side): (row: number) => boolean {
  const { leftIds, size } = matchedIds(left, right);
  return (row) => leftIds[row] < size;
}

/** The left's rows in order, then the right's that are left over. */
export function equalPairs(
  left: Side,
  right: Side,
  keeps: { readonly left: boolean; readonly right: boolean },
  reserve: (rows: number) => void,
): Pairs {
  const { leftIds, rightIds, size } = matchedIds(left, right);
  const { rows, starts } = groupedRows(rightIds, size + 1);
  const isMatched = new Uint8Array(size + 1);
  let count = 0;
  let isOneToOne = true;
  for (let row = 0; row < left.length; row++) {
    const id = leftIds[row];
    const partners = id === size ? Number(keeps.left) : starts[id + 1] - starts[id];
    isMatched[id] = 1;
    isOneToOne &&= partners === 1;
    count += partners;
  }
  const extra = keeps.right ? [...rightIds.keys()].filter((row) => !isMatched[rightIds[row]]) : [];
  reserve(count + extra.length);

  const leftRows = new Int32Array(count + extra.length).fill(NO_ROW);
  const rightRows = leftRows.slice();
  for (let row = 0, at = 0; row < left.length; row++) {
    const id = leftIds[row];
    if (id === size && keeps.left) leftRows[at++] = row;
    for (let place = starts[id]; place < starts[id + 1]; place++) {
      leftRows[at] = row;
      rightRows[at++] = rows[place];
    }
  }
  rightRows.set(extra, count);
  return { leftRows: isOneToOne && extra.length === 0 ? undefined : leftRows, rightRows, extra };
}

/** For each row of the left, the right's latest that is not after it in the last key, and equal in the others. */
export function latestPairs(left: Side, right: Side): Pairs {
  const exact = ({ keys, length }: Side): Side => ({ keys: keys.slice(0, -1), length });
  const { leftIds, rightIds, size } = matchedIds(exact(left), exact(right));
  // The right comes first, so that a stable sort puts it before the left's equal rows.
  const ranks = ranksOf(concatColumns([right, left].map(({ keys }) => keys[keys.length - 1])));
  const latest = new Int32Array(size + 1).fill(NO_ROW);
  const rightRows = new Int32Array(left.length).fill(NO_ROW);
  for (const row of sortedByNumbers(allRows(ranks.length), ranks)) {
    if (Number.isNaN(ranks[row])) break;
    if (row < right.length) latest[rightIds[row]] = row;
    else rightRows[row - right.length] = latest[leftIds[row - right.length]];
  }
  return { leftRows: undefined, rightRows, extra: [] };
}
