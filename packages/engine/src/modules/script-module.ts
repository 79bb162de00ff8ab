import type { Script } from "../link/linked-script.ts";
import { inRun } from "../runtime/driver.ts";
import type { Environment } from "../runtime/environment.ts";
import { Namespace } from "../runtime/namespace.ts";
import type { Realm } from "../runtime/realm.ts";
import { active, Run } from "../runtime/run.ts";
import { type Steps, settled } from "../runtime/suspension.ts";
import { Variables } from "../runtime/variables.ts";
import { isIdentifier } from "../syntax/vocabulary.ts";
import { share } from "../values/value.ts";

/** For each script that has run as a module: what it is, and its counterparts on other engines. */
const origins = new WeakMap<Environment, { script: Script; links: WeakMap<Realm, Environment> }>();

/** Runs a script, and makes a module of its exports, imports and functions. */
export function* runAsModule(
  realm: Realm,
  script: Script,
  scope: Variables,
  depth: number,
): Steps<Namespace> {
  const linked = script.on(realm, scope);
  yield* settled(linked.run(depth, scope, true));
  // The importer is compiled next, and must know whether any of these may wait.
  linked.functions();
  origins.set(linked, { script, links: new WeakMap() });
  const namespace = new Namespace();
  namespace.id = script.program.source;
  namespace.doc = script.program.doc;
  namespace.scripts.push(linked);
  for (const { aliases = [], value } of scope.cells) {
    for (const alias of aliases) namespace.variables.set(alias, share(value));
  }
  for (const [alias, imported] of linked.globals.imports) {
    if (isIdentifier(alias)) namespace.children.set(alias, imported);
  }
  return namespace;
}

function hasForeignScripts({ scripts, children }: Namespace, realm: Realm): boolean {
  return (
    scripts.some((script) => script.realm !== realm) ||
    [...children.values()].some((child) => hasForeignScripts(child, realm))
  );
}

/**
 * A module as one engine must see it. Limits and natives are compiled into a script's functions, so those
 * that another engine has loaded are linked again, with the constants and imports that they had.
 */
export function linkedTo(realm: Realm, namespace: Namespace): Namespace {
  if (!hasForeignScripts(namespace, realm)) return namespace;
  const copy = Object.assign(namespace.copy(), { id: namespace.id, doc: namespace.doc });
  for (const [index, script] of copy.scripts.entries()) copy.scripts[index] = relinked(realm, script);
  for (const [name, child] of copy.children) copy.children.set(name, linkedTo(realm, child));
  return copy;
}

function relinked(realm: Realm, environment: Environment): Environment {
  const origin = origins.get(environment);
  if (!origin || environment.realm === realm) return environment;
  const known = origin.links.get(realm);
  if (known) return known;
  const scope = new Variables();
  for (const [name, value] of environment.globals.constants) scope.globals.constants.set(name, value);
  for (const [alias, imported] of environment.globals.imports)
    scope.globals.imports.set(alias, linkedTo(realm, imported));
  const linked = origin.script.on(realm, scope);
  inRun(active.run?.realm === realm ? active.run : new Run(realm, false, undefined), () =>
    linked.functions(),
  );
  origin.links.set(realm, linked);
  origins.set(linked, origin);
  return linked;
}
