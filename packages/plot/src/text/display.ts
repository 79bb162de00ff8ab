import { once } from "../libraries.ts";

/** No layout has room for more, so the rest is never measured. */
export const LONGEST_LABEL = 1000;

/** What XML forbids, what a terminal would obey, and what would reorder the text around it. */
const UNSAFE = /[\p{Cc}\p{Cs}\u2028\u2029\u202a-\u202e\u2066-\u2069\ufffe\uffff]/gu;

const escaped = (char: string): string => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`;

/** A user's text as one line that is safe to show. */
export function displayText(text: string, longest: number = LONGEST_LABEL): string {
  const excerpt = text.length > longest ? `${text.slice(0, longest).replace(/\p{Cs}$/u, "")}...` : text;
  return excerpt
    .replace(/[ \t\r\n]+/g, " ")
    .replace(UNSAFE, escaped)
    .trim();
}

export const isAscii = (text: string): boolean => /^[ -~]*$/.test(text);

const segmenter = once(() => new Intl.Segmenter("en"));

/** Characters as a reader counts them: a letter with its accents, or a whole emoji. */
export function graphemesOf(text: string): string[] {
  return isAscii(text) ? [...text] : Array.from(segmenter().segment(text), ({ segment }) => segment);
}
