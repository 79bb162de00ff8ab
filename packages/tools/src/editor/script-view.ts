import {
  Ast,
  type Engine,
  type ForeignHost,
  type FunctionHeader,
  type FunctionInfo,
  type Inspection,
  type ModuleInfo,
  type Scope,
  type Syntax,
  type SyntaxTree,
  walkSyntax,
} from "@rhaikit/engine";
import { type Catalog, mayTake, moduleAt } from "../catalog.ts";
import { outlineOf } from "../outline.ts";

/** What a script is edited for. */
export interface Setting {
  readonly engine: Engine;
  readonly catalog: Catalog;
  readonly scope: Scope | undefined;
  readonly source: string | undefined;
  readonly host?: ForeignHost | undefined;
  /** Another script, as it is in the editor, by the `source` of an import or of the prelude. */
  readonly open?: ((source: string) => ScriptView | undefined) | undefined;
}

export function headerOf({
  name,
  params,
  access,
  thisType,
  comments,
}: Syntax.FunctionDefinition): FunctionHeader {
  return { name: name.text, params: params.map((param) => param.text), access, thisType, comments };
}

/** Those that may take arguments of these types first; all of them, if none may. */
export function narrowed(
  overloads: readonly FunctionInfo[],
  types: readonly string[],
): readonly FunctionInfo[] {
  const fitting = overloads.filter(({ params, rest }) =>
    types.every((type, index) => {
      const param = params[index] ?? rest;
      return param !== undefined && mayTake(param.type, type);
    }),
  );
  return fitting.length > 0 ? fitting : overloads;
}

/** One text of a script, which need not parse. It is inspected when that is first needed. */
export class ScriptView {
  private inspected: Inspection | undefined = undefined;
  private imported: Inspection["imports"] | undefined = undefined;
  private parsed: SyntaxTree | undefined = undefined;

  constructor(
    readonly setting: Setting,
    readonly text: string,
  ) {}

  get inspection(): Inspection {
    const { engine, scope, source, host } = this.setting;
    this.inspected ??= engine.inspect(this.text, { scope, source, host });
    return this.inspected;
  }

  /** For what needs no inspection, which takes several times as long. */
  get tree(): SyntaxTree {
    this.parsed ??= this.inspected ?? this.setting.engine.parse(this.text);
    return this.parsed;
  }

  /** Found from the import statements alone, each left at its offset, unless all is inspected anyway. */
  get imports(): Inspection["imports"] {
    if (this.inspected) return this.inspected.imports;
    if (this.imported) return this.imported;
    let text = "";
    walkSyntax(this.tree.statements, ({ kind, span: { start, end } }) => {
      if (kind === "import" && start >= text.length)
        text = `${text.padEnd(start)}${this.text.slice(start, end)};`;
    });
    this.imported = new ScriptView(this.setting, text).inspection.imports;
    return this.imported;
  }

  get functions(): Syntax.FunctionDefinition[] {
    return this.tree.statements.filter((node) => node.kind === "function");
  }

  /** The functions of the prelude, and of the scripts that are global modules. */
  get outerFunctions(): FunctionHeader[] {
    const { host, catalog } = this.setting;
    return [...(host?.prelude ?? []).flatMap((ast) => ast.iterFunctions()), ...catalog.scriptFunctions];
  }

  /** The script that an alias stands for at an offset. */
  scriptAt(alias: string, offset: number): Ast | undefined {
    const found = this.importAt(alias, offset);
    return found instanceof Ast ? found : undefined;
  }

  moduleAt(path: readonly string[], offset: number): ModuleInfo | undefined {
    const found = this.importAt(path[0], offset);
    if (!found) return moduleAt(this.setting.catalog.modules, path);
    const module = found instanceof Ast ? outlineOf(found) : this.setting.engine.describeModule(found);
    return moduleAt([{ ...module, name: path[0] }], path);
  }

  private importAt(alias: string, offset: number) {
    const named = this.imports.filter((each) => each.alias === alias);
    return (named.findLast((each) => each.offset < offset) ?? named[0])?.found;
  }
}
