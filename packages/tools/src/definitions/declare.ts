/** Makes what definitions declare known to an engine, as functions that are there only to be looked at. */
import {
  char,
  type Engine,
  FnPtr,
  type FunctionInfo,
  float,
  Module,
  type ModuleInfo,
  type ParamType,
  Scope,
  type VariableInfo,
} from "@rhaikit/engine";
import type { Definitions } from "./read.ts";

const PARAM_TYPES: ReadonlyMap<string, ParamType> = new Map([
  ["i64", "int"],
  ["f64", "float"],
  ["i64 | f64", "number"],
  ["range=", "range"],
  ["()", "unit"],
  ...(
    ["number", "bool", "char", "string", "array", "blob", "map", "Fn", "range", "timestamp", "any"] as const
  ).map((name) => [name, name] as const),
]);
const NATIVE_NAMES = { getter: "get$", setter: "set$", function: "" };
/** A union of types is one overload for each member, up to this many. */
const MOST_OVERLOADS = 32;

function undefinedHere(): never {
  throw new Error("this function is only declared, and has no code");
}

class Declarer {
  readonly module = new Module();
  private readonly classes = new Map<string, new () => object>();

  constructor(private readonly engine: Engine) {}

  fill(module: Module, { functions, variables, modules }: ModuleInfo): Module {
    for (const info of functions)
      if (module !== this.module || !this.isThere(info)) this.declare(module, info);
    // The outermost variables go in a scope instead.
    for (const { name, type } of module === this.module ? [] : variables)
      module.setVar(name, this.sample(type));
    for (const child of modules) {
      const declared = this.fill(new Module(), child);
      module.merge(new Module().setSubModule(child.name as string, declared));
    }
    return module;
  }

  /** A value from which an editor can tell the type. */
  sample(type: string): unknown {
    const samples: Record<string, () => unknown> = {
      int: () => 0,
      float: () => float(0),
      bool: () => false,
      char: () => char("a"),
      string: () => "",
      array: () => [],
      blob: () => new Uint8Array(),
      map: () => ({}),
      Fn: () => FnPtr.from("declared", undefinedHere),
    };
    const declared = this.typeOf(type);
    return typeof declared === "string" ? samples[declared]?.() : new (declared as new () => object)();
  }

  /** Rhai writes out its whole standard library, of which the engine knows more than a declaration says. */
  private isThere(info: FunctionInfo): boolean {
    const typesOf = ({ params }: FunctionInfo) => params.map(({ type }) => type).join();
    return this.engine
      .functionsNamed(nativeName(info))
      .some((other) => typesOf(other) === typesOf(info) && other.returns === (info.returns ?? other.returns));
  }

  private typeOf(name: string): ParamType {
    const known = PARAM_TYPES.get(name) ?? this.classes.get(name);
    if (known || name.includes("|")) return known ?? "any";
    const declared = Object.defineProperty(class {}, "name", { value: name });
    this.classes.set(name, declared);
    this.module.registerType(declared, { name });
    return declared;
  }

  private declare(module: Module, info: ModuleInfo["functions"][number]): void {
    const { params, rest, returns, doc, example, isGlobal } = info;
    let overloads: ParamType[][] = [[]];
    for (const { type } of params) {
      const members = PARAM_TYPES.has(type) ? [type] : type.split(" | ");
      const choices = overloads.length * members.length > MOST_OVERLOADS ? ["any"] : members;
      overloads = overloads.flatMap((types) => choices.map((choice) => [...types, this.typeOf(choice)]));
    }
    for (const types of overloads) {
      module.registerFn(nativeName(info), types, undefinedHere, {
        rest: rest && this.typeOf(rest.type),
        returns: this.typeOf(returns ?? "any"),
        paramNames: [...params, ...(rest ? [rest] : [])].map(({ name }) => name ?? "_"),
        doc,
        example,
        // Rhai's files do not say which functions of a module are also methods of its types.
        global: isGlobal || typeof types[0] === "function",
      });
    }
  }
}

function nativeName({ role, name }: FunctionInfo): string {
  if (role === "indexGetter") return "index$get";
  return role === "indexSetter" ? "index$set" : NATIVE_NAMES[role] + name;
}

export interface Declared {
  /** The given scope, with the declared variables. */
  readonly scope: Scope | undefined;
  /** Those that the given scope lacks. */
  readonly variables: readonly VariableInfo[];
  /** Makes the engine forget the rest. */
  readonly undo: () => void;
}

/** Whether the engine has no such operator yet. */
const isCustom = (engine: Engine, symbol: string) =>
  engine.parse(`fn f(a, b) { a ${symbol} b; }`).errors.length > 0;

export function declareDefinitions(
  engine: Engine,
  definitions: readonly Definitions[],
  given?: Scope,
): Declared {
  if (definitions.length === 0) return { scope: given, variables: [], undo: () => undefined };
  const declarer = new Declarer(engine);
  const scope = given?.clone() ?? new Scope();
  for (const each of definitions) declarer.fill(declarer.module, each);
  const variables = definitions.flatMap((each) => each.variables).filter(({ name }) => !scope.has(name));
  for (const { name, type, isConstant } of variables)
    scope[isConstant ? "pushConstant" : "push"](name, declarer.sample(type));
  const undos = [engine.overlay({ module: declarer.module })];
  for (const [symbol, precedence] of definitions.flatMap(({ operators }) => [...operators])) {
    if (!isCustom(engine, symbol)) continue;
    try {
      undos.unshift(engine.overlay({ operators: new Map([[symbol, precedence]]) }));
    } catch (error) {
      // A symbol that no engine could have stays a syntax error in the scripts that use it.
      if (!(error instanceof RangeError)) throw error;
    }
  }
  return {
    scope,
    variables,
    undo() {
      for (const undo of undos) undo();
    },
  };
}
