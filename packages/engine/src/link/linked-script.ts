import { headerOf, keyOf, leadingImports, type Program } from "../analysis/program.ts";
import type { EntryCode, RunnableUnit } from "../codegen/generate.ts";
import {
  type Environment,
  type FunctionHeader,
  type FunctionQuery,
  Globals,
} from "../runtime/environment.ts";
import type { Realm } from "../runtime/realm.ts";
import { type Outcome, type Steps, Suspension, settled } from "../runtime/suspension.ts";
import type { Variables } from "../runtime/variables.ts";
import { functionKey } from "../syntax/definitions.ts";
import { HostObject } from "../values/host-object.ts";
import type { ScriptCode, ScriptFunction } from "../values/pointer.ts";
import type { Value } from "../values/value.ts";
import { type ScriptVariant, UnitCache } from "./unit-cache.ts";

/** A program on one engine, with the imports and `global::` constants of one run, scope or module. */
export class LinkedScript implements Environment {
  readonly source: string | undefined;
  readonly constants: ReadonlyMap<string, Value>;
  readonly modules: Program["modules"];
  readonly context: Program["context"];
  private readonly instances = new WeakMap<RunnableUnit, readonly EntryCode[]>();
  private headersByKey: Map<string, FunctionHeader> | undefined = undefined;
  private names: Set<string> | undefined = undefined;
  private library: { unit: RunnableUnit; functions: Map<string, ScriptFunction> } | undefined = undefined;

  constructor(
    private readonly units: UnitCache,
    readonly realm: Realm,
    readonly globals: Globals,
  ) {
    this.source = units.program.source;
    this.constants = units.program.constants;
    this.modules = units.program.modules;
    this.context = units.program.context;
  }

  private get headerMap(): Map<string, FunctionHeader> {
    this.headersByKey ??= new Map(
      [...this.units.program.functions].map(([key, definition]) => [key, headerOf(definition)]),
    );
    return this.headersByKey;
  }

  get headers(): readonly FunctionHeader[] {
    return [...this.headerMap.values()];
  }

  header({ name, arity, thisType }: FunctionQuery): FunctionHeader | undefined {
    return this.headerMap.get(functionKey(name, arity, thisType));
  }

  findFunction(
    { name, arity, thisType }: FunctionQuery,
    scope?: Variables,
    keepVariables = false,
  ): ScriptFunction | undefined {
    const { functions } = this.units.program;
    this.names ??= new Set(Array.from(functions.values(), (definition) => definition.name.text));
    if (!this.names.has(name)) return undefined;
    const key = functionKey(name, arity, thisType);
    const definition = functions.get(key);
    if (!definition) return undefined;
    const scoped = scope && this.units.scoped(definition, keepVariables);
    if (!scoped) return this.functions().get(key);
    const [code] = this.entries(scoped);
    return { signature: scoped.signatures[0], code: code.bind(undefined, scope) as ScriptCode };
  }

  /** Every function, by its key. Compiling them also tells the engine whether any of them waits. */
  functions(): ReadonlyMap<string, ScriptFunction> {
    const unit = this.units.library();
    if (this.library?.unit !== unit) {
      const entries = this.entries(unit);
      const functions = [...this.units.program.functions.values()].map(
        (definition, index): [string, ScriptFunction] => [
          keyOf(definition),
          { signature: unit.signatures[index], code: entries[index] as ScriptCode },
        ],
      );
      this.library = { unit, functions: new Map(functions) };
    }
    return this.library.functions;
  }

  /** Runs the top level. */
  run(depth: number, scope: Variables | undefined, dropsResult: boolean): Outcome {
    const { program } = this.units;
    const { registry } = this.realm;
    // An object from another engine may need a module that this one has yet to load.
    if (scope && registry.hasUnloaded) {
      for (const { value } of scope.cells) {
        if (value instanceof HostObject) registry.hostType(value.object);
      }
    }
    const variant = { hasScope: scope !== undefined, dropsResult };
    if (leadingImports(program) === 0) return this.start(this.units.script("body", variant), depth, scope);
    return new Suspension(this.importAndRun(depth, scope, variant));
  }

  private *importAndRun(depth: number, scope: Variables | undefined, variant: ScriptVariant): Steps<Value> {
    yield* settled(this.start(this.units.script("imports", variant), depth, scope));
    return yield* settled(this.start(this.units.script("body", variant), depth, scope));
  }

  evaluate(text: string, scope: Variables, depth: number, isTopLevel: boolean): Steps<Value> {
    return settled(this.start(this.units.evaluation(text, isTopLevel), depth, scope));
  }

  private start(unit: RunnableUnit, depth: number, scope: Variables | undefined): Outcome {
    const result = this.entries(unit)[0](depth, scope);
    return unit.signatures[0].isGenerator ? new Suspension(result as Steps<Value>) : (result as Outcome);
  }

  private entries(unit: RunnableUnit): readonly EntryCode[] {
    let entries = this.instances.get(unit);
    if (!entries) {
      entries = unit.instantiate(this);
      this.instances.set(unit, entries);
    }
    return entries;
  }
}

/** All that is kept of one program on one engine. */
class Link {
  private readonly units: UnitCache;
  /** Serves every run of a program that has no use for globals, so that its call sites stay warm. */
  private stateless: LinkedScript | undefined = undefined;
  private byGlobals: WeakMap<Globals, LinkedScript> | undefined = undefined;

  constructor(
    private readonly program: Program,
    readonly realm: Realm,
  ) {
    this.units = new UnitCache(program, realm);
  }

  script(scope: Variables | undefined): LinkedScript {
    const { imports, hasEval, hasPaths } = this.program.features;
    if (imports === 0 && !hasEval && !hasPaths && !scope?.hasImports) {
      this.stateless ??= new LinkedScript(this.units, this.realm, new Globals());
      return this.stateless;
    }
    const globals = scope?.globals ?? new Globals();
    this.byGlobals ??= new WeakMap();
    const script = this.byGlobals.get(globals) ?? new LinkedScript(this.units, this.realm, globals);
    if (scope) this.byGlobals.set(globals, script);
    return script;
  }
}

/** A program with the code that engines have compiled from it. */
export class Script {
  /** Nearly every program meets one engine only, and a weak map costs more than a short script's run. */
  private latest: Link | undefined = undefined;
  private others: WeakMap<Realm, Link> | undefined = undefined;

  private renamed: Script | undefined = undefined;

  constructor(readonly program: Program) {}

  /** The same script with another source. */
  named(source: string): Script {
    if (source === this.program.source) return this;
    if (this.renamed?.program.source !== source) this.renamed = new Script({ ...this.program, source });
    return this.renamed;
  }

  on(realm: Realm, scope: Variables | undefined): LinkedScript {
    if (this.latest?.realm !== realm) {
      if (this.latest) {
        this.others ??= new WeakMap();
        this.others.set(this.latest.realm, this.latest);
      }
      this.latest = this.others?.get(realm) ?? new Link(this.program, realm);
    }
    return this.latest.script(scope);
  }
}
