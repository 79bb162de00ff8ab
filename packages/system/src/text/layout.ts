import { UNMETERED } from "../meter.ts";

const TAB_WIDTH = 4;

const widthOf = (blank: string) => (blank === "\t" ? TAB_WIDTH : 1);

function indentOf(line: string): number {
  let width = 0;
  for (let at = 0; line[at] === " " || line[at] === "\t"; at++) width += widthOf(line[at]);
  return width;
}

function unindent(line: string, width: number): string {
  let removed = 0;
  let at = 0;
  while (removed < width && (line[at] === " " || line[at] === "\t")) removed += widthOf(line[at++]);
  // A tab may reach past the margin; what is left of it becomes spaces.
  return " ".repeat(Math.max(removed - width, 0)) + line.slice(at);
}

/** Removes the indentation that all lines share. Blank lines do not count, and a tab is four spaces. */
export function dedent(text: string, counts: (line: string) => boolean = () => true): string {
  const lines = text.split("\n");
  const margin = lines
    .filter((line) => line.trim() !== "" && counts(line))
    .reduce((least, line) => Math.min(least, indentOf(line)), Number.POSITIVE_INFINITY);
  return lines.map((line) => unindent(line, margin)).join("\n");
}

/** Puts `start` before each line. A final line end starts no further line. */
export function prefix(text: string, start: string, meter = UNMETERED): string {
  const lines = text === "" ? [] : text.split(/(?<=\n)/);
  meter.reserve({ string: text.length + lines.length * start.length });
  return lines.map((line) => start + line).join("");
}

/** A lower-case ASCII name, in which each run of spaces and punctuation other than `.` is one `_`. */
export function nameFix(text: string): string {
  return text
    .replace(/\P{ASCII}/gu, "")
    .replace(/[^a-z\d.]+/gi, "_")
    .toLowerCase();
}

/** `nameFix` on the last segment only. */
export function pathFix(path: string): string {
  const cut = Math.max(path.lastIndexOf("/"), process.platform === "win32" ? path.lastIndexOf("\\") : -1) + 1;
  return path.slice(0, cut) + nameFix(path.slice(cut));
}
