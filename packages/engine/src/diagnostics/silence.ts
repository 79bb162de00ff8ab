/** `// rhaikit-ignore` silences its line, or the next if it stands alone. Names after it limit it to those. */
import { positionOf, type SourceText, type Span } from "./source.ts";

const COMMENT = /\/\/[ \t]*rhaikit-ignore(?![\w-])([\w \t,-]*)/;

const silencesByFile = new WeakMap<SourceText, Map<number, string[][]>>();

/** By line, the names in each comment that applies to it. */
function silencesIn(text: string): Map<number, string[][]> {
  const silences = new Map<number, string[][]>();
  const lines = text.includes("rhaikit-ignore") ? text.split("\n") : [];
  let waiting: string[][] = [];
  for (const [index, line] of lines.entries()) {
    const comment = COMMENT.exec(line);
    if (comment) waiting.push(comment[1].match(/\w[\w-]*/g) ?? []);
    if (waiting.length === 0 || line.trimStart().startsWith("//")) continue;
    silences.set(index + 1, waiting);
    waiting = [];
  }
  return silences;
}

/** Whether a comment silences a problem of this name, on the line where the span starts. */
export function isSilenced(span: Span, name: string): boolean {
  const silences = silencesByFile.get(span.file) ?? silencesIn(span.file.text);
  silencesByFile.set(span.file, silences);
  const comments = silences.size > 0 ? silences.get(positionOf(span).line) : undefined;
  return comments?.some((names) => names.length === 0 || names.includes(name)) ?? false;
}
