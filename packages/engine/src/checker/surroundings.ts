/** What a script can reach besides its own variables and functions. Imports are read, never run. */

import { headerOf, type Program } from "../analysis/program.ts";
import { fromHostException, type RhaiError } from "../diagnostics/error.ts";
import { engineOf } from "../functions/front.ts";
import type { Ast } from "../modules/ast.ts";
import type { Resolved } from "../modules/resolvers.ts";
import { Namespace } from "../runtime/namespace.ts";
import type { Realm } from "../runtime/realm.ts";
import { emptyEnvironment } from "../runtime/realm.ts";
import type { Import, Node } from "../syntax/ast.ts";
import { walk } from "../syntax/walk.ts";
import type { Givens } from "./givens.ts";

export interface Imported {
  readonly alias: string | undefined;
  /** Of the path; -1 for an import of the prelude. */
  readonly offset: number;
  readonly found: Resolved;
  /** Undefined if what it holds cannot be known. */
  readonly namespace: Namespace | undefined;
  /** Set if the path is a literal, and gave no module. */
  readonly failure?: { readonly path: string; readonly error: RhaiError | undefined };
}

const nodesOf = ({ statements, functions }: Program): Node[] => [...statements, ...functions.values()];

const isScript = (found: Resolved): found is Ast => found !== undefined && "program" in found;

export class Surroundings {
  readonly imports: Imported[] = [];
  /** Modules that may hold more than they show. */
  readonly vague = new Set<Namespace>();
  /** Every key and string that is written here or in an import. A map may have a method by such a name. */
  readonly keys = new Set<string>();
  /** Whether it only defines things, so that others call its functions. */
  readonly isLibrary: boolean;
  /** Whether an import may bring functions that cannot be seen. */
  readonly isOpen: boolean;
  /** Whether maps may come from code that cannot be seen. */
  readonly hasForeignMaps: boolean;
  /** The names that are assigned to as a whole, anywhere. */
  readonly reassigned = new Set<string>();
  private readonly outlines = new Map<unknown, Namespace | undefined>();
  private readonly supplied = new Map<string, boolean>();

  constructor(
    readonly realm: Realm,
    program: Program,
    readonly givens: Givens,
  ) {
    for (const earlier of givens.prelude)
      this.scan(earlier, (node) => this.imports.push({ ...this.imported(node, earlier), offset: -1 }));
    this.scan(program, (node) => this.imports.push(this.imported(node, program)));
    const { statements, features } = program;
    this.isLibrary =
      statements.some((node) => node.kind === "export" || (node.kind === "let" && node.isExported)) ||
      statements.every((node) => node.kind === "import" || (node.kind === "let" && node.isConstant));
    this.isOpen = this.imports.some(({ namespace, failure }) => !namespace && !failure);
    this.hasForeignMaps =
      this.isLibrary ||
      features.hasEval ||
      givens.variables.size + givens.prelude.length > 0 ||
      realm.registry.hasScripts ||
      this.imports.some(({ found }) => !isScript(found));
  }

  /** Whether something other than the engine's natives may take a call of this name. */
  readonly supplies = (name: string): boolean => {
    let isSupplied = this.supplied.get(name);
    if (isSupplied === undefined) {
      const { registry, hooks } = this.realm;
      const headers = ({ scripts }: Namespace) =>
        scripts.flatMap((script) => script.headers).filter((header) => header.name === name);
      const hasMethod = (module: Namespace) => headers(module).some(({ thisType }) => thisType !== undefined);
      const imported = this.imports.flatMap(({ namespace }) => namespace ?? []);
      isSupplied =
        hooks.missingFunction !== undefined ||
        registry.namespaces.some((module) => headers(module).length > 0) ||
        [...registry.own.children.values(), ...imported].some(hasMethod) ||
        imported.some((module) => module.globalOverloads(name).length > 0);
      this.supplied.set(name, isSupplied);
    }
    return isSupplied;
  };

  private scan(program: Program, onImport: (node: Import) => void): void {
    walk(nodesOf(program), (node) => {
      if (node.kind === "import") onImport(node);
      if (node.kind === "literal" && node.type === "string") this.keys.add(node.value);
      if (node.kind === "map") for (const { key } of node.entries) this.keys.add(key.text);
      if (node.kind !== "assignment") return;
      if (node.target.kind === "variable" && node.operator.text === "=")
        this.reassigned.add(node.target.name.text);
      const last = node.target.kind === "chain" && node.target.steps.at(-1);
      if (last && last.kind === "property") this.keys.add(last.name.text);
    });
  }

  private imported({ path, alias }: Import, { source }: Program): Imported {
    const unknown = { alias: alias?.text, offset: path.span.start, found: undefined, namespace: undefined };
    if (path.kind !== "literal" || path.type !== "string") return unknown;
    const engine = engineOf(this.realm);
    const { settings } = this.realm;
    const level = settings.optimizationLevel;
    // The resolver compiles the module, which at level `full` would call the host's functions.
    if (level === "full") settings.optimizationLevel = "simple";
    try {
      const found = engine.moduleResolver?.resolve(engine, path.value, source);
      if (found)
        return { ...unknown, found, namespace: isScript(found) ? this.outline(found) : found.namespace };
      // Another engine may run the script, or the resolver may find the module only by waiting.
      const isCertain = engine.moduleResolver && !engine.moduleResolver.resolveAsync;
      return isCertain ? { ...unknown, failure: { path: path.value, error: undefined } } : unknown;
    } catch (error) {
      return { ...unknown, failure: { path: path.value, error: fromHostException(error) } };
    } finally {
      settings.optimizationLevel = level;
    }
  }

  /** The names that running a script as a module would give. One that imports itself gives undefined. */
  private outline({ program }: Ast): Namespace | undefined {
    const key = program.source ?? program;
    if (this.outlines.has(key)) return this.outlines.get(key);
    this.outlines.set(key, undefined);
    const namespace = new Namespace();
    const topLevel = new Set(program.statements);
    namespace.scripts.push({
      ...emptyEnvironment(this.realm),
      headers: [...program.functions.values()].map(headerOf),
    });
    if (program.features.hasEval) this.vague.add(namespace);
    for (const node of topLevel) {
      if (node.kind === "export") namespace.variables.set((node.alias ?? node.name).text, undefined);
      if (node.kind === "let" && node.isExported) namespace.variables.set(node.name.text, undefined);
    }
    this.scan(program, (node) => {
      const { alias, namespace: child } = this.imported(node, program);
      if (alias === undefined || !topLevel.has(node)) return;
      if (child) namespace.children.set(alias, child);
      else this.vague.add(namespace);
    });
    this.outlines.set(key, namespace);
    return namespace;
  }
}
