/** How many cells of a terminal text takes. */
import { eastAsianWidth } from "../core/libraries.ts";

const isAscii = (text: string): boolean => /^[ -~]*$/.test(text);

let segmenter: Intl.Segmenter | undefined;

function graphemesOf(text: string): string[] {
  if (isAscii(text)) return [...text];
  segmenter ??= new Intl.Segmenter("en");
  return Array.from(segmenter.segment(text), ({ segment }) => segment);
}

function graphemeWidth(grapheme: string): number {
  if (isAscii(grapheme)) return 1;
  if (/\p{Emoji_Presentation}|\p{Emoji}\ufe0f/u.test(grapheme)) return 2;
  if (/^[\p{Mn}\p{Me}\p{Cf}]+$/u.test(grapheme)) return 0;
  return eastAsianWidth().eastAsianWidth(grapheme.codePointAt(0) as number);
}

export function displayWidth(text: string): number {
  if (isAscii(text)) return text.length;
  return graphemesOf(text).reduce((width, grapheme) => width + graphemeWidth(grapheme), 0);
}

/** Ends in an ellipsis if it had to be cut. */
export function truncated(text: string, width: number): string {
  if (displayWidth(text) <= width) return text;
  let kept = "";
  let room = width - 1;
  for (const grapheme of graphemesOf(text)) {
    room -= graphemeWidth(grapheme);
    if (room < 0) break;
    kept += grapheme;
  }
  return `${kept}…`;
}

export function padded(text: string, width: number, side: "left" | "right"): string {
  const padding = " ".repeat(Math.max(width - displayWidth(text), 0));
  return side === "left" ? text + padding : padding + text;
}
