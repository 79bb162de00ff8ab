import { isoKindOf } from "@rhaikit/dates";
import type { Datum } from "../../core/datum.ts";
import { quoted } from "../../core/errors.ts";
import type { Report } from "../../core/job.ts";
import { cellText } from "../../core/json-text.ts";
import { fflate } from "../../core/libraries.ts";
import { CHUNK_BYTES } from "../../io/source.ts";
import type { Column } from "../../table/column.ts";
import type { Table } from "../../table/table.ts";
import { hexEscaper } from "../xml/escapes.ts";
import { escapeText, NOT_IN_XML } from "../xml/write.ts";
import { packageParts, SHEET_END, Style, sheetPart, sheetStart } from "./parts.ts";
import { columnLetters, MOST_COLUMNS, MOST_ROWS } from "./references.ts";
import { serialOf } from "./serials.ts";

export type NamedSheet = readonly [name: string, table: Table];

const LONGEST_TEXT = 32_767;
/** A spreadsheet keeps 15 digits. */
const EXACT_BELOW = 10n ** 15n;
const WIDTH_SAMPLE_ROWS = 100;
/** The earliest time that zip can hold. A fixed one makes equal tables give equal files. */
const ZIP_EPOCH = "1980-01-02T00:00:00";
const escapeCell = hexEscaper(NOT_IN_XML.source);

function textCell(text: string, style = 0): string {
  const content = escapeText(escapeCell(text));
  return `${style ? ` s="${style}"` : ""} t="inlineStr"><is><t xml:space="preserve">${content}</t></is>`;
}

/** What follows a cell's reference. Text is never a formula, as only `<f>` makes one. */
function cellContent(cell: Datum, column: Column): string {
  if (typeof cell === "boolean") return ` t="b"><v>${Number(cell)}</v>`;
  if (Number.isFinite(cell) || (typeof cell === "bigint" && cell < EXACT_BELOW && cell > -EXACT_BELOW)) {
    return `><v>${cell}</v>`;
  }
  const text = cellText(cell);
  const kind = column.type === "date" || column.type === "datetime" ? isoKindOf(text) : undefined;
  const serial = kind && serialOf(text);
  if (!kind || serial === undefined) return textCell(text);
  return ` s="${text.endsWith("Z") ? Style.utc : Style[kind]}"><v>${serial}</v>`;
}

function* sheetXml(table: Table, report: Report): Generator<string> {
  const columns = table
    .entries()
    .map(([name, column], index) => ({ name, column, letters: columnLetters(index) }));
  const head = table.slice(0, WIDTH_SAMPLE_ROWS);
  const widthOf = (name: string) =>
    Math.max(name.length, ...head.values(name).map((cell) => cellText(cell).length));
  yield sheetStart(table.columns.map(widthOf));
  const header = columns.map(({ name, letters }) => `<c r="${letters}1"${textCell(name, Style.header)}</c>`);
  yield `<row r="1">${header.join("")}</row>`;
  for (let row = 0; row < table.length; row++) {
    let xml = `<row r="${row + 2}">`;
    for (const { name, column, letters } of columns) {
      const cell = column.at(row);
      if (cell === undefined) continue;
      const content = cellContent(cell, column);
      if (content.length > LONGEST_TEXT && cellText(cell).length > LONGEST_TEXT) {
        const message = `a cell of column ${quoted(name)} is over a workbook's limit of ${LONGEST_TEXT} characters`;
        throw report.overLimit(message, `cell ${letters}${row + 2}`);
      }
      xml += `<c r="${letters}${row + 2}"${content}</c>`;
    }
    report.job.tick(columns.length);
    yield `${xml}</row>`;
  }
  yield SHEET_END;
}

function checkSheets(sheets: readonly NamedSheet[], report: Report): void {
  if (sheets.length === 0) throw report.error("a workbook needs at least one sheet");
  const seen = new Set<string>();
  for (const [name, table] of sheets) {
    if (!/^(?!')[^[\]:*?/\\\p{Cc}]{1,31}(?<!')$/u.test(name) || NOT_IN_XML.test(name)) {
      throw report.error(
        `${quoted(name)} cannot name a sheet: use 1 to 31 characters, without [ ] : * ? / \\`,
      );
    }
    if (seen.has(name.toLowerCase())) throw report.error(`two sheets are named ${quoted(name)}`);
    seen.add(name.toLowerCase());
    if (table.length >= MOST_ROWS || table.columns.length > MOST_COLUMNS) {
      const limit = `${MOST_ROWS} rows, header included, and ${MOST_COLUMNS} columns`;
      throw report.overLimit(
        `a table of ${table.length} rows is over a sheet's limit of ${limit}; write CSV or Parquet`,
      );
    }
  }
}

/** The bytes of a workbook, a piece at a time. */
export function* toXlsx(sheets: readonly NamedSheet[], report: Report): Generator<Uint8Array> {
  checkSheets(sheets, report);
  const { Zip, ZipDeflate } = fflate();
  const output: Uint8Array[] = [];
  const zip = new Zip((error, bytes) => {
    if (error) throw error;
    output.push(bytes);
  });
  const parts: (readonly [string, Iterable<string>])[] = [
    ...packageParts(sheets.map(([name]) => name)).map(([part, xml]) => [part, [xml]] as const),
    ...sheets.map(([, table], index) => [`xl/${sheetPart(index)}`, sheetXml(table, report)] as const),
  ];
  for (const [part, pieces] of parts) {
    const file = Object.assign(new ZipDeflate(part, { level: 3 }), { mtime: ZIP_EPOCH });
    zip.add(file);
    let pending = "";
    for (const piece of pieces) {
      pending += piece;
      if (pending.length < CHUNK_BYTES) continue;
      file.push(Buffer.from(pending));
      pending = "";
      yield* output.splice(0);
    }
    file.push(Buffer.from(pending), true);
  }
  zip.end();
  yield* output;
}
