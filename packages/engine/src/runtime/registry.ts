import type { ScriptFunction } from "../values/pointer.ts";
import { untag, type Value } from "../values/value.ts";
import type { Class } from "./declared.ts";
import type { Environment, FunctionQuery } from "./environment.ts";
import { type HostType, Namespace } from "./namespace.ts";
import { accepts, bySpecificity, type Native, parameterAt, takes } from "./native.ts";
import type { Settings } from "./settings.ts";
import { typeKeyOfAll } from "./type-keys.ts";

/** A hook's answer, told apart from having none. The value is new or marked as shared. */
export type Supplied = { readonly value: Value } | undefined;

/** The names in a module, by which an engine can put off loading it. */
export interface ModuleManifest {
  /** A script that has one of these needs the module. */
  readonly names: readonly string[];
  /** Further overloads of standard names, which change no argument: the module is loaded when a call finds no other. */
  readonly fallbacks: readonly string[];
  /** Functions that need one of the module's own types. */
  readonly members: readonly string[];
  /** Its overloads on built-in types are tried after all others, so that it takes no call from another function. */
  readonly yields?: boolean;
}

interface LazyModule {
  readonly manifest: ModuleManifest;
  readonly placeholder: Namespace;
  readonly load: () => Namespace;
}

/** Scripts can make up names without end. */
const MOST_RESOLVED_NAMES = 4096;
const UNREGISTERED: HostType = {};

function lists({ names, fallbacks, members }: ModuleManifest, name: string): boolean {
  return names.includes(name) || fallbacks.includes(name) || members.includes(name);
}

/** The first of some overloads that takes the arguments. */
export function firstMatch(overloads: readonly Native[], args: readonly Value[]): Native | undefined {
  return overloads.find(
    (native) =>
      takes(native, args.length) &&
      args.every((arg, index) => accepts(parameterAt(native, index), untag(arg))) &&
      (!native.when || native.when(args.map(untag))),
  );
}

/** The functions, variables, modules and types that an engine offers to every script. */
export class Registry {
  /** What the host registered on the engine itself. */
  readonly own = new Namespace();
  /** In order of priority. */
  readonly namespaces: Namespace[] = [this.own];
  private lazy: LazyModule[] = [];
  private readonly yielding: Namespace[] = [];
  private readonly overloadCache = new Map<string, readonly Native[]>();
  /** What a name has come to for the types of some arguments, where those alone decide. */
  private readonly resolved = new Map<string, Map<number, Native | undefined>>();
  private typeCache = new WeakMap<object, HostType>();
  private waitCache: boolean | undefined = undefined;
  private seenEpoch = -1;
  private revisions = -1;

  constructor(
    readonly operators: Namespace,
    private readonly settings: Settings,
  ) {}

  /** Rises with every change to what is registered. Reading it brings the caches up to date. */
  get version(): number {
    return this.seenEpoch === Namespace.epoch ? this.revisions : this.refresh();
  }

  private refresh(): number {
    const latest = (revision: number, namespace: Namespace): number => {
      namespace.isInUse = true;
      return [...namespace.children.values()].reduce(latest, Math.max(revision, namespace.revision));
    };
    const revisions = this.namespaces.reduce(latest, 0);
    if (revisions !== this.revisions) {
      this.overloadCache.clear();
      this.resolved.clear();
      this.typeCache = new WeakMap();
      this.waitCache = undefined;
    }
    this.seenEpoch = Namespace.epoch;
    this.revisions = revisions;
    return revisions;
  }

  addGlobal(namespace: Namespace): void {
    this.namespaces.splice(1, 0, namespace);
    this.own.changed();
  }

  removeGlobal(namespace: Namespace): void {
    this.namespaces.splice(this.namespaces.indexOf(namespace), 1);
    this.own.changed();
  }

  addLazy(manifest: ModuleManifest, load: () => Namespace): void {
    const placeholder = new Namespace();
    this.lazy.push({ manifest, placeholder, load });
    this.addGlobal(placeholder);
  }

  /** Loads the lazy modules that fit, and tells whether there were any. */
  load(fits: (manifest: ModuleManifest) => boolean = () => true): boolean {
    const due = this.lazy.filter(({ manifest }) => fits(manifest));
    for (const module of due) {
      const namespace = module.load();
      this.namespaces[this.namespaces.indexOf(module.placeholder)] = namespace;
      if (module.manifest.yields) this.yielding.push(namespace);
      this.lazy = this.lazy.filter((other) => other !== module);
      this.own.changed();
    }
    return due.length > 0;
  }

  get hasUnloaded(): boolean {
    return this.lazy.length > 0;
  }

  /** Loads what a script that has this name needs. */
  mention(name: string): this {
    if (this.hasUnloaded) this.load(({ names }) => names.includes(name));
    return this;
  }

  loadEverythingNamed(name: string): boolean {
    return this.hasUnloaded && this.load((manifest) => lists(manifest, name));
  }

