import { RhaiError, type TraceFrame } from "./error.ts";
import type { Position } from "./source.ts";

/** A problem in a script, as data. */
export interface Diagnostic {
  readonly severity: "error" | "warning";
  readonly message: string;
  readonly source?: string | undefined;
  readonly line?: number | undefined;
  readonly column?: number | undefined;
  /** Just past the last character of what is at fault. */
  readonly end?: Position | undefined;
  readonly hint?: string | undefined;
  readonly notes?: readonly string[] | undefined;
}

export interface RenderOptions {
  /** Whether to use a terminal's colours. */
  readonly color?: boolean;
}

type Paint = (style: keyof typeof STYLES, text: string) => string;

const STYLES = { error: "1;31", warning: "1;33", frame: "1;34", message: "1" };
/** Of a longer line, only the part around the fault is shown. */
const WIDEST_LINE = 140;
const MOST_FRAMES = 12;
const UNNAMED_SOURCE = "<script>";
const WIDE = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff00-\uff60\u{1f300}-\u{1faff}]/u;

/** A script's control characters must not reach the terminal. */
function printable(text: string): string {
  return text.replaceAll("\t", "    ").replace(/[^\P{Cc}\n]/gu, "\ufffd");
}

function widthOf(characters: readonly string[]): number {
  const shown = [...printable(characters.join("")).replace(/[\p{M}\p{Cf}]/gu, "")];
  return shown.length + shown.filter((character) => WIDE.test(character)).length;
}

function placeText({ source, line, column }: Pick<Diagnostic, "source" | "line" | "column">): string {
  return [source ?? UNNAMED_SOURCE, line, column].filter((part) => part !== undefined).join(":");
}

function describeFrame(frame: TraceFrame): string {
  const { name, line } = frame;
  if (name.startsWith("import ")) return `in the module ${name.slice(7)}, imported at ${placeText(frame)}`;
  const what = name.startsWith("anon$") ? "a closure" : `${name}()`;
  return line === undefined ? `in ${what}` : `in ${what}, called at ${placeText(frame)}`;
}

function traceNotes(trace: readonly TraceFrame[]): string[] {
  const runs: { text: string; count: number }[] = [];
  for (const text of trace.map(describeFrame)) {
    const last = runs.at(-1);
    if (last?.text === text) last.count++;
    else runs.push({ text, count: 1 });
  }
  const notes = runs.map(({ text, count }) => (count > 1 ? `${text} (${count} times)` : text));
  if (notes.length <= MOST_FRAMES) return notes;
  const half = MOST_FRAMES / 2;
  return [...notes.slice(0, half), `… ${notes.length - MOST_FRAMES} more calls`, ...notes.slice(-half)];
}

/** The line at fault, and the padding and carets that go under it. */
function excerpt(lineText: string, { line, column = 1, end }: Diagnostic): [string, string, string] {
  const characters = [...lineText];
  const start = Math.min(column - 1, characters.length);
  const stop = end === undefined ? start + 1 : end.line === line ? end.column - 1 : characters.length;
  const from = characters.length > WIDEST_LINE ? Math.max(0, start - WIDEST_LINE / 2) : 0;
  const to = from + WIDEST_LINE;
  const before = [...(from > 0 ? ["…"] : []), ...characters.slice(from, start)];
  const shown = [...before, ...characters.slice(start, to), ...(to < characters.length ? ["…"] : [])];
  const carets = "^".repeat(Math.max(1, widthOf(characters.slice(start, Math.min(stop, to)))));
  return [printable(shown.join("")), " ".repeat(widthOf(before)), carets];
}

function renderOne(diagnostic: Diagnostic, text: string | undefined, paint: Paint): string {
  const { severity, message, line, source, hint, notes = [] } = diagnostic;
  const margin = " ".repeat(Math.max(2, String(line ?? "").length + 1));
  const bar = paint("frame", `${margin} |`);
  const lines = [`${paint(severity, severity)}${paint("message", `: ${printable(message)}`)}`];
  if (line !== undefined || source !== undefined) {
    lines.push(`${margin}${paint("frame", "-->")} ${printable(placeText(diagnostic))}`);
  }
  const lineText = line === undefined ? undefined : text?.split(/\r?\n/, line)[line - 1];
  if (lineText !== undefined) {
    const [code, padding, carets] = excerpt(lineText, diagnostic);
    const number = paint("frame", `${String(line).padStart(margin.length)} |`);
    const underline = paint(severity, hint ? `${carets} ${printable(hint)}` : carets);
    lines.push(bar, `${number} ${code}`.trimEnd(), `${bar} ${padding}${underline}`);
  }
  for (const note of hint && lineText === undefined ? [hint, ...notes] : notes) {
    lines.push(`${margin} ${paint("frame", "=")} ${printable(note).replaceAll("\n", `\n${margin}   `)}`);
  }
  return lines.join("\n");
}

export function diagnosticOf(error: RhaiError): Diagnostic {
  const { message, source, line, column, hint, span } = error;
  const notes = [...error.notes, ...traceNotes(error.trace)];
  return {
    severity: "error",
    message,
    source,
    line,
    column,
    end: span?.file.positionAt(span.end),
    hint,
    notes,
  };
}

/**
 * Shows a problem with its line of the script, underlined. An error that the engine raised knows its own
 * text, even in another module, and brings along any further syntax errors.
 */
export function renderDiagnostic(
  problem: RhaiError | Diagnostic,
  script?: string,
  options: RenderOptions = {},
): string {
  const paint: Paint = (style, text) => (options.color ? `\u001b[${STYLES[style]}m${text}\u001b[0m` : text);
  if (!(problem instanceof RhaiError)) return renderOne(problem, script, paint);
  return [problem, ...problem.others]
    .map((error) => renderOne(diagnosticOf(error), error.span?.file.text ?? script, paint))
    .join("\n\n");
}
