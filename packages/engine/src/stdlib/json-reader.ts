/**
 * Reads JSON with exact 64-bit integers, which `JSON.parse` would round. As Rhai does, it also takes
 * comments, trailing commas, `()`, and `#{` for a map, whose keys need no quotes.
 */
import { type ErrorKind, fail } from "../diagnostics/error.ts";
import { reserveArray, reserveMap } from "../runtime/limits.ts";
import { active } from "../runtime/run.ts";
import { typeName } from "../runtime/type-names.ts";
import { RhaiArray } from "../values/array.ts";
import { RhaiMap } from "../values/map.ts";
import { Float, MAX_INT, MIN_INT, normalizeInt } from "../values/scalars.ts";
import { makeText, wellFormed } from "../values/string.ts";
import type { Value } from "../values/value.ts";

const NUMBER = /[+-]?\d+(\.\d*)?([eE][+-]?\d+)?/y;
const WORD = /[A-Za-z_]\w*/y;
const PLAIN_CHARACTERS = /[^"\\\n]*/y;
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

function numberValue(text: string): Value {
  const nearest = Number(text);
  if (/[.eE]/.test(text) || Math.abs(nearest) > 2 ** 63) return new Float(nearest);
  // Adding zero turns -0 into 0.
  if (Number.isSafeInteger(nearest)) return nearest + 0;
  const exact = BigInt(text);
  return exact >= MIN_INT && exact <= MAX_INT ? normalizeInt(exact) : new Float(nearest);
}

class JsonReader {
  private offset = 0;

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
    if (this.accept("{")) return this.map({ allowsBareKeys: false });
    if (this.accept("[")) return this.array();
    if (this.accept('"')) return makeText(this.string());
    const number = this.match(NUMBER);
    if (number) return numberValue(number);
    if (this.accept("true")) return true;
    if (this.accept("false")) return false;
    if (this.accept("#{")) return this.map({ allowsBareKeys: true });
    if (this.accept("()")) return undefined;
    if (!this.accept("null")) this.expected("a value");
    if (!this.allowNull) this.refuse("`null` is not allowed", "VariableNotFound");
    return undefined;
  }

  private map({ allowsBareKeys }: { allowsBareKeys: boolean }): RhaiMap {
    const map = RhaiMap.of();
    while (!this.accept("}")) {
      const bareKey = allowsBareKeys ? this.match(WORD) : "";
      if (!bareKey && !this.accept('"')) this.expected("a key in double quotes");
      const key = bareKey || wellFormed(this.string());
      if (map.has(key)) this.refuse(`the key ${JSON.stringify(key)} appears twice`);
      if (!this.accept(":")) this.expected("`:`");
      if (active.run) reserveMap(map.size + 1);
      map.set(key, this.value());
      this.endItem("}");
    }
    return map;
  }

  private array(): RhaiArray {
    const items: Value[] = [];
    while (!this.accept("]")) {
      if (active.run) reserveArray(items.length + 1);
      items.push(this.value());
      this.endItem("]");
    }
    return RhaiArray.of(items);
  }

  private endItem(closer: string): void {
    if (!this.accept(",") && this.text[this.offset] !== closer) this.expected(`\`,\` or \`${closer}\``);
  }

  /** Reads on from just after an opening quote. */
  private string(): string {
    let result = this.match(PLAIN_CHARACTERS);
    while (this.text[this.offset] === "\\") result += this.escape() + this.match(PLAIN_CHARACTERS);
    if (this.text[this.offset] !== '"') this.expected("a closing quote");
    this.offset++;
    return result;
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

  private skipBlanks(): void {
    const { text } = this;
    for (;;) {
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
    this.skipBlanks();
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

export function parseJson(text: string, { allowNull }: { allowNull: boolean }): RhaiMap {
  const value = new JsonReader(text, allowNull).document();
  if (value instanceof RhaiMap) return value;
  const actual = typeName(value);
  return fail("MismatchOutputType", `the JSON must be an object, not ${actual}`, {
    fields: { requested: "map", actual },
  });
}
