import { Kind, setOnPrototype } from "./kind.ts";
import { Char } from "./scalars.ts";

/** A string with code points past U+FFFF, whose positions differ from JavaScript's. */
export class AstralString {
  declare readonly kind: Kind.String;
  declare readonly shared: true;
  private offsets: Uint32Array | undefined = undefined;

  constructor(
    readonly text: string,
    /** In code points. */
    readonly length: number,
  ) {}

  /** The UTF-16 offset of a position from 0 to `length`. */
  offsetOf(position: number): number {
    if (!this.offsets && this.length - position <= NEAR_END)
      return this.offsetFromEnd(this.length - position);
    if (!this.offsets) {
      this.offsets = new Uint32Array(this.length + 1);
      let offset = 0;
      for (let index = 1; index <= this.length; index++) {
        offset += (this.text.charCodeAt(offset) & 0xfc00) === 0xd800 ? 2 : 1;
        this.offsets[index] = offset;
      }
    }
    return this.offsets[position];
  }

  private offsetFromEnd(count: number): number {
    let offset = this.text.length;
    for (let left = count; left > 0; left--)
      offset -= (this.text.charCodeAt(offset - 1) & 0xfc00) === 0xdc00 ? 2 : 1;
    return offset;
  }
}
setOnPrototype(AstralString, { kind: Kind.String, shared: true });

/** A script's string. Either form has its `length` in code points. */
export type Text = string | AstralString;

/** A string that is being built is mostly looked at here, and is gone before a table of offsets would pay. */
const NEAR_END = 8;

const SURROGATE = /[\ud800-\udfff]/;
const LONE_SURROGATE = /\p{Surrogate}/gu;

export function wellFormed(text: string): string {
  return SURROGATE.test(text) ? text.replace(LONE_SURROGATE, "\ufffd") : text;
}

/** The value for any JavaScript string. Lone surrogates become U+FFFD. */
export function makeText(text: string): Text {
  if (!SURROGATE.test(text)) return text;
  const clean = wellFormed(text);
  let pairs = 0;
  for (let offset = 0; offset < clean.length; offset++) {
    if ((clean.charCodeAt(offset) & 0xfc00) === 0xd800) pairs++;
  }
  return pairs === 0 ? clean : new AstralString(clean, clean.length - pairs);
}

export function isText(value: unknown): value is Text {
  return typeof value === "string" || value instanceof AstralString;
}

export function stringOf(text: Text | Char): string {
  return typeof text === "string" ? text : text.text;
}

export function textOfChar(char: Char): Text {
  return char.code > 0xffff ? new AstralString(char.text, 1) : char.text;
}

/** O(1): it looks at neither side, so JavaScript's ropes stay ropes. */
export function concatText(a: Text, b: Text): Text {
  if (typeof a === "string" && typeof b === "string") return a + b;
  return new AstralString(stringOf(a) + stringOf(b), a.length + b.length);
}

/** The character at a position that is in bounds. */
export function charAt(text: Text, position: number): Char {
  if (typeof text === "string") return Char.of(text.charCodeAt(position));
  return Char.of(text.text.codePointAt(text.offsetOf(position)) as number);
}

/** The code points from `start` to before `end`, both in bounds. */
export function sliceText(text: Text, start: number, end: number): Text {
  if (typeof text === "string") return text.slice(start, end);
  if (start === 0 && end === text.length) return text;
  return makeText(text.text.slice(text.offsetOf(start), text.offsetOf(end)));
}

/** Orders by code point. JavaScript's `<` puts surrogates before U+E000 to U+FFFF. */
export function compareStrings(a: string, b: string): number {
  if (a === b) return 0;
  const shorter = Math.min(a.length, b.length);
  for (let offset = 0; offset < shorter; offset++) {
    if (a.charCodeAt(offset) === b.charCodeAt(offset)) continue;
    return (a.codePointAt(offset) as number) - (b.codePointAt(offset) as number);
  }
  return a.length - b.length;
}

export function utf8Length(text: string): number {
  let bytes = text.length;
  if (!/[^\0-\x7f]/.test(text)) return bytes;
  for (let offset = 0; offset < text.length; offset++) {
    const unit = text.charCodeAt(offset);
    // Each half of a surrogate pair stands for two bytes.
    if (unit > 0x7f) bytes += unit < 0x800 || (unit & 0xf800) === 0xd800 ? 1 : 2;
  }
  return bytes;
}
