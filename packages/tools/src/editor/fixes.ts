import type { CheckDiagnostic, Span } from "@rhaikit/engine";
import type { ScriptView } from "./script-view.ts";

type Stretch = Pick<Span, "start" | "end">;

export interface Fix extends Stretch {
  readonly title: string;
  readonly text: string;
}

/** The hints that name what to write instead. */
const NAMING_HINT = /^(?:did you mean|in Rhai this is|.*; write(?= `global::)) /;

const quotedIn = (text: string) => [...text.matchAll(/`([^`]+)`/g)].map(([, name]) => name);

/** A problem may cover a whole path, or the name after it, when one part of the path is at fault. */
function wrongName(
  { tree: { tokens } }: ScriptView,
  message: string,
  { start, end }: Stretch,
): Stretch | undefined {
  const name = quotedIn(message)[0]?.replace(/.*::/, "");
  for (let index = tokens.findLastIndex(({ span }) => span.start < end); index >= 0; index -= 2) {
    const { kind, text, span } = tokens[index];
    if (kind === "string" && span.start === start)
      return text[0] === '"' ? { start: start + 1, end: end - 1 } : undefined;
    if (text === name) return span;
    if (tokens[index - 1]?.text !== "::") break;
  }
  return undefined;
}

function silencing({ text, tree }: ScriptView, name: string, { start }: Stretch): Fix[] {
  const lineStart = start === 0 ? 0 : text.lastIndexOf("\n", start - 1) + 1;
  const isInText = [...tree.tokens, ...tree.comments].some(
    ({ span }) => span.start < lineStart && lineStart <= span.end,
  );
  const margin = /^[ \t]*/.exec(text.slice(lineStart, start))?.[0];
  const line = `${margin}// rhaikit-ignore ${name}${/\r?\n/.exec(text)?.[0] ?? "\n"}`;
  return isInText
    ? []
    : [{ title: `Silence ${name} on this line`, start: lineStart, end: lineStart, text: line }];
}

/** Each near name, and for a warning, the comment that silences it. */
export function fixesFor(script: ScriptView, problem: CheckDiagnostic, place: Stretch): Fix[] {
  const { hint = "", message, severity, trap, code } = problem;
  const wrong = NAMING_HINT.test(hint) ? wrongName(script, message, place) : undefined;
  const replacements = wrong
    ? quotedIn(hint).map((text) => ({
        title: `Change to \`${text}\``,
        start: wrong.start,
        end: wrong.end,
        text,
      }))
    : [];
  return [...replacements, ...(severity === "warning" ? silencing(script, trap ?? code, place) : [])];
}
