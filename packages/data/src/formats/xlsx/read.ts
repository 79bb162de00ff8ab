import { type OptionsOf, param } from "@rhaikit/engine";
import { counted, DataError, listed, quoted, unknownName } from "../../core/errors.ts";
import { Report } from "../../core/job.ts";
import { type Grid, type GridRow, isFilled, SAMPLE_ROWS } from "../../grid/grid.ts";
import { GRID_OPTIONS } from "../../grid/options.ts";
import { ALL_ROWS, only, readGrid } from "../../grid/read.ts";
import { type Source, wholeContentOf } from "../../io/source.ts";
import type { Table } from "../../table/table.ts";
import { Archive } from "./archive.ts";
import { isUnzippedWorkbook, isXlsb, olderSheets } from "./older.ts";
import { isOpenDocument, openDocumentSheets } from "./open-document.ts";
import { type Area, areaOption, columnLetters, MOST_COLUMNS, MOST_ROWS } from "./references.ts";
import { openSheet, type Sheet, type SheetContent, type SheetRow, setCell } from "./sheet.ts";
import { Workbook } from "./workbook.ts";

export const XLSX_OPTIONS = {
  ...GRID_OPTIONS,
  sheet: ["string", param.integer(0)],
  range: areaOption,
  merged: param.oneOf("repeat", "first"),
} as const;

type XlsxOptions = OptionsOf<typeof XLSX_OPTIONS>;

/** The content tells the kind of workbook, whatever its name. */
export function sheetsOf(source: Source, report: Report): Sheet[] {
  const bytes = wholeContentOf(source, "table", report);
  if (isUnzippedWorkbook(bytes)) return olderSheets(bytes, undefined, report);
  const archive = new Archive(bytes, report);
  if (isOpenDocument(archive)) return openDocumentSheets(archive, report);
  if (isXlsb(archive)) return olderSheets(bytes, archive, report);
  const workbook = new Workbook(archive, report);
  return workbook.sheets.map((sheet) => ({ ...sheet, open: (within) => openSheet(workbook, sheet, within) }));
}

function firstRows(content: SheetContent): SheetRow[] {
  const sample: SheetRow[] = [];
  for (const rows of content.rows()) if (sample.push(...rows) >= SAMPLE_ROWS) break;
  return sample;
}

function sheetAskedFor(sheets: readonly Sheet[], wanted: string | number, report: Report): Sheet {
  const names = sheets.map(({ name }) => name);
  const sheet = sheets[typeof wanted === "number" ? wanted : names.indexOf(wanted)];
  if (sheet) return sheet;
  if (typeof wanted === "string") throw report.error(unknownName("sheet", wanted, names).message);
  throw report.error(
    `there is no sheet ${wanted}: the workbook has ${counted(sheets.length, "sheet")}, counted from 0`,
  );
}

const hasTable = (rows: readonly SheetRow[]): boolean =>
  rows.filter(({ cells }) => cells.filter(isFilled).length >= 2).length >= 2;

function chooseSheet(sheets: readonly Sheet[], wanted: XlsxOptions["sheet"], report: Report) {
  const open = (sheet: Sheet) => {
    const sheetReport = report.within(`sheet ${quoted(sheet.name)}`);
    const content = sheet.open(sheetReport);
    return { sheet, content, sample: firstRows(content), report: sheetReport };
  };
  if (wanted !== undefined) return open(sheetAskedFor(sheets, wanted, report));
  const visible = sheets.filter(({ isVisible }) => isVisible);
  const mayHaveTable = (sheet: Sheet) => {
    try {
      return hasTable(firstRows(sheet.open(new Report(report.job, report.name, true))));
    } catch (error) {
      // A sheet that is not being read must not fail the one that is.
      if (error instanceof DataError) return true;
      throw error;
    }
  };
  let first: ReturnType<typeof open> | undefined;
  for (const [index, sheet] of visible.entries()) {
    const opened = open(sheet);
    if (!hasTable(opened.sample)) {
      first ??= opened;
      continue;
    }
    if (first || visible.slice(index + 1).some(mayHaveTable)) {
      const others = listed(visible.filter((other) => other !== sheet).map(({ name }) => name));
      opened.report.warn(
        "sheet",
        `this is the first sheet with a table; \`sheet\` chooses another: ${others}`,
      );
    }
    return opened;
  }
  return first ?? open(sheets[0]);
}

