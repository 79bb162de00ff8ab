/** Whether a row holds names or data, judged by the columns of numbers and dates below it. */
import { readDated } from "@rhaikit/dates";
import { readNumeral } from "../cells/numbers.ts";
import { isMissingMarker } from "../cells/words.ts";
import { type GridRow, isFilled, isNote, sizeOf } from "./grid.ts";

export type Role = "data" | "names" | "unknown";

const isYear = (cell: string): boolean => /^(?:1[89]|2[01])\d\d$/.test(cell);

function valueAt(row: GridRow, column: number): string | undefined {
  const cell = row.cells[column]?.trim() ?? "";
  return cell === "" || isMissingMarker(cell) ? undefined : cell;
}

/** A cell above a column of numbers or of dates. */
interface Comparison {
  readonly own: string;
  readonly others: readonly string[];
  readonly isAlike: boolean;
}

function* comparisons(row: GridRow, below: readonly GridRow[]): Generator<Comparison> {
  const body = sizeOf(row) > 1 ? below.filter((other) => !isNote(other)) : below;
  for (let column = 0; column < row.cells.length; column++) {
    const own = valueAt(row, column);
    if (own === undefined) continue;
    const others = body.flatMap((other) => valueAt(other, column) ?? []);
    const kind =
      others.length > 0 && [readNumeral, readDated].find((read) => others.every((cell) => read(cell)));
    if (kind) yield { own, others, isAlike: kind(own) !== undefined };
  }
}

const isLoneYear = ({ own, others }: Comparison): boolean => isYear(own) && !others.every(isYear);

/** Years that name columns are in order, and have no other number beside them. */
function areYearNames(alike: readonly Comparison[]): boolean {
  if (!alike.some(isLoneYear)) return false;
  if (alike.every(({ own }) => isYear(own))) return true;
  const steps = alike.slice(1).map(({ own }, at) => Math.sign(Number(own) - Number(alike[at].own)));
  return alike.filter(isLoneYear).length > 1 && new Set(steps).size === 1;
}

/** With no column of numbers or dates it is unknown. */
export function roleOf(row: GridRow, below: readonly GridRow[]): Role {
  if (below.length === 0) return row.cells.filter(isFilled).every(readNumeral) ? "data" : "unknown";
  const alike: Comparison[] = [];
  for (const comparison of comparisons(row, below)) {
    if (!comparison.isAlike) return "names";
    alike.push(comparison);
  }
  if (alike.length === 0) return "unknown";
  return areYearNames(alike) ? "names" : "data";
}

/** A year that was taken for a name, though all that speaks for it is that it could be one. */
export function doubtfulYear(row: GridRow, below: readonly GridRow[]): string | undefined {
  const years: string[] = [];
  for (const comparison of comparisons(row, below)) {
    const isNear = (other: string) => Math.abs(Math.log10(Number(other) / Number(comparison.own))) < 0.5;
    if (!isYear(comparison.own) || !comparison.others.some(isNear)) return undefined;
    years.push(comparison.own);
  }
  const areConsecutive = years.length > 1 && years.every((year, at) => +year === +years[0] + at);
  return areConsecutive ? undefined : years[0];
}
