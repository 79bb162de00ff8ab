/** .xls, .xlsb and Excel's XML of 2003. SheetJS reads them whole, so their size is checked first. */
import type { CellObject, WorkBook, WorkSheet } from "@e965/xlsx";
import { messageOf } from "../../core/errors.ts";
import type { Report } from "../../core/job.ts";
import { sheetJs } from "../../core/libraries.ts";
import { reserveMemory } from "../../core/memory.ts";
import { asBuffer, startsWith } from "../../io/encodings.ts";
import { checkSize } from "../../io/source.ts";
import type { Archive } from "./archive.ts";
import { columnLetters } from "./references.ts";
import { type DateSystem, kindOfFormat, serialText } from "./serials.ts";
import { type Sheet, type SheetContent, type SheetRow, setCell } from "./sheet.ts";

const COMPOUND_FILE = [0xd0, 0xcf, 0x11, 0xe0];
/** What the library's objects take for each byte of the file, by a generous estimate. */
const MEMORY_PER_BYTE = 8;

export const isXmlWorkbook = (opening: string): boolean =>
  /<(?:\w+:)?Workbook\s[^>]*urn:schemas-microsoft-com:office:spreadsheet/.test(opening);

export const isUnzippedWorkbook = (bytes: Uint8Array): boolean =>
  startsWith(bytes, COMPOUND_FILE) || isXmlWorkbook(asBuffer(bytes).toString("latin1", 0, 4096));

export const isXlsb = (archive: Archive): boolean => archive.sizes().has("xl/workbook.bin");

function parsed(bytes: Uint8Array, report: Report): WorkBook {
  try {
    return sheetJs().read(asBuffer(bytes), { dense: true, cellNF: true, cellText: false, cellHTML: false });
  } catch (error) {
    if (/password|encrypt/i.test(messageOf(error)))
      throw report.error("the workbook has a password; save it without one");
    throw report.error(`the file is damaged or cut off, or is no workbook (${messageOf(error)})`);
  }
}

function textOf({ t: type, v: value, z: format = "" }: CellObject, system: DateSystem): string {
  if (type === "e" || value === undefined) return "";
  if (value instanceof Date) return value.toISOString().replace(/(?:T00:00:00)?\.000Z$|Z$/, "");
  return (
    (typeof value === "number" && serialText(value, kindOfFormat(String(format)), system)) || String(value)
  );
}

function contentOf(sheet: WorkSheet, system: DateSystem, report: Report): SheetContent {
  const data: (CellObject[] | undefined)[] = sheet["!data"] ?? [];
  const merges = (sheet["!merges"] ?? []).map(({ s: first, e: last }) => ({
    top: first.r + 1,
    left: first.c,
    bottom: last.r + 1,
    right: last.c,
  }));
  return {
    merges,
    *rows() {
      for (const [index, cells = []] of data.entries()) {
        const row: SheetRow = { line: index + 1, cells: [], typed: [] };
        cells.forEach((cell, column) => {
          const text = cell ? textOf(cell, system) : "";
          if (text.length * 3 > report.limits.cellBytes)
            report.checkCell(text, `cell ${columnLetters(column)}${row.line}`);
          if (text !== "") setCell(row, column, text, cell.t !== "s");
        });
        if (row.cells.length > 0) yield [row];
      }
    },
  };
}

export function olderSheets(bytes: Uint8Array, archive: Archive | undefined, report: Report): Sheet[] {
  const size = [...(archive?.sizes().values() ?? [bytes.length])].reduce((total, part) => total + part, 0);
  checkSize(size, "document", report);
  report.naming(() => reserveMemory(size * MEMORY_PER_BYTE));
  const { SheetNames: names, Sheets: sheets, Workbook: about } = parsed(bytes, report);
  if (names.length === 0) throw report.error("the file has no sheets");
  const system = about?.WBProps?.date1904 ? 1904 : 1900;
  return names.map((name, index) => ({
    name,
    isVisible: !about?.Sheets?.[index]?.Hidden,
    open(within) {
      if (!sheets[name]) throw within.error("the sheet is damaged or cut off");
      return contentOf(sheets[name], system, within);
    },
  }));
}
