import { dirname, extname, isAbsolute, join, relative, resolve } from "node:path";
import { type Ast, type Engine, type ModuleResolver, RhaiError, type Scope } from "@rhaikit/engine";
import { causeOf } from "./errors.ts";
import { type Host, hostOf } from "./host.ts";
import { fs } from "./node.ts";
import { absolutePath, checkPathText, isInside, physicalPath } from "./paths.ts";
import { decodeScript, scriptFolder } from "./script-files.ts";

export interface FileModuleResolverOptions {
  /** Every import is relative to this folder and stays inside it. Without it, relative to the importing file, or else in `node_modules`. */
  basePath?: string;
  /** `rhai` unless given. */
  extension?: string;
  /** Its constants are known in every module. */
  scope?: Scope;
  /** False reads and runs a module again at each import. */
  cache?: boolean;
}

/** Imports modules from files, under the read permission of the engine's host. */
export class FileModuleResolver implements ModuleResolver {
  readonly #basePath: string | undefined;
  readonly #suffix: string;
  readonly #scope: Scope | undefined;
  readonly #caches: boolean;
  /** By real path, so that a module runs once however it is reached. */
  readonly #compiled = new Map<string, WeakMap<Engine, Ast>>();
  /** The real paths that each import's text has led to. */
  readonly #importedAs = new Map<string, Set<string>>();
  readonly #files = new Set<string>();

  constructor({ basePath, extension = "rhai", scope, cache = true }: FileModuleResolverOptions = {}) {
    this.#basePath = basePath === undefined ? undefined : resolve(basePath);
    this.#suffix = extension === "" || extension.startsWith(".") ? extension : `.${extension}`;
    this.#scope = scope;
    this.#caches = cache;
  }

  /** The absolute path of each file that an import has read or has missed, for a watcher. */
  get files(): string[] {
    return [...this.#files];
  }

  /** Makes the next import run a module again: every one, or the one with this import path or file path. */
  clearCache(path?: string): this {
    if (path === undefined) {
      this.#compiled.clear();
      return this;
    }
    const asFile = [resolve(path), ...this.#candidates([this.#basePath ?? process.cwd()], path)];
    for (const file of [...(this.#importedAs.get(path) ?? []), ...asFile.map((file) => physicalPath(file))]) {
      this.#compiled.delete(file);
    }
    return this;
  }

  resolve(engine: Engine, path: string, importer: string | undefined): Ast | undefined {
    const host = hostOf(engine);
    const file = importing(path, () => this.#find(host, path, importer));
    if (file === undefined) return undefined;
    this.#importedAs.set(path, (this.#importedAs.get(path) ?? new Set<string>()).add(file));

    const byEngine = this.#compiled.get(file) ?? new WeakMap<Engine, Ast>();
    const known = byEngine.get(engine);
    if (known) return known;
    const text = importing(path, () => decodeScript(host.files.read(file)));
    const ast = engine.compile(text, { scope: this.#scope, source: shownPath(file) });
    if (this.#caches) this.#compiled.set(file, byEngine.set(engine, ast));
    return ast;
  }

  /** The real path of the file that an import would read now. Nothing is compiled or remembered. */
  locate(engine: Engine, path: string, importer: string | undefined): string | undefined {
    return importing(path, () => this.#find(hostOf(engine), path, importer));
  }

  /** The real path of the module's file. */
  #find(host: Host, path: string, importer: string | undefined): string | undefined {
    if (path === "") return undefined;
    checkPathText(path);
    const base = this.#basePath;
    const candidates = base
      ? this.#candidates([base], path)
      : this.#candidates(foldersOf(importer) ?? [host.cwd], host.expandHome(path));
    for (const candidate of candidates) {
      const file = physicalPath(candidate);
      if (base && !isInside(physicalPath(base), file)) {
        throw new RhaiError("ModuleNotFound", `the module "${path}" lies outside the folder for modules`);
      }
      host.readable(candidate);
      this.#files.add(file);
      if (host.files.info(file)?.kind === "file") return file;
    }
    return base || !isBareName(path)
      ? undefined
      : this.#findInstalled(host, path, foldersOf(importer) ?? [host.cwd]);
  }

  /** Looks in each `node_modules` above the importer, as Node does. A package's name alone is its `index`. */
  #findInstalled(host: Host, path: string, folders: readonly string[]): string | undefined {
    const places = folders.flatMap(libraryFoldersAbove);
    const candidates = places.flatMap((place) => [
      ...this.#candidates([place], path),
      join(place, path, `index${this.#suffix}`),
    ]);
    // Permission is asked only for what is there, or every missing module would be a refusal in a sandbox.
    const found = candidates.find((candidate) => fs.existsSync(candidate) && fs.statSync(candidate).isFile());
    if (found === undefined) return undefined;
    const file = physicalPath(host.readable(found));
    this.#files.add(file);
    return file;
  }

  /** The extension is added; failing that it replaces the one given, as in Rhai. */
  #candidates(folders: readonly string[], path: string): string[] {
    const stem = path.slice(0, path.length - extname(path).length);
    const names = path.toLowerCase().endsWith(this.#suffix.toLowerCase())
      ? [path]
      : [path + this.#suffix, stem + this.#suffix];
    return [...new Set(folders.flatMap((folder) => names.map((name) => absolutePath(folder, name))))];
  }
}

const isBareName = (path: string) =>
  /^[@\w]/.test(path) && !isAbsolute(path) && !path.split(/[/\\]/).includes("..");

function libraryFoldersAbove(folder: string): string[] {
  const own = join(folder, "node_modules");
  return dirname(folder) === folder ? [own] : [own, ...libraryFoldersAbove(dirname(folder))];
}

/** Where the importing script is, if it is a file. One that is run through a link is in two places. */
function foldersOf(importer: string | undefined): string[] | undefined {
  if (importer === undefined) return undefined;
  const real = scriptFolder(importer);
  if (real !== undefined) return [real, dirname(resolve(importer))];
  // An editor's buffer has a path before it is first saved.
  return isAbsolute(importer) ? [dirname(importer)] : undefined;
}

/** What errors call a file. It is relative to the process's folder, which no script can change. */
function shownPath(file: string): string {
  return isInside(process.cwd(), file) ? relative(process.cwd(), file) : file;
}

function importing<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof RhaiError) throw error;
    throw new RhaiError("InModule", `cannot import "${path}": ${causeOf(error)}`, { cause: error });
  }
}
