import { type Dirent, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { type Engine, RhaiError } from "@rhaikit/engine";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { Catalog } from "../catalog.ts";
import { type Declared, declareDefinitions } from "../definitions/declare.ts";
import { type Definitions, readDefinitions } from "../definitions/read.ts";
import { ScriptView } from "../editor/script-view.ts";

/** An editor may be opened on a whole home folder. */
const MOST_FOLDERS_SEARCHED = 2000;

export const isDefinitionFile = (name: string) => name.endsWith(".d.rhai");

export function pathOf(uri: string): string | undefined {
  try {
    return fileURLToPath(uri);
  } catch {
    // An unsaved or remote document has no path.
    return undefined;
  }
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

/** The nearest first. Of hidden folders only `.rhai` is searched, where Rhai's own tools put them. */
function definitionFiles(roots: readonly string[]): string[] {
  const folders = [...roots];
  const files: string[] = [];
  for (const folder of folders) {
    for (const entry of entriesOf(folder)) {
      const { name } = entry;
      const isSearched = name === ".rhai" || !(name.startsWith(".") || name === "node_modules");
      if (entry.isFile() && isDefinitionFile(name)) files.push(join(folder, name));
      else if (entry.isDirectory() && isSearched && folders.length < MOST_FOLDERS_SEARCHED)
        folders.push(join(folder, name));
    }
  }
  return files;
}

/** The engine with the workspace's definitions on it, and what is known of each open script. */
export class Workspace {
  roots: readonly string[] = [];
  private loaded: (Declared & { readonly catalog: Catalog }) | undefined = undefined;
  private views = new WeakMap<TextDocument, ScriptView>();

  constructor(
    readonly engine: Engine,
    private readonly given: readonly Definitions[],
    private readonly warn: (message: string) => void,
  ) {}

  /** After a change on disk. */
  forgetScripts(): void {
    this.views = new WeakMap();
  }

  forgetDefinitions(): void {
    this.loaded?.undo();
    this.loaded = undefined;
    this.forgetScripts();
  }

  view(document: TextDocument): ScriptView {
    const { engine } = this;
    const text = document.getText();
    const known = this.views.get(document);
    if (known?.text === text) return known;
    // Not every editor reports changes to the files that a script imports.
    (engine.moduleResolver as { clearCache?(): unknown } | undefined)?.clearCache?.();
    this.loaded ??= {
      ...declareDefinitions(engine, [...this.given, ...this.found()]),
      catalog: new Catalog(engine),
    };
    const { catalog, scope } = this.loaded;
    const view = new ScriptView({ engine, catalog, scope, source: pathOf(document.uri) }, text);
    this.views.set(document, view);
    return view;
  }

  private found(): Definitions[] {
    return definitionFiles(this.roots).flatMap((source) => {
      try {
        return readDefinitions(readFileSync(source, "utf8"), { source });
      } catch (error) {
        const place = error instanceof RhaiError ? `${source}:${error.line}:${error.column}` : source;
        this.warn(`${place}: ${(error as Error).message}`);
        return [];
      }
    });
  }
}
