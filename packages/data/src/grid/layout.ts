/** Finds where the table starts, and whether it has a header. */
import { readDated } from "../cells/dates.ts";
import { readNumeral } from "../cells/numbers.ts";
import { isMissingMarker } from "../cells/words.ts";
import { counted, quoted } from "../core/errors.ts";
import type { Report } from "../core/job.ts";
import { commonest, type Grid, type GridRow, isBlank, isFilled, isNote, leadOf, sizeOf } from "./grid.ts";
import { cleanName, joinHeaderRows } from "./names.ts";
import type { GridOptions } from "./options.ts";

export const SAMPLE_ROWS = 1000;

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
}

const isYear = (cell: string): boolean => /^(?:1[89]|2[01])\d\d$/.test(cell);

function valueAt(row: GridRow, column: number): string | undefined {
  const cell = row.cells[column]?.trim() ?? "";
  return cell === "" || isMissingMarker(cell) ? undefined : cell;
}

/** What the columns of numbers and dates below a row say it is. With no such column it is unknown. */
export function roleOf(row: GridRow, below: readonly GridRow[]): "data" | "names" | "unknown" {
  if (below.length === 0) return row.cells.filter(isFilled).every(readNumeral) ? "data" : "unknown";
  const body = sizeOf(row) > 1 ? below.filter((other) => !isNote(other)) : below;
  let role: "data" | "unknown" = "unknown";
  for (let column = 0; column < row.cells.length; column++) {
    const own = valueAt(row, column);
    if (own === undefined) continue;
    const others = body.flatMap((other) => valueAt(other, column) ?? []);
    const kind =
      others.length > 0 && [readNumeral, readDated].find((read) => others.every((cell) => read(cell)));
    if (!kind) continue;
    if (!kind(own) || (isYear(own) && !others.every(isYear))) return "names";
    role = "data";
  }
  return role;
}

/** How many of the filled rows are titles, and how many of those a blank row sets apart. */
function countTitles(sample: readonly GridRow[], usualSize: number): { apart: number; all: number } {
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
  const titles = guessesTitles ? countTitles(sample, usualSize) : { apart: 0, all: 0 };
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
  const told = options.header ?? (options.header_rows !== undefined || grid.hasHeader ? true : undefined);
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
    ? joinHeaderRows(header)
    : Array<string>(Math.max(usualWidth, first.cells.length)).fill("");
  return {
    firstLine: first.line,
    hasHeader,
    names: options.names ?? found,
    data: sample.slice(sample.indexOf(header.at(-1) ?? first) + (hasHeader ? 1 : 0)),
    isWide: usualSize > 1,
  };
}

/** Giving `names` suggests that the file has none, so then a header has to show itself. */
function isHeader(
  row: GridRow,
  role: ReturnType<typeof roleOf>,
  names: readonly string[] | undefined,
): boolean {
  if (!names) return role !== "data";
  return role === "names" || names.every((name, index) => cleanName(row.cells[index] ?? "") === name);
}
