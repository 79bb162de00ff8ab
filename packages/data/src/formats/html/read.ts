import { type OptionsOf, param } from "@rhaikit/engine";
import { readNumeral } from "../../cells/numbers.ts";
import type { Fields } from "../../core/datum.ts";
import { counted, quoted, unknownName } from "../../core/errors.ts";
import type { Report } from "../../core/job.ts";
import type { Grid, GridRow } from "../../grid/grid.ts";
import { cleanName } from "../../grid/names.ts";
import { GRID_OPTIONS } from "../../grid/options.ts";
import { ALL_ROWS, only, readGrid } from "../../grid/read.ts";
import { encodingOption } from "../../io/encodings.ts";
import type { Source } from "../../io/source.ts";
import { filledText } from "../../io/text-input.ts";
import type { Table } from "../../table/table.ts";
import { type HtmlCell, type HtmlRow, type HtmlTable, tablesIn } from "./tables.ts";

export const HTML_OPTIONS = {
  ...GRID_OPTIONS,
  encoding: encodingOption,
  table: ["string", param.integer(0)],
  merged: param.oneOf("repeat", "first"),
} as const;

type HtmlOptions = OptionsOf<typeof HTML_OPTIONS>;

const MOST_LISTED = 8;

const namesOf = ({ id, caption }: HtmlTable): string[] => [id ?? "", cleanName(caption)].filter(Boolean);

const holdsData = ({ rows, hasInner }: HtmlTable): boolean =>
  !hasInner && rows.filter(({ cells }) => cells.length >= 2).length >= 2;

function chooseTable(tables: readonly HtmlTable[], wanted: HtmlOptions["table"], report: Report): number {
  if (tables.length === 0)
    throw report.error("the page has no table; one that a script draws is not in its HTML");
  if (typeof wanted === "number") {
    if (wanted < tables.length) return wanted;
    throw report.error(
      `there is no table ${wanted}: the page has ${counted(tables.length, "table")}, counted from 0`,
    );
  }
  if (wanted !== undefined) {
    const index = tables.findIndex((table) => namesOf(table).includes(wanted));
    if (index >= 0) return index;
    throw report.error(unknownName("table", wanted, tables.flatMap(namesOf)).message);
  }
  const [first = 0, ...others] = [...tables.keys()].filter((index) => holdsData(tables[index]));
  if (others.length > 0) {
    const describe = (index: number) =>
      `${index} (${[...namesOf(tables[index]).map(quoted), counted(tables[index].rows.length, "row")].join(", ")})`;
    const listing = others.slice(0, MOST_LISTED).map(describe).join(", ");
    report.warn("table", `table ${first} was read; \`table\` chooses another: ${listing}`);
  }
  return first;
}

/** Gives each cell the positions that it spans. A cell that is alone in its row is a title or a note, and stays so. */
function* gridRows(rows: readonly HtmlRow[], { merged }: HtmlOptions, report: Report): Generator<GridRow[]> {
  let above: ({ text: string; lastRow: number } | undefined)[] = [];
  for (const [index, { line, cells: written, group }] of rows.entries()) {
    if (group !== rows[index - 1]?.group) above = [];
    const cells = Array.from(above, (spanning) =>
      spanning && spanning.lastRow >= index ? spanning.text : undefined,
    );
    const isAlone = written.length === 1 && cells.every((cell) => cell === undefined);
    const repeatOf = ({ isHeading, columns, rows: height }: HtmlCell, text: string) => {
      if (isAlone || (merged === "first" && !isHeading)) return "";
      if (merged === undefined && !isHeading && columns * height > 1 && readNumeral(text)) {
        const message = `${text} is repeated over the cells that it spans, so a sum counts it more than once`;
        report.warn("merged", `${message}; \`merged: "first"\` keeps only the first`, `line ${line}`);
      }
      return text;
    };
    let column = 0;
    for (const cell of written) {
      while (cells[column] !== undefined) column++;
      report.checkColumns(column + cell.columns, `line ${line}`);
      const text = cell.text.replace(/[ \t\r\n\f]+/g, " ");
      report.checkCell(text, `line ${line}`);
      const repeat = repeatOf(cell, text);
      for (let offset = 0; offset < cell.columns; offset++, column++) {
        cells[column] = offset === 0 ? text : repeat;
        // The lower rows of a header would otherwise say its name twice.
        above[column] = { text: rows[index].isInHead ? "" : repeat, lastRow: index + cell.rows - 1 };
      }
    }
    report.job.tick(cells.length);
    yield [{ line, cells: cells.length > 0 ? Array.from(cells, (cell) => cell ?? "") : [""] }];
  }
}

/** Without a `thead`, the leading rows of nothing but headings are the header. */
function withHead(rows: readonly HtmlRow[]): HtmlRow[] {
  const end = rows.findIndex(({ cells, isInHead }) => !isInHead && cells.some(({ isHeading }) => !isHeading));
  const depth = end < 0 ? Math.max(rows.filter(({ isInHead }) => isInHead).length, 1) : end;
  return rows.map((row, index) => ({ ...row, isInHead: index < depth }));
}

function writesDecimalPoints(language: string | undefined): boolean {
  try {
    return language !== undefined && new Intl.NumberFormat(language).format(0.5) === "0.5";
  } catch {
    return false;
  }
}

export function readHtml(source: Source, options: HtmlOptions, pageReport: Report): Table {
  const { tables, language } = tablesIn(filledText(source, pageReport, options.encoding), pageReport);
  const index = chooseTable(tables, options.table, pageReport);
  const report = pageReport.within(`table ${index}`);
  const rows = withHead(tables[index].rows.slice(options.skip));
  if (rows.every(({ cells }) => cells.length === 0)) throw report.error("the table has no cells");
  const head = rows.filter(({ isInHead }) => isInHead);
  const depth = head.filter(({ cells }, at) => cells.length > 1 || at === head.length - 1).length;
  const grid: Grid = {
    batches: gridRows(rows, options, report),
    // In such a language `1,250` is what it is in a file whose cells commas divide.
    delimiter: writesDecimalPoints(language) ? "," : undefined,
    placeOf: (line) => `line ${line}`,
  };
  const told = depth > 0 && options.header !== false ? { header_rows: depth, ...options } : options;
  const described = (): Fields => new Map([["table", BigInt(index)]]);
  const table = only(readGrid(grid, { row_names: false, ...told }, report, ALL_ROWS, described));
  // `skip` counts rows here, where the dialect would give a line.
  table.dialect?.delete("skip");
  table.dialect?.delete("header");
  return table;
}
