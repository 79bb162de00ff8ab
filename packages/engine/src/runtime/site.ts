import type { Span } from "../diagnostics/source.ts";
import { Pointer } from "../values/pointer.ts";
import { Access, type Receiver, untag, type Value } from "../values/value.ts";
import { callPointer, callScript, visibleFunction } from "./callbacks.ts";
import { type Call, failAt, invoke, located } from "./dispatch.ts";
import { drive } from "./driver.ts";
import type { Caller, Environment } from "./environment.ts";
import { Failure } from "./failure.ts";
import { functionNotFound, mismatch } from "./faults.ts";
import { Namespace } from "./namespace.ts";
import { mayTouchReceiver, type Native, type NativeCode, takes } from "./native.ts";
import type { Realm } from "./realm.ts";
import { firstMatch } from "./registry.ts";
import { active, enter } from "./run.ts";
import { type Outcome, type Steps, Suspension, started } from "./suspension.ts";
import { KEY_BITS, typeKeyOf, typeKeyOfAll, UNCACHEABLE } from "./type-keys.ts";
import type { Variables } from "./variables.ts";
import { checkSize, weighing } from "./weight.ts";

export interface SiteInfo {
  readonly name: string;
  readonly span: Span | undefined;
  /** Whether the code around it can take a `Suspension`. If not, the site drives one to its end. */
  readonly maySuspend?: boolean;
  /** Whether the code around it looks for a `Failure`. If not, the site raises one. */
  readonly takesFailures?: boolean;
  /** For a property: the slot that the code reads when a map has the site's `shape`. Any, if absent. */
  readonly slot?: number | undefined;
  /** What the compiler knows of why this site might fail. Asked only when it does. */
  readonly advice?: (() => string | undefined) | undefined;
}

const NO_KEY = -(2 ** 30);

/** The modules imported where `environment` is running, the latest first. */
export function importsOf(environment: Environment): [alias: string, namespace: Namespace][] {
  const inBlocks = active.run.imports.filter((entry) => entry.environment === environment);
  const named = inBlocks.map(({ alias, namespace }): [string, Namespace] => [alias, namespace]);
  return [...environment.globals.imports, ...named].reverse();
}

/**
 * A place in a script where something is called or can fail. It gives errors their position, and
 * remembers which native each combination of argument types reached.
 */
export class Site implements Caller {
  readonly name: string;
  readonly span: Span | undefined;
  readonly source: string | undefined;
  readonly realm: Realm;
  readonly maySuspend: boolean;
  private epoch = Namespace.epoch;
  private key = NO_KEY;
  private code: NativeCode | undefined = undefined;
  private others: Map<number, NativeCode> | undefined = undefined;
  /** For the same key, the native that takes a receiver. */
  private mutatorKey = NO_KEY;
  private mutator: NativeCode | undefined = undefined;
  private lendsItems = false;
  private hasRun = false;

  constructor(
    readonly environment: Environment,
    readonly info: SiteInfo,
  ) {
    this.name = info.name;
    this.span = info.span;
    this.source = environment.source;
    this.realm = environment.realm;
    this.maySuspend = info.maySuspend ?? false;
  }

  protected get isLimited(): boolean {
    return active.run.mode.hasSizeLimits;
  }

  call1(depth: number, a: Value): Outcome {
    const code = this.cached(typeKeyOf(a));
    return code ? this.run(code, depth, a, undefined, undefined) : this.call(depth, [a]);
  }

  call2(depth: number, a: Value, b: Value): Outcome {
    const code = this.cached(typeKeyOf(a) | (typeKeyOf(b) << KEY_BITS));
    return code ? this.run(code, depth, a, b, undefined) : this.call(depth, [a, b]);
  }

  call3(depth: number, a: Value, b: Value, c: Value): Outcome {
    const code = this.cached(typeKeyOf(a) | (typeKeyOf(b) << KEY_BITS) | (typeKeyOf(c) << (2 * KEY_BITS)));
    return code ? this.run(code, depth, a, b, c) : this.call(depth, [a, b, c]);
  }

  /** A call whose first argument may be changed. */
  callOn(depth: number, self: Receiver, args: readonly Value[]): Outcome {
    const key = args.length > 2 ? UNCACHEABLE : typeKeyOf(self.value) | (typeKeyOfAll(args) << KEY_BITS);
    if (key === this.mutatorKey && this.epoch === Namespace.epoch && self.access !== Access.Constant) {
      return this.run(this.mutator as NativeCode, depth, self, args[0], args[1]);
    }
    const code = this.lendsItems && self.access !== Access.Constant ? undefined : this.cached(key);
    if (code) return this.run(code, depth, self.value, args[0], args[1]);
    return this.attempt(() => this.dispatch({ site: this, depth, self }, [self.value, ...args]));
  }

  call(depth: number, args: readonly Value[], scope?: Variables): Outcome {
    return this.attempt(() => this.dispatch({ site: this, depth, scope }, args));
  }

