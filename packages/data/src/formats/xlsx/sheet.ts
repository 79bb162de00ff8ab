/** A sheet's XML as rows of cells. */
import { quoted } from "../../core/errors.ts";
import type { Report } from "../../core/job.ts";
import { asBuffer } from "../../io/encodings.ts";
import type { Attributes, XmlHandler } from "./archive.ts";
import {
  type Area,
  columnLetters,
  columnOfReference,
  MOST_COLUMNS,
  MOST_ROWS,
  parseArea,
} from "./references.ts";
import { serialText } from "./serials.ts";
import { RichText, type SheetPart, type Workbook } from "./workbook.ts";

export interface SheetRow {
  readonly line: number;
  readonly cells: string[];
  readonly typed: boolean[];
}

export function setCell(row: SheetRow, column: number, text: string, isTyped: boolean): void {
  while (row.cells.length < column) {
    row.cells.push("");
    row.typed.push(false);
  }
  row.cells[column] = text;
  row.typed[column] = isTyped;
}

class SheetHandler implements XmlHandler {
  /** The finished rows that have a value. */
  readonly rows: SheetRow[] = [];
  /** Some programs write both a value and an inline string. */
  readonly #value = new RichText("v");
  readonly #text = new RichText();
  #row: SheetRow = { line: 0, cells: [], typed: [] };
  #column = -1;
  #cell: Attributes = {};
  #hasFormula = false;

  constructor(
    private readonly workbook: Workbook,
    private readonly report: Report,
  ) {}

  open(name: string, attributes: Attributes): void {
    this.#value.open(name);
    this.#text.open(name);
    if (name === "c") {
      this.#column = attributes.r ? columnOfReference(attributes.r) : this.#column + 1;
      this.#cell = attributes;
      this.#hasFormula = false;
    } else if (name === "row") {
      this.#row = { line: Number(attributes.r ?? this.#row.line + 1), cells: [], typed: [] };
      this.#column = -1;
    } else if (name === "f") {
      this.#hasFormula = true;
    }
  }

  text(text: string): void {
    this.#value.add(text);
    this.#text.add(text);
  }

  close(name: string): void {
    this.#value.close(name);
    this.#text.close(name);
    if (name === "c") this.#endCell(this.#value.take(), this.#text.take());
    else if (name === "row" && this.#row.cells.length > 0) this.rows.push(this.#row);
  }

  #endCell(value: string, inline: string): void {
    const { t: declared = "n" } = this.#cell;
    const isInline = inline !== "" && (declared === "inlineStr" || value === "");
    const [type, stored] = isInline ? ["inlineStr", inline] : [declared, value];
    if (stored === "" && this.#hasFormula && type !== "str") {
      const message =
        "a formula has no stored result, so it is missing; open and save the file in a spreadsheet program";
      this.report.warn("formula", message, this.#place);
    }
    if (stored === "") return;
    const { line } = this.#row;
    const isOnSheet = this.#column >= 0 && this.#column < MOST_COLUMNS && line >= 1 && line <= MOST_ROWS;
    if (!isOnSheet) {
      throw this.report.error(`the workbook is damaged: it has a cell at ${quoted(this.#cell.r ?? "")}`);
    }
    const text = this.#textOf(type, stored);
    if (text.length * 3 > this.report.limits.cellBytes) this.report.checkCell(text, this.#place());
    setCell(this.#row, this.#column, text, type === "n" || type === "b" || type === "d");
  }

  #textOf(type: string, stored: string): string {
    const { workbook } = this;
    if (type === "b") return String(stored === "1" || stored === "true");
    if (type === "e") return "";
    if (type === "d") return stored.replace(/T00:00:00(?:\.0+)?$/, "");
    if (type !== "s" && type !== "n") return stored;
    const number = Number(stored);
    const text = type === "s" ? workbook.strings[number] : Number.isFinite(number) ? stored : undefined;
    if (text === undefined) {
      throw this.report.error(`the workbook is damaged: the cell holds ${quoted(stored)}`, this.#place());
    }
    if (type === "s") return text;
    return (
      serialText(number, workbook.kinds[Number(this.#cell.s ?? 0)] ?? "number", workbook.dateSystem) ??
      String(number)
    );
  }

  readonly #place = (): string => `cell ${columnLetters(this.#column)}${this.#row.line}`;
}

export interface SheetContent {
  readonly merges: readonly Area[];
  /** The rows that have a value, in batches. Each call starts again. */
  rows(): Generator<SheetRow[]>;
}

/** A sheet of a workbook in any format. */
export interface Sheet {
  readonly name: string;
  readonly isVisible: boolean;
  open(report: Report): SheetContent;
}

/** Merges are listed after the rows that they affect, so they are looked up ahead of the parser. */
function mergesIn(content: Uint8Array): Area[] {
  const bytes = asBuffer(content);
  const end = bytes.lastIndexOf("sheetData>");
  const tail = end < 0 ? "" : bytes.toString("latin1", end);
  const references = tail.matchAll(/<(?:\w+:)?mergeCell\s+ref=["']([A-Z]+\d+:[A-Z]+\d+)["']/g);
  return Array.from(references).flatMap(([, reference]) => parseArea(reference) ?? []);
}

export function openSheet(workbook: Workbook, { part }: SheetPart, report: Report): SheetContent {
  const content = workbook.archive.inflate(part);
  if (!content) throw report.error(`the workbook is damaged: its part ${part} is not there`);
  return {
    merges: mergesIn(content),
    *rows() {
      const handler = new SheetHandler(workbook, report);
      for (const _ of workbook.archive.stream(part, content, handler)) yield handler.rows.splice(0);
    },
  };
}
