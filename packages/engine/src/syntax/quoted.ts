/** Scans strings and characters. Each scanner gets the offset of the opening quote. */
import type { SourceText } from "../diagnostics/source.ts";

export interface Scanned {
  readonly end: number;
  readonly value: string;
  readonly problem?: { readonly message: string; readonly hint?: string };
}

const SIMPLE_ESCAPES: Readonly<Record<string, string>> = { n: "\n", r: "\r", t: "\t", "\\": "\\" };
const HEX_DIGITS: Readonly<Record<string, number>> = { x: 2, u: 4, U: 8 };
const ESCAPES_HINT =
  "the escapes are \\n \\r \\t \\\\ \\xHH \\uHHHH and \\UHHHHHHHH; backtick strings have none";

function scanEscape(text: string, backslash: number, quote: string): Scanned {
  const letter = text[backslash + 1] ?? "";
  const simple = letter === quote ? quote : SIMPLE_ESCAPES[letter];
  if (simple) return { end: backslash + 2, value: simple };
  const count = HEX_DIGITS[letter] ?? 0;
  const digits = /^[\da-f]*/i.exec(text.slice(backslash + 2, backslash + 2 + count))?.[0] ?? "";
  const end = Math.min(backslash + 2 + digits.length, text.length);
  const code = Number.parseInt(digits, 16);
  if (digits.length === count && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff)) {
    return { end, value: String.fromCodePoint(code) };
  }
  const message = `\`${text.slice(backslash, end)}\` is not a valid escape`;
  return { end, value: "", problem: { message, hint: ESCAPES_HINT } };
}

/** Where the text goes on after a `\` that ends a line: past any indentation up to the opening quote. */
function afterContinuation(file: SourceText, backslash: number, opening: number): number | undefined {
  const lineBreak = /^\r?\n/.exec(file.text.slice(backslash + 1, backslash + 3));
  if (!lineBreak) return undefined;
  let offset = backslash + 1 + lineBreak[0].length;
  const limit = offset + file.positionAt(opening).column;
  while (offset < limit && (file.text[offset] === " " || file.text[offset] === "\t")) offset++;
  return offset;
}

const STRING_STOP = /["\\\n]|$/g;

export function scanString(file: SourceText, opening: number): Scanned {
  const { text } = file;
  let value = "";
  let problem: Scanned["problem"];
  for (let offset = opening + 1; ; ) {
    STRING_STOP.lastIndex = offset;
    const stop = (STRING_STOP.exec(text) as RegExpExecArray).index;
    value += text.slice(offset, stop);
    if (text.startsWith('""', stop)) {
      value += '"';
      offset = stop + 2;
    } else if (text[stop] === '"') {
      return { end: stop + 1, value, problem };
    } else if (text[stop] === "\\") {
      const resumed = afterContinuation(file, stop, opening);
      const escaped: Scanned =
        resumed === undefined ? scanEscape(text, stop, '"') : { end: resumed, value: "" };
      value += escaped.value;
      problem ??= escaped.problem;
      offset = escaped.end;
    } else {
      const hint = "a string in backticks may span several lines";
      return { end: stop, value, problem: { message: 'this string has no closing `"`', hint } };
    }
  }
}

const QUOTED_TEXT = /'([^'\r\n]*)'/y;

export function scanChar(text: string, opening: number): Scanned {
  const plain = String.fromCodePoint(text.codePointAt(opening + 1) ?? 0x27);
  const inner: Scanned =
    plain === "\\" ? scanEscape(text, opening + 1, "'") : { end: opening + 1 + plain.length, value: plain };
  if (plain !== "'" && plain !== "\n" && text[inner.end] === "'") return { ...inner, end: inner.end + 1 };
  QUOTED_TEXT.lastIndex = opening;
  const quoted = QUOTED_TEXT.exec(text);
  if (!quoted)
    return { end: opening + 1, value: "", problem: { message: "this character has no closing `'`" } };
  const problem = {
    message: "single quotes hold exactly one character",
    hint: `write a string in double quotes: "${quoted[1]}"`,
  };
  return { end: QUOTED_TEXT.lastIndex, value: "", problem };
}

export function scanRawString(text: string, opening: number): Scanned {
  const start = text.indexOf('"', opening) + 1;
  const closing = `"${text.slice(opening, start - 1)}`;
  const stop = text.indexOf(closing, start);
  if (stop >= 0) return { end: stop + closing.length, value: text.slice(start, stop) };
  return {
    end: text.length,
    value: "",
    problem: { message: `this raw string has no closing \`${closing}\`` },
  };
}

const TEMPLATE_STOP = /``|\\\$\{|`|\$\{|\r\n|$/g;
const TEMPLATE_ESCAPES: Readonly<Record<string, string>> = { "``": "`", "\\${": "${", "\r\n": "\n" };

/** Starts after a backtick or a `}`, and stops before the next backtick or `${`. */
export function scanTemplateText(text: string, start: number, isFirst: boolean): Scanned {
  const leadingBreak = isFirst ? /^\r?\n/.exec(text.slice(start, start + 2)) : null;
  let value = "";
  for (let offset = start + (leadingBreak?.[0].length ?? 0); ; offset = TEMPLATE_STOP.lastIndex) {
    TEMPLATE_STOP.lastIndex = offset;
    const stop = TEMPLATE_STOP.exec(text) as RegExpExecArray;
    value += text.slice(offset, stop.index);
    if (!(stop[0] in TEMPLATE_ESCAPES)) return { end: stop.index, value };
    value += TEMPLATE_ESCAPES[stop[0]];
  }
}
