import { headerOf, mergePrograms, type Program } from "../analysis/program.ts";
import { literalVariables } from "../analysis/unit.ts";
import { toJs } from "../bridge/conversion.ts";
import type { ScopeEntry } from "../bridge/scope.ts";
import { Script } from "../link/linked-script.ts";
import type { FunctionHeader } from "../runtime/environment.ts";
import type { Realm } from "../runtime/realm.ts";
import { type Visitor, walk } from "../syntax/walk.ts";
import { markAsOurs, refuseOtherCopy } from "../values/copies.ts";
import { linkedTo } from "./script-module.ts";

export type FunctionFilter = (header: FunctionHeader) => boolean;

function withFunctions(program: Program, filter: FunctionFilter | undefined): Program {
  if (!filter) return program;
  return {
    ...program,
    functions: new Map([...program.functions].filter(([, definition]) => filter(headerOf(definition)))),
  };
}

/** A compiled script. It runs any number of times, on any engine. */
export class Ast {
  /** @internal */
  script: Script;
  /** The engine that compiled it, whose operators fold its literals. */
  readonly #realm: Realm;

  /** @internal */
  constructor(program: Program, realm: Realm) {
    this.script = new Script(program);
    this.#realm = realm;
  }

  /** @internal */
  get program(): Program {
    return this.script.program;
  }

  /** The name that errors and `debug` give for the script. */
  get source(): string | undefined {
    return this.program.source;
  }

  set source(source: string | undefined) {
    this.#become({ ...this.program, source });
  }

  /** Its `//!` comments. */
  get doc(): string {
    return this.program.doc;
  }

  /** A new script: this one, then `other`, whose functions replace those of the same name and arity. */
  merge(other: Ast, filter?: FunctionFilter): Ast {
    return this.clone().combine(other, filter);
  }

  /** Like `merge`, in place. `filter` picks among the functions of `other`. */
  combine(other: Ast, filter?: FunctionFilter): this {
    return this.#become(mergePrograms(this.program, withFunctions(scriptOf(other).program, filter)));
  }

  clone(): Ast {
    return new Ast(this.program, this.#realm);
  }

  cloneFunctionsOnly(filter?: FunctionFilter): Ast {
    return new Ast(withFunctions(this.program, filter), this.#realm).clearStatements();
  }

  cloneStatementsOnly(): Ast {
    return this.clone().clearFunctions();
  }

  retainFunctions(filter: FunctionFilter): this {
    return this.#become(withFunctions(this.program, filter));
  }

  clearFunctions(): this {
    return this.retainFunctions(() => false);
  }

  clearStatements(): this {
    return this.#become({ ...this.program, statements: [] });
  }

  /** Visits the statements, then the functions. Returns false if `visit` ended the walk by returning false. */
  walk(visit: Visitor): boolean {
    const roots = [...this.program.statements, ...this.program.functions.values()];
    // Clones and compiled code share the nodes.
    return walk(roots, (node, ancestors) => visit(Object.freeze(node), ancestors));
  }

  iterFunctions(): FunctionHeader[] {
    return [...this.program.functions.values()].map(headerOf);
  }

  /** The top-level definitions whose values are known without running anything. */
  iterLiteralVariables({
    constants = true,
    variables = true,
  }: {
    constants?: boolean;
    variables?: boolean;
  } = {}): ScopeEntry[] {
    return literalVariables(this.program, this.#realm)
      .filter(({ isConstant }) => (isConstant ? constants : variables))
      .map(({ name, isConstant, value }) => ({ name, isConstant, value: toJs(value) }));
  }

  #become(program: Program): this {
    this.script = new Script(program);
    return this;
  }
}

markAsOurs(Ast.prototype);

/** The counterparts of self-contained scripts, on the engines that did not load their modules. */
const relinked = new WeakMap<Script, WeakMap<Realm, Script>>();

function withModulesOn(realm: Realm, script: Script): Script {
  const links = relinked.get(script) ?? new WeakMap<Realm, Script>();
  relinked.set(script, links);
  let linked = links.get(realm);
  if (!linked) {
    const modules = [...(script.program.modules ?? [])].map(
      ([path, module]) => [path, linkedTo(realm, module)] as const,
    );
    linked = new Script({ ...script.program, modules: new Map(modules) });
    links.set(realm, linked);
  }
  return linked;
}

/** `realm` is the engine that is to run it, if one is. */
export function scriptOf(ast: Ast, realm?: Realm): Script {
  if (!(ast instanceof Ast)) {
    refuseOtherCopy(ast);
    throw new TypeError("expected an Ast, which `engine.compile` makes");
  }
  const { script } = ast;
  return realm && script.program.modules?.size ? withModulesOn(realm, script) : script;
}
