import { eastAsianWidth } from "../libraries.ts";
import { graphemesOf, isAscii } from "./display.ts";

const INVISIBLE = /[\p{Mn}\p{Me}\p{Default_Ignorable_Code_Point}\u1160-\u11ff]/u;
const EMOJI = /^\p{Emoji_Presentation}|^\p{Emoji}\ufe0f/u;

export const isInvisible = (char: string): boolean => INVISIBLE.test(char);

export const isEmoji = (grapheme: string): boolean => EMOJI.test(grapheme);

function cellsOf(grapheme: string): number {
  if (isEmoji(grapheme)) return 2;
  let cells = 0;
  for (const char of grapheme) {
    if (!isInvisible(char)) cells += eastAsianWidth().eastAsianWidth(char.codePointAt(0) as number);
  }
  return cells;
}

/** The cells that text takes in a terminal. */
export function cellWidth(text: string): number {
  if (isAscii(text)) return text.length;
  return graphemesOf(text).reduce((total, grapheme) => total + cellsOf(grapheme), 0);
}
