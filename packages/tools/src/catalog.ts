import type {
  Engine,
  FunctionHeader,
  FunctionInfo,
  ModuleInfo,
  TypeInfo,
  VariableInfo,
} from "@rhaikit/engine";

export function isClass(type: string): boolean {
  return /^[A-Z]/.test(type) && type !== "Fn";
}

/** Whether a value of one type may be given for a parameter of another. Both may be unions. */
export function mayTake(param: string, given: string): boolean {
  const kinds = (type: string) =>
    type.replace("number", "i64 | f64").replace("iterator", "range").split(" | ");
  const [wanted, offered] = [kinds(param), kinds(given)];
  // An object whose class is not known may be of any type that is not built in.
  return (
    param === "any" ||
    given === "any" ||
    offered.some((type) => (type === "object" ? wanted.some(isClass) : wanted.includes(type)))
  );
}

function withDescendants(module: ModuleInfo): ModuleInfo[] {
  return [module, ...module.modules.flatMap(withDescendants)];
}

/** All that an engine offers to scripts at one moment, by name. */
export class Catalog {
  /** The global modules, in order of priority. */
  readonly packages: readonly ModuleInfo[];
  /** What needs no path. */
  readonly functions = new Map<string, FunctionInfo[]>();
  readonly scriptFunctions: readonly FunctionHeader[];
  readonly variables: readonly VariableInfo[];
  readonly types: readonly TypeInfo[];
  /** What a path can start with. */
  readonly modules: readonly ModuleInfo[];

  constructor(engine: Engine) {
    this.packages = engine.describe({ standard: true });
    const all = this.packages.flatMap(withDescendants);
    for (const info of all.flatMap(({ functions }) => functions)) {
      if (info.isGlobal) this.functions.set(info.name, [...(this.functions.get(info.name) ?? []), info]);
    }
    this.scriptFunctions = this.packages.flatMap(({ scriptFunctions }) => scriptFunctions);
    this.variables = this.packages.flatMap(({ variables }) => variables);
    this.types = all.flatMap(({ types }) => types);
    this.modules = this.packages.flatMap(({ modules }) => modules);
  }

  overloads(name: string): readonly FunctionInfo[] {
    return this.functions.get(name) ?? [];
  }

  /** The functions, properties and operators whose first parameter is declared to be of a type. */
  membersOf(type: string): FunctionInfo[] {
    return [...this.functions.values()]
      .flat()
      .filter(({ params }) => params[0]?.type.split(" | ").includes(type));
  }
}

export function moduleAt(modules: readonly ModuleInfo[], path: readonly string[]): ModuleInfo | undefined {
  const module = modules.find(({ name }) => name === path[0]);
  return module && path.length > 1 ? moduleAt(module.modules, path.slice(1)) : module;
}
