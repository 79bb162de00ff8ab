import { active } from "../runtime/run.ts";
import type { Steps } from "../runtime/suspension.ts";
import type { Value } from "../values/value.ts";

/** Holds `this` for a call, and afterwards whatever the script has made of it. */
export interface ThisBox {
  value: unknown;
}

export type HostFunction = (...args: never[]) => unknown;

/** A function that scripts hold as a value. It keeps its engine and its captured variables. */
export abstract class FnPtr {
  abstract readonly name: string;
  abstract readonly isAnonymous: boolean;

  /** How many arguments a call must give, if that is known: a name may stand for several functions. */
  get arity(): number | undefined {
    return undefined;
  }

  /** A pointer to a function of the host's. */
  static from(name: string, fn: HostFunction): FnPtr {
    if (typeof fn !== "function") throw new TypeError("`FnPtr.from` needs a function");
    return new HostFnPtr(name, fn as (...args: unknown[]) => unknown);
  }

  abstract call<T = unknown>(...args: unknown[]): T;
  abstract callAsync<T = unknown>(...args: unknown[]): Promise<T>;
  abstract callMethod<T = unknown>(box: ThisBox, ...args: unknown[]): T;
  abstract callMethodAsync<T = unknown>(box: ThisBox, ...args: unknown[]): Promise<T>;
  abstract curry(...args: unknown[]): FnPtr;
  /** A call from a resumable function, which works in both kinds of run: `yield* f.steps(x)`. */
  abstract steps<T = unknown>(...args: unknown[]): Steps<T>;
  /** Like `steps`, with no conversion either way. */
  abstract valueSteps(...args: Value[]): Steps<Value>;

  toFunction<Args extends unknown[] = unknown[], Result = unknown>(): (...args: Args) => Result {
    return (...args) => this.call<Result>(...args);
  }
}

/** One that no engine has seen yet, and so is simply called. */
export class HostFnPtr extends FnPtr {
  #usesThis: boolean | undefined = undefined;

  constructor(
    readonly name: string,
    readonly fn: (...args: unknown[]) => unknown,
  ) {
    super();
  }

  get isAnonymous(): boolean {
    return this.name === "";
  }

  /** If not, calling it as a map's method need not copy the map. */
  get usesThis(): boolean {
    this.#usesThis ??= Function.prototype.toString.call(this.fn).includes("this");
    return this.#usesThis;
  }

  call<T>(...args: unknown[]): T {
    return this.fn.apply(undefined, args) as T;
  }

  async callAsync<T>(...args: unknown[]): Promise<T> {
    return this.call(...args);
  }

  callMethod<T>(box: ThisBox, ...args: unknown[]): T {
    return this.call(box.value, ...args);
  }

  async callMethodAsync<T>(box: ThisBox, ...args: unknown[]): Promise<T> {
    return this.callMethod(box, ...args);
  }

  curry(...args: unknown[]): FnPtr {
    return new HostFnPtr(this.name, this.fn.bind(undefined, ...args));
  }

  // biome-ignore lint/correctness/useYield: a host's plain function never waits
  *steps<T>(...args: unknown[]): Steps<T> {
    return this.call(...args);
  }

  *valueSteps(...args: Value[]): Steps<Value> {
    if (!active.run) throw new TypeError("`valueSteps` can only be used while a script runs");
    const { toJs, toValue } = active.run.realm.converter;
    return toValue(yield* this.steps(...args.map(toJs)));
  }
}
