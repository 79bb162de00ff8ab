/** Every name in a script, with what it stands for. References, rename and colours all start from this. */
import type { Ast, Span, Syntax } from "@rhaikit/engine";
import { type Binding, surveyOf } from "../survey.ts";
import type { ScriptView } from "./script-view.ts";

/** What several names stand for. All the overloads of a function are one, since `Fn("f")` names them all. */
export interface Referent {
  /** The script that defines it; undefined for what the engine or the host has. */
  readonly home: ScriptView | undefined;
  /** Tells it from the others of its home. */
  readonly id: string;
}

export interface Occurrence extends Referent {
  readonly name: string;
  /** Without the quotes, if it is in a string. */
  readonly span: Span;
  readonly kind: "variable" | "constant" | "parameter" | "function" | "method" | "property" | "module";
  readonly role: "definition" | "write" | "read";
  /** Of a function's definition or call, without a receiver. */
  readonly arity?: number | undefined;
}

type Definition = Syntax.FunctionDefinition;

/** Standard methods that take the name of a function in place of a pointer. */
const TAKE_NAMES = new Set(
  "all dedup drain filter find find_map for_each index_of map order order_by reduce reduce_rev retain some sort sort_by zip".split(
    " ",
  ),
);

export const isSame = (a: Referent, b: Referent): boolean => a.home === b.home && a.id === b.id;
export const variableId = ({ start }: Span): string => `variable ${start}`;
const outside = (id: string): Referent => ({ home: undefined, id });

/** The last top-level `let` of a name, before an offset. */
function topLevelVariable(
  script: ScriptView,
  name: string,
  before = Number.POSITIVE_INFINITY,
): Referent | undefined {
  const found = script.tree.statements.findLast(
    (node): node is Syntax.Let => node.kind === "let" && node.name.text === name && node.span.start < before,
  );
  return found && { home: script, id: variableId(found.name.span) };
}

function exportedVariable(module: ScriptView, name: string): Referent | undefined {
  for (const node of module.tree.statements.toReversed()) {
    if (node.kind === "export" && node.alias?.text === name) return { home: module, id: `export ${name}` };
    const isPlain = node.kind === "export" ? !node.alias : node.kind === "let" && node.isExported;
    if (isPlain && "name" in node && node.name.text === name)
      return topLevelVariable(module, name, node.span.end);
  }
  return undefined;
}

class Collector {
  readonly all: Occurrence[] = [];
  private readonly prelude: readonly ScriptView[];
  private readonly imported: readonly ScriptView[];
  private readonly definitions = new Map<ScriptView, Map<string, Definition[]>>();

  constructor(private readonly script: ScriptView) {
    this.prelude = (script.setting.host?.prelude ?? []).flatMap((ast) => this.open(ast) ?? []).reverse();
    this.imported = script.imports.flatMap(
      ({ found }) => (found && "source" in found && this.open(found)) || [],
    );
    const survey = surveyOf(script.tree);
    for (const binding of survey.bindings) this.bound(binding.name, binding, "definition");
    for (const node of survey.nodes) {
      const parent = survey.parentOf(node);
      const role = parent?.kind === "assignment" && parent.target === node ? "write" : "read";
      const binding = survey.bindingOf(node);
      if (node.kind !== "variable") this.visit(node);
      else if (binding) this.bound(node.name, binding, role);
      else this.variable(node, role);
    }
  }

  private bound(written: Syntax.Name, { name, definer }: Binding, role: Occurrence["role"]): void {
    const kind = definer.kind === "let" && definer.isConstant ? "constant" : "variable";
    this.add(
      written,
      { home: this.script, id: variableId(name.span) },
      "params" in definer ? "parameter" : kind,
      role,
    );
  }

  private visit(node: Syntax.Node): void {
    const { script } = this;
    switch (node.kind) {
      case "export":
        this.add(
          node.name,
          topLevelVariable(script, node.name.text, node.span.start) ?? outside(`variable ${node.name.text}`),
          "variable",
        );
        if (node.alias)
          this.add(node.alias, { home: script, id: `export ${node.alias.text}` }, "constant", "definition");
        break;
      case "import":
        if (node.alias)
          this.add(node.alias, { home: script, id: `module ${node.alias.text}` }, "module", "definition");
        break;
      case "function":
        this.add(
          node.name,
          { home: script, id: `function ${node.name.text}` },
          "function",
          "definition",
          node.params.length,
        );
        break;
      case "call":
        this.call(node);
        break;
      case "chain":
        for (const step of node.steps) this.step(step);
        break;
      case "map":
        for (const { key } of node.entries)
          this.add(key, outside(`property ${key.text}`), "property", "write");
        break;
    }
  }

  private add(
    { text, span }: Syntax.Name,
    { home, id }: Referent,
    kind: Occurrence["kind"],
    role: Occurrence["role"] = "read",
    arity?: number,
  ): void {
    this.all.push({ name: text, span, home, id, kind, role, arity });
  }

  private open(ast: Ast | undefined): ScriptView | undefined {
    return ast?.source === undefined ? undefined : this.script.setting.open?.(ast.source);
  }

