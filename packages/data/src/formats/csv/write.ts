import { type OptionsOf, param } from "@rhaikit/engine";
import { DECIMAL_MARKS, readNumeral } from "../../cells/numbers.ts";
import { floatText } from "../../core/datum.ts";
import { quoted } from "../../core/errors.ts";
import type { Report } from "../../core/job.ts";
import { cellText } from "../../core/json-text.ts";
import { encodingOption, isUnicode, UTF8 } from "../../io/encodings.ts";
import { type Column, NumberColumn, TimeColumn } from "../../table/column.ts";
import type { Table } from "../../table/table.ts";
import { delimiterOption } from "./read.ts";

export const CSV_TEXT_OPTIONS = {
  delimiter: delimiterOption,
  decimal: param.oneOf(...DECIMAL_MARKS),
  newline: param.oneOf("\n", "\r\n", "\r"),
  bom: "bool",
  header: "bool",
  missing: "string",
  spreadsheet: "bool",
  quiet: "bool",
} as const;

export const CSV_FILE_OPTIONS = { ...CSV_TEXT_OPTIONS, encoding: encodingOption, append: "bool" } as const;

export type CsvWriteOptions = OptionsOf<typeof CSV_FILE_OPTIONS>;

const FORMULA = /^[\t\r]|^\s*[=+\-@]/;

/** Writes one table, or the batches of one, as delimited text. */
export class CsvWriter {
  readonly #delimiter: string;
  /** Each on its own, since part of a long delimiter at the edge of a cell would move the cut. */
  readonly #delimiterChars: readonly string[];
  readonly #newline: string;
  #hasStarted = false;
  #line = 1;

  constructor(
    private readonly options: CsvWriteOptions,
    private readonly report: Report,
  ) {
    this.#delimiter = options.delimiter ?? ",";
    this.#delimiterChars = [...this.#delimiter];
    this.#newline = options.newline ?? (options.spreadsheet ? "\r\n" : "\n");
  }

  *lines(table: Table): Generator<string> {
    if (!this.#hasStarted) yield* this.#start(table.columns);
    this.#hasStarted = true;
    const isAlone = table.columns.length === 1;
    const cells = table.entries().map(([name, column]) => this.#cellsOf(name, column, isAlone));
    for (let row = 0; row < table.length; row++) {
      const first = cells[0](row);
      let line = first;
      for (let index = 1; index < cells.length; index++) line += this.#delimiter + cells[index](row);
      this.report.job.tick(1);
      yield this.#ended(line, first);
    }
  }

  *#start(names: readonly string[]): Generator<string> {
    const { encoding = UTF8, spreadsheet, header = true } = this.options;
    if (this.options.bom ?? (isUnicode(encoding) && (spreadsheet || encoding !== UTF8))) yield "\ufeff";
    if (!header || names.length === 0) return;
    const cells = names.map((name) => this.#text(name, name, names.length === 1));
    yield this.#ended(cells.join(this.#delimiter), cells[0]);
  }

  /** Quotes a line that a reader would take for blank, or a first line that it would take for a comment. */
  #ended(line: string, first: string): string {
    const isMistakable = line === "" || (this.#line === 1 && /^(?:#|sep=)/i.test(first));
    this.#line++;
    return (isMistakable ? `"${first}"${line.slice(first.length)}` : line) + this.#newline;
  }

  #cellsOf(name: string, column: Column, isAlone: boolean): (row: number) => string {
    const missing = this.#quoted(this.options.missing ?? "", false);
    if (column instanceof NumberColumn) {
      const spell = column.type === "int" ? String : (value: number) => this.#float(value);
      return (row) => (column.isMissing(row) ? missing : this.#quoted(spell(column.numbers[row]), false));
    }
    if (column instanceof TimeColumn)
      return (row) => this.#quoted(column.at(row) ?? this.options.missing ?? "", false);
    const spelled: (string | undefined)[] = Array(column.entries.length);
    return (row) => {
      const code = column.codes[row];
      const cell = column.entries[code];
      if (cell === undefined) return missing;
      if (typeof cell === "number") return this.#quoted(this.#float(cell), false);
      spelled[code] ??= this.#text(cellText(cell), name, isAlone);
      return spelled[code];
    };
  }

  #float(value: number): string {
    return this.options.decimal === "," ? floatText(value).replace(".", ",") : floatText(value);
  }

  #text(cell: string, column: string, isAlone: boolean): string {
    const { spreadsheet } = this.options;
    if (!spreadsheet && cell.startsWith("=")) {
      const message = `a spreadsheet would run ${quoted(cell)} in column ${quoted(column)} as a formula`;
      this.report.warn("formula", `${message}; \`spreadsheet: true\` prevents that`, `line ${this.#line}`);
    }
    const isFormula = spreadsheet && FORMULA.test(cell) && !isPlainNumber(cell);
    return this.#quoted(isFormula ? `'${cell}` : cell, isAlone);
  }

  /** A reader finds the delimiter by counting, so with one column any that it knows must be quoted. */
  #quoted(cell: string, isAlone: boolean): string {
    const needsQuotes =
      /["\r\n]/.test(cell) ||
      this.#delimiterChars.some((char) => cell.includes(char)) ||
      (isAlone && /[,;|\t]/.test(cell));
    return needsQuotes ? `"${cell.replaceAll('"', '""')}"` : cell;
  }
}

const isPlainNumber = (cell: string): boolean =>
  /^ *[-+][\d.,]/.test(cell) && readNumeral(cell) !== undefined;
