import type { Value } from "../values/value.ts";
import type { Class } from "./declared.ts";
import type { Environment, FunctionQuery } from "./environment.ts";
import { type Native, sameSignature } from "./native.ts";
import type { Outcome, Steps } from "./suspension.ts";

export interface HostIterator extends Iterator<Value> {
  /** Stands in for `next` in a loop that can wait. */
  readonly steps?: (() => Steps<IteratorResult<Value>>) | undefined;
}

/** What an engine knows of one of the host's classes, besides its functions. */
export interface HostType {
  readonly name?: string;
  readonly doc?: string;
  readonly conditionHint?: string;
  readonly clone?: (object: object) => object;
  readonly iterate?: (object: object) => HostIterator;
  readonly onDiscard?: (object: object, whole: Value) => Outcome;
  readonly toJson?: (object: object) => Value;
}

const NONE: readonly Native[] = [];

/** The contents of a module. */
export class Namespace {
  id: string | undefined = undefined;
  doc = "";
  readonly variables = new Map<string, Value>();
  readonly children = new Map<string, Namespace>();
  readonly types = new Map<Class, HostType>();
  /** Scripts whose public functions belong to this module, the latest first. */
  readonly scripts: Environment[] = [];
  /** Overloads by name, the latest first. */
  private readonly functions = new Map<string, Native[]>();
  private readonly deferred = new Map<string, (() => Native[])[]>();

  /** Counts changes to namespaces that are in use, so that engines know when their caches are stale. */
  static epoch = 0;
  /** Whether any of the host's deferred functions may wait. */
  defersWaiting = false;
  /** Set once an engine has looked inside. */
  isInUse = false;

  /** When it last changed, on a clock that all namespaces share. */
  revision = 0;
  private static clock = 0;

  changed(): void {
    this.revision = ++Namespace.clock;
    if (this.isInUse) Namespace.epoch++;
  }

  add(native: Native): void {
    this.insert(native);
    this.changed();
  }

  private insert(native: Native): void {
    const others = this.overloads(native.name).filter((other) => !sameSignature(other, native));
    this.functions.set(native.name, [native, ...others]);
  }

  /** Adds overloads that are made only when their name is first looked up, which keeps start-up short. */
  defer(name: string, make: () => Native[]): void {
    const makers = this.deferred.get(name);
    if (makers) makers.push(make);
    else this.deferred.set(name, [make]);
    // This keeps the names in the order of their definition, whichever have been looked up.
    if (!this.functions.has(name)) this.functions.set(name, []);
    this.changed();
  }

  overloads(name: string): readonly Native[] {
    const makers = this.deferred.get(name);
    if (makers) {
      this.deferred.delete(name);
      for (const native of makers.flatMap((make) => make())) this.insert(native);
    }
    return this.functions.get(name) ?? NONE;
  }

  /** What a global module offers without a path: its own functions, and the global ones below it. */
  unqualified(name: string): readonly Native[] {
    if (this.children.size === 0) return this.overloads(name);
    return [
      ...this.overloads(name),
      ...[...this.children.values()].flatMap((child) => child.globalOverloads(name)),
    ];
  }

  globalOverloads(name: string): Native[] {
    return this.unqualified(name).filter((native) => native.isGlobal);
  }

  scriptWith(query: FunctionQuery): Environment | undefined {
    return this.scripts.find((script) => script.header(query)?.access === "public");
  }

  allTypes(): [Class, HostType][] {
    return [...[...this.children.values()].flatMap((child) => child.allTypes()), ...this.types];
  }

  names(): string[] {
    return [...this.functions.keys()];
  }

  /** Those of its sub-modules too. */
  allNames(): string[] {
    return [
      ...new Set([...this.names(), ...[...this.children.values()].flatMap((child) => child.allNames())]),
    ];
  }

  natives(): Native[] {
    return this.names().flatMap((name) => this.overloads(name));
  }

  nameOf(hostClass: Class): string | undefined {
    return this.types.get(hostClass)?.name;
  }

  contains(other: Namespace): boolean {
    return this === other || [...this.children.values()].some((child) => child.contains(other));
  }

  copy(): Namespace {
    const copy = new Namespace();
    copy.id = this.id;
    copy.doc = this.doc;
    copy.absorb(this);
    for (const [name, child] of this.children) copy.children.set(name, child);
    return copy;
  }

  hasNatives(): boolean {
    return this.functions.size > 0 || [...this.children.values()].some((child) => child.hasNatives());
  }

  /** Whether a function that the host registered here, or in a sub-module, may wait. */
  hasWaiting(): boolean {
    if (this.defersWaiting) return true;
    for (const overloads of this.functions.values()) {
      if (overloads.some((native) => native.waits && !native.isBuiltIn)) return true;
    }
    return [...this.children.values()].some((child) => child.hasWaiting());
  }

  /** Takes everything from `other`, whose entries replace those that are here. */
  absorb(other: Namespace): void {
    for (const name of other.names()) {
      for (const native of other.overloads(name).toReversed()) this.add(native);
    }
    for (const [name, value] of other.variables) this.variables.set(name, value);
    for (const [hostClass, type] of other.types) this.types.set(hostClass, type);
    this.scripts.unshift(...other.scripts);
    this.changed();
  }
}
