import { toJs, toValue } from "../bridge/conversion.ts";
import { type Scope, variablesOf } from "../bridge/scope.ts";
import type { Engine } from "../functions/front.ts";
import { type FunctionInfo, functionInfo } from "../functions/function-info.ts";
import { Registrar } from "../functions/registrar.ts";
import type { RunOptions } from "../functions/run-options.ts";
import { runToEnd, runToEndAsync } from "../runtime/driver.ts";
import { Namespace } from "../runtime/namespace.ts";
import { Run } from "../runtime/run.ts";
import { type Steps, Suspension } from "../runtime/suspension.ts";
import { Variables } from "../runtime/variables.ts";
import { markAsOurs, refuseOtherCopy } from "../values/copies.ts";
import { share, type Value } from "../values/value.ts";
import { type Ast, scriptOf } from "./ast.ts";
import { moduleRuns } from "./pending-imports.ts";
import { runAsModule } from "./script-module.ts";

/** Functions, types, constants and further modules, under one name or added to an engine's own. */
export class Module extends Registrar {
  /** @internal */
  namespace = new Namespace();
  #isFrozen = false;

  /** Runs a script, and keeps its exports, its imports and the functions that are not `private`. */
  static fromAst(engine: Engine, ast: Ast, scope?: Scope): Module {
    const module = new Module();
    const start = () => new Suspension(module.#load(engine, ast, scope));
    return runToEnd(new Run(engine.realm, false, undefined), start, () => module);
  }

  static async fromAstAsync(
    engine: Engine,
    ast: Ast,
    scope?: Scope,
    options?: Pick<RunOptions, "signal" | "tag">,
  ): Promise<Module> {
    const module = new Module();
    const start = () => new Suspension(module.#load(engine, ast, scope));
    const run = new Run(engine.realm, true, options);
    moduleRuns.add(run);
    return runToEndAsync(run, start, () => module);
  }

  get id(): string | undefined {
    return this.namespace.id;
  }

  set id(id: string | undefined) {
    this.namespace.id = id;
  }

  get doc(): string {
    return this.namespace.doc;
  }

  set doc(doc: string) {
    this.namespace.doc = doc;
  }

  /** @internal */
  editable(): Namespace {
    if (this.#isFrozen)
      throw new TypeError("a package's shared module cannot be changed; merge it into a new Module");
    return this.namespace;
  }

  /** @internal */
  freeze(): this {
    this.#isFrozen = true;
    return this;
  }

  /** To scripts it is a constant. */
  setVar(name: string, value: unknown): this {
    this.editable().variables.set(name, share(toValue(value)));
    this.namespace.changed();
    return this;
  }

  getVar<T = unknown>(name: string): T | undefined {
    return toJs(this.namespace.variables.get(name)) as T | undefined;
  }

  setSubModule(name: string, module: Module): this {
    const child = namespaceOf(module);
    if (child.contains(this.namespace)) throw new RangeError("a module cannot be inside itself");
    this.editable().children.set(name, child);
    this.namespace.changed();
    return this;
  }

  /** Takes in all that `other` has. Sub-modules of the same name are merged in turn. */
  merge(other: Module): this {
    mergeInto(this.editable(), namespaceOf(other));
    return this;
  }

  /** Takes in all that `other` has. Its sub-modules replace those of the same name. */
  combine(other: Module): this {
    for (const [name, child] of namespaceOf(other).children) this.editable().children.set(name, child);
    this.editable().absorb(other.namespace);
    return this;
  }

  /** Takes in all that `other` and its sub-modules have, as its own. */
  combineFlatten(other: Module): this {
    const flatten = (namespace: Namespace): void => {
      namespace.children.forEach(flatten);
      this.editable().absorb(namespace);
    };
    flatten(namespaceOf(other));
    return this;
  }

  /** Every overload that the host has registered here. */
  functions(): FunctionInfo[] {
    const { namespace } = this;
    return namespace
      .natives()
      .flatMap((native) => (native.isDerived ? [] : [functionInfo(native, namespace)]));
  }

  *#load(engine: Engine, ast: Ast, scope: Scope | undefined): Steps<Value> {
    const variables = variablesOf(scope)?.clone() ?? new Variables();
    this.namespace = yield* runAsModule(engine.realm, scriptOf(ast, engine.realm), variables, 0);
    return undefined;
  }
}

markAsOurs(Module.prototype);

export function namespaceOf(module: Module): Namespace {
  if (module instanceof Module) return module.namespace;
  refuseOtherCopy(module);
  throw new TypeError("expected a Module; a package gives one with `asSharedModule()`");
}

function mergeInto(target: Namespace, other: Namespace): void {
  for (const [name, child] of other.children) {
    // The sub-module that is there may belong to others too, and is left as it is.
    const merged = new Namespace();
    for (const part of [target.children.get(name), child]) {
      if (part) mergeInto(merged, part);
    }
    target.children.set(name, merged);
  }
  target.absorb(other);
}
