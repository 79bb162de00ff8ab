import { programOf } from "../analysis/program.ts";
import { Engine } from "../api/engine.ts";
import type { Delivery } from "../api/running.ts";
import { toJsWithNulls, toValue } from "../bridge/conversion.ts";
import { markIgnored } from "../bridge/promises.ts";
import { Scope } from "../bridge/scope.ts";
import { fromHostException, type RhaiError } from "../diagnostics/error.ts";
import { Ast, scriptOf } from "../modules/ast.ts";
import { runToEnd } from "../runtime/driver.ts";
import { active, Run } from "../runtime/run.ts";
import { parseOrFail } from "../syntax/parse.ts";
import { refuseOtherCopy } from "../values/copies.ts";
import { share, type Value } from "../values/value.ts";
import { doAsync, doNow, type Jobs } from "./jobs.ts";
import type { HostRunOptions } from "./script-context.ts";
import { type Edition, ScriptContext } from "./script-context.ts";

export interface LoadOptions {
  /** Variables that the script's top level, functions and promise callbacks all see. A reload keeps them. */
  readonly vars?: object | undefined;
  /** What errors call the script, and what its imports are relative to. Its id, if absent. */
  readonly source?: string | undefined;
  /** For the top level and every call of this script: its tag, its limits and so on. A reload keeps them. */
  readonly runOptions?: HostRunOptions | undefined;
}

/** The calls of a `ScriptHost`, with options of their own. */
export type HostCalls = Pick<ScriptHost, "call" | "callAsync" | "dispatch" | "dispatchAsync">;

/** What one script made of an event. */
export interface DispatchResult {
  readonly id: string;
  readonly value?: unknown;
  readonly error?: RhaiError;
}

type ScopeInitializer = (id: string, scope: Scope) => unknown;

function added<T>(list: T[], callback: T): void {
  if (typeof callback !== "function") throw new TypeError("expected a function");
  list.push(callback);
}

/**
 * Keeps scripts loaded, each with variables of its own, and calls their functions. A script may define
 * `on_script_loaded()`, `on_script_unloaded()` and `on_script_reloaded(state)`.
 */
export class ScriptHost {
  readonly engine: Engine;
  readonly #scripts = new Map<string, ScriptContext>();
  readonly #runtimeInitializers: ((engine: Engine) => unknown)[] = [];
  readonly #contextInitializers: ScopeInitializer[] = [];
  readonly #preHandlingInitializers: ScopeInitializer[] = [];
  readonly #errorHandlers: ((error: RhaiError, id: string) => unknown)[] = [];
  /** The last async load or unload that was asked for, by id. */
  readonly #changes = new Map<string, Promise<unknown>>();

  constructor(engine: Engine) {
    refuseOtherCopy(engine);
    if (!(engine instanceof Engine)) throw new TypeError("a ScriptHost needs an Engine");
    this.engine = engine;
  }

