/** `import`, and names with a module path. */

import { fail } from "../diagnostics/error.ts";
import { didYouMean } from "../diagnostics/near-names.ts";
import type { ScriptFunction } from "../values/pointer.ts";
import { isText, stringOf } from "../values/string.ts";
import { share, untag, type Value } from "../values/value.ts";
import { callScript } from "./callbacks.ts";
import { type Call, invoke } from "./dispatch.ts";
import type { Environment } from "./environment.ts";
import { mismatch, nothingTakes, overloadNotes, variableNotFound } from "./faults.ts";
import { Namespace } from "./namespace.ts";
import { bySpecificity } from "./native.ts";
import { firstMatch } from "./registry.ts";
import { active } from "./run.ts";
import { importsOf, Site, type SiteInfo } from "./site.ts";
import { type Outcome, type Steps, Suspension } from "./suspension.ts";

function moduleNotFound(name: string, message: string, hint?: string): never {
  return fail("ModuleNotFound", message, { hint, fields: { module: name } });
}

/** The module that a path names: one that the script has embedded, or else the resolver's. */
export function* importedNamespace(site: Site, depth: number, path: string): Steps<Namespace> {
  const { resolver } = site.realm;
  const namespace =
    site.environment.modules?.get(path) ?? (resolver && (yield* resolver.resolve(path, site, depth)));
  const hint = resolver ? undefined : "this engine has no module resolver";
  return namespace ?? site.fail(() => moduleNotFound(path, `there is no module "${path}"`, hint));
}

function* load(
  site: Site,
  depth: number,
  pathValue: Value,
  alias: string | undefined,
  isTopLevel: boolean,
): Steps<Value> {
  const { run } = active;
  const { environment, realm } = site;
  if (!isText(pathValue)) mismatch("string", pathValue, "a module's path");
  const path = stringOf(pathValue);
  const limit = realm.settings.maxModules;
  if (++run.modulesLoaded > limit) fail("TooManyModules", `the script imports more than ${limit} modules`);
  const namespace = yield* importedNamespace(site, depth, path);
  if (namespace.hasNatives()) realm.learn("hasImportedNatives");
  if (namespace.hasWaiting() || namespace.scripts.some((script) => script.realm.hasWaitingCode))
    realm.learn("hasWaitingCode");
  // No script can write such an alias, so the module gives only its typed methods and global functions.
  const name = alias ?? `"${path}"`;
  if (isTopLevel) environment.globals.imports.set(name, namespace);
  else run.imports.push({ environment, alias: name, namespace });
  return undefined;
}

export function importModule(
  site: Site,
  depth: number,
  path: Value,
  alias: string | undefined,
  isTopLevel: boolean,
): Outcome {
  return site.attempt(() => new Suspension(load(site, depth, untag(path), alias, isTopLevel)));
}

export function defineGlobal(site: Site, value: Value): void {
  site.environment.globals.constants.set(site.name, share(value));
}

/** `a::b::name`. */
export class QualifiedSite extends Site {
  private found: { namespace: Namespace; version: number; target: ScriptFunction } | undefined = undefined;

  constructor(
    environment: Environment,
    info: SiteInfo,
    private readonly path: readonly string[],
  ) {
    super(environment, info);
  }

  private get fullName(): string {
    return [...this.path, this.name].join("::");
  }

  /** Marked as shared. */
  read(): Value {
    const { constants } = this.environment.globals;
    const isGlobal = this.path.length === 1 && this.path[0] === "global" && !this.root();
    if (isGlobal && constants.has(this.name)) return constants.get(this.name);
    return this.attempt(() => {
      const variables = isGlobal
        ? new Map([...this.environment.constants, ...constants])
        : (this.findNamespace()?.variables ?? this.noVariables());
      if (variables.has(this.name)) return share(variables.get(this.name));
      const rule = isGlobal
        ? "`global::` sees top-level constants that have been defined"
        : "a module shows only what it exports";
      return variableNotFound(this.fullName, didYouMean(this.name, variables.keys()) ?? rule);
    }) as Value;
  }

  protected override callScripted(call: Call, args: readonly Value[]): { outcome: Outcome } {
    const namespace = this.namespace();
    const target = this.scriptIn(namespace, args.length);
    if (target) return { outcome: callScript(target, { site: this, depth: call.depth }, args) };
    const natives = namespace.overloads(this.name).toSorted(bySpecificity);
    const native = firstMatch(natives, args);
    if (native) return { outcome: invoke(native, call, args) };
    const headers = namespace.scripts.flatMap((script) => script.headers);
    const named = headers.filter(({ name }) => name === this.name);
    const isPrivate = named.some(
      ({ access, params }) => access === "private" && params.length === args.length,
    );
    const hint = isPrivate
      ? "it is `private`"
      : didYouMean(this.name, [...namespace.names(), ...headers.map(({ name }) => name)]);
    const notes = overloadNotes(named, natives, args, this.realm.registry);
    return nothingTakes(this.fullName, args, () => ({ hint, notes })).raise();
  }

  private scriptIn(namespace: Namespace, arity: number): ScriptFunction | undefined {
    const version = this.realm.version + Namespace.epoch;
    if (this.found?.namespace !== namespace || this.found.version !== version) {
      const query = { name: this.name, arity };
      const target = namespace.scriptWith(query)?.findFunction(query);
      this.found = target && { namespace, version, target };
    }
    return this.found?.target;
  }

  private root(): Namespace | undefined {
    const [alias] = this.path;
    const { environment } = this;
    if (active.run.imports.length === 0) return environment.globals.imports.get(alias);
    return importsOf(environment).find(([name]) => name === alias)?.[1];
  }

  /** As in Rhai, only the first name of a variable's path counts as a module that is missing. */
  private noVariables(): Map<string, Value> {
    return (this.root() ?? this.realm.registry.module(this.path[0])) ? new Map() : this.namespace().variables;
  }

  private findNamespace(): Namespace | undefined {
    let namespace = this.root() ?? this.realm.registry.module(this.path[0]);
    for (let index = 1; index < this.path.length; index++)
      namespace = namespace?.children.get(this.path[index]);
    return namespace;
  }

  private namespace(): Namespace {
    const namespace = this.findNamespace();
    if (namespace) return namespace;
    const name = this.path.join("::");
    const hint =
      didYouMean(name, this.environment.globals.imports.keys()) ??
      `import it first: \`import "…" as ${this.path[0]};\``;
    return moduleNotFound(name, `there is no module \`${name}\``, hint);
  }
}
