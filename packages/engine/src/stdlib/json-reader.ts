/**
 * Reads JSON with exact 64-bit integers, which `JSON.parse` would round. As Rhai does, it also takes
 * comments, trailing commas, `()`, and `#{` for a map, whose keys need no quotes.
 */

import { type ErrorKind, exhaustion, fail, RhaiError } from "../diagnostics/error.ts";
import { reserveArray, reserveMap } from "../runtime/limits.ts";
import { active } from "../runtime/run.ts";
import { typeName } from "../runtime/type-names.ts";
import { RhaiArray } from "../values/array.ts";
import { NO_REST, RhaiMap } from "../values/map.ts";
import { Float, MAX_INT, MIN_INT, normalizeInt } from "../values/scalars.ts";
import { Shape } from "../values/shape.ts";
import type { Text } from "../values/string.ts";
import { makeText, stringOf } from "../values/string.ts";
import type { Value } from "../values/value.ts";

const NUMBER = /[+-]?\d+(\.\d*)?([eE][+-]?\d+)?/y;
const WORD = /[A-Za-z_]\w*/y;
const CODE_ESCAPE = /x[0-9a-fA-F]{2}|u[0-9a-fA-F]{4}|U00(0[0-9a-fA-F]|10)[0-9a-fA-F]{4}/y;
const ESCAPES: Readonly<Record<string, string>> = {
  '"': '"',
  "\\": "\\",
  "/": "/",
  b: "\b",
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
};

const NEWLINE = 0x0a;
const SPACE = 0x20;
const QUOTE = 0x22;
const COMMA = 0x2c;
const MINUS = 0x2d;
const DOT = 0x2e;
const SLASH = 0x2f;
const ZERO = 0x30;
const COLON = 0x3a;
const OPEN_BRACKET = 0x5b;
const BACKSLASH = 0x5c;
const CLOSE_BRACKET = 0x5d;
const LETTER_E = 0x65;
const OPEN_BRACE = 0x7b;
const CLOSE_BRACE = 0x7d;
const ITEMS_PER_CHECK = 256;
const MOST_EXACT_DIGITS = 15;

const isDigit = (code: number) => code >= ZERO && code <= ZERO + 9;
const isPlain = (code: number) => code !== QUOTE && code !== BACKSLASH && code !== NEWLINE;

function numberValue(text: string): Value {
  const nearest = Number(text);
  if (/[.eE]/.test(text) || Math.abs(nearest) > 2 ** 63) return new Float(nearest);
  // Adding zero turns -0 into 0.
  if (Number.isSafeInteger(nearest)) return nearest + 0;
  const exact = BigInt(text);
  return exact >= MIN_INT && exact <= MAX_INT ? normalizeInt(exact) : new Float(nearest);
}

class JsonReader {
  /** How many values it has read, and how deep they have lain. */
  count = 0;
  deepest = 0;
  hasRoundedInteger = false;
  private depth = 0;
  private offset = 0;
  private mayHaveSurrogates = false;

  constructor(
    private readonly text: string,
    private readonly allowNull: boolean,
  ) {}

  document(): Value {
    const value = this.value();
    this.skipBlanks();
    if (this.offset < this.text.length) this.expected("the end of the text");
    return value;
  }

  private value(): Value {
    const code = this.peek();
    this.count++;
    if (code === QUOTE) return this.textValue(this.string());
    if (code === MINUS || isDigit(code)) return this.number();
    if (code !== OPEN_BRACE && code !== OPEN_BRACKET) return this.word();
    this.deepest = Math.max(this.deepest, ++this.depth);
    const container = code === OPEN_BRACE ? this.map(false) : this.array();
    this.depth--;
    return container;
  }

