import { type Environment, Globals } from "./environment.ts";
import type { Realm } from "./realm.ts";
import { Site } from "./site.ts";

const environments = new WeakMap<Realm, Environment>();

function emptyEnvironment(realm: Realm): Environment {
  return {
    realm,
    source: undefined,
    globals: new Globals(),
    headers: [],
    constants: new Map(),
    header: () => undefined,
    findFunction: () => undefined,
    evaluate() {
      throw new TypeError("`eval` needs a script to run in");
    },
  };
}

/** The site of a call that the host makes, outside any script. */
export function hostSite(realm: Realm, name = ""): Site {
  let environment = environments.get(realm);
  if (!environment) {
    environment = emptyEnvironment(realm);
    environments.set(realm, environment);
  }
  return new Site(environment, { name, span: undefined, maySuspend: true });
}