/** The empty columns to the left of everything. Only a sheet that starts with some is read through. */
function marginOf(content: SheetContent, sample: readonly SheetRow[]): number {
  const marginIn = (rows: readonly SheetRow[], most: number) =>
    rows.reduce(
      (least, { cells }) => (cells.some(isFilled) ? Math.min(least, cells.findIndex(isFilled)) : least),
      most,
    );
  let margin = marginIn(sample, MOST_COLUMNS - 1);
  if (margin > 0 && sample.length >= SAMPLE_ROWS) {
    for (const rows of content.rows()) margin = marginIn(rows, margin);
  }
  return margin;
}

/** The rows in the area, with the blank ones that the file leaves out. */
function* rowsIn(content: SheetContent, area: Area): Generator<GridRow[]> {
  let next = area.top;
  for (const rows of content.rows()) {
    const batch: GridRow[] = [];
    for (const { line, cells, typed } of rows) {
      if (line < area.top || line > area.bottom) continue;
      while (next < line) batch.push({ line: next++, cells: [""] });
      const cropped = cells.slice(area.left, area.right + 1);
      batch.push({
        line,
        cells: cropped.length > 0 ? cropped : [""],
        typed: typed.slice(area.left, area.right + 1),
      });
      next = line + 1;
    }
    yield batch;
    if (rows.some(({ line }) => line > area.bottom)) return;
  }
}

/** Gives a function that repeats each merged value over its range, for rows that come in order. */
function mergeFiller(
  merges: readonly Area[],
  area: Area,
  { merged }: XlsxOptions,
  report: Report,
): (row: GridRow) => GridRow {
  const waiting = merged === "first" ? [] : merges.toSorted((a, b) => b.top - a.top);
  let active: { merge: Area; text: string; isTyped: boolean }[] = [];
  return (row) => {
    while (waiting.length > 0 && waiting[waiting.length - 1].top <= row.line) {
      const merge = waiting.pop() as Area;
      const column = merge.left - area.left;
      const text = merge.top === row.line ? row.cells[column] : undefined;
      const isTyped = row.typed?.[column] ?? false;
      if (text) active.push({ merge, text, isTyped });
      if (merged === undefined && text && isTyped && !Number.isNaN(Number(text))) {
        const message = `${text} is repeated over its merged cells, so a sum counts it more than once`;
        const advice = '`merged: "first"` keeps only the first, and `"repeat"` confirms this';
        report.warn("merged", `${message}; ${advice}`, `cell ${columnLetters(merge.left)}${merge.top}`);
      }
    }
    active = active.filter(({ merge }) => merge.bottom >= row.line);
    if (active.length === 0) return row;
    const filled: SheetRow = { line: row.line, cells: [...row.cells], typed: [...(row.typed ?? [false])] };
    for (const { merge, text, isTyped } of active) {
      const right = Math.min(merge.right, area.right);
      report.job.tick(right - merge.left + 1);
      for (let column = merge.left; column <= right; column++) {
        setCell(filled, column - area.left, text, isTyped);
      }
    }
    return filled;
  };
}

export function readXlsx(source: Source, options: XlsxOptions, fileReport: Report): Table {
  const { sheet, content, sample, report } = chooseSheet(
    sheetsOf(source, fileReport),
    options.sheet,
    fileReport,
  );
  if (sample.length === 0) throw report.error("the sheet is empty");
  const bounds = options.range ?? {
    top: 1,
    left: marginOf(content, sample),
    bottom: MOST_ROWS,
    right: MOST_COLUMNS - 1,
  };
  const area = { ...bounds, top: Math.max(bounds.top, (options.skip ?? 0) + 1) };
  const grid: Grid = {
    batches: rowsIn(content, area),
    isWorkbook: true,
    expand: mergeFiller(content.merges, area, options, report),
    placeOf: (line, column) =>
      column === undefined ? `row ${line}` : `cell ${columnLetters(area.left + column)}${line}`,
  };
  return only(readGrid(grid, options, report, ALL_ROWS, () => new Map([["sheet", sheet.name]])));
}