  callPointer(
    depth: number,
    target: Value,
    self: Receiver | undefined,
    args: readonly Value[],
    scope?: Variables,
  ): Outcome {
    try {
      return this.finish(callPointer(asPointer(target), { site: this, depth, self, scope }, args));
    } catch (error) {
      throw located(error, this);
    }
  }

  /** Does something on the script's behalf at this place. */
  attempt(action: () => Outcome): Outcome {
    try {
      return this.finish(action());
    } catch (error) {
      throw located(error, this);
    }
  }

  /** Raises, at this place, what `fault` raises. */
  fail(fault: () => never): never {
    return failAt(this, fault);
  }

  /** The function that a script defines for this call, if any. It hides every native. */
  protected callScripted(call: Call, args: readonly Value[]): { outcome: Outcome } | undefined {
    const target = visibleFunction(this.environment, this.name, args.length, call.scope);
    return target && { outcome: callScript(target, { site: this, depth: call.depth }, args) };
  }

  protected notFound(call: Call, args: readonly Value[]): Outcome {
    const supplied = this.realm.hooks.missingFunction?.(this.name, args, this, call.depth);
    return supplied ? supplied.value : functionNotFound(this.environment, this.name, args, this.info.advice);
  }

  /** Like `call`, but undefined if nothing takes the arguments. */
  protected tryNative(call: Call, args: readonly Value[]): { outcome: Outcome } | undefined {
    const registered = this.realm.registry.resolve(this.name, args);
    // Most sites of a script that runs once are reached once.
    if (registered && this.hasRun) this.remember(registered, args);
    this.hasRun = true;
    const native = registered ?? this.importedNative(args);
    return native && { outcome: invoke(native, call, args) };
  }

  private dispatch(call: Call, args: readonly Value[]): Outcome {
    const found = this.callScripted(call, args) ?? this.tryNative(call, args);
    return found ? found.outcome : this.notFound(call, args);
  }

  private importedNative(args: readonly Value[]): Native | undefined {
    const overloads = importsOf(this.environment).flatMap(([, namespace]) =>
      namespace.globalOverloads(this.name),
    );
    return firstMatch(overloads, args);
  }

  private cached(key: number): NativeCode | undefined {
    if (this.epoch !== Namespace.epoch) return undefined;
    return key === this.key ? this.code : this.others?.get(key);
  }

  private remember(native: Native, args: readonly Value[]): void {
    if (this.epoch !== Namespace.epoch) {
      this.epoch = Namespace.epoch;
      this.key = this.mutatorKey = NO_KEY;
      this.others = undefined;
    }
    const key = args.length === 0 ? UNCACHEABLE : typeKeyOfAll(args);
    if (key < 0 || !this.dependsOnTypesAlone(native, args.length)) return;
    if (native.mutates || native.lendsItems) {
      this.lendsItems ||= !native.mutates;
      this.mutatorKey = key;
      this.mutator = this.isLimited ? weighing(native) : native.code;
    }
    if (native.mutates) return;
    if (this.key === NO_KEY) {
      this.key = key;
      this.code = native.code;
    } else {
      this.others ??= new Map();
      this.others.set(key, native.code);
    }
  }

  private dependsOnTypesAlone(native: Native, count: number): boolean {
    const { registry } = this.realm;
    // A cached call passes three arguments, which only a function with a rest parameter would notice.
    if (
      native.rest ||
      registry
        .overloads(this.name)
        .some((other) => other.when && takes(other, count) && other.params[0]?.type === native.params[0].type)
    ) {
      return false;
    }
    return !(mayTouchReceiver(native) && registry.types().some(([, type]) => type.clone));
  }

  private run(code: NativeCode, depth: number, a: Value | Receiver, b: Value, c: Value): Outcome {
    enter(this, depth);
    try {
      const outcome = code(a, b, c);
      return this.isLimited || outcome instanceof Suspension ? this.finish(outcome) : outcome;
    } catch (error) {
      throw located(error, this);
    }
  }

  /** Makes an outcome one that the code around this site can take. */
  finish(outcome: Outcome): Outcome {
    if (outcome instanceof Failure)
      return this.info.takesFailures ? outcome.at(this) : outcome.at(this).raise();
    if (outcome instanceof Suspension) {
      const rest = this.maySuspend ? started(outcome.steps) : drive(outcome.steps);
      return rest instanceof Suspension ? new Suspension(this.resume(rest.steps)) : this.finish(rest);
    }
    if (this.isLimited) checkSize(outcome);
    return outcome;
  }

  private *resume(steps: Steps<Value>): Steps<Value> {
    try {
      return this.finish(yield* steps) as Value;
    } catch (error) {
      throw located(error, this);
    }
  }
}

export function asPointer(target: Value): Pointer {
  const value = untag(target);
  return value instanceof Pointer ? value : mismatch("Fn", value, "what is called");
}

/** The site of a call that the host makes, outside any script. */
export function hostSite({ entrance }: Realm, name: string): Site {
  return new Site(entrance.environment, { name, span: undefined, maySuspend: true });
}