  hasFallback(name: string): boolean {
    return this.lazy.some(
      ({ manifest }) => manifest.fallbacks.includes(name) || manifest.names.includes(name),
    );
  }

  /** In the order in which they are tried. */
  overloads(name: string): readonly Native[] {
    if (this.seenEpoch !== Namespace.epoch) this.refresh();
    let overloads = this.overloadCache.get(name);
    if (!overloads) {
      const builtIn = this.operators.overloads(name);
      const registered = this.namespaces.flatMap((namespace) => namespace.unqualified(name));
      const all = this.settings.fastOperators ? [...builtIn, ...registered] : [...registered, ...builtIn];
      const yielded = this.yielding.flatMap((namespace) => namespace.unqualified(name));
      const isLast = (native: Native) =>
        yielded.includes(native) && !native.params.some(({ hostClass }) => hostClass);
      overloads = all.sort((a, b) => Number(isLast(a)) - Number(isLast(b)) || bySpecificity(a, b));
      if (overloads.length > 0) this.overloadCache.set(name, overloads);
    }
    return overloads;
  }

  resolve(name: string, args: readonly Value[]): Native | undefined {
    if (this.seenEpoch !== Namespace.epoch) this.refresh();
    const key = typeKeyOfAll(args);
    const known = this.resolved.get(name);
    if (known?.has(key)) return known.get(key);
    let native = firstMatch(this.mention(name).overloads(name), args);
    // A module that yields is only needed if no other takes the call.
    if (!native && this.load(({ yields, fallbacks }) => !yields && fallbacks.includes(name)))
      native = firstMatch(this.overloads(name), args);
    if (!native && this.load((manifest) => manifest.yields === true && lists(manifest, name)))
      native = firstMatch(this.overloads(name), args);
    // Those that have the name only for their own types come last, or `sqrt(4)` would load them all.
    if (!native && this.loadEverythingNamed(name)) native = firstMatch(this.overloads(name), args);
    if (key >= 0 && !this.overloads(name).some(({ when }) => when)) {
      if (this.resolved.size >= MOST_RESOLVED_NAMES) this.resolved.clear();
      this.resolved.set(name, (this.resolved.get(name) ?? new Map()).set(key, native));
    }
    return native;
  }

  get hasScripts(): boolean {
    const inside = (namespace: Namespace): boolean =>
      namespace.scripts.length > 0 || [...namespace.children.values()].some(inside);
    return this.namespaces.some(inside);
  }

  /** The script that gives a global module this public function. */
  scriptWith(query: FunctionQuery): Environment | undefined {
    for (const namespace of this.namespaces) {
      const script = namespace.scripts.length > 0 && namespace.scriptWith(query);
      if (script) return script;
    }
    return undefined;
  }

  scriptFunction(query: FunctionQuery): ScriptFunction | undefined {
    return this.scriptWith(query)?.findFunction(query);
  }

  variable(name: string): Supplied {
    const owner = this.namespaces.find(({ variables }) => variables.has(name));
    return owner && { value: owner.variables.get(name) };
  }

  module(name: string): Namespace | undefined {
    return this.namespaces.find(({ children }) => children.has(name))?.children.get(name);
  }

  /** The registered classes, those of lower priority first. */
  types(): [Class, HostType][] {
    return this.namespaces.toReversed().flatMap((namespace) => namespace.allTypes());
  }

  /** What is registered for a class and those that it extends. */
  typeOfPrototype(prototype: object | null): HostType {
    if (!prototype) return UNREGISTERED;
    if (this.seenEpoch !== Namespace.epoch) this.refresh();
    let type = this.typeCache.get(prototype);
    if (!type) {
      const own = this.types().filter(([hostClass]) => hostClass.prototype === prototype);
      const inherited = this.typeOfPrototype(Object.getPrototypeOf(prototype));
      type = own.length === 0 ? inherited : Object.assign({}, inherited, ...own.map(([, entry]) => entry));
      this.typeCache.set(prototype, type as HostType);
    }
    return type as HostType;
  }

  nameOf(hostClass: Class): string | undefined {
    return this.typeOfPrototype(hostClass.prototype).name;
  }

  hostType(object: object): HostType {
    const type = this.typeOfPrototype(Object.getPrototypeOf(object));
    // An object from another engine may belong to a module that this one has not needed yet.
    return type === UNREGISTERED && this.load() ? this.hostType(object) : type;
  }

  mayWait(): boolean {
    if (this.seenEpoch !== Namespace.epoch) this.refresh();
    this.waitCache ??= this.hasUnloaded || this.namespaces.some((namespace) => namespace.hasWaiting());
    return this.waitCache;
  }

  /** The names that a misspelling could be of. */
  functionNames(): string[] {
    const loaded = this.namespaces.flatMap((namespace) => namespace.names());
    return [...loaded, ...this.lazy.flatMap(({ manifest }) => manifest.names)];
  }
}
