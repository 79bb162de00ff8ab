/**
 * Finds the import cycles that pass through an async resolver which runs modules itself, with
 * `Module.fromAstAsync`. Each such module is a run of its own, and nothing ties it to the import that it
 * serves, so a cycle has to be told from the imports that are waiting.
 */
import type { Run } from "../runtime/run.ts";
import type { Site } from "../runtime/site.ts";

/** Where no names show a cycle, it is taken to be one once the same `import` waits this many times over. */
const MOST_REPEATS = 64;

/** The runs that `Module.fromAstAsync` has started. */
export const moduleRuns = new WeakSet<Run>();

export interface PendingImport {
  readonly path: string;
  readonly site: Site;
  readonly isInModule: boolean;
}

function isSameStatement({ path, site: { span } }: PendingImport, other: PendingImport): boolean {
  const otherSpan = other.site.span;
  return path === other.path && span?.start === otherSpan?.start && span?.file.text === otherSpan?.file.text;
}

export class PendingImports {
  /** Oldest first. */
  readonly #inModules = new Set<PendingImport>();
  #inOtherRuns = 0;

  add(request: PendingImport): void {
    if (request.isInModule) this.#inModules.add(request);
    else this.#inOtherRuns++;
  }

  remove(request: PendingImport): void {
    if (!this.#inModules.delete(request)) this.#inOtherRuns--;
  }

  /** The paths of the cycle that a new request would close, the first again at the end. */
  cycleThrough(request: PendingImport): string[] | undefined {
    if (!request.isInModule) return undefined;
    const route = this.#route(request.path, request.site.source, new Set());
    return route ? [...route, request.path] : this.#repetition(request);
  }

  /** Follows the modules that have their import path as their `source`. */
  #route(from: string, to: string | undefined, visited: Set<string>): string[] | undefined {
    if (from === to) return [from];
    visited.add(from);
    for (const { path, site } of this.#inModules) {
      const rest = site.source === from && !visited.has(path) ? this.#route(path, to, visited) : undefined;
      if (rest) return [from, ...rest];
    }
    return undefined;
  }

  /** Without a cycle, each run that is no module's waits at a statement once at most. */
  #repetition(request: PendingImport): string[] | undefined {
    const limit = MOST_REPEATS + this.#inOtherRuns;
    if (this.#inModules.size < limit) return undefined;
    const waiting = [...this.#inModules];
    const repeats = waiting.filter((other) => isSameStatement(request, other));
    if (repeats.length < limit) return undefined;
    const lastRound = waiting.slice(waiting.indexOf(repeats[repeats.length - 1]));
    return [...new Set(lastRound.map(({ path }) => path)), request.path];
  }
}
