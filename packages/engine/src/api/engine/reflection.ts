import { compact } from "../../checker/compact.ts";
import { type DefinitionFiles, definitionFiles } from "../../checker/definition-files.ts";
import {
  describeNamespace,
  type ModuleInfo,
  typeOfValue,
  type VariableInfo,
} from "../../checker/describe.ts";
import type { CheckDiagnostic } from "../../checker/findings.ts";
import { type FunctionInfo, functionInfo } from "../../checker/function-info.ts";
import { type Inspection, inspect } from "../../checker/inspection.ts";
import { moduleJson, signaturesOf } from "../../checker/metadata.ts";
import { parse, parseOrFail, type SyntaxTree } from "../../syntax/parse.ts";
import type { Ast } from "../modules/ast.ts";
import { type Module, namespaceOf } from "../modules/module.ts";
import { operators, standardModule } from "../modules/standard.ts";
import { type Scope, variablesOf } from "../values/scope.ts";
import type { CompileOptions } from "./compiler.ts";
import { EngineExtensions } from "./extensions.ts";

export interface ReflectionOptions {
  /** Whether to include the standard library and the built-in operators. */
  readonly standard?: boolean | undefined;
}

/** What a tool adds to an engine for a while. */
export interface Overlay {
  readonly module?: Module | undefined;
  /** Further binary operators, by their precedence. */
  readonly operators?: ReadonlyMap<string, number> | undefined;
  /** Gets what `print` and `debug` write, in place of the engine's hooks. */
  readonly onOutput?: ((text: string) => void) | undefined;
}

function checkedText(script: string): string {
  if (typeof script !== "string") throw new TypeError("a script must be a string");
  return script;
}

/** What an engine can say about itself, and about a script that it does not run. */
export abstract class EngineReflection extends EngineExtensions {
  /**
   * The global modules, in order of priority. The first is what was registered on the engine itself, with
   * the static modules inside it.
   */
  describe({ standard = false }: ReflectionOptions = {}): ModuleInfo[] {
    const { registry } = this.realm;
    registry.load();
    const builtIn = new Map([
      [standardModule.namespace, "standard"],
      [operators, "operators"],
    ]);
    return [...registry.namespaces, operators]
      .filter((namespace) => standard || !builtIn.has(namespace))
      .map((namespace) => {
        const module = describeNamespace(namespace, registry);
        return { ...module, name: builtIn.get(namespace) ?? module.name };
      });
  }

  /** A module that need not be registered. */
  describeModule(module: Module): ModuleInfo {
    return describeNamespace(namespaceOf(module), this.realm.registry, module.id ?? "");
  }

  /** Without those that are shadowed. No value is copied. */
  describeScope(scope: Scope): VariableInfo[] {
    const cells = new Map(variablesOf(scope)?.cells.map((cell) => [cell.name, cell]));
    return [...cells.values()].map(({ name, value, isConstant }) => ({
      name,
      type: typeOfValue(value, this.realm.registry),
      isConstant,
    }));
  }

  /** Every overload that scripts can call without a path. */
  functions(options?: ReflectionOptions): FunctionInfo[] {
    return this.describe(options).flatMap((module) => module.functions);
  }

  /** The functions that a call of this name can reach. It loads only what compiling such a call would. */
  functionsNamed(name: string): FunctionInfo[] {
    const { registry } = this.realm;
    const natives = registry.mention(name).overloads(name);
    return natives.map((native) => functionInfo(native, registry));
  }

  /** Loads no lazy module but one that may have the name. */
  hasFunction(name: string): boolean {
    return this.realm.grammar().hasFunction(name);
  }

  /** Such as `area(w: f64, h: f64) -> f64`. A function of a static module has its path. */
  genFnSignatures(options?: ReflectionOptions): string[] {
    return signaturesOf(this.#merged(options));
  }

  /** JSON in Rhai's schema, with the functions of `ast` if it is given. */
  genFnMetadataJson({ ast, standard }: ReflectionOptions & { readonly ast?: Ast | undefined } = {}): string {
    const root = this.#merged({ standard });
    const scriptFunctions = [...root.scriptFunctions, ...(ast?.iterFunctions() ?? [])];
    return JSON.stringify(moduleJson({ ...root, scriptFunctions, doc: ast?.doc ?? "" }), undefined, 2);
  }

  /** `.d.rhai` text. As in Rhai, it has the standard library and no `module` headers unless told otherwise. */
  definitions({
    scope,
    standard = true,
    headers = false,
  }: ReflectionOptions & {
    readonly scope?: Scope | undefined;
    readonly headers?: boolean;
  } = {}): DefinitionFiles {
    return definitionFiles(this.#merged({ standard }), scope && this.describeScope(scope), {
      headers,
      operators: this.realm.dialect.operators,
    });
  }

  /** The same script without comments and spacing. */
  compactScript(script: string): string {
    const { realm } = this;
    return compact(
      parseOrFail(checkedText(script), this.#grammar(), "script", undefined),
      realm.dialect.symbols,
    );
  }

  /** Bad syntax does not throw: the tree has its errors, and whatever else could be made out. */
  parse(script: string): SyntaxTree {
    return parse(checkedText(script), this.#grammar());
  }

  /** All errors and warnings at once, in order of position. Imports are read, but nothing is run. */
  check(script: string, options?: CompileOptions): CheckDiagnostic[] {
    return this.inspect(script, options).diagnostics();
  }

  /** What `check` finds, with the tree, variables and types that an editor needs. */
  inspect(script: string, { scope, source }: CompileOptions = {}): Inspection {
    const names = new Set(variablesOf(scope)?.cells.map(({ name }) => name));
    return inspect(checkedText(script), this.realm, names, source);
  }

  /** Returns the function that undoes it. Meanwhile it holds for every run on this engine. */
  overlay({ module, operators: added = new Map(), onOutput }: Overlay): () => void {
    const { realm } = this;
    const { hooks, dialect, registry } = realm;
    const { print, debug } = hooks;
    const fresh = [...added].filter(([symbol]) => !dialect.operators.has(symbol));
    for (const [symbol, precedence] of fresh) this.registerCustomOperator(symbol, precedence);
    if (module) this.registerGlobalModule(module);
    if (onOutput) hooks.print = hooks.debug = (text: string) => onOutput(text);
    realm.changed();
    return () => {
      for (const [symbol] of fresh) dialect.operators.delete(symbol);
      if (module) registry.removeGlobal(module.namespace);
      if (onOutput) Object.assign(hooks, { print, debug });
      realm.changed();
    };
  }

  /** For text alone, in which even strict mode takes every name on trust. */
  #grammar() {
    return { ...this.realm.grammar(() => true), hasModule: () => true };
  }

  #merged(options: ReflectionOptions | undefined): ModuleInfo {
    const all = this.describe(options);
    return {
      name: undefined,
      doc: "",
      functions: all.flatMap((module) => module.functions),
      scriptFunctions: all.flatMap((module) => module.scriptFunctions),
      types: all.flatMap((module) => module.types),
      variables: all.flatMap((module) => module.variables),
      modules: all.flatMap((module) => module.modules),
    };
  }
}
