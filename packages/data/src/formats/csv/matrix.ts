/** Delimited text as rows of floats. Unlike a table it has no room for text or gaps. */
import { readNumeral } from "../../cells/numbers.ts";
import { isMissingMarker } from "../../cells/words.ts";
import { counted, quoted } from "../../core/errors.ts";
import type { Report } from "../../core/job.ts";
import { Assembler } from "../../grid/assembler.ts";
import { type GridRow, isBlank, isFilled } from "../../grid/grid.ts";
import type { Input } from "../../io/text-input.ts";
import { numbersOf } from "../../table/column.ts";
import { CSV_OPTIONS, type CsvOptions, openDelimited } from "./read.ts";

const { encoding, delimiter, quote, skip, header, decimal, missing, quiet } = CSV_OPTIONS;

export const MATRIX_OPTIONS = { encoding, delimiter, quote, skip, header, decimal, missing, quiet };

const isName = (cell: string): boolean =>
  isFilled(cell) && !readNumeral(cell) && !isMissingMarker(cell.trim());

const filledLength = (row: GridRow): number => row.cells.findLastIndex(isFilled) + 1;

/** Gives the columns. */
export function readMatrix(input: Input, options: CsvOptions, report: Report): Float64Array[] {
  const grid = openDelimited(input, "table", { ...options, maySplitAtSpaces: true }, report);
  const placeOf = (line: number, column = 0) => `line ${line}, column ${column + 1}`;
  const lines: number[] = [];
  let first: GridRow | undefined;
  let assembler: Assembler | undefined;
  let width = 0;
  for (const rows of grid.batches) {
    report.job.tick(rows.length);
    for (const row of rows.filter((each) => !isBlank(each))) {
      first ??= row;
      const names = () => row.cells.map((_, index) => `column_${index + 1}`);
      assembler ??= new Assembler(names(), { ...grid, placeOf }, { ...options, types: "float" }, report);
      // A delimiter at the end of every line opens no column.
      width = Math.max(width, filledLength(row));
      if (row === first && (options.header ?? (grid.hasHeader || row.cells.some(isName)))) continue;
      if (width > first.cells.length || row.cells.length < width) {
        const counts = `${counted(row.cells.length, "cell")} where the first has ${first.cells.length}`;
        const column = Math.min(row.cells.length, first.cells.length);
        const start = quoted(row.cells.join(grid.delimiter));
        throw report.error(`the row ${start} has ${counts}`, placeOf(row.line, column));
      }
      assembler.add(row);
      lines.push(row.line);
    }
    assembler?.reserve();
  }
  const columns = (assembler?.take() ?? []).slice(0, width).map(([, column]) => numbersOf(column));
  return withoutGaps(columns, lines, report);
}

function withoutGaps(columns: Float64Array[], lines: readonly number[], report: Report): Float64Array[] {
  const gapIn = (row: number) => columns.findIndex((column) => Number.isNaN(column[row]));
  const complete = [...lines.keys()].filter((row) => gapIn(row) < 0);
  if (complete.length === lines.length) return columns;
  const first = lines.findIndex((_, row) => gapIn(row) >= 0);
  const message = `dropped ${counted(lines.length - complete.length, "row")} with a missing cell`;
  report.warn(
    "missing",
    `${message}; read_csv keeps such rows`,
    `line ${lines[first]}, column ${gapIn(first) + 1}`,
  );
  return columns.map((column) => Float64Array.from(complete, (row) => column[row]));
}
