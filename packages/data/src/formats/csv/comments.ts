/** The lines that start with `#` at the top of a file may be comments, its header, or rows such as `#1001,Ann`. */
import { quoted } from "../../core/errors.ts";
import type { Report } from "../../core/job.ts";
import { type GridRow, SAMPLE_ROWS } from "../../grid/grid.ts";
import { roleOf } from "../../grid/role.ts";
import type { Head } from "./head.ts";
import { SPACES, type Syntax } from "./splitter.ts";
import { tryOut } from "./syntax.ts";

export interface HashLine {
  readonly text: string;
  readonly line: number;
}

function startsWithHash(text: string, delimiters: readonly string[]): boolean {
  return (
    text.startsWith("#") &&
    !delimiters.some((delimiter) => delimiter !== SPACES && text.startsWith(delimiter, 1))
  );
}

/** A comment as a header. `# of items` is a name as it stands. */
const uncommented = (text: string): string => text.replace(/^#(?! of )[# ]*/, "");

/** Where spaces divide the cells, the names must stay above their columns. */
function asHeader(text: string, { delimiter }: Syntax): string {
  return uncommented(text).padStart(delimiter === SPACES ? text.length : 0);
}

/** Takes the leading lines that start with `#`, and the blank ones among them. Gives those that may matter. */
export function takeHashLines(head: Head, delimiters: readonly string[], report: Report): HashLine[] {
  let taken: HashLine[] = [];
  for (let text = head.peek(); text !== undefined && taken.length < SAMPLE_ROWS; text = head.peek()) {
    if (text !== "" && !startsWithHash(text, delimiters)) break;
    const mayBeRow = /^#[^\s#]/.test(text) && delimiters.some((delimiter) => text.includes(delimiter));
    if (text !== "" && !mayBeRow) taken = [];
    if (text !== "") taken.push({ text, line: head.line });
    head.dropLine();
    report.job.tick(1);
  }
  return taken;
}

export interface Restored {
  /** The lines that belong to the table after all, the header without its `#`. */
  readonly lines: readonly HashLine[];
  readonly hasHeader: boolean;
  readonly hasRows: boolean;
}

const NOTHING: Restored = { lines: [], hasHeader: false, hasRows: false };

/** How many of the last lines have the cells of a row, judged by the rows `below` them. */
function countRows(taken: readonly HashLine[], below: readonly GridRow[], syntax: Syntax): number {
  const rows = taken.map(({ text }) => tryOut(text + syntax.newline, syntax).records[0]);
  const width = (below[0] ?? rows.at(-1))?.cells.length;
  const start =
    rows.findLastIndex((row, at) => /^#[\s#]/.test(taken[at].text) || row?.cells.length !== width) + 1;
  const [first, ...rest] = rows.slice(start);
  if (!first || width < 2 || (below.length > 1 && roleOf(below[0], below.slice(1)) === "names")) return 0;
  const role = roleOf(first, [...rest, ...below]);
  if (role === "data") return rest.length + 1;
  if (rest.length === 0 || roleOf(rest[0], [...rest.slice(1), ...below]) === "names") return 0;
  return role === "names" ? rest.length : rest.length + 1;
}

/** A comment with as many cells as the record below it is the header, if that record is data. */
function roleOfComment(text: string, [first, ...rest]: readonly GridRow[], syntax: Syntax) {
  const [own] = tryOut(uncommented(text) + syntax.newline, syntax).records;
  if (!own || !first || own.cells.length !== first.cells.length) return "comment";
  const role = roleOf(first, rest);
  if (role === "names") return "comment";
  return role === "data" && roleOf(own, [first, ...rest]) !== "data" ? "header" : "unsure";
}

export interface Surroundings {
  readonly below: readonly GridRow[];
  readonly syntax: Syntax;
  /** Whether the script has said where the table starts, so that no line is to be dropped. */
  readonly keepsAll: boolean;
}

export function restoreHashLines(taken: readonly HashLine[], around: Surroundings, report: Report): Restored {
  if (taken.length === 0) return NOTHING;
  const { below, syntax, keepsAll } = around;
  const rows = keepsAll ? [] : taken.slice(taken.length - countRows(taken, below, syntax));
  const above = taken.at(-rows.length - 1);
  const records = tryOut(rows.map(({ text }) => text + syntax.newline).join(""), syntax).records;
  const role = above && roleOfComment(above.text, [...records, ...below], syntax);
  const hasRows = rows.length > 0;
  if (hasRows) {
    const message = `${quoted(rows[0].text)} has the cells of a row, so it was not taken for a comment`;
    report.warn("comment", `${message}; \`comment: "#"\` skips such lines`, `line ${rows[0].line}`);
  }
  if (above && role === "header") {
    return { lines: [{ ...above, text: asHeader(above.text, syntax) }, ...rows], hasHeader: true, hasRows };
  }
  if (keepsAll) return { lines: taken, hasHeader: false, hasRows };
  if (above && role === "unsure") {
    const advice = `if it belongs to the table, give \`skip: ${above.line - 1}\``;
    report.warn("comment", `${quoted(above.text)} was skipped as a comment; ${advice}`, `line ${above.line}`);
  }
  return { lines: rows, hasHeader: false, hasRows };
}

/** With `skip`, only the very next line may be a header in a comment. */
export function takeFirstHashLine(head: Head, delimiters: readonly string[]): HashLine[] {
  const text = head.peek();
  if (text === undefined || !startsWithHash(text, delimiters)) return [];
  const taken = { text, line: head.line };
  head.dropLine();
  return [taken];
}
