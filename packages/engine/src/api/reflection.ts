import { type Scope, variablesOf } from "../bridge/scope.ts";
import { compact } from "../checker/compact.ts";
import { type DefinitionFiles, definitionFiles } from "../checker/definition-files.ts";
import { describeNamespace, type ModuleInfo, typeOfValue, type VariableInfo } from "../checker/describe.ts";
import type { CheckDiagnostic } from "../checker/findings.ts";
import { type ForeignHost, Givens } from "../checker/givens.ts";
import { type Inspection, inspect } from "../checker/inspection.ts";
import { moduleJson, signaturesOf } from "../checker/metadata.ts";
import { type FunctionInfo, functionInfo } from "../functions/function-info.ts";
import type { Ast } from "../modules/ast.ts";
import { type Module, namespaceOf } from "../modules/module.ts";
import { operators, standardModule } from "../modules/standard.ts";
import type { Realm } from "../runtime/realm.ts";
import type { Token } from "../syntax/lexer.ts";
import { parse, parseOrFail, type SyntaxTree } from "../syntax/parse.ts";
import type { CompileOptions } from "./compiler.ts";

export interface ReflectionOptions {
  /** Whether to include the standard library and the built-in operators. */
  readonly standard?: boolean | undefined;
}

function checkedText(script: string): string {
  if (typeof script !== "string") throw new TypeError("a script must be a string");
  return script;
}

/** What an engine can say about itself, and about a script that it does not run. */
export class Reflection {
  constructor(private readonly realm: Realm) {}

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

  describeModule(module: Module): ModuleInfo {
    return describeNamespace(namespaceOf(module), this.realm.registry, module.id ?? "");
  }

  describeScope(scope: Scope): VariableInfo[] {
    const cells = new Map(variablesOf(scope)?.cells.map((cell) => [cell.name, cell]));
    return [...cells.values()].map(({ name, value, isConstant }) => ({
      name,
      type: typeOfValue(value, this.realm.registry),
      isConstant,
    }));
  }

  functions(options?: ReflectionOptions): FunctionInfo[] {
    return this.describe(options).flatMap((module) => module.functions);
  }

  functionsNamed(name: string): FunctionInfo[] {
    const { registry } = this.realm;
    const natives = registry.mention(name).overloads(name);
    return natives.map((native) => functionInfo(native, registry));
  }

  hasFunction(name: string): boolean {
    return this.realm.grammar().hasFunction(name);
  }

  genFnSignatures(options?: ReflectionOptions): string[] {
    return signaturesOf(this.#merged(options));
  }

  genFnMetadataJson({ ast, standard }: ReflectionOptions & { readonly ast?: Ast | undefined } = {}): string {
    const root = this.#merged({ standard });
    const scriptFunctions = [...root.scriptFunctions, ...(ast?.iterFunctions() ?? [])];
    return JSON.stringify(moduleJson({ ...root, scriptFunctions, doc: ast?.doc ?? "" }), undefined, 2);
  }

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

  compactScript(script: string): string {
    const tokens: Token[] = [];
    const tree = parseOrFail(checkedText(script), this.#grammar(), "script", undefined, tokens);
    return compact({ ...tree, tokens }, this.realm.dialect.symbols);
  }

  parse(script: string): SyntaxTree {
    const { statements, tokens, comments, errors } = parse(checkedText(script), this.#grammar());
    return { statements, tokens, comments, errors };
  }

  check(script: string, options?: CompileOptions): CheckDiagnostic[] {
    return this.inspect(script, options).diagnostics();
  }

  inspect(
    script: string,
    { scope, source, host = {} }: CompileOptions & { readonly host?: ForeignHost | undefined } = {},
  ): Inspection {
    const names = variablesOf(scope)?.cells.map(({ name }) => name) ?? [];
    return inspect(checkedText(script), this.realm, new Givens(names, host), source);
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
