/** Delimited text as rows of floats. Unlike a table it has no room for text or gaps. */
import { readNumeral } from "../../cells/numbers.ts";
import { isMissingMarker } from "../../cells/words.ts";
import { counted, quoted } from "../../core/errors.ts";
import type { Report } from "../../core/job.ts";
import { Assembler } from "../../grid/assembler.ts";
import { FooterFilter } from "../../grid/footer.ts";
import { filledLength, type Grid, type GridRow, isBlank, isFilled, isNote, leadOf } from "../../grid/grid.ts";
import type { Input } from "../../io/text-input.ts";
import { numbersOf } from "../../table/column.ts";
import { CSV_OPTIONS, type CsvOptions, openDelimited } from "./read.ts";

const { encoding, delimiter, quote, skip, footer, header, decimal, missing, quiet, comment, widths } =
  CSV_OPTIONS;

export const MATRIX_OPTIONS = {
  encoding,
  delimiter,
  quote,
  skip,
  footer,
  header,
  decimal,
  missing,
  quiet,
  comment,
  widths,
};

const isName = (cell: string): boolean =>
  isFilled(cell) && !readNumeral(cell) && !isMissingMarker(cell.trim());

const placeOf = (line: number, column = 0): string => `line ${line}, column ${column + 1}`;

/** Lines of text are titles only above a header. Above numbers, the last is a header with too few cells. */
function withoutTitles(rows: readonly GridRow[], report: Report): readonly GridRow[] {
  const start = rows.findIndex((row) => !isBlank(row) && !isNote(row));
  const title = rows.slice(0, Math.max(start, 0)).find((row) => !isBlank(row));
  if (!title || !rows[start].cells.filter(isFilled).every(isName)) return rows;
  const message = `skipped what is above the header, starting with ${quoted(leadOf(title))}`;
  report.warn("title", `${message}; \`skip\` says how many lines to skip`, `line ${title.line}`);
  return rows.slice(start);
}

/** The filled rows between any titles and any notes. */
function* bodyOf(grid: Grid, options: CsvOptions, report: Report): Generator<GridRow[]> {
  const notes = new FooterFilter(grid, options, grid.delimiter !== undefined);
  let isAtStart = options.skip === undefined;
  for (const rows of grid.batches) {
    report.job.tick(rows.length);
    yield notes.pass(isAtStart ? withoutTitles(rows, report) : rows);
    isAtStart &&= rows.every(isBlank);
  }
  notes.finish(report);
}

function raggedError(row: GridRow, first: GridRow, grid: Grid, report: Report): Error {
  const counts = `${counted(row.cells.length, "cell")} where the first has ${first.cells.length}`;
  const column = Math.min(row.cells.length, first.cells.length);
  return report.error(
    `the row ${quoted(row.cells.join(grid.delimiter))} has ${counts}`,
    placeOf(row.line, column),
  );
}

/** Gives the columns. */
export function readMatrix(input: Input, options: CsvOptions, report: Report): Float64Array[] {
  const grid = openDelimited(input, "table", { ...options, spacing: "likely" }, report);
  const lines: number[] = [];
  let first: GridRow | undefined;
  let assembler: Assembler | undefined;
  let width = 0;
  for (const rows of bodyOf(grid, options, report)) {
    for (const row of rows) {
      first ??= row;
      const names = () => row.cells.map((_, index) => `column_${index + 1}`);
      assembler ??= new Assembler(names(), { ...grid, placeOf }, { ...options, types: "float" }, report);
      // A delimiter at the end of every line opens no column.
      width = Math.max(width, filledLength(row));
      if (row === first && (options.header ?? (grid.hasHeader || row.cells.some(isName)))) continue;
      if (width > first.cells.length || row.cells.length < width) throw raggedError(row, first, grid, report);
      assembler.add(row);
      lines.push(row.line);
    }
    assembler?.reserve();
  }
  if (!first && typeof input !== "string" && !options.skip) throw report.error("the file is empty");
  const columns = (assembler?.take() ?? []).slice(0, width).map(([, column]) => numbersOf(column));
  return withoutGaps(columns, lines, report);
}

function withoutGaps(columns: Float64Array[], lines: readonly number[], report: Report): Float64Array[] {
  const gapIn = (row: number) => columns.findIndex((column) => Number.isNaN(column[row]));
  const complete = [...lines.keys()].filter((row) => gapIn(row) < 0);
  if (complete.length === lines.length) return columns;
  const first = lines.findIndex((_, row) => gapIn(row) >= 0);
  const message = `dropped ${counted(lines.length - complete.length, "row")} with a missing cell`;
  report.warn("missing", `${message}; read_csv keeps such rows`, placeOf(lines[first], gapIn(first)));
  return columns.map((column) => Float64Array.from(complete, (row) => column[row]));
}