  /** Runs once, before the next script is compiled. */
  addRuntimeInitializer(initialize: (engine: Engine) => unknown): this {
    added(this.#runtimeInitializers, initialize);
    return this;
  }

  /** Runs at every load and reload, before the top level. */
  addContextInitializer(initialize: ScopeInitializer): this {
    added(this.#contextInitializers, initialize);
    return this;
  }

  /** Runs before every call of a script's function. */
  addPreHandlingInitializer(initialize: ScopeInitializer): this {
    added(this.#preHandlingInitializers, initialize);
    return this;
  }

  /** Adds a handler for the failures that no caller gets: in `dispatch`, in promises, and when unloading. */
  onError(handle: (error: RhaiError, id: string) => unknown): this {
    added(this.#errorHandlers, handle);
    return this;
  }

  /** Passes a failure to the `onError` handlers; with none, to the engine's `onUnhandledError`. */
  reportError(error: unknown, id: string): void {
    if (this.#errorHandlers.length === 0) this.engine.realm.hooks.unhandledError?.(error);
    this.#tellHandlers(fromHostException(error), id);
  }

  /** In load order. */
  ids(): string[] {
    return [...this.#scripts.keys()];
  }

  /** Here and in every other method, an id's `.rhai` ending may be left out. A reload makes a new context. */
  context(id: string): ScriptContext | undefined {
    return this.#scripts.get(id) ?? this.#scripts.get(`${id}.rhai`);
  }

  /** Runs the top level, then `on_script_loaded()`. If either throws, nothing is loaded. An id in use is reloaded. */
  load(id: string, script: string, options?: LoadOptions): this;
  load(id: string, script: string | Ast, options?: LoadOptions): this;
  load(id: string, script: string | Ast, options?: LoadOptions): this {
    doNow("load", this.#load(id, script, options));
    return this;
  }

  loadAsync(id: string, script: string, options?: LoadOptions): Promise<void>;
  loadAsync(id: string, script: string | Ast, options?: LoadOptions): Promise<void>;
  loadAsync(id: string, script: string | Ast, options?: LoadOptions): Promise<void> {
    return this.#inTurn(id, this.#load(id, script, options));
  }

  /** If the new text does not compile, or fails as it starts, this throws and the old version stays. */
  reload(id: string, script: string): this;
  reload(id: string, script: string | Ast): this;
  reload(id: string, script: string | Ast): this {
    doNow("reload", this.#reload(id, script));
    return this;
  }

  reloadAsync(id: string, script: string): Promise<void>;
  reloadAsync(id: string, script: string | Ast): Promise<void>;
  reloadAsync(id: string, script: string | Ast): Promise<void> {
    return this.#inTurn(id, this.#reload(id, script));
  }

  /** Calls `on_script_unloaded()` and drops the pending callbacks. False if there was no such script. */
  unload(id: string): boolean {
    return doNow("unload", this.#unload(id));
  }

  unloadAsync(id: string): Promise<boolean> {
    return this.#inTurn(id, this.#unload(id));
  }

  call<T = unknown>(id: string, name: string, ...args: unknown[]): T {
    return doNow("call", this.#call(this.#loaded(id), name, args, "js")) as T;
  }

  /** It ends with `Terminated` if the script is unloaded or reloaded meanwhile. */
  async callAsync<T = unknown>(id: string, name: string, ...args: unknown[]): Promise<T> {
    return doAsync(this.#call(this.#loaded(id), name, args, "js")) as Promise<T>;
  }

  /** Calls the function in each script that has it, in load order. Failures go to `onError`. */
  dispatch(name: string, ...args: unknown[]): DispatchResult[] {
    return doNow("dispatch", this.#dispatch(name, args));
  }

  /** One script at a time: each waits for the one before it. */
  dispatchAsync(name: string, ...args: unknown[]): Promise<DispatchResult[]> {
    return doAsync(this.#dispatch(name, args));
  }

  /** Makes calls with a tag, a signal or limits that go before those which each script was loaded with. */
  with(options: HostRunOptions): HostCalls {
    const call = <T>(id: string, name: string, args: unknown[]) =>
      this.#call(this.#loaded(id), name, args, "js", options) as Jobs<T>;
    return {
      call: (id, name, ...args) => doNow("call", call(id, name, args)),
      callAsync: async <T>(id: string, name: string, ...args: unknown[]) => doAsync(call<T>(id, name, args)),
      dispatch: (name, ...args) => doNow("dispatch", this.#dispatch(name, args, options)),
      dispatchAsync: (name, ...args) => doAsync(this.#dispatch(name, args, options)),
    };
  }

  #tellHandlers(error: RhaiError, id: string): void {
    for (const handle of this.#errorHandlers) handle(error, id);
  }

  #loaded(id: string): ScriptContext {
    const context = this.context(id);
    if (!context) throw new RangeError(`no script "${id}" is loaded`);
    return context;
  }

  /** Async changes to one script wait for each other, so that the last one asked for wins. */
  #inTurn<T>(id: string, jobs: Jobs<T>): Promise<T> {
    const key = this.context(id)?.id ?? id;
    const start = () => doAsync(jobs);
    const change: Promise<T> = (this.#changes.get(key)?.then(start, start) ?? start()).finally(() => {
      if (this.#changes.get(key) === change) this.#changes.delete(key);
    });
    this.#changes.set(key, change);
    return change;
  }

  *#call(
    context: ScriptContext,
    name: string,
    args: readonly unknown[],
    delivery: Delivery,
    options?: HostRunOptions,
  ): Jobs<unknown> {
    context.prepared(() => {
      for (const initialize of this.#preHandlingInitializers) initialize(context.id, context);
    });
    return yield context.call(name, args, delivery, options);
  }

  *#dispatch(name: string, given: readonly unknown[], options?: HostRunOptions): Jobs<DispatchResult[]> {
    const args = given.map((arg) => share(toValue(arg)));
    const results: DispatchResult[] = [];
    for (const id of this.ids()) {
      // An earlier handler may have unloaded or reloaded it.
      const context = this.#scripts.get(id);
      if (!context?.defines(name, args.length)) continue;
      try {
        // Converted here, since an async run would wait for a promise that the handler leaves behind.
        const result = (yield* this.#call(context, name, args, "value", options)) as Value;
        const unitAsNull = options?.unitAsNull ?? context.edition.runOptions.unitAsNull;
        const value = unitAsNull ? toJsWithNulls(result) : this.engine.fromValue(result);
        markIgnored(value);
        results.push({ id, value });
      } catch (thrown) {
        const error = fromHostException(thrown);
        results.push({ id, error });
        this.reportError(error, id);
      }
    }
    return results;
  }

  #compile(text: string, source: string, hasVariable: (name: string) => boolean): Ast {
    if (typeof text !== "string") throw new TypeError("a script must be a string");
    const { realm } = this.engine;
    const tree = parseOrFail(text, realm.grammar(hasVariable, active.run), "script", source);
    return new Ast(programOf(tree, source, new Map()), realm);
  }

  #renamed(ast: Ast, source: string): Ast {
    const { realm } = this.engine;
    return new Ast({ ...scriptOf(ast, realm).program, source }, realm);
  }

  #compileWithin({ limits }: HostRunOptions, text: string, source: string): Ast {
    const { realm } = this.engine;
    // Which variables there will be is known only once the initializers have run.
    const compile = () => this.#compile(text, source, () => true);
    return runToEnd(new Run(realm, false, { limits }), () => undefined, compile);
  }

  *#load(givenId: string, script: string | Ast, options: LoadOptions = {}): Jobs<void> {
    if (typeof givenId !== "string") throw new TypeError("a script's id must be a string");
    for (const initialize of this.#runtimeInitializers.splice(0)) initialize(this.engine);
    const old = this.context(givenId);
    const id = old?.id ?? givenId;
    const vars = options.vars ? new Scope(options.vars) : (old?.edition.vars ?? new Scope());
    const source =
      options.source ?? (script instanceof Ast ? script.source : undefined) ?? old?.ast.source ?? id;
    const runOptions = options.runOptions ?? old?.edition.runOptions ?? {};
    const ast =
      script instanceof Ast ? this.#renamed(script, source) : this.#compileWithin(runOptions, script, source);
    const text = script instanceof Ast ? "" : script;
    const state = old && (yield* this.#stop(old));
    try {
      yield* this.#start({ id, text, ast, vars, runOptions }, old && { state });
    } catch (error) {
      if (old?.defines("on_script_unloaded", 0)) yield* this.#resume(old, state);
      throw error;
    }
  }

  *#reload(id: string, script: string | Ast): Jobs<void> {
    yield* this.#load(this.#loaded(id).id, script);
  }

  *#unload(id: string): Jobs<boolean> {
    const context = this.context(id);
    if (!context) return false;
    yield* this.#stop(context);
    this.#scripts.get(context.id)?.retire();
    return this.#scripts.delete(context.id);
  }

  /** Gives the state to hand over. A fault in the old version must not keep out the edit that mends it. */
  *#stop(context: ScriptContext): Jobs<Value> {
    if (!context.defines("on_script_unloaded", 0)) return undefined;
    try {
      return (yield* this.#call(context, "on_script_unloaded", [], "value")) as Value;
    } catch (error) {
      this.reportError(error, context.id);
      return undefined;
    }
  }

  /** The new version takes the old one's place only once all of this has gone well. */
  *#start(edition: Edition, handover: { state: Value } | undefined): Jobs<void> {
    const { id } = edition;
    const context = new ScriptContext(this.engine, edition, (error) => this.#tellHandlers(error, id));
    try {
      for (const initialize of this.#contextInitializers) initialize(id, context);
      if (this.engine.strictVariables) this.#checkVariables(context);
      yield context.topLevel();
      yield* this.#announce(context, handover);
    } catch (error) {
      context.retire();
      throw error;
    }
    this.#scripts.get(id)?.retire();
    this.#scripts.set(id, context);
  }

  #checkVariables(context: ScriptContext): void {
    const { statements, source = context.id } = context.ast.program;
    const own = new Set(statements.flatMap((node) => (node.kind === "let" ? [node.name.text] : [])));
    this.#compile(context.text, source, (name) => own.has(name) || context.has(name));
  }

  *#announce(context: ScriptContext, handover: { state: Value } | undefined): Jobs<void> {
    if (context.defines("on_script_loaded", 0)) yield* this.#call(context, "on_script_loaded", [], "nothing");
    if (!handover) return;
    const args = [[handover.state], []].find(({ length }) => context.defines("on_script_reloaded", length));
    if (args) yield* this.#call(context, "on_script_reloaded", args, "nothing");
  }

  /** The old version has been told that it is unloaded, and may have let go of things that it needs. */
  *#resume(old: ScriptContext, state: Value): Jobs<void> {
    try {
      yield* this.#announce(old, { state });
    } catch (error) {
      this.reportError(error, old.id);
    }
  }
}
