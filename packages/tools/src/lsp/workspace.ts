import { dirname } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { type CheckDiagnostic, type Engine, RhaiError } from "@rhaikit/engine";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { Catalog } from "../catalog.ts";
import { type Definitions, readDefinitions } from "../definitions/read.ts";
import { ScriptView } from "../editor/script-view.ts";
import { filesUnder, isDefinitionFile, readText, realPathOf } from "../project/files.ts";
import { Project } from "../project/project.ts";

export function pathOf(uri: string): string | undefined {
  try {
    return fileURLToPath(uri);
  } catch {
    // An unsaved or remote document has no path.
    return undefined;
  }
}

export interface WorkspaceOptions {
  readonly engine: Engine;
  readonly definitions: readonly Definitions[];
  readonly documents: { all(): TextDocument[] };
  readonly warn: (message: string) => void;
}

interface Loaded {
  readonly file: string | undefined;
  readonly project: Project;
  readonly catalog: Catalog;
  /** What is wrong with the project's files, if it has had to be left out. */
  readonly fault?: RhaiError;
}

const placeOf = ({ source, line, column }: RhaiError) => [source, line, column].filter(Boolean).join(":");
/** The same for every way to name a document. */
const keyOf = (uri: string) => (pathOf(uri) === undefined ? uri : realPathOf(pathOf(uri) as string));

/** The project of the script that was last asked about, and what is known of its scripts. */
export class Workspace {
  roots: readonly string[] = [];
  private loaded: Loaded | undefined = undefined;
  /** They hold until a text changes, since each depends on those that it imports. */
  private readonly views = new Map<string, ScriptView>();

  constructor(private readonly options: WorkspaceOptions) {}

  forgetScripts(): void {
    this.views.clear();
  }

  /** A file may change on disk without a word from the editor, and edits to its old text would garble it. */
  forgetClosedFiles(): void {
    if ([...this.views.keys()].some((key) => !this.documentAt(key))) this.forgetScripts();
  }

  forgetProject(): void {
    this.loaded?.project.close();
    this.loaded = undefined;
    this.forgetScripts();
  }

  /** It also makes the document's project the current one, for the methods below. */
  view(document: TextDocument): ScriptView {
    const path = pathOf(document.uri);
    const key = keyOf(document.uri);
    const file = path === undefined ? undefined : Project.find(dirname(key));
    if (this.loaded?.file !== file || this.loaded?.project.isStale) this.forgetProject();
    this.loaded ??= this.load(file);
    const known = this.views.get(key);
    if (known?.text === document.getText()) return known;
    // Not every editor reports changes to the files that a script imports.
    this.project.engine.moduleResolver?.clearCache?.();
    this.forgetScripts();
    return this.viewOf(key, path, document.getText());
  }

  get project(): Project {
    return (this.loaded as Loaded).project;
  }

  /** As `rhaikit check` has them. */
  problemsIn({ inspection, setting }: ScriptView): CheckDiagnostic[] {
    const problems = this.project.problemsIn(inspection, setting.source);
    const { fault } = this.loaded as Loaded;
    if (!fault) return problems;
    const message = `${placeOf(fault)}: ${fault.message}`;
    return [
      { severity: "error", code: "syntax", message, line: 1, column: 1, end: { line: 1, column: 2 } },
      ...problems.filter(({ code }) => code === "syntax"),
    ];
  }

  /** The scripts of the current project that have a word in their text. */
  readonly search = (word: string): ScriptView[] => {
    const { file } = this.loaded as Loaded;
    const open = this.options.documents.all().flatMap(({ uri }) => pathOf(uri) ?? []);
    return [...filesUnder(file === undefined ? this.roots : [dirname(file)]), ...open]
      .filter((path) => path.endsWith(".rhai") && !isDefinitionFile(path))
      .flatMap((path) => this.open(path) ?? [])
      .filter(
        ({ text, setting }) => text.includes(word) && Project.find(dirname(setting.source ?? "")) === file,
      );
  };

  /** As the editor spells it, if it has the file open. */
  uriOf(source: string): string {
    return this.documentAt(realPathOf(source))?.uri ?? pathToFileURL(source).href;
  }

  private documentAt(key: string): TextDocument | undefined {
    return this.options.documents.all().find(({ uri }) => keyOf(uri) === key);
  }

  private readonly open = (source: string): ScriptView | undefined => {
    const key = realPathOf(source);
    try {
      return this.views.get(key) ?? this.viewOf(key, key, this.documentAt(key)?.getText() ?? readText(key));
    } catch (error) {
      if (!(error instanceof RhaiError)) throw error;
      this.options.warn(error.message);
      return undefined;
    }
  };

  private viewOf(key: string, source: string | undefined, text: string): ScriptView {
    const { project, catalog } = this.loaded as Loaded;
    const setting = { ...project.surroundingsOf(source), engine: project.engine, catalog, open: this.open };
    const view = new ScriptView(setting, text);
    this.views.set(key, view);
    return view;
  }

  private load(file: string | undefined): Loaded {
    const { engine, definitions } = this.options;
    let project: Project | undefined;
    try {
      project = new Project(file, { engine, definitions: [...definitions, ...(file ? [] : this.found())] });
      project.surroundingsOf(undefined);
      return { file, project, catalog: new Catalog(project.engine) };
    } catch (fault) {
      project?.close();
      if (!(fault instanceof RhaiError) || file === undefined) throw fault;
      return { ...this.load(undefined), file, fault };
    }
  }

  /** Without a project file, any definitions in the workspace count. */
  private found(): Definitions[] {
    return filesUnder(this.roots)
      .filter(isDefinitionFile)
      .flatMap((source) => {
        try {
          return readDefinitions(readText(source), { source });
        } catch (error) {
          if (!(error instanceof RhaiError)) throw error;
          this.options.warn(`${placeOf(error) || source}: ${error.message}`);
          return [];
        }
      });
  }

  /** After a change on disk. */
  noteSaved(uris: readonly string[]): void {
    const isScript = (uri: string) => uri.endsWith(".rhai") && !isDefinitionFile(uri);
    if (this.loaded?.fault || !uris.every(isScript)) this.forgetProject();
    else this.forgetScripts();
  }
}
