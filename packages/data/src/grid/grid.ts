import { readNumeral } from "../cells/numbers.ts";

/** How many rows a guess about a whole file rests on. */
export const SAMPLE_ROWS = 1000;

/** A record of delimited text, or a row of a sheet. */
export interface GridRow {
  /** Where it starts, from 1. */
  readonly line: number;
  readonly cells: readonly string[];
  /** In a workbook, which cells hold a number, date or bool. */
  readonly typed?: readonly boolean[];
}

/** Rows of cells, among which a table is to be found. */
export interface Grid {
  readonly batches: Generator<readonly GridRow[]>;
  readonly delimiter?: string | undefined;
  /** A sheet's rows simply end where their values do. */
  readonly isWorkbook?: boolean;
  /** Whether something above the rows has shown that the first is the header. */
  readonly hasHeader?: boolean;
  /** Whether the first cell is in quotes. */
  readonly startsQuoted?: boolean;
  /** Fills in what a row of data shares with those above it, as merged cells do. */
  readonly expand?: (row: GridRow) => GridRow;
  placeOf(line: number, column?: number): string;
}

export const isFilled = (cell: string): boolean => cell.trim() !== "";

export const isBlank = (row: GridRow): boolean => !row.cells.some(isFilled);

export const filledLength = (row: GridRow): number => row.cells.findLastIndex(isFilled) + 1;

/** The filled cells. The first always counts, since a header often leaves its corner empty. */
export function sizeOf({ cells }: GridRow): number {
  return 1 + cells.filter((cell, index) => index > 0 && isFilled(cell)).length;
}

/** A line of text with nothing beside it, as a footnote is. */
export function isNote(row: GridRow): boolean {
  return sizeOf(row) === 1 && !readNumeral(row.cells[0]);
}

/** The first filled cell, which is how a message shows the row. */
export const leadOf = (row: GridRow): string => row.cells.find(isFilled)?.trim() ?? "";

/** The larger, on a tie. */
export function commonest(numbers: Iterable<number>): { value: number; count: number } {
  const counts = new Map<number, number>();
  for (const number of numbers) counts.set(number, (counts.get(number) ?? 0) + 1);
  let best = { value: 0, count: 0 };
  for (const [value, count] of counts) {
    if (count > best.count || (count === best.count && value > best.value)) best = { value, count };
  }
  return best;
}
