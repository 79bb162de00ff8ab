// Tests look at real repos between one step and the next, so a script stays open and takes its
// statements one at a time. Every call below therefore goes through the engine, as a user's would.
import { Engine, Scope } from "@rhaikit/engine";
import { attachHost, type Host } from "@rhaikit/host";
import { RepoHandle } from "../../src/bindings/handle.ts";
import { GitPackage } from "../../src/index.ts";
import { GitRepo } from "../../src/repo.ts";

export const gitModule = new GitPackage().asSharedModule();

const OPEN_SCRIPT = `
  loop {
    let request = next_request();
    let given = request.given;
    try { answer(eval(request.code)); } catch (failure) { refuse(failure); }
  }`;

/** What a script caught. */
export class Caught extends Error {
  get kind() {
    return /^Git error: .* \[(\w+)\]$/ms.exec(this.message)?.[1];
  }
}

/** One run of a script. */
export class Session {
  readonly engine = new Engine().registerGlobalModule(gitModule);
  readonly #waiting = [];
  #current;
  #wake = () => {};
  #isRunning = false;

  constructor(
    readonly host: Host,
    readonly signal?: AbortSignal,
  ) {
    attachHost(this.engine, host);
    this.engine
      .registerAsyncFn("next_request", [], async () => {
        if (this.#waiting.length === 0) await new Promise<void>((wake) => (this.#wake = wake));
        this.#current = this.#waiting.shift();
        return this.#current.request;
      })
      .registerFn("answer", ["any"], (value) => this.#current.resolve(value))
      .registerFn("refuse", ["string"], (message) => this.#current.reject(new Caught(message)));
  }

  /** Evaluates `code`, in which `given` is the array of the further arguments. */
  evaluate(code: string, ...given: unknown[]) {
    const outcome = new Promise<never>((resolve, reject) =>
      this.#waiting.push({ request: { code, given }, resolve, reject }),
    );
    if (!this.#isRunning) {
      this.#isRunning = true;
      this.engine
        .runAsync(OPEN_SCRIPT, undefined, { signal: this.signal })
        .catch((error) => this.#current.reject(error));
    }
    this.#wake();
    return outcome;
  }

  /** For what needs no waiting. */
  evaluateNow(code: string, ...given: unknown[]) {
    try {
      return this.engine.eval(code, new Scope({ given }));
    } catch (error) {
      throw typeof error.value === "string" ? new Caught(error.value) : error;
    }
  }

  /** Calls a function that gives a repo. */
  async open(name: "git_open" | "git_init" | "git_clone", ...args: unknown[]) {
    return this.repoOf(await this.evaluate(callOf(name, args), ...args));
  }

  /** A handle on any folder, even one that `git_open` would refuse. */
  repoAt(path: string) {
    return this.repoOf(new RepoHandle(new GitRepo(path, { host: this.host })));
  }

  /**
   * `repo.undoReset()` evaluates `repo.undo_reset()`, and so on. A step gives its `changed`, and throws if it
   * failed. Keys of options and results are in camel case on this side.
   */
  repoOf(handle: RepoHandle) {
    const call = async (method: string, args: unknown[]) => {
      const name = method === "push" && args.length > 0 ? "push_with" : snakeCase(method);
      const given = [handle, ...args.map((arg) => withKeys(arg, snakeCase))];
      const code = `let result = ${callOf(name, given)}; result; result`;
      const result = await this.evaluate(code, ...given);
      if (result instanceof RepoHandle) return result.changed;
      return method === "remotes" ? result : withKeys(result, camelCase);
    };
    const known = {
      path: handle.repo.path,
      name: handle.repo.name,
      timeout: (seconds: number) =>
        this.repoOf(this.evaluateNow("given[0].timeout(given[1])", handle, seconds)),
    };
    return new Proxy(known, {
      get: (_, key: string) =>
        key in known || key === "then" ? known[key] : (...args: unknown[]) => call(key, args),
    });
  }

  /** Calls `new(dir, options)` at once. */
  treeAt(dir: string, options = {}) {
    const tree = this.evaluateNow("new(given[0], given[1])", dir, options);
    const select = (name: string) => (pattern: string) =>
      this.evaluateNow(`given[0].${name}(given[1])`, tree, pattern).map((handle) => this.repoOf(handle));
    return {
      path: tree.path,
      list: () => this.evaluateNow("given[0].list()", tree),
      get: select("get"),
      find: select("find"),
      clone: async (url: string, opts = {}) =>
        this.repoOf(await this.evaluate("given[0].get(given[1], given[2])[0]", tree, url, opts)),
    };
  }
}

const callOf = (name: string, args: unknown[]) =>
  `${name}(${args.map((_, at) => `given[${at}]`).join(", ")})`;
const snakeCase = (name: string) => name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
const camelCase = (name: string) => name.replace(/_(.)/g, (_, letter) => letter.toUpperCase());

function withKeys(value: unknown, rename: (key: string) => string) {
  if (Array.isArray(value)) return value.map((item) => withKeys(item, rename));
  if (value?.constructor !== Object) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [rename(key), withKeys(item, rename)]),
  );
}
