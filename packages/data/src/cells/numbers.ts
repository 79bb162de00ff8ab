/** Numbers as people write them. Whether a comma or a point is the decimal mark is the column's choice. */
import { fitsInt, isSafe } from "../core/datum.ts";

export type DecimalMark = "." | ",";

export const DECIMAL_MARKS: readonly DecimalMark[] = [".", ","];

/** A cell that is a number under at least one decimal mark. */
export interface Numeral {
  /** The number as JavaScript writes it, under each mark that the cell fits. */
  readonly "."?: string | undefined;
  readonly ","?: string | undefined;
  /** A currency or percent sign. */
  readonly symbol: string;
  /** `(5)` or `5-`, a minus only among amounts. */
  readonly isAccounting: boolean;
  /** `12 345`, one number only among fractions. */
  readonly isSpaced: boolean;
  /** A leading zero, a phone number or a stray `e`: digits, but not a quantity. */
  readonly isCode: boolean;
}

const LONGEST_NUMBER = 400;
const SYMBOL = "[$€£¥%]";
const AFFIXES = new RegExp(
  `^(?:(${SYMBOL})\\s?)?([-+(]?)(?:(${SYMBOL})\\s?)?([\\d.,](?:.*[\\d.,])?)(?:\\s?(${SYMBOL}))?([-)]?)(?:\\s?(${SYMBOL}))?$`,
);
const INFINITY = /^([-+]?)inf(?:inity)?$/i;
const DIGITS = {
  ".": /^(\d*|[1-9]\d{0,2}([,'’\u00a0\u202f ])\d{3}(?:\2\d{3})*)(?:\.(\d*))?(?:[eE]([-+]?\d+))?$/,
  ",": /^(\d*|[1-9]\d{0,2}([.'’\u00a0\u202f ])\d{3}(?:\2\d{3})*)(?:,(\d+))?(?:[eE]([-+]?\d+))?$/,
};
const FULL_WIDTH_OFFSET = 0xfee0;

/** The typographic minus, and the full-width forms that East Asian keyboards type. */
function inAscii(text: string): string {
  return text.replace(/[\u2212\uff01-\uff5e]/g, (char) =>
    char === "\u2212" ? "-" : String.fromCharCode(char.charCodeAt(0) - FULL_WIDTH_OFFSET),
  );
}

function digitsUnder(mark: DecimalMark, body: string, sign: string): string | undefined {
  const match = DIGITS[mark].exec(body);
  if (!match) return undefined;
  const [, grouped, separator, fraction, power] = match;
  if ((grouped === "" && !fraction) || (separator && power)) return undefined;
  const whole = separator ? grouped.replaceAll(separator, "") : grouped;
  return `${sign}${whole}${fraction === undefined ? "" : `.${fraction}`}${power ? `e${power}` : ""}`;
}

export function readNumeral(cell: string): Numeral | undefined {
  if (cell.length > LONGEST_NUMBER) return undefined;
  const text = inAscii(cell).trim();
  const match = AFFIXES.exec(text);
  if (!match) return readInfinity(text);
  const [, outerBefore = "", opening, before = "", body, after = "", closing, outerAfter = ""] = match;
  const symbol = outerBefore + before + after + outerAfter;
  if (symbol.length > 1 || (opening === "(") !== (closing === ")") || (opening && closing === "-")) {
    return undefined;
  }
  const sign = opening === "-" || closing ? "-" : "";
  const point = digitsUnder(".", body, sign);
  // `5.` is what NumPy writes and also a German ordinal, so it favours neither mark.
  const comma = /^\d+\.$/.test(body) ? point : digitsUnder(",", body, sign);
  if (point === undefined && comma === undefined) return undefined;
  const isCode =
    /^0\d|^\d{2,}[eE]\d+$/.test(body) ||
    (opening === "+" && /^\d{7,}$/.test(body)) ||
    !Number.isFinite(Number(point ?? comma));
  return {
    ".": point,
    ",": comma,
    symbol,
    isAccounting: closing !== "",
    isSpaced: body.includes(" "),
    isCode,
  };
}

function readInfinity(text: string): Numeral | undefined {
  const sign = INFINITY.exec(text)?.[1];
  if (sign === undefined) return undefined;
  const digits = sign === "-" ? "-Infinity" : "Infinity";
  return { ".": digits, ",": digits, symbol: "", isAccounting: false, isSpaced: false, isCode: false };
}

export const isWhole = (digits: string): boolean => /^-?\d+$/.test(digits);

/** How large a whole number is: exact in a double, exact in an INT, or neither. */
export function sizeOfWhole(digits: string): "safe" | "wide" | "huge" {
  if (digits.length <= 15) return "safe";
  const integer = BigInt(digits);
  if (isSafe(integer)) return "safe";
  return fitsInt(integer) ? "wide" : "huge";
}

/** An IPv4 address, which can also be read as a number with points between its thousands. */
export const isDottedQuad = (text: string): boolean => /^\d{1,3}(?:\.\d{1,3}){3}$/.test(text);
