import { callPointer } from "../runtime/callbacks.ts";
import type { Realm } from "../runtime/realm.ts";
import { active, tick } from "../runtime/run.ts";
import { type Steps, Suspension } from "../runtime/suspension.ts";
import type { Pointer } from "../values/pointer.ts";
import { Access, Receiver, share, type Value } from "../values/value.ts";
import { FnPtr, type ThisBox } from "./fn-ptr.ts";
import { type Origin, reenter, reenterAsync, type Start } from "./reentry.ts";

/** A pointer that has come out of a script. */
export class ScriptFnPtr extends FnPtr {
  readonly #realm: Realm;
  readonly #origin: Origin | undefined;
  readonly #pointer: Pointer;

  constructor(pointer: Pointer, realm: Realm, origin: Origin | undefined) {
    super();
    this.#pointer = pointer;
    this.#realm = realm;
    this.#origin = origin;
  }

  get pointer(): Pointer {
    return this.#pointer;
  }

  get name(): string {
    return this.#pointer.name;
  }

  get isAnonymous(): boolean {
    return this.#pointer.isAnonymous;
  }

  override get arity(): number | undefined {
    const { signature, curried } = this.#pointer;
    return signature.arity < 0 ? undefined : signature.arity - curried.length;
  }

  call<T>(...args: unknown[]): T {
    return reenter(this.#realm, this.#origin, this.#start(args), this.#realm.converter.toJs) as T;
  }

  async callAsync<T>(...args: unknown[]): Promise<T> {
    return reenterAsync(
      this.#realm,
      this.#origin,
      this.#start(args),
      this.#realm.converter.toJs,
    ) as Promise<T>;
  }

  callMethod<T>(box: ThisBox, ...args: unknown[]): T {
    const { toJs, toValue } = this.#realm.converter;
    const self = new Receiver(toValue(box.value), Access.Owned);
    try {
      return reenter(this.#realm, this.#origin, this.#start(args, self), toJs) as T;
    } finally {
      box.value = toJs(self.value);
    }
  }

  async callMethodAsync<T>(box: ThisBox, ...args: unknown[]): Promise<T> {
    const { toJs, toValue } = this.#realm.converter;
    const self = new Receiver(toValue(box.value), Access.Owned);
    try {
      return (await reenterAsync(this.#realm, this.#origin, this.#start(args, self), toJs)) as T;
    } finally {
      box.value = toJs(self.value);
    }
  }

  curry(...args: unknown[]): FnPtr {
    const values = args.map((arg) => share(this.#realm.converter.toValue(arg)));
    return new ScriptFnPtr(this.#pointer.curry(values), this.#realm, this.#origin);
  }

  *steps<T>(...args: unknown[]): Steps<T> {
    const { toJs, toValue } = this.#realm.converter;
    return toJs(yield* this.valueSteps(...args.map(toValue))) as T;
  }

  *valueSteps(...args: Value[]): Steps<Value> {
    if (!active.run) return reenter(this.#realm, this.#origin, this.#start(args), share);
    const { site, depth } = active;
    try {
      tick();
      const outcome = callPointer(this.#pointer, { site, depth }, args);
      return share(outcome instanceof Suspension ? yield* outcome.steps : outcome);
    } finally {
      active.site = site;
      active.depth = depth;
    }
  }

  #start(args: readonly unknown[], self?: Receiver): Start {
    const values = args.map(this.#realm.converter.toValue);
    return (site, depth) => callPointer(this.#pointer, { site, depth, self }, values);
  }
}
