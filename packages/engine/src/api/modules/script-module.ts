import type { Script } from "../../link/linked-script.ts";
import { Namespace } from "../../runtime/namespace.ts";
import type { Realm } from "../../runtime/realm.ts";
import { type Steps, settled } from "../../runtime/suspension.ts";
import type { Variables } from "../../runtime/variables.ts";
import { isIdentifier } from "../../syntax/vocabulary.ts";
import { share } from "../../values/value.ts";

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
  const namespace = new Namespace();
  namespace.scripts.push(linked);
  for (const { aliases = [], value } of scope.cells) {
    for (const alias of aliases) namespace.variables.set(alias, share(value));
  }
  for (const [alias, imported] of linked.globals.imports) {
    if (isIdentifier(alias)) namespace.children.set(alias, imported);
  }
  return namespace;
}
