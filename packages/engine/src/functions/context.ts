import { argumentValues, resultValue, toJs } from "../bridge/conversion.ts";
import { type Origin, reenter, reenterAsync, resumed, type Start } from "../bridge/reentry.ts";
import { fail, type RhaiError } from "../diagnostics/error.ts";
import { isSilenced } from "../diagnostics/silence.ts";
import { type Position, positionOf } from "../diagnostics/source.ts";
import { callPointer } from "../runtime/callbacks.ts";
import { invoke } from "../runtime/dispatch.ts";
import { inRun } from "../runtime/driver.ts";
import { functionNotFound } from "../runtime/faults.ts";
import { reserveArray, reserveMap, reserveString } from "../runtime/limits.ts";
import { active, tick } from "../runtime/run.ts";
import type { Steps } from "../runtime/suspension.ts";
import { Pointer } from "../values/pointer.ts";
import { Access, type Receiver, share, type Value } from "../values/value.ts";
import type { Engine } from "./front.ts";
import { engineOf } from "./front.ts";
import type { RunOptions } from "./run-options.ts";

/** The items, entries and UTF-8 bytes that a function is about to allocate. */
export interface Sizes {
  readonly array?: number;
  readonly map?: number;
  readonly string?: number;
}

/** What the host's code knows of the script that has called it. */
export class CallContext {
  /** @internal */
  readonly origin: Origin;
  /** @internal */
  hasSetReceiver = false;
  readonly #receiver: Receiver | undefined;

  /** @internal */
  constructor(
    readonly fnName: string,
    { site, depth }: Omit<Origin, "run">,
    receiver?: Receiver,
  ) {
    this.origin = { run: active.run, site, depth };
    this.#receiver = receiver;
  }

  get engine(): Engine {
    return engineOf(this.origin.run.realm);
  }

  get source(): string | undefined {
    return this.origin.site.source;
  }

  /** Undefined for a call that the host has made. */
  get position(): Position | undefined {
    const { span } = this.origin.site;
    return span && positionOf(span);
  }

  /** Whether a `// rhaikit-ignore` comment on the call's line silences a warning of this name. */
  isSilenced(name: string): boolean {
    const { span } = this.origin.site;
    return span !== undefined && isSilenced(span, name);
  }

  get callLevel(): number {
    return this.origin.depth;
  }

  get tag(): unknown {
    return this.origin.run.tag;
  }

  get signal(): AbortSignal | undefined {
    return this.origin.run.signal;
  }

  /** The same object for every call in one run, by which a `WeakMap` can keep state for it. */
  get run(): object {
    return this.origin.run;
  }

  /** The key for state that scripts can change: one object for the whole engine, or for an isolated run. */
  get stateOwner(): object {
    return this.origin.run.stateOwner;
  }

  /** The very object that the host gave as the run's options. */
  get runOptions(): RunOptions | undefined {
    return this.origin.run.options;
  }

  /** Calls a script's function, or else a registered one. Give the arguments in one array, or one by one. */
  callFn<T = unknown>(name: string, ...args: unknown[]): T {
    return reenter(this.origin.run.realm, this.origin, this.#anyFunction(name, args), toJs) as T;
  }

  async callFnAsync<T = unknown>(name: string, ...args: unknown[]): Promise<T> {
    return reenterAsync(
      this.origin.run.realm,
      this.origin,
      this.#anyFunction(name, args),
      toJs,
    ) as Promise<T>;
  }

  /** Calls a registered function or operator, and never a script's. */
  callNativeFn<T = unknown>(name: string, ...args: unknown[]): T {
    return reenter(this.origin.run.realm, this.origin, nativeCall(name, args), toJs) as T;
  }

  async callNativeFnAsync<T = unknown>(name: string, ...args: unknown[]): Promise<T> {
    return reenterAsync(this.origin.run.realm, this.origin, nativeCall(name, args), toJs) as Promise<T>;
  }

  /** The same from a resumable function, so that callbacks may wait. The result is not converted. */
  *nativeSteps(name: string, ...args: unknown[]): Steps<Value> {
    return share(yield* resumed(this.origin, nativeCall(name, args)));
  }

  /** Replaces the first argument, for a raw function or one that `mutates`. */
  setReceiver(value: unknown): void {
    if (!this.#receiver)
      throw new TypeError(`\`${this.fnName}\` must be registered with \`mutates\` to set its receiver`);
    if (this.#receiver.access === Access.Constant) {
      fail("NonPureMethodCallOnConstant", `\`${this.fnName}\` changes its receiver, which is a constant`);
    }
    this.#receiver.set(resultValue(value));
    this.hasSetReceiver = true;
  }

  /** `handler` gets the run's error, if any. What it throws fails the run, and an async run waits for it. */
  onRunEnd(handler: (error?: RhaiError) => unknown): void {
    this.origin.run.onEnd(handler);
  }

  /** Raises `DataTooLarge` if a value of this size would pass the engine's limits. */
  reserve({ array = 0, map = 0, string = 0 }: Sizes): void {
    inRun(this.origin.run, () => {
      reserveArray(array);
      reserveMap(map, map);
      reserveString(string);
    });
  }

  /** Counts operations in a long loop, so that the operation limit and `onProgress` can end it. */
  tick(operations = 1): void {
    if (active.run === this.origin.run) tick(operations);
    else inRun(this.origin.run, () => tick(operations));
  }

  /** Writes a line where the script's `print` does. */
  print(text: string): void {
    inRun(this.origin.run, () => this.origin.run.realm.hooks.print?.(text));
  }

  #anyFunction(name: string, args: readonly unknown[]): Start {
    const pointer = Pointer.named(name, this.origin.site.environment);
    const values = listed(args);
    return (site, depth) => callPointer(pointer, { site, depth }, values);
  }
}

/** A lone array is the list of arguments. */
function listed(args: readonly unknown[]): Value[] {
  return argumentValues(args.length === 1 && Array.isArray(args[0]) ? args[0] : args);
}

function nativeCall(name: string, args: readonly unknown[]): Start {
  const values = listed(args);
  return (site, depth) => {
    const native =
      site.realm.registry.resolve(name, values) ?? functionNotFound(site.environment, name, values).raise();
    return invoke(native, { site, depth }, values);
  };
}
