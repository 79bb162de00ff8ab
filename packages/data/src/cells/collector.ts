import { exactTime, isoText, Spelling, spellingOf } from "@rhaikit/dates";
import { detached } from "../core/text.ts";
import type { DecimalMark } from "./numbers.ts";

/**
 * How a cell was written. The commonest numbers and times are parsed as they arrive, and their form is enough
 * to spell them again should the column turn out to be text. That makes one pass do, though the last
 * cell may decide the type.
 */
export const Form = {
  Empty: 0,
  /** Anything else, kept as an entry. */
  Text: 1,
  /** A number that a workbook stored, so no decimal mark applies. */
  Stored: 2,
  /** A fraction of many digits, exactly as JavaScript prints it. */
  Shortest: 3,
  Whole: 4,
  /** Plus the number of digits after the mark. */
  Point: 16,
  Comma: 32,
  /** Plus its spelling. */
  Time: 64,
} as const;

/** Any decimal of this many digits survives a trip through a double. */
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Array.from({ length: EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));
const LONGEST_SHORTEST = 24;
/** With this many different entries and few repeats, looking for repeats no longer pays. */
const MOST_INDEXED = 1 << 16;

const SPACE = 32;
const TILDE = 126;
const ZERO = 48;
const MINUS = 45;
const POINT = 46;
const COMMA = 44;

/** A cell's text and the first row that has it. */
export interface Sample {
  readonly text: string;
  readonly row: number;
}

export interface CollectorOptions {
  /** Trims cells and puts them in NFC. */
  readonly clean: boolean;
  /** Texts that are missing in every column. */
  readonly missing: ReadonlySet<string> | undefined;
}

export function markOf(form: number): DecimalMark | undefined {
  if (form >= Form.Time) return undefined;
  if (form >= Form.Comma) return ",";
  return form >= Form.Point || form === Form.Shortest ? "." : undefined;
}

/** Gathers one column's cells as they are read, without deciding what they are. */
export class Collector {
  length = 0;
  forms = new Uint8Array(16);
  /** Each of these is grown only once a cell needs it. */
  numbers = new Float64Array(0);
  codes = new Uint32Array(0);
  /** The cells of the `Text` form, by their code. Code 0 is unused. */
  readonly entries: string[] = [""];
  readonly firstRows: number[] = [0];
  /** The first parsed number of each kind. It stands for all of them when the type is chosen. */
  readonly samples: (Sample | undefined)[] = [];
  /** The same for the first parsed date, and the first with a clock. */
  readonly timeSamples: (Sample | undefined)[] = [];
  /** Whether a workbook gave any cell a type other than text. */
  hasTypedCell = false;
  storedKind: "none" | "whole" | "fraction" = "none";
  #index: Map<string, number> | undefined = new Map();

  constructor(private readonly options: CollectorOptions) {}

  addEmpty(count = 1): void {
    this.length += count;
    if (this.length > this.forms.length) this.forms = grown(this.forms, new Uint8Array(this.length * 2));
  }

