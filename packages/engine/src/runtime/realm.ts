import { fail } from "../diagnostics/error.ts";
import type { CustomInput } from "../syntax/ast.ts";
import { Dialect, type Grammar, type VariableDefinition } from "../syntax/grammar.ts";
import type { RhaiArray } from "../values/array.ts";
import type { RhaiMap } from "../values/map.ts";
import type { Int } from "../values/scalars.ts";
import type { Receiver, Value } from "../values/value.ts";
import type { Caller, Environment } from "./environment.ts";
import { Globals } from "./environment.ts";
import type { Namespace } from "./namespace.ts";
import type { Supplied } from "./registry.ts";
import { Registry } from "./registry.ts";
import type { RunLimits } from "./run-limits.ts";
import { limitsOf } from "./run-limits.ts";
import { defaultSettings } from "./settings.ts";
import type { Steps } from "./suspension.ts";
import type { Variables } from "./variables.ts";

/** A point in a function that keeps its variables by name. */
export interface Frame {
  readonly site: Caller;
  readonly depth: number;
  readonly scope: Variables;
  readonly self: Receiver | undefined;
}

export type Probe =
  | { readonly kind: "statement" }
  | { readonly kind: "call"; readonly name: string; readonly arity: number }
  | { readonly kind: "property"; readonly name: string };

/** What code compiled for debugging reports. */
export interface DebugHooks {
  probe(frame: Frame, probe: Probe): Steps<void>;
  /** Runs a function's body. */
  call(frame: Frame, caller: Caller, name: string, args: readonly Value[], body: Steps<Value>): Steps<Value>;
  /** Runs all that a host has asked for. */
  run(frame: Frame, body: Steps<Value>): Steps<Value>;
}

/** The host's hooks, in the engine's own terms. Each raises only Rhai errors. */
export interface Hooks {
  print?: (text: string) => void;
  debug?: (text: string, site: Caller) => void;
  progress?: (count: number) => unknown;
  variable?: (name: string, frame: Frame) => Supplied;
  defineVariable?: (definition: VariableDefinition, frame: Frame | undefined) => boolean;
  missingFunction?: (name: string, args: readonly Value[], site: Caller, depth: number) => Supplied;
  missingProperty?: (map: RhaiMap, name: string, site: Caller, depth: number) => Supplied;
  invalidIndex?: (array: RhaiArray, index: Int, site: Caller, depth: number) => Supplied;
  replaceToken?: Grammar["replaceToken"];
  unhandledError?: (error: unknown) => void;
  debugger?: DebugHooks;
}

export interface CompiledInput {
  readonly syntax: CustomInput;
  readonly run: () => Steps<Value>;
}

export type CustomHandler = (
  frame: Frame,
  inputs: readonly CompiledInput[],
  state: Record<string, unknown>,
) => Steps<Value>;

export interface Resolver {
  resolve(path: string, site: Caller, depth: number): Steps<Namespace | undefined>;
}

export interface Converter {
  readonly toJs: (value: Value) => unknown;
  readonly toValue: (js: unknown) => Value;
}

export function emptyEnvironment(realm: Realm): Environment {
  return {
    realm,
    source: undefined,
    globals: new Globals(),
    headers: [],
    constants: new Map(),
    header: () => undefined,
    findFunction: () => undefined,
    evaluate() {
      throw new TypeError("`eval` needs a script to run in");
    },
  };
}

/** Everything that one engine has been told. */
export class Realm {
  readonly settings = defaultSettings();
  /** Those in `settings`. It is replaced when they change, so that runs in flight keep theirs. */
  limits = limitsOf(this.settings);
  readonly hooks: Hooks = {};
  readonly dialect = new Dialect();
  readonly customHandlers = new Map<string, CustomHandler>();
  readonly registry: Registry;
  resolver: Resolver | undefined = undefined;
  /** Whether a function that may wait has been compiled, and so could reach other scripts as a value. */
  hasWaitingCode = false;
  /** Whether an imported module has brought natives, which calls without a path may then reach. */
  hasImportedNatives = false;
  /** The site of whatever the host does outside any script. */
  readonly entrance: Caller;
  private changes = 0;

  constructor(
    /** The public object that the host knows this realm by. */
    readonly front: object,
    operators: Namespace,
    readonly converter: Converter,
  ) {
    this.registry = new Registry(operators, this.settings);
    this.entrance = {
      name: "",
      span: undefined,
      source: undefined,
      environment: emptyEnvironment(this),
      realm: this,
      maySuspend: true,
    };
  }

  /** Differs whenever code compiled earlier may be wrong now. */
  get version(): number {
    return this.changes + this.registry.version;
  }

  changed(): void {
    this.changes++;
  }

  /** Whether any call at all can wait, apart from `sleep`. */
  get canWait(): boolean {
    return this.registry.mayWait() || this.hasWaitingCode || this.customHandlers.size > 0;
  }

  /** Records something that code compiled from now on must allow for. */
  learn(fact: "hasWaitingCode" | "hasImportedNatives"): void {
    if (!this[fact]) this.changed();
    this[fact] = true;
  }

  /** An `Ast` from another engine may have a syntax that this one has not. */
  customHandler(keyword: string): CustomHandler {
    const unknown = () => fail("Runtime", `this engine has no custom syntax \`${keyword}\``);
    return this.customHandlers.get(keyword) ?? unknown;
  }

  /** With a `run` of this engine, literals are held to its limits. */
  grammar(hasHostVariable?: (name: string) => boolean, run?: { realm: Realm; limits: RunLimits }): Grammar {
    const { dialect, registry, hooks } = this;
    const limits = run?.realm === this ? run.limits : this.limits;
    const sizes = {
      maxStringSize: limits.stringSize,
      maxArraySize: limits.arraySize,
      maxMapSize: limits.mapSize,
    };
    const settings = limits === this.limits ? this.settings : { ...this.settings, ...sizes };
    const { defineVariable } = hooks;
    return {
      settings,
      dialect,
      hasFunction: (name) => registry.mention(name).overloads(name).length > 0,
      hasVariable: (name) => hasHostVariable?.(name) || registry.mention(name).variable(name) !== undefined,
      hasModule: (name) => registry.mention(name).module(name) !== undefined,
      mayDefine: defineVariable && ((definition) => defineVariable(definition, undefined)),
      replaceToken: hooks.replaceToken,
    };
  }
}
