import { fail, RhaiError } from "../../diagnostics/error.ts";
import type { Script } from "../../link/linked-script.ts";
import { IMPORT_FRAME, tooDeep } from "../../runtime/exceptions.ts";
import type { Namespace } from "../../runtime/namespace.ts";
import type { Resolver } from "../../runtime/realm.ts";
import { active, type ImportLink } from "../../runtime/run.ts";
import type { Site } from "../../runtime/site.ts";
import { type Steps, waitFor } from "../../runtime/suspension.ts";
import { Variables } from "../../runtime/variables.ts";
import type { Engine } from "../engine/engine.ts";
import { guardedSteps } from "../functions/host-type.ts";
import { Ast } from "./ast.ts";
import { namespaceOf } from "./module.ts";
import type { ModuleResolver, Resolved } from "./resolvers.ts";
import { runAsModule } from "./script-module.ts";

/** Does something on behalf of an import, unless that import is already under way. */
function* unlessCyclic<T>(link: ImportLink, steps: () => Steps<T>): Steps<T> {
  const { run } = active;
  const chain = run.importChain;
  const first = chain.findIndex(({ key }) => key === link.key);
  if (first >= 0) {
    const paths = [...chain.slice(first), link].map(({ path }) => path);
    fail("InModule", `these modules import each other: ${paths.join(" -> ")}`, {
      hint: "move what they share into a module of its own",
    });
  }
  run.importChain = [...chain, link];
  try {
    return yield* steps();
  } finally {
    run.importChain = chain;
  }
}

/** Serves one engine's imports from the host's resolver. */
export class Importer implements Resolver {
  private readonly loaded = new WeakMap<Script, Namespace>();

  constructor(readonly resolver: ModuleResolver) {}

  *resolve(path: string, site: Site, depth: number): Steps<Namespace | undefined> {
    if (depth >= site.realm.settings.maxCallLevels) tooDeep(site);
    // A resolver may run the module itself, and then the same request comes round again.
    const request = { path, key: JSON.stringify([path, site.source]) };
    const found = yield* unlessCyclic(request, () => this.traced(path, site, this.ask(path, site)));
    if (!(found instanceof Ast)) return found ? namespaceOf(found) : undefined;
    const { script } = found;
    const load = () => this.traced(path, site, runAsModule(site.realm, script, new Variables(), depth + 1));
    const namespace =
      this.loaded.get(script) ?? (yield* unlessCyclic({ path, key: `#${found.source ?? path}` }, load));
    this.loaded.set(script, namespace);
    return namespace;
  }

  private ask(path: string, { realm, source }: Site): Steps<Resolved> {
    const { resolver } = this;
    const engine = realm.front as Engine;
    const isAsync = active.run.isAsync && resolver.resolveAsync;
    const start = () =>
      isAsync
        ? waitFor(() => resolver.resolveAsync?.(engine, path, source))
        : resolver.resolve(engine, path, source);
    return guardedSteps(start) as Steps<Resolved>;
  }

  private *traced<T>(path: string, site: Site, steps: Steps<T>): Steps<T> {
    try {
      return yield* steps;
    } catch (error) {
      const isFromInside = error instanceof RhaiError && error.line !== undefined;
      throw isFromInside ? error.leaving(IMPORT_FRAME + JSON.stringify(path), site) : error;
    }
  }
}
