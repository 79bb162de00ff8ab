// Lays out cells of text in columns.
import { eastAsianWidth } from "../libraries.ts";

export interface Cell {
  readonly text: string;
  readonly isNumber?: boolean;
}

export interface Column {
  readonly heading?: string;
  readonly cells: readonly Cell[];
}

export const ELLIPSIS = "…";
const GAP = "  ";
const WIDEST_GRID = 100;

const INVISIBLE = /[\p{Mn}\p{Me}\p{Default_Ignorable_Code_Point}]/gu;

/** In a terminal's cells. */
function widthOf(text: string): number {
  if (/^[ -~…]*$/.test(text)) return text.length;
  let width = 0;
  for (const char of text.replace(INVISIBLE, "")) {
    width += eastAsianWidth().eastAsianWidth(char.codePointAt(0) as number);
  }
  return width;
}

const widest = (texts: readonly string[]): number => Math.max(0, ...texts.map(widthOf));

const fractionOf = ({ text, isNumber }: Cell): string => (isNumber && /[.e].*/.exec(text)?.[0]) || "";

/** Lines of one width. Numbers stand to the right with their points in line, and all else to the left. */
function linesOf({ heading, cells }: Column): string[] {
  const hasNumbers = cells.some(({ isNumber }) => isNumber);
  const places = widest(cells.map(fractionOf));
  const texts = cells.map((cell) => cell.text + " ".repeat(places - fractionOf(cell).length));
  const width = widest([heading ?? "", ...texts]);
  const head = heading === undefined ? [] : [heading, "-".repeat(width)];
  return [...head, ...texts].map((text) => {
    const padding = " ".repeat(width - widthOf(text));
    return hasNumbers ? padding + text : text + padding;
  });
}

/** As many columns as fit, taken from both ends in turn. No others are asked for. */
export function gridOf(
  count: number,
  columnAt: (index: number) => Column,
): { lines: string[]; isWhole: boolean } {
  const ends: [first: string[][], last: string[][]] = [[], []];
  let room = WIDEST_GRID - ELLIPSIS.length;
  for (let turn = 0; turn < count; turn++) {
    const end = turn % 2;
    const lines = linesOf(columnAt(end === 0 ? ends[0].length : count - 1 - ends[1].length));
    room -= widthOf(lines[0]) + GAP.length;
    if (room < 0 && turn > 0) break;
    ends[end].push(lines);
  }
  const [first, last] = ends;
  const isWhole = first.length + last.length === count;
  const columns = [...first, ...(isWhole ? [] : [first[0].map(() => ELLIPSIS)]), ...last.toReversed()];
  const lineAt = (row: number): string => columns.map((lines) => lines[row]).join(GAP);
  return { lines: first[0].map((_, row) => lineAt(row).trimEnd()), isWhole };
}