  /** Short integers and fractions are added up here. Both parts are then exact, and so is their quotient. */
  private number(): Value {
    const { text } = this;
    const isNegative = text.charCodeAt(this.offset) === MINUS;
    const start = this.offset + Number(isNegative);
    let offset = start;
    let digits = 0;
    let scale = 0;
    let code = this.codeAt(offset);
    for (; isDigit(code) || (code === DOT && scale === 0 && offset > start); code = this.codeAt(++offset)) {
      scale = code === DOT ? 1 : scale * 10;
      if (code !== DOT) digits = digits * 10 + (code - ZERO);
    }
    if (offset === start || offset - start > MOST_EXACT_DIGITS || (code | 0x20) === LETTER_E)
      return this.word();
    this.offset = offset;
    if (scale === 0) return isNegative ? 0 - digits : digits;
    return new Float((isNegative ? -digits : digits) / scale);
  }

  private word(): Value {
    if (this.accept("true")) return true;
    if (this.accept("false")) return false;
    if (this.accept("null"))
      return this.allowNull ? undefined : this.refuse("`null` is not allowed", "VariableNotFound");
    if (this.accept("()")) return undefined;
    if (this.text.startsWith("#{", this.offset)) {
      this.offset++;
      return this.map(true);
    }
    const digits = this.match(NUMBER) || this.expected("a value");
    const number = numberValue(digits);
    this.hasRoundedInteger ||=
      number instanceof Float && (!Number.isFinite(number.value) || !/[.eE]/.test(digits));
    return number;
  }

  private map(allowsBareKeys: boolean): RhaiMap {
    const map = new RhaiMap(Shape.empty, NO_REST);
    this.offset++;
    while (this.peek() !== CLOSE_BRACE) {
      const expected = this.expectedShape(map.shape);
      const key = expected ? "" : this.key(map, allowsBareKeys);
      if (this.peek() !== COLON) this.expected("`:`");
      this.offset++;
      if (!expected && active.run) reserveMap(map.size + 1);
      const value = this.value();
      map.grow(expected ?? map.shape.adding(key), value);
      this.endItem(CLOSE_BRACE);
    }
    this.offset++;
    if (active.run) reserveMap(map.size);
    return map;
  }

  /** Takes a key that has followed the same ones before, with no string made, and gives the shape that has it. */
  private expectedShape({ latestBranch, firstBranches }: Shape): Shape | undefined {
    if (latestBranch && this.takesLastKeyOf(latestBranch)) return latestBranch;
    for (let index = 0; index < firstBranches.length; index++) {
      if (this.takesLastKeyOf(firstBranches[index])) return firstBranches[index];
    }
    return undefined;
  }

  private takesLastKeyOf({ keys }: Shape): boolean {
    const { text, offset } = this;
    const key = keys[keys.length - 1];
    if (this.codeAt(offset + key.length + 1) !== QUOTE || this.codeAt(offset) !== QUOTE) return false;
    for (let index = 0; index < key.length; index++) {
      const code = key.charCodeAt(index);
      if (code !== text.charCodeAt(offset + 1 + index) || !isPlain(code)) return false;
    }
    this.offset += key.length + 2;
    return true;
  }

  private key(map: RhaiMap, allowsBareKeys: boolean): string {
    const bareKey = allowsBareKeys ? this.match(WORD) : "";
    if (!bareKey && this.peek() !== QUOTE) this.expected("a key in double quotes");
    const key = bareKey || stringOf(this.textValue(this.string()));
    return map.has(key) ? this.refuse(`the key ${JSON.stringify(key)} appears twice`) : key;
  }

  private array(): RhaiArray {
    const items: Value[] = [];
    this.offset++;
    while (this.peek() !== CLOSE_BRACKET) {
      if (items.length % ITEMS_PER_CHECK === ITEMS_PER_CHECK - 1 && active.run)
        reserveArray(items.length + 1, ITEMS_PER_CHECK);
      items.push(this.value());
      this.endItem(CLOSE_BRACKET);
    }
    this.offset++;
    if (active.run) reserveArray(items.length, 1);
    return RhaiArray.of(items);
  }

  private endItem(closer: number): void {
    const code = this.peek();
    if (code === COMMA) this.offset++;
    else if (code !== closer) this.expected(`\`,\` or \`${String.fromCharCode(closer)}\``);
  }

  /** For the string that was read last. */
  private textValue(text: string): Text {
    return this.mayHaveSurrogates ? makeText(text) : text;
  }

