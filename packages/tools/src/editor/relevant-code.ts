import type { Syntax, SyntaxTree } from "@rhaikit/engine";

/** Of a type that is not known. */
const STAND_IN = "{this}";

/**
 * The text before `end`, without the bodies of the functions that the statement there does not lead to by
 * name. They cannot affect its types, and are most of a long script. Offsets stay as they are.
 */
export function relevantCode(text: string, { statements, tokens }: SyntaxTree, end: number): string {
  // One that the cursor comes after may be unfinished, and go on there.
  const before = statements.filter(({ span }) => span.end <= end).slice(0, -1);
  // Each word counts for the definition that it is in, or else for the statement that is being typed.
  const mentions = new Map<string | undefined, string[]>();
  let at = 0;
  for (const { kind, text: word, span } of tokens) {
    if (span.start >= end) break;
    while (before[at]?.span.end <= span.start) at++;
    const node: Syntax.Node | undefined = before[at];
    const isDefinition = node?.kind === "function" || node?.kind === "let";
    if (kind !== "word" || (node && !isDefinition)) continue;
    const owner = isDefinition ? node.name.text : undefined;
    if (!mentions.get(owner)?.push(word)) mentions.set(owner, [word]);
  }
  const reached = new Set(mentions.get(undefined));
  for (const name of reached) for (const word of mentions.get(name) ?? []) reached.add(word);

  let kept = "";
  for (const node of before) {
    if (node.kind !== "function" || reached.has(node.name.text)) continue;
    const { start, end: stop } = node.body.span;
    if (stop - start >= STAND_IN.length)
      kept += text.slice(kept.length, start) + STAND_IN.padEnd(stop - start);
  }
  return kept + text.slice(kept.length, end);
}
