import { Char } from "../../values/scalars.ts";
import { makeText, type Text } from "../../values/string.ts";
import type { Receiver } from "../../values/value.ts";
import type { Declaration } from "../declare.ts";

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

export const LETTER_CASE: Declaration[] = [
  {
    signature: "to_upper(text) -> text",
    doc: "Gives a string in upper case.",
    example: '"Rhai".to_upper() // => "RHAI"',
    run: upper,
  },
  {
    signature: "to_lower(text) -> text",
    doc: "Gives a string in lower case.",
    example: '"Rhai".to_lower() // => "rhai"',
    run: lower,
  },
  {
    signature: "make_upper(&text)",
    doc: "Changes a string to upper case.",
    example: 'let s = "Rhai"; s.make_upper(); s // => "RHAI"',
    run: (target: Receiver<Text>) => target.set(upper(target.value)),
  },
  {
    signature: "make_lower(&text)",
    doc: "Changes a string to lower case.",
    example: 'let s = "Rhai"; s.make_lower(); s // => "rhai"',
    run: (target: Receiver<Text>) => target.set(lower(target.value)),
  },
  {
    signature: "to_upper(char) -> char",
    doc: "Gives a character in upper case, if that is one character.",
    example: "'é'.to_upper() // => É",
    run: upperChar,
  },
  {
    signature: "to_lower(char) -> char",
    doc: "Gives a character in lower case, if that is one character.",
    example: "'É'.to_lower() // => é",
    run: lowerChar,
  },
  {
    signature: "make_upper(&char)",
    doc: "Changes a character to upper case, if that is one character.",
    example: "let c = 'q'; c.make_upper(); c // => Q",
    run: (target: Receiver<Char>) => target.set(upperChar(target.value)),
  },
  {
    signature: "make_lower(&char)",
    doc: "Changes a character to lower case, if that is one character.",
    example: "let c = 'Q'; c.make_lower(); c // => q",
    run: (target: Receiver<Char>) => target.set(lowerChar(target.value)),
  },
];
