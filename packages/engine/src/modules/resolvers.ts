import type { Engine } from "../functions/front.ts";
import type { Ast } from "./ast.ts";
import type { Module } from "./module.ts";

/** A ready module; or a script, which each engine runs once, as part of the run that first imports it. */
export type Resolved = Module | Ast | undefined;

export interface ModuleResolver {
  /** `importer` is the source of the script that has the `import`. Undefined means that there is no such module. */
  resolve(engine: Engine, path: string, importer: string | undefined): Resolved;
  /** Used in place of `resolve` by async runs. */
  resolveAsync?(engine: Engine, path: string, importer: string | undefined): PromiseLike<Resolved> | Resolved;
  clearCache?(path?: string): unknown;
}

type Table<T> = Readonly<Record<string, T>> | ReadonlyMap<string, T>;

function toMap<T>(table: Table<T>): Map<string, T> {
  return new Map(table instanceof Map ? table : Object.entries(table));
}

/** Modules that the host has ready, by path. */
export class StaticModuleResolver implements ModuleResolver {
  readonly #modules: Map<string, Module>;

  constructor(modules: Table<Module> = {}) {
    this.#modules = toMap(modules);
  }

  insert(path: string, module: Module): this {
    this.#modules.set(path, module);
    return this;
  }

  remove(path: string): this {
    this.#modules.delete(path);
    return this;
  }

  resolve(_engine: Engine, path: string): Module | undefined {
    return this.#modules.get(path);
  }
}

/** Scripts as text, by path. */
export class SourceModuleResolver implements ModuleResolver {
  readonly #sources: Map<string, string>;
  #compiled = new WeakMap<Engine, Map<string, { text: string; ast: Ast; generation: number }>>();
  readonly #generations = new Map<string, number>();

  constructor(sources: Table<string> = {}) {
    this.#sources = toMap(sources);
  }

  /** Adds a script, or replaces one. */
  insert(path: string, text: string): this {
    this.#sources.set(path, text);
    return this;
  }

  /** Makes the next import of one module, or of every one, run it again. */
  clearCache(path?: string): this {
    if (path === undefined) this.#compiled = new WeakMap();
    else this.#generations.set(path, (this.#generations.get(path) ?? 0) + 1);
    return this;
  }

  resolve(engine: Engine, path: string): Ast | undefined {
    const text = this.#sources.get(path);
    if (text === undefined) return undefined;
    const generation = this.#generations.get(path) ?? 0;
    const compiled = this.#compiled.get(engine) ?? new Map();
    this.#compiled.set(engine, compiled);
    const known = compiled.get(path);
    if (known?.text === text && known.generation === generation) return known.ast;
    const ast = engine.compile(text, { source: path });
    compiled.set(path, { text, ast, generation });
    return ast;
  }
}

/** Asks each resolver in turn, until one has the module. */
export class ModuleResolversCollection implements ModuleResolver {
  readonly #resolvers: ModuleResolver[];

  constructor(...resolvers: readonly (ModuleResolver | readonly ModuleResolver[])[]) {
    this.#resolvers = resolvers.flat();
  }

  push(resolver: ModuleResolver): this {
    this.#resolvers.push(resolver);
    return this;
  }

  /** Clears the cache of each resolver that has one. */
  clearCache(path?: string): this {
    for (const resolver of this.#resolvers) resolver.clearCache?.(path);
    return this;
  }

  resolve(engine: Engine, path: string, importer: string | undefined): Resolved {
    for (const resolver of this.#resolvers) {
      const found = resolver.resolve(engine, path, importer);
      if (found) return found;
    }
    return undefined;
  }

  async resolveAsync(engine: Engine, path: string, importer: string | undefined): Promise<Resolved> {
    for (const resolver of this.#resolvers) {
      const found = await (resolver.resolveAsync ?? resolver.resolve).call(resolver, engine, path, importer);
      if (found) return found;
    }
    return undefined;
  }
}
