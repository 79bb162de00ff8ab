import type { Datum, Fields } from "../core/datum.ts";
import type { Report } from "../core/job.ts";
import { type Purpose, prepend } from "../io/source.ts";
import { Table } from "../table/table.ts";
import { Assembler } from "./assembler.ts";
import { FooterFilter } from "./footer.ts";
import { type Grid, type GridRow, isBlank, SAMPLE_ROWS } from "./grid.ts";
import { findLayout } from "./layout.ts";
import type { GridOptions } from "./options.ts";

/** A sample of very wide rows stops here. */
const SAMPLE_CELLS = 1_000_000;

/** Takes rows until there are enough to judge. */
function takeSample(grid: Grid, keepsBlank = false): GridRow[] {
  const sample: GridRow[] = [];
  let filled = 0;
  let cells = 0;
  let followsBlank = false;
  while (filled < SAMPLE_ROWS && (cells < SAMPLE_CELLS || filled < 2)) {
    const { done, value: rows } = grid.batches.next();
    if (done) break;
    for (const row of rows) {
      const blank = isBlank(row);
      const isRedundant = filled === 0 || (followsBlank && !keepsBlank);
      followsBlank = blank;
      if (blank && isRedundant) continue;
      sample.push(row);
      cells += row.cells.length;
      if (!blank) filled++;
    }
  }
  return sample;
}

/**
 * The grid's table, in batches of `batchRows`. There is at least one, though it may have no rows.
 * `describe` gives what the format itself detected, for the table's `dialect`.
 */
export function* readGrid(
  grid: Grid,
  options: GridOptions,
  report: Report,
  batchRows: number,
  describe: () => Fields,
): Generator<Table> {
  try {
    const layout = findLayout(takeSample(grid, options.keep_blank), grid, options, report);
    const assembler = new Assembler(layout.names, grid, options, report);
    const footer = new FooterFilter(grid, options, layout.isWide);

    const take = () => {
      const columns = assembler.take();
      const { decimal, dateOrder } = assembler.typist;
      const detected: [string, Datum][] = [
        ["skip", BigInt(layout.firstLine - 1)],
        ["footer", BigInt(footer.count)],
        ["header", layout.hasHeader],
        ["row_names", layout.hasRowNames || undefined],
        ["decimal", options.decimal ?? decimal],
        ["date_order", dateOrder],
      ];
      return new Table(
        columns,
        new Map([...describe(), ...detected.filter(([, value]) => value !== undefined)]),
      );
    };

    function* dataRows(): Generator<readonly GridRow[]> {
      for (const rows of prepend(layout.data, grid.batches)) yield footer.pass(rows);
      yield footer.finish(report);
    }

    const limit = options.limit ?? Number.POSITIVE_INFINITY;
    let taken = 0;
    for (const rows of dataRows()) {
      report.job.tick(rows.length);
      for (let index = 0; index < rows.length && taken + assembler.length < limit; index++) {
        assembler.add(rows[index]);
        if (assembler.length < batchRows) continue;
        taken += batchRows;
        yield take();
      }
      assembler.reserve();
      if (taken + assembler.length >= limit) break;
    }
    assembler.warnOfFaults();
    if (assembler.length > 0 || taken === 0) yield take();
  } finally {
    grid.batches.return(undefined);
  }
}

/** The one table of a reader that was asked for a single batch. */
export function only(batches: Generator<Table>): Table {
  const [table] = batches;
  return table;
}

export const ALL_ROWS = Number.POSITIVE_INFINITY;

/** A file may be of any size when only some of its rows are held. */
export function purposeOf(batchRows: number, { limit }: Pick<GridOptions, "limit">): Purpose {
  return batchRows === ALL_ROWS && limit === undefined ? "table" : "stream";
}
