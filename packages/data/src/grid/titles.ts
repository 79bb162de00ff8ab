/** Finds the lines that stand above a table and are no part of it. */
import { readNumeral } from "../cells/numbers.ts";
import { commonest, filledLength, type GridRow, isBlank, SAMPLE_ROWS, sizeOf } from "./grid.ts";
import type { GridOptions } from "./options.ts";
import { roleOf } from "./role.ts";

/** A header is looked for this far down, below lines of keys and values. */
const LONGEST_PREAMBLE = 200;

/** How many filled rows such as `Device,Probe 7` are above a header that is wider than them, or set apart. */
function countPreamble(sample: readonly GridRow[], filled: readonly GridRow[]): number {
  const roleAt = (index: number) => roleOf(filled[index], filled.slice(index + 1, index + SAMPLE_ROWS));
  let widest = 0;
  for (const [index, row] of filled.slice(0, Math.min(filled.length - 1, LONGEST_PREAMBLE)).entries()) {
    const length = filledLength(row);
    const isWider = index > 0 && length > widest;
    const isApart = index > 0 && length === 2 && widest <= 2 && isBlank(sample[sample.indexOf(row) - 1]);
    widest = Math.max(widest, length);
    if (!(isWider || isApart) || sizeOf(row) < length || row.cells.some(readNumeral)) continue;
    const below = filled.slice(index + 1, index + SAMPLE_ROWS);
    if (commonest(below.map(filledLength)).value === length && roleAt(index) === "names") return index;
  }
  return 0;
}

/** How many of the filled rows are titles, and how many of those a blank row sets apart. */
interface Titles {
  readonly apart: number;
  readonly all: number;
}

export const NO_TITLES: Titles = { apart: 0, all: 0 };

function countTitles(sample: readonly GridRow[], usualSize: number): Titles {
  let apart = 0;
  let filled = 0;
  for (const row of sample) {
    if (isBlank(row)) apart = filled;
    else if (sizeOf(row) >= usualSize) break;
    else filled++;
  }
  const rest = sample.filter((row) => !isBlank(row)).slice(apart);
  return { apart, all: apart + rest.findIndex((row) => sizeOf(row) > usualSize / 2) };
}

export function findTitles(
  sample: readonly GridRow[],
  filled: readonly GridRow[],
  usualSize: number,
  options: GridOptions,
): Titles {
  const titles = countTitles(sample, usualSize);
  const isOpen = options.header_rows === undefined && options.header !== false;
  const hasFoundHeader = roleOf(filled[titles.all], filled.slice(titles.all + 1, SAMPLE_ROWS)) === "names";
  const isFull = filledLength(filled[titles.all]) >= usualSize;
  const preamble = isOpen && !(hasFoundHeader && isFull) ? countPreamble(sample, filled) : 0;
  return preamble > titles.all ? { apart: preamble, all: preamble } : titles;
}
