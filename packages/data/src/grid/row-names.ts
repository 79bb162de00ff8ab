/** R writes a name before each row, and nothing above those names, so its header is one cell short. */
import type { Report } from "../core/job.ts";
import { filledLength, type Grid, type GridRow } from "./grid.ts";
import type { GridOptions } from "./options.ts";
import { roleOf } from "./role.ts";

function hasShapeOfR([header, ...body]: readonly GridRow[]): boolean {
  const width = header.cells.length + 1;
  return (
    body.every(({ cells }) => cells.length === width) &&
    body.some((row) => filledLength(row) === width) &&
    new Set(body.map(({ cells }) => cells[0])).size === body.length &&
    roleOf(body[0], body.slice(1)) !== "names"
  );
}

export function hasRowNames(
  rows: readonly GridRow[],
  grid: Grid,
  options: GridOptions,
  report: Report,
): boolean {
  if (options.row_names !== undefined) return options.row_names;
  if (grid.isWorkbook || options.names || options.header === false || !hasShapeOfR(rows)) return false;
  // Among commas, a cell too many is more often a comma that should have been quoted.
  const isUnmistakable = (grid.delimiter === "\t" || grid.delimiter === " ") && rows[0].cells.length > 1;
  if (!grid.startsQuoted && !isUnmistakable) return false;

  const isTaken = options.ragged === undefined;
  const message = isTaken
    ? 'the first column was taken for row names; if it is the last that has no name, give `ragged: "extend"`'
    : "if the first column holds row names, give `row_names: true` in place of `ragged`";
  report.warn("row names", `the header is one cell short: ${message}`, grid.placeOf(rows[0].line));
  return isTaken;
}
