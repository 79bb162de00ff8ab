/** The answers that may lead into other files. */
import type * as Lsp from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { occurrenceAt } from "../editor/occurrences.ts";
import { definitionsAt, sameAs, scriptsAround } from "../editor/references.ts";
import { RenameRefusal, renamableAt, rename } from "../editor/rename.ts";
import type { ScriptView } from "../editor/script-view.ts";
import { isRefusedByRust } from "../project/rust-dialect.ts";
import { rangeOf, rangesIn } from "./conversions.ts";
import type { Workspace } from "./workspace.ts";

/** What a request is about. */
export interface Place {
  readonly workspace: Workspace;
  readonly document: TextDocument;
  readonly script: ScriptView;
  readonly offset: number;
}

const HIGHLIGHT_KINDS = { read: 2, write: 3, definition: 3 } as const;

function uriOf({ workspace, document, script }: Place, source: string | undefined): string {
  return source === undefined || source === script.setting.source ? document.uri : workspace.uriOf(source);
}

export function definition(place: Place): Lsp.Location[] {
  const declared = place.workspace.project.definitions.flatMap(({ declarations = [] }) => declarations);
  return definitionsAt(place.script, place.offset, declared).map(({ source, span }) => ({
    uri: uriOf(place, source),
    range: rangesIn(span?.file.text ?? "")(span ?? { start: 0, end: 0 }),
  }));
}

export function references(place: Place, { context }: Lsp.ReferenceParams): Lsp.Location[] | null {
  const target = occurrenceAt(place.script, place.offset);
  if (!target) return null;
  return scriptsAround(place.script, target, place.workspace.search).flatMap((script) => {
    const [uri, rangeAt] = [uriOf(place, script.setting.source), rangesIn(script.text)];
    return sameAs(target, script)
      .filter(({ role }) => role !== "definition" || context?.includeDeclaration !== false)
      .map(({ span }) => ({ uri, range: rangeAt(span) }));
  });
}

export function highlights({ document, script, offset }: Place): Lsp.DocumentHighlight[] {
  const target = occurrenceAt(script, offset);
  const places = target ? sameAs(target, script) : [];
  return places.map(({ span, role }) => ({ range: rangeOf(document, span), kind: HIGHLIGHT_KINDS[role] }));
}

export function renamedRange({ document, script, offset }: Place): Lsp.Range {
  return rangeOf(document, renamableAt(script, offset).span);
}

export function renaming(place: Place, { newName }: Lsp.RenameParams): Lsp.WorkspaceEdit {
  const { workspace, document, offset } = place;
  workspace.forgetClosedFiles();
  const script = workspace.view(document);
  if (workspace.project.settings.target === "rhai" && isRefusedByRust(newName))
    throw new RenameRefusal("in Rhai 1.26, a name cannot start with `_`");
  const changes = [...rename(script, offset, newName, workspace.search)].map(([each, places]) => {
    const rangeAt = rangesIn(each.text);
    return [
      uriOf(place, each.setting.source),
      places.map(({ span }) => ({ range: rangeAt(span), newText: newName })),
    ];
  });
  return { changes: Object.fromEntries(changes) };
}
