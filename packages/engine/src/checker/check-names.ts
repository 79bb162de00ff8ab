/** Finds the variables and modules that will not be there, and the variables that nothing reads. */
import type * as Tree from "../analysis/tree.ts";
import { didYouMean } from "../diagnostics/near-names.ts";
import type { Span } from "../diagnostics/source.ts";
import type { Namespace } from "../runtime/namespace.ts";
import type { Finding } from "./findings.ts";
import type { Context, Reach } from "./reach.ts";
import type { Subject } from "./subject.ts";
import type { Imported } from "./surroundings.ts";

export type Report = (finding: Finding, context?: Context) => void;

export class NameCheck {
  /** Each variable that the script defines, with every place that names it. */
  readonly uses = new Map<Tree.Variable, Span[]>();
  /** Names that the script asks about with `is_def_var` or `is_def_fn`, or calls with `!`. */
  readonly tested = new Set<string>();
  private readonly calledInScope = new Set<string>();
  /** Bodies in which `eval` or a custom syntax may define variables. */
  private readonly open = new Set<Tree.Body>();
  private readonly byOffset = new Map<number, Imported>();
  private readonly byAlias = new Map<string, Set<Imported["namespace"]>>();
  /** The last top-level constant of each name, and the names that are read through `global::`. */
  private readonly constants = new Map<string, Tree.Variable>();
  private readonly readAsGlobal = new Set<string>();
  private readonly lets: Tree.Variable[] = [];
  private readonly written = new Set<Tree.Expr>();
  private readonly read = new Set<Tree.Variable>();
  private callsAnyInScope = false;

  constructor(
    private readonly subject: Subject,
    reach: Reach,
    private readonly report: Report,
  ) {
    for (const each of subject.surroundings.imports) {
      this.byOffset.set(each.offset, each);
      if (each.alias !== undefined)
        this.byAlias.set(each.alias, (this.byAlias.get(each.alias) ?? new Set()).add(each.namespace));
    }
    for (const { params } of subject.resolver.bodies) this.declare(...params);
    for (const { expr, instance } of reach.visited) this.note(expr, instance.body);
    for (const [variable, span] of subject.resolver.sharedUses.values()) {
      this.uses.get(variable)?.push(span);
      this.read.add(variable);
    }
  }

  check(expr: Tree.Expr, context: Context): void {
    if (expr.kind === "qualified") this.qualified(expr, context);
    else if (expr.kind === "import") this.imported(expr, context);
    else if (expr.kind === "pointer") this.pointer(expr);
    else if (expr.kind === "missing") this.free(expr.name, expr, context);
    else if (expr.kind === "read") {
      const uses = this.uses.get(expr.variable);
      uses?.push(expr.span);
      if (!uses) this.free(expr.variable.name, expr, context);
      if (!this.written.has(expr)) this.read.add(expr.variable);
    }
  }

  reportUnused(): void {
    const { hasEval } = this.subject.resolver.program.features;
    for (const variable of this.lets) {
      const { name, span, storage, isConstant } = variable;
      if (
        this.read.has(variable) ||
        name.startsWith("_") ||
        storage === "named" ||
        (isConstant && (hasEval || this.readAsGlobal.has(name)))
      )
        continue;
      const wording = () => ({
        message: `\`${name}\` is never read`,
        hint: `if that is meant, call it \`_${name}\``,
      });
      this.report({ code: "unused-variable", span, isDoubtful: true, wording });
    }
  }

  /** The modules that a path may name; none if that is not known, or has been reported. */
  modulesAt(path: readonly string[], span: Span, context: Context): Namespace[] {
    const { vague, realm } = this.subject.surroundings;
    const imported = [...(this.byAlias.get(path[0]) ?? [])];
    if (imported.includes(undefined)) return [];
    let modules = [...imported, realm.registry.module(path[0])].flatMap((module) => module ?? []);
    for (const name of path.slice(1)) {
      if (modules.some((module) => vague.has(module))) return [];
      modules = modules.flatMap((module) => module.children.get(name) ?? []);
    }
    if (modules.length > 0 || this.subject.resolver.program.features.hasEval) return modules;
    const name = path.join("::");
    const known = () => [...this.byAlias.keys(), ...realm.registry.own.children.keys()];
    const advice = path.length === 1 ? `import it first: \`import "…" as ${name};\`` : undefined;
    const wording = () => ({
      message: `there is no module \`${name}\``,
      hint: didYouMean(name, known()) ?? advice,
    });
    this.report({ code: "unknown-module", span, isDoubtful: false, wording }, context);
    return [];
  }

  private declare(...variables: (Tree.Variable | undefined)[]): void {
    for (const variable of variables) if (variable) this.uses.set(variable, []);
  }

