import type { Span, SyntaxTree } from "@rhaikit/engine";

export interface Fold extends Pick<Span, "start" | "end"> {
  readonly kind?: "comment" | "imports";
}

/** Joins the spans that follow each other with one line break between them. */
function runsOf(spans: readonly Span[], kind: Fold["kind"]): Fold[] {
  const runs: Fold[] = [];
  for (const { file, start, end } of spans) {
    const last = runs.at(-1);
    if (last && /^;?[ \t]*\r?\n[ \t]*$/.test(file.text.slice(last.end, start)))
      runs[runs.length - 1] = { ...last, end };
    else runs.push({ start, end, kind });
  }
  return runs;
}

/** Pairs of brackets, templates, and runs of comments or imports. Code that does not parse has them too. */
export function foldsIn({ tokens, comments, statements }: SyntaxTree): Fold[] {
  const folds: Fold[] = [];
  const open: { text: string; start: number }[] = [];
  for (const { kind, text, span } of tokens) {
    if (kind !== "symbol") continue;
    const closes = text === "`" ? open.at(-1)?.text === "`" : /^[)\]}]$/.test(text);
    const opening = closes ? open.pop() : undefined;
    if (opening) folds.push({ start: opening.start, end: span.start });
    else if (/[([{`]$/.test(text)) open.push({ text, start: span.start });
  }
  const imports = statements.filter(({ kind }) => kind === "import");
  const spansOf = (all: readonly { span: Span }[]) => all.map(({ span }) => span);
  return [...folds, ...runsOf(spansOf(comments), "comment"), ...runsOf(spansOf(imports), "imports")];
}
