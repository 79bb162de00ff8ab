import type * as Lsp from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import type { Occurrence } from "../editor/occurrences.ts";

export const LEGEND: Lsp.SemanticTokensLegend = {
  tokenTypes: ["variable", "parameter", "function", "method", "property", "namespace"],
  tokenModifiers: ["declaration", "readonly", "defaultLibrary"],
};

const RENAMED: Partial<Record<Occurrence["kind"], string>> = { constant: "variable", module: "namespace" };

/** Each is five numbers, and its place counts from that of the one before. */
export function semanticTokensOf(
  document: TextDocument,
  occurrences: readonly Occurrence[],
): Lsp.SemanticTokens {
  const data: number[] = [];
  let last: Lsp.Position = { line: 0, character: 0 };
  for (const { name, span, kind, role, home } of occurrences) {
    // A key in quotes keeps the colour of a string.
    if (span.end - span.start !== name.length) continue;
    const { line, character } = document.positionAt(span.start);
    const modifiers = [role === "definition", kind === "constant", !home && kind !== "property"];
    data.push(
      line - last.line,
      line === last.line ? character - last.character : character,
      name.length,
      LEGEND.tokenTypes.indexOf(RENAMED[kind] ?? kind),
      modifiers.reduce((bits, isSet, index) => bits | (Number(isSet) << index), 0),
    );
    last = { line, character };
  }
  return { data };
}
