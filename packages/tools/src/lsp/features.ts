/** What the server answers to each request about a document. */
import { pathToFileURL } from "node:url";
import { RhaiError } from "@rhaikit/engine";
import type * as Lsp from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { problemsIn } from "../check.ts";
import { readDefinitions } from "../definitions/read.ts";
import { topicMarkdown } from "../docs/markdown.ts";
import { completionsIn } from "../editor/completion.ts";
import { type Definition, meaningAt } from "../editor/meaning.ts";
import type { ScriptView } from "../editor/script-view.ts";
import { signaturesAt } from "../editor/signature-help.ts";
import { formatScript } from "../format/format-script.ts";
import {
  completionListOf,
  diagnosticsOf,
  markdown,
  rangeOf,
  signatureHelpOf,
  symbolsOf,
} from "./conversions.ts";
import { isDefinitionFile, type Workspace } from "./workspace.ts";

export const CAPABILITIES: Lsp.ServerCapabilities = {
  // 2 stands for changes sent as edits.
  textDocumentSync: { openClose: true, change: 2, save: true },
  completionProvider: { triggerCharacters: [".", ":"] },
  signatureHelpProvider: { triggerCharacters: ["(", ","] },
  hoverProvider: true,
  definitionProvider: true,
  documentSymbolProvider: true,
  documentFormattingProvider: true,
};

interface Request {
  readonly textDocument: { readonly uri: string };
  readonly position?: Lsp.Position;
}

interface Place {
  readonly document: TextDocument;
  readonly script: ScriptView;
  readonly offset: number;
}

export function diagnose(workspace: Workspace, document: TextDocument): Lsp.Diagnostic[] {
  if (!isDefinitionFile(document.uri)) {
    const { inspection, setting } = workspace.view(document);
    return diagnosticsOf(document, problemsIn(inspection, setting.engine, setting.source));
  }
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

function locationOf({ span, source }: Definition, document: TextDocument): Lsp.Location {
  const positionAt = (offset: number): Lsp.Position => {
    const lines = span?.file.text.slice(0, offset).split(/\r\n?|\n/) ?? [""];
    return { line: lines.length - 1, character: lines[lines.length - 1].length };
  };
  return {
    uri: source === undefined ? document.uri : pathToFileURL(source).href,
    range: { start: positionAt(span?.start ?? 0), end: positionAt(span?.end ?? 0) },
  };
}

function hover({ document, script, offset }: Place): Lsp.Hover | null {
  const meaning = meaningAt(script, offset);
  if (!meaning?.topics.length) return null;
  const text = meaning.topics.map((topic) => topicMarkdown(topic, 2)).join("\n\n---\n\n");
  return { contents: markdown(text), range: rangeOf(document, meaning.span) };
}

function formatting({ document, script: { text, setting } }: Place): Lsp.TextEdit[] | null {
  try {
    const newText = formatScript(text, { engine: setting.engine });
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
): void {
  const about =
    <T>(answer: (place: Place) => T) =>
    ({ textDocument: { uri }, position }: Request): T | null => {
      const document = documents.get(uri);
      if (!document || isDefinitionFile(uri)) return null;
      return answer({
        document,
        script: workspace.view(document),
        offset: position ? document.offsetAt(position) : 0,
      });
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
  connection.onDefinition(
    about(
      ({ document, script, offset }) =>
        meaningAt(script, offset)?.definitions.map((each) => locationOf(each, document)) ?? null,
    ),
  );
  connection.onDocumentSymbol(about(({ document, script }) => symbolsOf(document, script.tree.statements)));
  connection.onDocumentFormatting(about(formatting));
}
