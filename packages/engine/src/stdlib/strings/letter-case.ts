import { Char } from "../../values/scalars.ts";
import { makeText, type Text } from "../../values/string.ts";
import type { BuiltIn } from "../built-in.ts";
import { builtIn } from "../built-in.ts";
import { CHAR, receiver, TEXT } from "../kinds.ts";

/** No character below U+10000 has a case above it, so a plain string stays plain. */
function upper(text: Text): Text {
  return typeof text === "string" ? text.toUpperCase() : makeText(text.text.toUpperCase());
}

function lower(text: Text): Text {
  return typeof text === "string" ? text.toLowerCase() : makeText(text.text.toLowerCase());
}

/** A character stays as it is if its other case takes several, as that of `ß` does. */
function recased(char: Char, text: string): Char {
  const first = Char.of(text.codePointAt(0) as number);
  return first.text === text ? first : char;
}

const upperChar = (char: Char) => recased(char, char.text.toUpperCase());
const lowerChar = (char: Char) => recased(char, char.text.toLowerCase());

export const LETTER_CASE: BuiltIn[] = [
  builtIn("to_upper", {
    params: { text: TEXT },
    returns: TEXT,
    doc: "Gives a string in upper case.",
    example: '"Rhai".to_upper() // => "RHAI"',
    run: ({ text }) => upper(text),
  }),
  builtIn("to_lower", {
    params: { text: TEXT },
    returns: TEXT,
    doc: "Gives a string in lower case.",
    example: '"Rhai".to_lower() // => "rhai"',
    run: ({ text }) => lower(text),
  }),
  builtIn("make_upper", {
    params: { text: receiver(TEXT) },
    doc: "Changes a string to upper case.",
    example: 'let s = "Rhai"; s.make_upper(); s // => "RHAI"',
    run: ({ text: target }) => target.set(upper(target.value)),
  }),
  builtIn("make_lower", {
    params: { text: receiver(TEXT) },
    doc: "Changes a string to lower case.",
    example: 'let s = "Rhai"; s.make_lower(); s // => "rhai"',
    run: ({ text: target }) => target.set(lower(target.value)),
  }),
  builtIn("to_upper", {
    params: { char: CHAR },
    returns: CHAR,
    doc: "Gives a character in upper case, if that is one character.",
    example: "'é'.to_upper() // => É",
    run: ({ char }) => upperChar(char),
  }),
  builtIn("to_lower", {
    params: { char: CHAR },
    returns: CHAR,
    doc: "Gives a character in lower case, if that is one character.",
    example: "'É'.to_lower() // => é",
    run: ({ char }) => lowerChar(char),
  }),
  builtIn("make_upper", {
    params: { char: receiver(CHAR) },
    doc: "Changes a character to upper case, if that is one character.",
    example: "let c = 'q'; c.make_upper(); c // => Q",
    run: ({ char: target }) => target.set(upperChar(target.value)),
  }),
  builtIn("make_lower", {
    params: { char: receiver(CHAR) },
    doc: "Changes a character to lower case, if that is one character.",
    example: "let c = 'Q'; c.make_lower(); c // => q",
    run: ({ char: target }) => target.set(lowerChar(target.value)),
  }),
];
