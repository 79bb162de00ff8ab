/** Finds where the table starts, and whether it has a header. */
import { counted, quoted } from "../core/errors.ts";
import type { Report } from "../core/job.ts";
import { commonest, type Grid, type GridRow, isBlank, leadOf, SAMPLE_ROWS, sizeOf } from "./grid.ts";
import { cleanName, joinHeaderRows } from "./names.ts";
import type { GridOptions } from "./options.ts";
import { doubtfulYear, type Role, roleOf } from "./role.ts";
import { hasRowNames } from "./row-names.ts";
import { findTitles, NO_TITLES } from "./titles.ts";

export interface Layout {
  /** The line of the header, or of the first data if there is none. */
  readonly firstLine: number;
  readonly hasHeader: boolean;
  /** One for each cell that a row may have. Empty where the file gives no name. */
  readonly names: readonly string[];
  /** The sample's rows below the header. */
  readonly data: readonly GridRow[];
  /** Whether rows have several cells, without which a note looks like data. */
  readonly isWide: boolean;
  /** Whether the header has no cell above the first column. */
  readonly hasRowNames: boolean;
}

export function findLayout(
  sample: readonly GridRow[],
  grid: Grid,
  options: GridOptions,
  report: Report,
): Layout {
  const filled = sample.filter((row) => !isBlank(row));
  if (filled.length === 0 && options.skip) throw report.error(`\`skip: ${options.skip}\` leaves no row`);
  if (filled.length === 0) throw report.error("the file is empty: it has no row with a value");
  const usualSize = commonest(filled.slice(0, SAMPLE_ROWS).map(sizeOf)).value;
  const guessesTitles = options.skip === undefined && !grid.hasHeader;
  const isIndexed = hasRowNames(filled, grid, options, report);
  const titles = guessesTitles && !isIndexed ? findTitles(sample, filled, usualSize, options) : NO_TITLES;
  const roleAt = (index: number) => roleOf(filled[index], filled.slice(index + 1, index + SAMPLE_ROWS));

  let start = titles.all;
  const depth = options.header_rows ?? 1;
  // A row of group names has few cells, so it looks like a title.
  while (
    depth > 1 &&
    start > titles.apart &&
    filled[start + depth - 1] &&
    roleAt(start + depth - 1) === "data"
  )
    start--;

  const first = filled[start];
  const place = grid.placeOf(first.line);
  const told =
    options.header ?? (options.header_rows !== undefined || grid.hasHeader || isIndexed ? true : undefined);
  const hasHeader = told ?? isHeader(first, roleAt(start), options.names);
  if (told === undefined && !hasHeader && !options.names) {
    if (start > titles.apart) {
      throw report.error(
        `this line is data, but ${quoted(leadOf(filled[start - 1]))} above it has too few cells to be its header; ` +
          "give the right `delimiter`, or `skip` to say where the table starts",
        place,
      );
    }
    const message = `${quoted(leadOf(first))} starts a row of data, so the columns are named column_1 and so on`;
    report.warn("header", `${message}; give \`header: true\` if it is the header, or \`names\``, place);
  }
  const year = told === undefined && hasHeader && doubtfulYear(first, filled.slice(start + 1, SAMPLE_ROWS));
  if (year) {
    const message = `${year} was taken for a year that names a column`;
    report.warn("header", `${message}; if this line is data, give \`header: false\``, place);
  }
  if (start > 0) {
    const skipped = `${counted(start, "line")} above the table, starting with ${quoted(leadOf(filled[0]))}`;
    report.warn(
      "title",
      `skipped ${skipped}; \`skip\` says how many lines to skip`,
      grid.placeOf(filled[0].line),
    );
  }

  const header = hasHeader ? filled.slice(start, start + depth) : [];
  const usualWidth = commonest(filled.slice(start).map((row) => row.cells.length)).value;
  const found = hasHeader
    ? [...(isIndexed ? [""] : []), ...joinHeaderRows(header)]
    : Array<string>(Math.max(usualWidth, first.cells.length)).fill("");
  return {
    firstLine: first.line,
    hasHeader,
    names: options.names ?? found,
    data: sample.slice(sample.indexOf(header.at(-1) ?? first) + (hasHeader ? 1 : 0)),
    isWide: usualSize > 1,
    hasRowNames: isIndexed,
  };
}

/** Giving `names` suggests that the file has none, so then a header has to show itself. */
function isHeader(row: GridRow, role: Role, names: readonly string[] | undefined): boolean {
  if (!names) return role !== "data";
  return role === "names" || names.every((name, index) => cleanName(row.cells[index] ?? "") === name);
}