  add(cell: string): void {
    const row = this.length;
    this.addEmpty();
    if (cell === "") return;
    const text = this.options.clean && mayBePadded(cell) ? cell.trim() : cell;
    if (text === "" || this.options.missing?.has(text)) return;
    if (!this.#addNumber(text, row) && !this.#addTime(text, row)) this.#addText(text, row);
  }

  /** A workbook's number, date or bool, as text. */
  addTyped(text: string): void {
    this.hasTypedCell = true;
    const value = text === "" || this.options.missing?.has(text) ? Number.NaN : Number(text);
    if (Number.isNaN(value)) {
      this.add(text);
      return;
    }
    this.addEmpty();
    this.#store(this.length - 1, Form.Stored, value);
    if (this.storedKind !== "fraction") this.storedKind = Number.isSafeInteger(value) ? "whole" : "fraction";
  }

  get isEmpty(): boolean {
    return this.entries.length === 1 && this.numbers.length === 0;
  }

  /** The cell as it was written. */
  textAt(row: number): string {
    const form = this.forms[row];
    if (form === Form.Empty) return "";
    if (form === Form.Text) return this.entries[this.codes[row]];
    if (form >= Form.Time) return isoText(this.numbers[row], form - Form.Time);
    if (form < Form.Point) return String(this.numbers[row]);
    const fixed = this.numbers[row].toFixed(form % Form.Point);
    return form < Form.Comma ? fixed : fixed.replace(".", ",");
  }

  /** Cells that between them show every way in which the column's cells are written. */
  *representatives(): Generator<Sample> {
    for (const sample of [...this.samples, ...this.timeSamples]) if (sample) yield sample;
    for (let code = 1; code < this.entries.length; code++) {
      yield { text: this.entries[code], row: this.firstRows[code] };
    }
  }

  /** Takes `-?digits[mark digits]` with no leading zero. */
  #addNumber(text: string, row: number): boolean {
    const start = text.charCodeAt(0) === MINUS ? 1 : 0;
    let mantissa = 0;
    let markAt = -1;
    for (let at = start; at < text.length; at++) {
      const char = text.charCodeAt(at);
      if (char >= ZERO && char <= ZERO + 9) mantissa = mantissa * 10 + (char - ZERO);
      else if (markAt < 0 && (char === POINT || char === COMMA)) markAt = at;
      else return false;
    }
    const wholeDigits = (markAt < 0 ? text.length : markAt) - start;
    const scale = markAt < 0 ? 0 : text.length - markAt - 1;
    const startsWithZero = text.charCodeAt(start) === ZERO;
    const isIrregular = wholeDigits === 0 || (markAt >= 0 && scale === 0) || (start === 1 && mantissa === 0);
    if (isIrregular || (startsWithZero && wholeDigits > 1)) return false;

    let form: number = Form.Whole;
    if (wholeDigits + scale <= EXACT_DIGITS) {
      if (markAt >= 0) form = (text.charCodeAt(markAt) === POINT ? Form.Point : Form.Comma) + scale;
      this.#store(row, form, (start === 1 ? -mantissa : mantissa) / POWERS_OF_TEN[scale]);
    } else {
      if (markAt < 0 || text.length > LONGEST_SHORTEST) return false;
      const value = Number(text);
      if (String(value) !== text) return false;
      form = Form.Shortest;
      this.#store(row, form, value);
    }
    const mayBeGrouped = scale === 3 && wholeDigits <= 3 && !startsWithZero;
    const kind = markAt < 0 ? 0 : (form >= Form.Comma ? 3 : 1) + Number(mayBeGrouped);
    this.samples[kind] ??= { text, row };
    return true;
  }

  #addTime(text: string, row: number): boolean {
    const time = exactTime(text);
    if (Number.isNaN(time)) return false;
    const spelling = spellingOf(text);
    this.#store(row, Form.Time + spelling, time);
    this.timeSamples[spelling === Spelling.Date ? 0 : 1] ??= { text: detached(text), row };
    return true;
  }

  #store(row: number, form: number, value: number): void {
    if (row >= this.numbers.length) this.numbers = grown(this.numbers, new Float64Array(this.forms.length));
    this.forms[row] = form;
    this.numbers[row] = value;
  }

  #addText(text: string, row: number): void {
    let code = this.#index?.get(text);
    if (code === undefined) {
      const kept = detached(text);
      code = this.entries.push(this.options.clean ? kept.normalize() : kept) - 1;
      this.firstRows.push(row);
      if (code < MOST_INDEXED * 16) this.#index?.set(kept, code);
      if (code > MOST_INDEXED && code * 4 > row * 3) this.#index = undefined;
    }
    if (row >= this.codes.length) this.codes = grown(this.codes, new Uint32Array(this.forms.length));
    this.forms[row] = Form.Text;
    this.codes[row] = code;
  }
}

/** Cheaper than trimming each cell: no printable ASCII but the space is white. */
function mayBePadded(cell: string): boolean {
  const first = cell.charCodeAt(0);
  const last = cell.charCodeAt(cell.length - 1);
  return first <= SPACE || last <= SPACE || first > TILDE || last > TILDE;
}

function grown<T extends Uint8Array | Uint32Array | Float64Array>(old: T, larger: T): T {
  larger.set(old);
  return larger;
}
