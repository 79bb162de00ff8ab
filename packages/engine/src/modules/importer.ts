import { fail, RhaiError } from "../diagnostics/error.ts";
import { engineOf } from "../functions/front.ts";
import { guardedSteps } from "../functions/host-type.ts";
import { IMPORT_FRAME, tooDeep } from "../runtime/exceptions.ts";
import type { Namespace } from "../runtime/namespace.ts";
import type { Resolver } from "../runtime/realm.ts";
import { active, type ImportLink } from "../runtime/run.ts";
import type { Site } from "../runtime/site.ts";
import { type Steps, waitFor } from "../runtime/suspension.ts";
import { Variables } from "../runtime/variables.ts";
import { Ast, scriptOf } from "./ast.ts";
import { ImportedTypes } from "./imported-types.ts";
import { LoadedScripts } from "./loaded-scripts.ts";
import { namespaceOf } from "./module.ts";
import { moduleRuns, PendingImports } from "./pending-imports.ts";
import type { ModuleResolver, Resolved } from "./resolvers.ts";
import { linkedTo, runAsModule } from "./script-module.ts";

function refuseCycle(paths: readonly string[]): never {
  return fail("InModule", `these modules import each other: ${paths.join(" -> ")}`, {
    hint: "move what they share into a module of its own",
  });
}

/** Does something on behalf of an import, unless that import is already under way. */
function* unlessCyclic<T>(link: ImportLink, steps: () => Steps<T>): Steps<T> {
  const { run } = active;
  const chain = run.importChain;
  const first = chain.findIndex(({ key }) => key === link.key);
  if (first >= 0) refuseCycle([...chain.slice(first), link].map(({ path }) => path));
  run.importChain = [...chain, link];
  try {
    return yield* steps();
  } finally {
    run.importChain = chain;
  }
}

/** Serves one engine's imports from the host's resolver. */
export class Importer implements Resolver {
  private readonly loadedByOwner = new WeakMap<object, LoadedScripts>();
  private readonly types = new ImportedTypes();
  private readonly pending = new PendingImports();

  constructor(readonly resolver: ModuleResolver) {}

  private get loaded(): LoadedScripts {
    const { stateOwner } = active.run;
    const loaded = this.loadedByOwner.get(stateOwner) ?? new LoadedScripts();
    this.loadedByOwner.set(stateOwner, loaded);
    return loaded;
  }

  *resolve(path: string, site: Site, depth: number): Steps<Namespace | undefined> {
    if (depth >= active.run.limits.callLevels) tooDeep(site);
    // A resolver may run the module itself, and then the same request comes round again.
    const request = { path, key: JSON.stringify([path, site.source]) };
    const found = yield* unlessCyclic(request, () => this.traced(path, site, this.ask(path, site)));
    if (!found) return undefined;
    const { realm } = site;
    if (!(found instanceof Ast)) {
      this.types.adopt(namespaceOf(found), realm.registry);
      return linkedTo(realm, found.namespace);
    }
    const script = scriptOf(found, realm);
    const load = () => this.traced(path, site, runAsModule(realm, script, new Variables(), depth + 1));
    return yield* unlessCyclic({ path, key: `#${found.source ?? path}` }, () =>
      this.loaded.get(script, load),
    );
  }

  private *ask(path: string, site: Site): Steps<Resolved> {
    const { resolver, pending } = this;
    const { run } = active;
    const engine = engineOf(site.realm);
    // With only `resolveAsync`, a synchronous run is told that it cannot wait.
    if (!resolver.resolveAsync || (!run.isAsync && typeof resolver.resolve === "function"))
      return (yield* guardedSteps(() => resolver.resolve(engine, path, site.source))) as Resolved;
    const request = { path, site, isInModule: moduleRuns.has(run) };
    const cycle = pending.cycleThrough(request);
    if (cycle) refuseCycle(cycle);
    pending.add(request);
    try {
      const start = () => resolver.resolveAsync?.(engine, path, site.source);
      return (yield* guardedSteps(() => waitFor(start))) as Resolved;
    } finally {
      pending.remove(request);
    }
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
