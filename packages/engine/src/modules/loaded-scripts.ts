import type { Script } from "../link/linked-script.ts";
import type { Namespace } from "../runtime/namespace.ts";
import { active, type Run } from "../runtime/run.ts";
import { type Steps, waitFor } from "../runtime/suspension.ts";

interface Loading {
  readonly run: Run;
  /** Called when it has ended, well or not. */
  readonly waiters: (() => void)[];
}

/** The scripts that one engine has run as modules. Each runs once, even if runs that overlap import it. */
export class LoadedScripts {
  readonly #loaded = new WeakMap<Script, Namespace>();
  readonly #loading = new Map<Script, Loading>();
  readonly #awaited = new Map<Run, Loading>();

  *get(script: Script, load: () => Steps<Namespace>): Steps<Namespace> {
    const { run } = active;
    for (
      let other = this.#loading.get(script);
      other && this.#mayAwait(run, other);
      other = this.#loading.get(script)
    ) {
      yield* this.#await(run, other);
    }
    const known = this.#loaded.get(script);
    if (known) return known;
    const own: Loading = { run, waiters: [] };
    if (!this.#loading.has(script)) this.#loading.set(script, own);
    try {
      const namespace = yield* load();
      this.#loaded.set(script, namespace);
      return namespace;
    } finally {
      if (this.#loading.get(script) === own) this.#loading.delete(script);
      for (const wake of own.waiters) wake();
    }
  }

  /** Not if that run waits for this one. This one then loads the script itself, and so meets the cycle. */
  #mayAwait(run: Run, loading: Loading): boolean {
    for (let link: Loading | undefined = loading; link; link = this.#awaited.get(link.run)) {
      if (link.run === run) return false;
    }
    return run.isAsync;
  }

  *#await(run: Run, loading: Loading): Steps<void> {
    this.#awaited.set(run, loading);
    try {
      yield* waitFor(() => new Promise<void>((wake) => loading.waiters.push(wake)));
    } finally {
      this.#awaited.delete(run);
    }
  }
}
