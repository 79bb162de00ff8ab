/** From the tools' terms to the protocol's, whose columns count UTF-16 units. */
import type { CheckDiagnostic, Position, Span, Syntax } from "@rhaikit/engine";
import type * as Lsp from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { prose } from "../docs/markdown.ts";
import { scriptSignature } from "../docs/signatures.ts";
import type { CompletionItem, Completions } from "../editor/completion.ts";
import type { Fold } from "../editor/folding.ts";
import { headerOf } from "../editor/script-view.ts";
import type { Signature } from "../editor/signature-help.ts";

// The protocol's numbers. Its library has them too, but is loaded only when a server starts.
const COMPLETION_KINDS: Readonly<Record<CompletionItem["kind"], Lsp.CompletionItemKind>> = {
  method: 2,
  function: 3,
  variable: 6,
  module: 9,
  property: 10,
  keyword: 14,
  constant: 21,
};
const SYMBOL_KINDS = { module: 2, method: 6, function: 12, variable: 13, constant: 14 } as const;
const SEVERITIES = { error: 1, warning: 2 } as const;
const UNNECESSARY = 1;
/** A longer list is sent without its texts, and is asked for again as the word grows. */
const MOST_DOCUMENTED_ITEMS = 200;

export function markdown(value: string): Lsp.MarkupContent {
  return { kind: "markdown", value };
}

export function rangeOf(document: TextDocument, { start, end }: Pick<Span, "start" | "end">): Lsp.Range {
  return { start: document.positionAt(start), end: document.positionAt(end) };
}

/** The same as `rangeOf`, for a text that is no open document. */
export function rangesIn(text: string): (span: Pick<Span, "start" | "end">) => Lsp.Range {
  const starts = [0, ...[...text.matchAll(/\r\n?|\n/g)].map((match) => match.index + match[0].length)];
  const positionAt = (offset: number): Lsp.Position => {
    let [line, last] = [0, starts.length - 1];
    while (line < last) {
      const middle = (line + last + 1) >> 1;
      if (starts[middle] <= offset) line = middle;
      else last = middle - 1;
    }
    return { line, character: offset - starts[line] };
  };
  return ({ start, end }) => ({ start: positionAt(start), end: positionAt(end) });
}

/** The engine's positions count code points. */
export function offsetsIn(text: string): (position: Position) => number {
  const starts = [0];
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) starts.push(at + 1);
  return ({ line, column }) => {
    let offset = starts[line - 1] ?? text.length;
    for (let count = 1; count < column; count++) offset += (text.codePointAt(offset) ?? 0) > 0xffff ? 2 : 1;
    return offset;
  };
}

export function diagnosticsOf(document: TextDocument, all: readonly CheckDiagnostic[]): Lsp.Diagnostic[] {
  const offsetOf = offsetsIn(document.getText());
  return all.map((diagnostic) => {
    const { severity, code, message, hint, notes = [], end } = diagnostic;
    return {
      range: rangeOf(document, { start: offsetOf(diagnostic), end: offsetOf(end) }),
      severity: SEVERITIES[severity],
      code: diagnostic.trap ?? code,
      source: "rhaikit",
      message: [message, hint, ...notes].filter(Boolean).join("\n"),
      tags: code === "unused-variable" || code === "unreachable" ? [UNNECESSARY] : undefined,
    };
  });
}

export function completionListOf({ items }: Completions): Lsp.CompletionList {
  return {
    // The items begin with what has been typed, so the client must ask again if that gets shorter.
    isIncomplete: true,
    items: items.map(({ label, kind, detail, doc }, index) => ({
      label,
      kind: COMPLETION_KINDS[kind],
      detail,
      documentation: doc && items.length <= MOST_DOCUMENTED_ITEMS ? markdown(prose(doc)) : undefined,
      sortText: String(index).padStart(5, "0"),
    })),
  };
}

export function signatureHelpOf(signatures: readonly Signature[]): Lsp.SignatureHelp | null {
  if (signatures.length === 0) return null;
  const activeSignature = Math.max(
    0,
    signatures.findIndex(({ active, parameters }) => active < parameters.length),
  );
  return {
    signatures: signatures.map(({ label, doc, parameters, active }) => ({
      label,
      documentation: doc ? markdown(prose(doc)) : undefined,
      parameters: parameters.map((offsets) => ({ label: offsets })),
      activeParameter: active,
    })),
    activeSignature,
    activeParameter: signatures[activeSignature].active,
  };
}

export function symbolsOf(document: TextDocument, statements: readonly Syntax.Node[]): Lsp.DocumentSymbol[] {
  return statements.flatMap((node) => {
    const symbol = ({ text, span }: Syntax.Name, kind: keyof typeof SYMBOL_KINDS, detail?: string) => ({
      name: text,
      kind: SYMBOL_KINDS[kind],
      detail,
      range: rangeOf(document, node.span),
      selectionRange: rangeOf(document, span),
    });
    if (node.kind === "let") return symbol(node.name, node.isConstant ? "constant" : "variable");
    if (node.kind === "import" && node.alias) return symbol(node.alias, "module");
    if (node.kind !== "function") return [];
    return symbol(
      node.name,
      node.thisType === undefined ? "function" : "method",
      scriptSignature(headerOf(node)),
    );
  });
}

/** A closing bracket's line stays in view. Of the folds that start on one line, editors show only one. */
export function foldingRangesOf(document: TextDocument, folds: readonly Fold[]): Lsp.FoldingRange[] {
  const byLine = new Map<number, Lsp.FoldingRange>();
  for (const fold of folds) {
    const { start, end } = rangeOf(document, fold);
    const endLine = fold.kind ? end.line : end.line - 1;
    if (endLine > (byLine.get(start.line)?.endLine ?? start.line))
      byLine.set(start.line, { startLine: start.line, endLine, kind: fold.kind });
  }
  return [...byLine.values()].sort((a, b) => a.startLine - b.startLine);
}
