/** .ods. SheetJS is not used for it, as it shows hidden sheets and writes its doubts to stderr. */
import { quoted } from "../../core/errors.ts";
import type { Report } from "../../core/job.ts";
import type { Archive, Attributes, XmlHandler } from "./archive.ts";
import { type Area, columnLetters, MOST_COLUMNS, MOST_ROWS } from "./references.ts";
import { clock } from "./serials.ts";
import { type Sheet, type SheetRow, setCell } from "./sheet.ts";

const CONTENT = "content.xml";
/** A few bytes can repeat one cell billions of times. */
const MOST_CELLS = 50_000_000;
/** What a cell may hold besides its own text. */
const ASIDES = new Set(["annotation", "frame", "custom-shape", "shapes", "dde-link", "ruby-text"]);
const DURATION = /^(-)?P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?$/;

export const isOpenDocument = (archive: Archive): boolean => archive.sizes().has(CONTENT);

function durationText(iso = ""): string | undefined {
  const match = DURATION.exec(iso);
  if (!match) return undefined;
  const [days, hours, minutes, seconds] = match.slice(2).map((part) => Number(part ?? 0));
  return clock(
    (match[1] ? -1 : 1) * Math.round((((days * 24 + hours) * 60 + minutes) * 60 + seconds) * 1000),
  );
}

/** Undefined if the value is not what its type says. */
function storedText(cell: Attributes): string | undefined {
  const type = cell["office:value-type"];
  if (type === "date") return cell["office:date-value"]?.replace(/T00:00:00(?:\.0+)?$/, "");
  if (type === "time") return durationText(cell["office:time-value"]);
  if (type === "boolean") return cell["office:boolean-value"];
  // LibreOffice makes a bool from another format into a formula that gives a number.
  const constant = /^of:=(TRUE|FALSE)\(\)$/.exec(cell["table:formula"] ?? "")?.[1];
  if (constant) return constant.toLowerCase();
  const number = Number(cell["office:value"]);
  return Number.isFinite(number) ? String(number) : undefined;
}

const countIn = (attributes: Attributes, name: string): number =>
  Math.max(Number.parseInt(attributes[name] ?? "", 10) || 1, 1);

interface Gathered {
  readonly name: string;
  readonly isVisible: boolean;
  readonly rows: SheetRow[];
  readonly merges: Area[];
}

class ContentHandler implements XmlHandler {
  readonly sheets: Gathered[] = [];
  readonly #hiddenStyles = new Set<string | undefined>();
  #style: string | undefined;
  #row: SheetRow = { line: 1, cells: [], typed: [] };
  #repeats = 1;
  #column = 0;
  #cell: Attributes = {};
  #paragraphs: string[] = [];
  #isInParagraph = false;
  #asides = 0;
  #cells = 0;

  constructor(private readonly report: Report) {}

  open(name: string, attributes: Attributes): void {
    if (ASIDES.has(name)) this.#asides++;
    if (this.#asides > 0) return;
    if (name === "style") this.#style = attributes["style:name"];
    if (name === "table-properties" && attributes["table:display"] === "false")
      this.#hiddenStyles.add(this.#style);
    if (name === "table") {
      const isVisible = !this.#hiddenStyles.has(attributes["table:style-name"]);
      this.sheets.push({ name: attributes["table:name"] ?? "", isVisible, rows: [], merges: [] });
      this.#row = { line: 1, cells: [], typed: [] };
    } else if (name === "table-row") {
      this.#repeats = countIn(attributes, "table:number-rows-repeated");
      this.#column = 0;
    } else if (name === "table-cell" || name === "covered-table-cell") {
      this.#cell = attributes;
      this.#paragraphs = [];
    } else if (name === "p") {
      this.#paragraphs.push("");
      this.#isInParagraph = true;
    } else if (name === "s") {
      this.text(" ".repeat(Math.min(countIn(attributes, "text:c"), MOST_COLUMNS)));
    } else if (name === "tab" || name === "line-break") {
      this.text(name === "tab" ? "\t" : "\n");
    }
  }

  text(text: string): void {
    if (this.#isInParagraph && this.#asides === 0) this.#paragraphs[this.#paragraphs.length - 1] += text;
  }

  close(name: string): void {
    if (ASIDES.has(name)) this.#asides--;
    const sheet = this.sheets.at(-1);
    if (this.#asides > 0 || !sheet) return;
    if (name === "p") this.#isInParagraph = false;
    if (name === "table-row") this.#endRow(sheet);
    if (name === "table-cell") this.#endCell(sheet);
    if (name.endsWith("table-cell")) this.#column += countIn(this.#cell, "table:number-columns-repeated");
  }

  #endCell({ name, merges }: Gathered): void {
    const cell = this.#cell;
    const isTyped = (cell["office:value-type"] ?? "string") !== "string";
    const text = isTyped ? storedText(cell) : cell["office:string-value"] || this.#paragraphs.join("\n");
    if (text === "" || cell["calcext:value-type"] === "error") return;
    const [top, left] = [this.#row.line, this.#column];
    const end = left + countIn(cell, "table:number-columns-repeated");
    const place = `sheet ${quoted(name)}, ${left < MOST_COLUMNS ? `cell ${columnLetters(left)}` : "row "}${top}`;
    if (text === undefined)
      throw this.report.error("the workbook is damaged: the cell has no value of its type", place);
    this.#cells += (end - this.#row.cells.length) * this.#repeats;
    if (this.#cells > MOST_CELLS || end > MOST_COLUMNS || top + this.#repeats - 1 > MOST_ROWS) {
      const limit = `${MOST_CELLS}, in ${MOST_ROWS} rows and ${MOST_COLUMNS} columns`;
      throw this.report.overLimit(`the workbook has more cells than the limit of ${limit}`, place);
    }
    this.report.checkCell(text, place);
    for (let column = left; column < end; column++) setCell(this.#row, column, text, isTyped);
    const bottom = top + countIn(cell, "table:number-rows-spanned") - 1;
    const right = left + countIn(cell, "table:number-columns-spanned") - 1;
    if (bottom > top || right > left) merges.push({ top, left, bottom, right });
  }

  #endRow({ rows }: Gathered): void {
    const row = this.#row;
    for (let repeat = 0; row.cells.length > 0 && repeat < this.#repeats; repeat++) {
      this.report.job.tick(row.cells.length);
      rows.push({ ...row, line: row.line + repeat });
    }
    this.#row = { line: row.line + this.#repeats, cells: [], typed: [] };
  }
}

export function openDocumentSheets(archive: Archive, report: Report): Sheet[] {
  const handler = new ContentHandler(report);
  archive.parse(CONTENT, handler);
  if (handler.sheets.length === 0) throw report.error("the file is an OpenDocument with no sheets");
  return handler.sheets.map(({ name, isVisible, rows, merges }) => ({
    name,
    isVisible,
    open: () => ({
      merges,
      *rows() {
        for (const row of rows) yield [row];
      },
    }),
  }));
}