  private note(expr: Tree.Expr, body: Tree.Body): void {
    if (expr.kind === "for") this.declare(expr.variable, expr.counter);
    else if (expr.kind === "try") this.declare(expr.variable);
    else if (expr.kind === "custom") this.open.add(body);
    else if (expr.kind === "siteCall" && expr.inCallerScope) this.calledInScope.add(expr.name);
    else if (expr.kind === "assign" && !expr.operator && expr.steps.length === 0) this.written.add(expr.root);
    else if (expr.kind === "keyword") {
      if (expr.name === "eval") this.open.add(body);
      this.callsAnyInScope ||= expr.name === "call!";
      for (const arg of expr.name.startsWith("is_def") ? expr.args : []) {
        if (arg.kind === "constant" && typeof arg.value === "string") this.tested.add(arg.value);
      }
    } else if (expr.kind === "define") {
      const { variable } = expr;
      this.declare(variable);
      this.lets.push(variable);
      if (expr.isGlobal) this.constants.set(variable.name, variable);
    }
  }

  private free(name: string, { span, advice }: Tree.Read | Tree.Missing, context: Context): void {
    const { resolver, surroundings } = this.subject;
    const { body } = context.instance;
    const seesCaller =
      body.kind === "function" && (this.callsAnyInScope || this.calledInScope.has(body.name));
    if (seesCaller || this.open.has(body) || this.tested.has(name) || surroundings.givens.variables.has(name))
      return;
    const { hooks, registry } = resolver.realm;
    if (hooks.variable || registry.variable(name) || resolver.definitionsNamed(name).length > 0) return;
    const wording = () => ({
      message: `there is no variable \`${name}\``,
      hint: didYouMean(name, this.seenFromOutside(body)) ?? advice?.(),
    });
    this.report({ code: "unknown-variable", span, isDoubtful: false, wording }, context);
  }

  /** Only doubtful, since a pointer is looked up where it is called, which may be in another script. */
  private pointer(expr: Tree.Expr & { kind: "pointer" }): void {
    const { name } = expr;
    const { resolver, surroundings } = this.subject;
    const { registry } = resolver.realm;
    const node = resolver.nodes.get(expr);
    const isThere =
      resolver.definitionsNamed(name).length + registry.overloads(name).length > 0 ||
      surroundings.givens.functions.has(name) ||
      surroundings.supplies(name);
    if (isThere || node?.kind !== "call" || this.tested.has(name)) return;
    const own = () => [...resolver.program.functions.values()].map((definition) => definition.name.text);
    const wording = () => ({
      message: `there is no function \`${name}\``,
      hint: didYouMean(name, [...own(), ...surroundings.givens.functions.keys()]),
    });
    this.report({ code: "unknown-function", span: node.args[0].span, isDoubtful: true, wording });
  }

  private seenFromOutside({ kind }: Tree.Body): string[] {
    const { variables, host } = this.subject.surroundings.givens;
    const statements =
      host.functionsSeeTopLevel && kind === "function" ? this.subject.resolver.program.statements : [];
    return [...variables, ...statements.flatMap((node) => (node.kind === "let" ? node.name.text : []))];
  }

  private qualified({ path, name, span }: Tree.Qualified, context: Context): void {
    const { givens, vague } = this.subject.surroundings;
    const isGlobal = path.join() === "global" && !this.byAlias.has("global");
    let names: () => string[];
    if (isGlobal) {
      const variable = this.constants.get(name);
      this.readAsGlobal.add(name);
      if (variable) this.uses.get(variable)?.push({ ...span, start: span.end - name.length });
      if (
        this.constants.has(name) ||
        givens.variables.has(name) ||
        this.subject.resolver.program.features.hasEval
      )
        return;
      names = () => [...this.constants.keys()];
    } else {
      const modules = this.modulesAt(path, span, context);
      if (modules.length === 0 || modules.some((module) => vague.has(module) || module.variables.has(name)))
        return;
      names = () => modules.flatMap((module) => [...module.variables.keys()]);
    }
    const rule = isGlobal ? "`global::` sees top-level constants" : "a module shows only what it exports";
    const wording = () => ({
      message: `there is no variable \`${[...path, name].join("::")}\``,
      hint: didYouMean(name, names()) ?? rule,
    });
    this.report({ code: "unknown-variable", span, isDoubtful: false, wording }, context);
  }

  private imported({ span }: Tree.Import, context: Context): void {
    const failure = this.byOffset.get(span.start)?.failure;
    if (!failure) return;
    const { path, error } = failure;
    const place = error?.line === undefined ? "" : `${error.source ?? path}:${error.line}:${error.column}: `;
    const wording = () =>
      error
        ? { message: `the module "${path}" cannot be loaded`, notes: [place + error.message] }
        : { message: `there is no module "${path}"` };
    this.report({ code: "unknown-module", span, isDoubtful: false, wording }, context);
  }
}
