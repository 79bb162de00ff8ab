import { type Environment, Globals } from "./environment.ts";
import type { Realm } from "./realm.ts";
import { Site } from "./site.ts";

export function emptyEnvironment(realm: Realm): Environment {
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
export function hostSite({ entrance }: Realm, name: string): Site {
  return new Site(entrance.environment, { ...entrance.info, name });
}