  /** Notes the names in a path, and gives the script that it leads to. */
  private module(path: readonly Syntax.Name[]): ScriptView | undefined {
    let importers: readonly ScriptView[] = [this.script, ...this.prelude];
    for (const [index, name] of path.entries()) {
      const isImport = (node: Syntax.Node) => node.kind === "import" && node.alias?.text === name.text;
      const isOwn =
        index === 0 && this.script.imports.some(({ alias, offset }) => alias === name.text && offset >= 0);
      const home = isOwn ? this.script : importers.find(({ tree }) => tree.statements.some(isImport));
      const written = home ? name.text : pathText(path.slice(0, index + 1));
      this.add(name, { home, id: `module ${written}` }, "module");
      const module = this.open(home?.scriptAt(name.text, isOwn ? name.span.start : Number.POSITIVE_INFINITY));
      importers = module ? [module] : [];
    }
    return importers[0];
  }

  /** One that no block, function or closure around it defines. */
  private variable({ path, name }: Syntax.Variable, role: Occurrence["role"]): void {
    const { text } = name;
    const isGlobal = pathText(path) === "global";
    if (path.length > 0 && !isGlobal) {
      const module = this.module(path);
      const exported = module && exportedVariable(module, text);
      this.add(name, exported ?? outside(`variable ${pathText([...path, name])}`), "constant");
      return;
    }
    const seesOwn = isGlobal || this.script.setting.host?.functionsSeeTopLevel;
    const scripts = seesOwn ? [this.script, ...this.prelude] : this.prelude;
    const [given] = scripts.flatMap((script) => topLevelVariable(script, text) ?? []);
    const pointer = given || isGlobal ? undefined : this.function(text, () => true);
    if (pointer) this.add(name, pointer, "function");
    else this.add(name, given ?? outside(`variable ${text}`), isGlobal ? "constant" : "variable", role);
  }

  /** The first of some scripts to have a function of this name that fits. */
  private function(
    name: string,
    fits: (definition: Definition) => boolean,
    homes = [this.script, ...this.prelude],
  ): Referent | undefined {
    const home = homes.find((script) => this.definitionsIn(script).get(name)?.some(fits));
    return home && { home, id: `function ${name}` };
  }

  private definitionsIn(script: ScriptView): Map<string, Definition[]> {
    const known = this.definitions.get(script);
    if (known) return known;
    const byName = new Map<string, Definition[]>();
    for (const node of script.functions)
      byName.set(node.name.text, [...(byName.get(node.name.text) ?? []), node]);
    this.definitions.set(script, byName);
    return byName;
  }

  private call({ path, name, args }: Syntax.Call): void {
    const { text } = name;
    const fits = ({ params, thisType }: Definition) =>
      params.length === args.length && thisType === undefined;
    const module = path.length > 0 ? this.module(path) : undefined;
    const found =
      path.length > 0 ? module && this.function(text, () => true, [module]) : this.function(text, fits);
    this.add(
      name,
      found ?? outside(`function ${pathText([...path, name])}`),
      "function",
      "read",
      args.length,
    );
    if (path.length > 0 || found) return;
    if (text === "Fn") this.quoted(args[0], true);
    else if (text === "is_def_fn") this.quoted(args.at(-2), false);
    else if (TAKE_NAMES.has(text)) this.quoted(args[1], false);
  }

  private step(step: Syntax.Step): void {
    if (step.kind === "property") this.add(step.name, outside(`property ${step.name.text}`), "property");
    if (step.kind !== "method") return;
    const { name, args } = step;
    const fits = ({ params }: Definition) => params.length === args.length;
    const found =
      this.function(name.text, fits) ??
      this.function(name.text, (node) => fits(node) && node.thisType !== undefined, [...this.imported]);
    this.add(name, found ?? outside(`function ${name.text}`), "method", "read", args.length);
    if (!found && TAKE_NAMES.has(name.text)) this.quoted(args[0], false);
  }

  /** A string that names a function of a script, or, if it `mustName` one, any function. */
  private quoted(node: Syntax.Node | undefined, mustName: boolean): void {
    if (node?.kind !== "literal" || node.type !== "string") return;
    const { span, value: text } = node;
    const found = this.function(text, () => true) ?? (mustName ? outside(`function ${text}`) : undefined);
    const at = span.file.text.slice(span.start, span.end).indexOf(text);
    if (found && at > 0)
      this.add(
        { text, span: { ...span, start: span.start + at, end: span.start + at + text.length } },
        found,
        "function",
      );
  }
}

function pathText(path: readonly Syntax.Name[]): string {
  return path.map(({ text }) => text).join("::");
}

const collected = new WeakMap<ScriptView, readonly Occurrence[]>();

/** In order of position. Names in a statement that does not parse are missing. */
export function occurrencesIn(script: ScriptView): readonly Occurrence[] {
  const all = collected.get(script) ?? new Collector(script).all.sort((a, b) => a.span.start - b.span.start);
  collected.set(script, all);
  return all;
}

export function occurrenceAt(script: ScriptView, offset: number): Occurrence | undefined {
  return occurrencesIn(script).findLast(({ span }) => span.start <= offset && offset <= span.end);
}
