/** JSON as people write it: comments, trailing commas, NaN and Infinity are read. */
import { type Datum, type Fields, fitsInt } from "../../core/datum.ts";
import { DataError, quoted } from "../../core/errors.ts";
import type { Report } from "../../core/job.ts";
import { placeAt, restOfLine } from "../../core/text.ts";

export class JsonSyntaxError extends DataError {}

const NUMBER = /-?(?:0|[1-9]\d*)(\.\d+)?([eE][-+]?\d+)?(?![\w.])/y;
// biome-ignore lint/suspicious/noControlCharactersInRegex: JSON forbids them in strings
const PLAIN_RUN = /[^"\\\x00-\x08\x0a-\x1f]*/y;
const ESCAPE = /\\(?:u[\da-fA-F]{4}|["\\/bfnrt])/y;
const WORDS: readonly (readonly [string, Datum])[] = [
  ["true", true],
  ["false", false],
  ["null", undefined],
  ["NaN", Number.NaN],
  ["Infinity", Number.POSITIVE_INFINITY],
  ["-Infinity", Number.NEGATIVE_INFINITY],
];
const LONGEST_INT = "-9223372036854775808".length;
export const VALUES_PER_TICK = 1024;

/** An INT, or its digits if it is too large for one. */
export function integerOrDigits(digits: string, report: Report, place: () => string): Datum {
  const integer = digits.length <= LONGEST_INT ? BigInt(digits) : undefined;
  if (integer !== undefined && fitsInt(integer)) return integer;
  report.warn("integer", `${quoted(digits)} is too large for an integer, so it was read as a string`, place);
  return digits;
}

export class JsonParser {
  #at = 0;
  #values = 0;

  constructor(
    private readonly text: string,
    private readonly report: Report,
    private readonly firstLine = 1,
  ) {}

  get offset(): number {
    return this.#at;
  }

  /** The text's one value. */
  document(): Datum {
    const value = this.next();
    if (!this.isAtEnd()) {
      throw this.#expected("the end of the document", "; read_jsonl reads one value a line");
    }
    return value;
  }

  /** The next of several values that follow each other. */
  next(): Datum {
    return this.#value(1);
  }

  isAtEnd(): boolean {
    return this.#peek() === undefined;
  }

  /** Skips space and comments, and gives the character after them. */
  #peek(): string | undefined {
    const { text } = this;
    for (;;) {
      const char = text[this.#at];
      if (char === " " || char === "\n" || char === "\r" || char === "\t" || char === "\u00a0") {
        this.#at++;
      } else if (char === "/" && text[this.#at + 1] === "/") {
        this.#at = text.indexOf("\n", this.#at) + 1 || text.length;
      } else if (char === "/" && text[this.#at + 1] === "*") {
        const end = text.indexOf("*/", this.#at + 2);
        if (end < 0) throw this.#error("this comment never closes");
        this.#at = end + 2;
      } else {
        return char;
      }
    }
  }

  #value(depth: number): Datum {
    if (++this.#values % VALUES_PER_TICK === 0) this.report.job.tick(VALUES_PER_TICK);
    const char = this.#peek();
    if (char === '"') return this.#string();
    if (char === "{") return this.#object(depth);
    if (char === "[") return this.#array(depth);

    NUMBER.lastIndex = this.#at;
    const match = NUMBER.exec(this.text);
    if (match) {
      const [digits, fraction, power] = match;
      const value = fraction || power ? Number(digits) : integerOrDigits(digits, this.report, this.#place);
      this.#at += digits.length;
      return value;
    }
    const word = WORDS.find(([spelling]) => this.text.startsWith(spelling, this.#at));
    if (!word) throw this.#expected("a value");
    this.#at += word[0].length;
    return word[1];
  }

  #array(depth: number): Datum[] {
    this.report.checkNesting(depth, this.#place);
    const items: Datum[] = [];
    this.#at++;
    while (this.#peek() !== "]") {
      if (items.push(this.#value(depth + 1)) % VALUES_PER_TICK === 0) {
        this.report.job.reserve({ array: items.length });
      }
      this.#separator("]");
    }
    this.#at++;
    return items;
  }

  #object(depth: number): Fields {
    this.report.checkNesting(depth, this.#place);
    const fields: Fields = new Map();
    this.#at++;
    for (let char = this.#peek(); char !== "}"; char = this.#peek()) {
      if (char !== '"') throw this.#expected("a key in double quotes");
      const key = this.#string();
      if (fields.has(key)) {
        this.report.warn("key", `the key ${quoted(key)} is repeated; the last one counts`, this.#place);
      }
      if (this.#peek() !== ":") throw this.#expected('":" after the key');
      this.#at++;
      fields.set(key, this.#value(depth + 1));
      this.#separator("}");
    }
    this.#at++;
    return fields;
  }

  #separator(closer: string): void {
    const char = this.#peek();
    if (char === ",") this.#at++;
    else if (char !== closer) throw this.#expected(`"," or "${closer}"`);
  }

  #string(): string {
    const { text } = this;
    const start = this.#at++;
    for (let hasEscapes = false; ; hasEscapes = true) {
      PLAIN_RUN.lastIndex = this.#at;
      PLAIN_RUN.test(text);
      this.#at = PLAIN_RUN.lastIndex;
      if (text[this.#at] === '"') {
        const end = this.#at++;
        return hasEscapes
          ? JSON.parse(text.slice(start, end + 1).replaceAll("\t", "\\t"))
          : text.slice(start + 1, end);
      }
      ESCAPE.lastIndex = this.#at;
      if (!ESCAPE.test(text)) throw this.#badString(start);
      this.#at = ESCAPE.lastIndex;
    }
  }

  #badString(start: number): Error {
    const char = this.text[this.#at];
    if (char === "\\") {
      return this.#error(
        `${this.text.slice(this.#at, this.#at + 2).trim()} is not an escape; write a backslash as \\\\`,
      );
    }
    if (char !== undefined && char !== "\n" && char !== "\r") {
      return this.#error(`a string holds ${quoted(char)} unescaped`);
    }
    this.#at = start;
    return this.#error(`the string ${quoted(restOfLine(this.text, start + 1))} does not end on its line`);
  }

  readonly #place = (): string => placeAt(this.text, this.#at, this.firstLine);

  #expected(wanted: string, advice = ""): Error {
    const found =
      this.#at < this.text.length ? quoted(restOfLine(this.text, this.#at)) : "the end of the text";
    return this.#error(`expected ${wanted}, but found ${found}${advice}`);
  }

  #error(message: string): Error {
    return new JsonSyntaxError(this.report.error(message, this.#place()).message);
  }
}

export function parseJson(text: string, report: Report): Datum {
  return new JsonParser(text, report).document();
}

/** One value, or several that follow each other, as in JSON Lines. */
export function parseJsonSequence(text: string, report: Report): Datum[] {
  const parser = new JsonParser(text, report);
  const documents = [parser.next()];
  while (!parser.isAtEnd()) {
    documents.push(parser.next());
    report.job.reserve({ array: documents.length });
  }
  return documents;
}
