export function countOf(text: string, char: string): number {
  let count = 0;
  for (let at = text.indexOf(char); at >= 0; at = text.indexOf(char, at + 1)) count++;
  return count;
}

/** `line N, column M`, both from 1. */
export function placeAt(text: string, offset: number, firstLine = 1): string {
  const before = text.slice(0, offset);
  return `line ${firstLine + countOf(before, "\n")}, column ${before.length - before.lastIndexOf("\n")}`;
}

export function restOfLine(text: string, offset: number): string {
  const end = text.indexOf("\n", offset);
  return text.slice(offset, end < 0 ? undefined : end).trimEnd();
}

/** Where the line that holds `offset` ends, before its CR or LF. */
export function lineEndAt(text: string, offset: number): number {
  const end = text.indexOf("\n", offset);
  if (end < 0) return text.length;
  return text[end - 1] === "\r" ? end - 1 : end;
}

export const lineStartAt = (text: string, offset: number): number =>
  offset === 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1;

export const newlineOf = (text: string): string => (text.includes("\r\n") ? "\r\n" : "\n");

export const endsLinesWithCr = (text: string): boolean => !text.includes("\n") && text.includes("\r");

/** A document as its parser wants it: no byte order mark, and LF where lines end in CR alone. */
export function plainLines(text: string): string {
  const body = text.startsWith("\ufeff") ? text.slice(1) : text;
  return endsLinesWithCr(body) ? body.replaceAll("\r", "\n") : body;
}

export const isCodeFence = (line: string): boolean => /^```\w*\s*$/.test(line);

/** Blanks the fences around a document that was copied from Markdown, so that its lines keep their numbers. */
export function unfenced(text: string): string {
  const opening = /^\s*```\w*[ \t]*(?=\r?\n)/.exec(text)?.[0];
  const trimmed = opening ? text.trimEnd() : "";
  return opening && trimmed.endsWith("\n```")
    ? opening.replace(/`.*/, "") + trimmed.slice(opening.length, -3)
    : text;
}

/** Below this length V8 copies a substring. */
const SHORTEST_VIEW = 13;

/** A copy of a substring, which would otherwise keep the whole piece of the file in memory. */
export function detached(text: string): string {
  return text.length < SHORTEST_VIEW ? text : ` ${text}`.slice(1);
}

export const regexEscaped = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|/-]/g, "\\$&");
