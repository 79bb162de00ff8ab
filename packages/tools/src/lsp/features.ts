/** What the server answers to each request about a document. */
import { RhaiError } from "@rhaikit/engine";
import type * as Lsp from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { readDefinitions } from "../definitions/read.ts";
import { topicMarkdown } from "../docs/markdown.ts";
import { completionsIn } from "../editor/completion.ts";
import { fixesFor } from "../editor/fixes.ts";
import { foldsIn } from "../editor/folding.ts";
import { meaningAt } from "../editor/meaning.ts";
import { occurrencesIn } from "../editor/occurrences.ts";
import { RenameRefusal } from "../editor/rename.ts";
import { signaturesAt } from "../editor/signature-help.ts";
import { isDefinitionFile } from "../project/files.ts";
import {
  completionListOf,
  diagnosticsOf,
  foldingRangesOf,
  markdown,
  offsetsIn,
  rangeOf,
  signatureHelpOf,
  symbolsOf,
} from "./conversions.ts";
import { definition, highlights, type Place, references, renamedRange, renaming } from "./navigation.ts";
import { LEGEND, semanticTokensOf } from "./semantic-tokens.ts";
import type { Workspace } from "./workspace.ts";

export const CAPABILITIES: Lsp.ServerCapabilities = {
  // 2 stands for changes sent as edits.
  textDocumentSync: { openClose: true, change: 2, save: true },
  completionProvider: { triggerCharacters: [".", ":", '"'] },
  signatureHelpProvider: { triggerCharacters: ["(", ","] },
  hoverProvider: true,
  definitionProvider: true,
  declarationProvider: true,
  referencesProvider: true,
  documentHighlightProvider: true,
  renameProvider: { prepareProvider: true },
  codeActionProvider: { codeActionKinds: ["quickfix"] },
  foldingRangeProvider: true,
  semanticTokensProvider: { legend: LEGEND, full: true },
  documentSymbolProvider: true,
  documentFormattingProvider: true,
};

interface Request {
  readonly textDocument: { readonly uri: string };
  readonly position?: Lsp.Position;
}

export function diagnose(workspace: Workspace, document: TextDocument): Lsp.Diagnostic[] {
  if (!isDefinitionFile(document.uri))
    return diagnosticsOf(document, workspace.problemsIn(workspace.view(document)));
  try {
    readDefinitions(document.getText());
    return [];
  } catch (error) {
    if (!(error instanceof RhaiError)) throw error;
    const { message, line = 1, column = 1 } = error;
    return diagnosticsOf(document, [
      { severity: "error", code: "syntax", message, line, column, end: { line, column: column + 1 } },
    ]);
  }
}

function quickFixes(
  { workspace, document, script }: Place,
  { range }: Lsp.CodeActionParams,
): Lsp.CodeAction[] {
  const offsetOf = offsetsIn(script.text);
  const [from, to] = [document.offsetAt(range.start), document.offsetAt(range.end)];
  return workspace.problemsIn(script).flatMap((problem) => {
    const place = { start: offsetOf(problem), end: offsetOf(problem.end) };
    const fixes = place.start <= to && from <= place.end ? fixesFor(script, problem, place) : [];
    return fixes.map((fix) => ({
      title: fix.title,
      kind: "quickfix",
      diagnostics: diagnosticsOf(document, [problem]),
      edit: { changes: { [document.uri]: [{ range: rangeOf(document, fix), newText: fix.text }] } },
    }));
  });
}

function hover({ document, script, offset }: Place): Lsp.Hover | null {
  const meaning = meaningAt(script, offset);
  if (!meaning?.topics.length) return null;
  const text = meaning.topics.map((topic) => topicMarkdown(topic, 2)).join("\n\n---\n\n");
  return { contents: markdown(text), range: rangeOf(document, meaning.span) };
}

function formatting(
  { workspace, document, script: { text } }: Place,
  { options }: Lsp.DocumentFormattingParams,
): Lsp.TextEdit[] | null {
  try {
    const indent = options?.insertSpaces === false ? "tab" : options?.tabSize || undefined;
    const newText = workspace.project.format(text, { indent });
    return newText === text ? [] : [{ range: rangeOf(document, { start: 0, end: text.length }), newText }];
  } catch (error) {
    // Its syntax errors are already on show.
    if (error instanceof RhaiError && error.kind === "Parsing") return null;
    throw error;
  }
}

export function answerRequests(
  connection: Lsp.Connection,
  documents: Lsp.TextDocuments<TextDocument>,
  workspace: Workspace,
  { failure, onAnswered }: { failure(message: string): Error; onAnswered(): void },
): void {
  const about =
    <Params extends Request, T>(answer: (place: Place, params: Params) => T) =>
    (params: Params): T | null => {
      const { textDocument, position } = params;
      const document = documents.get(textDocument.uri);
      if (!document || isDefinitionFile(document.uri)) return null;
      const offset = position ? document.offsetAt(position) : 0;
      try {
        return answer({ workspace, document, script: workspace.view(document), offset }, params);
      } catch (error) {
        throw error instanceof RenameRefusal ? failure(error.message) : error;
      } finally {
        onAnswered();
      }
    };
  connection.onCompletion(
    about(({ script, offset }) => {
      // A `:` opens the list only as part of `::`.
      const isAfterKey = /[^:]:$/.test(script.text.slice(Math.max(0, offset - 2), offset));
      return isAfterKey ? null : completionListOf(completionsIn(script, offset));
    }),
  );
  connection.onSignatureHelp(about(({ script, offset }) => signatureHelpOf(signaturesAt(script, offset))));
  connection.onHover(about(hover));
  connection.onDefinition(about(definition));
  connection.onDeclaration(about(definition));
  connection.onReferences(about(references));
  connection.onDocumentHighlight(about(highlights));
  connection.onPrepareRename(about(renamedRange));
  connection.onRenameRequest(about(renaming));
  connection.onCodeAction(about(quickFixes));
  connection.onFoldingRanges(
    about(({ document, script }) => foldingRangesOf(document, foldsIn(script.tree))),
  );
  connection.languages.semanticTokens.on(
    about(({ document, script }) => semanticTokensOf(document, occurrencesIn(script))),
  );
  connection.onDocumentSymbol(about(({ document, script }) => symbolsOf(document, script.tree.statements)));
  connection.onDocumentFormatting(about(formatting));
}