  /** Reads from an opening quote. */
  private string(): string {
    this.offset++;
    this.mayHaveSurrogates = false;
    let result = this.plainCharacters();
    while (this.codeAt(this.offset) === BACKSLASH) {
      result += this.escape() + this.plainCharacters();
      this.mayHaveSurrogates = true;
    }
    if (this.codeAt(this.offset) !== QUOTE) this.expected("a closing quote");
    this.offset++;
    return result;
  }

  private plainCharacters(): string {
    const { text, offset: start } = this;
    let offset = start;
    for (; offset < text.length; offset++) {
      const code = text.charCodeAt(offset);
      if (!isPlain(code)) break;
      if (code >= 0xd800) this.mayHaveSurrogates = true;
    }
    this.offset = offset;
    return text.slice(start, offset);
  }

  private escape(): string {
    const simple = ESCAPES[this.text[++this.offset]];
    if (simple) {
      this.offset++;
      return simple;
    }
    const code = this.match(CODE_ESCAPE) || this.expected("a valid escape");
    return String.fromCodePoint(Number.parseInt(code.slice(1), 16));
  }

  /** V8 gives up on a function that has once read past the end of a string. */
  private codeAt(offset: number): number {
    return offset < this.text.length ? this.text.charCodeAt(offset) : -1;
  }

  /** The first character after any blanks. */
  private peek(): number {
    const code = this.codeAt(this.offset);
    if (code > SPACE && code !== SLASH) return code;
    this.skipBlanks();
    return this.codeAt(this.offset);
  }

  private skipBlanks(): void {
    const { text } = this;
    while (this.offset < text.length) {
      const char = text[this.offset];
      if (char === " " || char === "\n" || char === "\t" || char === "\r") this.offset++;
      else if (char === "/" && text[this.offset + 1] === "/") this.skipComment("\n");
      else if (char === "/" && text[this.offset + 1] === "*") this.skipComment("*/");
      else return;
    }
  }

  private skipComment(closer: string): void {
    const end = this.text.indexOf(closer, this.offset + 2);
    this.offset = end < 0 ? this.text.length : end + closer.length;
  }

  private accept(token: string): boolean {
    if (!this.text.startsWith(token, this.offset)) return false;
    this.offset += token.length;
    return true;
  }

  /** Takes what a sticky pattern matches here, which may be nothing. */
  private match(pattern: RegExp): string {
    const start = this.offset;
    pattern.lastIndex = start;
    if (pattern.test(this.text)) this.offset = pattern.lastIndex;
    return this.text.slice(start, this.offset);
  }

  private expected(what: string): never {
    return this.refuse(`expected ${what}`);
  }

  private refuse(problem: string, kind: ErrorKind = "Parsing"): never {
    const lines = this.text.slice(0, this.offset).split("\n");
    const column = makeText(lines[lines.length - 1]).length + 1;
    return fail(kind, `invalid JSON at line ${lines.length}, column ${column}: ${problem}`);
  }
}

const DEEPEST_USUAL = 64;

/**
 * The value of JSON, or of Rhai's spelling of it, and how many values are in it. Undefined if the text has
 * a fault, a repeated key, a number that is too large or deep nesting, which a slower reader may explain.
 */
export function readUsualJson(text: string): { value: Value; count: number } | undefined {
  const reader = new JsonReader(text, true);
  try {
    const value = reader.document();
    return reader.hasRoundedInteger || reader.deepest > DEEPEST_USUAL
      ? undefined
      : { value, count: reader.count };
  } catch (error) {
    if (error instanceof RhaiError ? error.kind === "Parsing" : exhaustion(error)) return undefined;
    throw error;
  }
}

export function parseJson(text: string, { allowNull }: { allowNull: boolean }): RhaiMap {
  const value = new JsonReader(text, allowNull).document();
  if (value instanceof RhaiMap) return value;
  const actual = typeName(value);
  return fail("MismatchOutputType", `the JSON must be an object, not ${actual}`, {
    fields: { requested: "map", actual },
  });
}
