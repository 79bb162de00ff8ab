/** Searches in time linear in the text. JavaScript's own can take the text's length times the pattern's. */

/** Up to this length the worst case is harmless, and JavaScript's own search is the faster. */
const SHORT_PATTERN = 32;

export const isShortPattern = (pattern: string): boolean => pattern.length <= SHORT_PATTERN;

/** Knuth, Morris and Pratt. Gives the offset at which the match ends, in the direction of `step`. */
function scan(text: string, pattern: string, from: number, step: 1 | -1): number | undefined {
  const { length } = pattern;
  if (length > text.length) return undefined;
  const unitAt = (count: number) => pattern.charCodeAt(step > 0 ? count : length - 1 - count);
  const borders = new Int32Array(length);
  const extend = (matched: number, unit: number) => {
    let border = matched;
    while (border > 0 && unit !== unitAt(border)) border = borders[border - 1];
    return unit === unitAt(border) ? border + 1 : 0;
  };
  for (let count = 1; count < length; count++) borders[count] = extend(borders[count - 1], unitAt(count));
  for (let offset = from, matched = 0; offset >= 0 && offset < text.length; offset += step) {
    matched = extend(matched, text.charCodeAt(offset));
    if (matched === length) return offset;
  }
  return undefined;
}

/** The first match that starts at `from` or later, or -1. */
export function findFrom(text: string, pattern: string, from: number): number {
  if (isShortPattern(pattern)) return text.indexOf(pattern, from);
  const start = text.indexOf(pattern.slice(0, SHORT_PATTERN), from);
  const last = start < 0 ? undefined : scan(text, pattern, start, 1);
  return last === undefined ? -1 : last + 1 - pattern.length;
}

/** The last match that ends at `end` or before, or -1. `end` is no less than the pattern's length. */
export function findBefore(text: string, pattern: string, end: number): number {
  if (isShortPattern(pattern)) return text.lastIndexOf(pattern, end - pattern.length);
  return scan(text, pattern, end - 1, -1) ?? -1;
}

/** The text between the matches of a pattern that is not empty. */
export function piecesBetween(text: string, pattern: string): string[] {
  if (isShortPattern(pattern)) return text.split(pattern);
  const pieces: string[] = [];
  let start = 0;
  for (let at = findFrom(text, pattern, 0); at >= 0; at = findFrom(text, pattern, start)) {
    pieces.push(text.slice(start, at));
    start = at + pattern.length;
  }
  return [...pieces, text.slice(start)];
}
