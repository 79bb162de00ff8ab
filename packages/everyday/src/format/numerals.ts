// Writes one number as a field's spec asks.
import {
  exactValue,
  magnitudeOf,
  plainText,
  printedValue,
  type Scaled,
  withScale,
} from "../numbers/scaled.ts";
import type { Spec } from "./template.ts";

/** Zeros that pad a number go between its two parts. */
export interface Numeral {
  /** The sign, and a prefix such as `0x`. */
  readonly lead: string;
  readonly body: string;
}

export const RADIXES: Readonly<Record<string, number>> = { x: 16, X: 16, o: 8, b: 2 };

/** What Python gives `f` and `%` when there is no precision. */
const USUAL_PLACES = 6;

/** A negative integer is in two's complement, as with `to_hex`. */
export function radixNumeral(integer: bigint, { style, plus, showsRadix }: Spec): Numeral {
  const digits = BigInt.asUintN(64, integer).toString(RADIXES[style]);
  return {
    lead: plus + (showsRadix ? `0${style.toLowerCase()}` : ""),
    body: style === "X" ? digits.toUpperCase() : digits,
  };
}

function scientific({ digits, scale }: Scaled, { precision, style }: Spec): string {
  const length = String(digits).length;
  let exponent = digits === 0n ? 0 : length - 1 - scale;
  const places = precision ?? Math.max(String(digits).replace(/0+$/, "").length - 1, 0);
  let mantissa = withScale({ digits, scale: length - 1 }, places);
  // 9.99 may have become 10.0.
  if (String(mantissa.digits).length > places + 1) {
    mantissa = { digits: mantissa.digits / 10n, scale: places };
    exponent++;
  }
  return `${plainText(mantissa)}${style}${exponent}`;
}

function unsignedText(size: Scaled, spec: Spec): string {
  const { style, precision } = spec;
  if (style === "e" || style === "E") return scientific(size, spec);
  const places = precision ?? (style === "f" || style === "%" ? USUAL_PLACES : size.scale);
  return plainText(withScale(size, places)) + (style === "%" ? "%" : "");
}

/** For an integer or a decimal. */
export function exactNumeral({ digits, scale }: Scaled, spec: Spec): Numeral {
  const size = { digits: magnitudeOf(digits), scale: spec.style === "%" ? scale - 2 : scale };
  return { lead: digits < 0n ? "-" : spec.plus, body: unsignedText(size, spec) };
}

/** `toFixed` is exact and far quicker, but has limits, and takes halves upward. A half is an odd multiple of this step. */
function suitsToFixed(size: number, places: number): boolean {
  const step = 2 ** -(places + 1);
  return size < 1e21 && places <= 100 && (size / step) % 2 !== 1;
}

/** `printed` gives the text that `print` would. */
export function floatNumeral(float: number, spec: Spec, printed: (size: number) => string): Numeral {
  const { style, precision } = spec;
  const size = Math.abs(style === "%" ? float * 100 : float);
  const lead = float < 0 || Object.is(float, -0) ? "-" : spec.plus;
  if (Number.isNaN(size)) return { lead: "", body: "NaN" };
  if (!Number.isFinite(size)) return { lead, body: "inf" };
  if (precision !== undefined && ["", "f", "%"].includes(style) && suitsToFixed(size, precision)) {
    return { lead, body: size.toFixed(precision) + (style === "%" ? "%" : "") };
  }
  if (precision !== undefined || style === "f" || style === "%") {
    return { lead, body: unsignedText(exactValue(size), spec) };
  }
  return {
    lead,
    body: style === "e" || style === "E" ? scientific(printedValue(size), spec) : printed(size),
  };
}

function inThousands(digits: string): string {
  const first = digits.length % 3 || 3;
  return digits.slice(0, first) + digits.slice(first).replace(/.../g, ",$&");
}

/** With its commas, and with zeros up to the width if the spec asks for those. */
export function numeralText({ lead, body }: Numeral, spec: Spec): string {
  const [whole] = (spec.style in RADIXES ? /^\w*/ : /^\d*/).exec(body) as RegExpExecArray;
  if (whole === "") return lead + body;
  const rest = body.slice(whole.length);
  const room = spec.padsWithZeros ? (spec.width ?? 0) - lead.length - rest.length : 0;
  if (!spec.groupsThousands) return lead + whole.padStart(room, "0") + rest;
  return lead + inThousands(whole.padStart(room - Math.floor((room - 1) / 4), "0")) + rest;
}
