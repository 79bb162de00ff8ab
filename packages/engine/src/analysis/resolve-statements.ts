import type * as Syntax from "../syntax/ast.ts";
import { withoutGroups } from "../syntax/walk.ts";
import { constant, constantValue } from "./fold.ts";
import { probed, probesOf, resolvePathStep } from "./resolve-calls.ts";
import { dropped } from "./resolve-control.ts";
import { noteWrite, resolveVariable } from "./resolve-names.ts";
import type { Resolver } from "./resolver.ts";
import { type Block, type Expr, UNIT } from "./tree.ts";

/** The statements of a block, or of a whole body, in the current scope. */
export function resolveStatements(resolver: Resolver, nodes: readonly Syntax.Node[]): Block {
  const { body, nesting } = resolver.position;
  const statements: Expr[] = [];
  for (const node of nodes) {
    if (resolver.realm.hooks.debugger)
      statements.push({ kind: "probe", probe: { kind: "statement" }, span: node.span });
    if (node.kind === "let") statements.push(...resolveLet(resolver, node));
    else statements.push(resolver.expression(node));
    if (node !== nodes[nodes.length - 1] || body.kind === "script")
      dropped(resolver, statements[statements.length - 1]);
  }
  const hasImports = !resolver.atTopLevel && nodes.some((node) => node.kind === "import");
  // What the outermost statements of a script or an `eval` define stays for whoever ran them.
  const isOutermost = nesting === 0 && body.kind === "script";
  const unwinds = {
    variables: body.isDynamic && nesting > 0,
    imports: !isOutermost && (hasImports || body.isDynamic),
  };
  return { kind: "block", statements, unwinds: unwinds.variables || unwinds.imports ? unwinds : undefined };
}

export function resolveBlock(resolver: Resolver, { statements }: Syntax.Block): Block {
  return resolver.within({ nesting: resolver.position.nesting + 1 }, () =>
    resolveStatements(resolver, statements),
  );
}

function resolveLet(resolver: Resolver, node: Syntax.Let): Expr[] {
  const { name, isConstant } = node;
  const { settings } = resolver.realm;
  if (!resolver.find(name.text) && resolver.variableCount >= settings.maxVariables) {
    return [{ kind: "tooManyVariables", span: name.span }];
  }
  let value = node.value ? resolver.expression(node.value) : UNIT;
  const variable = resolver.declare(name, isConstant ? "const" : "let");
  const mayFold = isConstant && resolver.optimizes && (!resolver.hasSizeLimits || value.kind === "constant");
  const known = mayFold && variable.storage !== "named" ? constantValue(value) : undefined;
  if (known) {
    value = constant(known.value);
    variable.known = known;
  }
  const { features } = resolver.program;
  const isGlobal = isConstant && resolver.atTopLevel && (features.hasPaths || features.hasEval);
  const define: Expr = {
    kind: "define",
    variable,
    value,
    nestingLevel: resolver.position.nesting,
    isGlobal,
    span: name.span,
  };
  return node.isExported ? [define, resolveExport(resolver, name, undefined)] : [define];
}

export function resolveExport(resolver: Resolver, name: Syntax.Name, alias: Syntax.Name | undefined): Expr {
  const variable = resolver.find(name.text);
  const target: Expr = variable
    ? { kind: "read", variable, span: name.span, advice: undefined }
    : resolveVariable(resolver, { kind: "variable", path: [], name, span: name.span });
  return { kind: "export", target, alias: (alias ?? name).text };
}

/** The root and the steps of an assignment's target, through any parentheses. */
function pathOf(target: Syntax.Node): { root: Syntax.Node; steps: readonly Syntax.Step[] } {
  const node = withoutGroups(target);
  if (node.kind !== "chain") return { root: node, steps: [] };
  const { root, steps } = pathOf(node.root);
  return { root, steps: [...steps, ...node.steps] };
}

export function resolveAssignment(resolver: Resolver, node: Syntax.Assignment): Expr {
  const value = resolver.expression(node.value);
  const path = pathOf(node.target);
  const steps = path.steps.flatMap((step) =>
    step.kind === "method" ? [] : [resolvePathStep(resolver, step, true)],
  );
  const root = resolver.expression(path.root);
  noteWrite(resolver, root, true);
  resolver.body.writesThis ||= root.kind === "this";
  const operator = node.operator.text.slice(0, -1) || undefined;
  if (operator) {
    resolver.useNative(operator, 2);
    resolver.useNative(node.operator.text, 2);
  }
  return probed(resolver, probesOf(steps), {
    kind: "assign",
    root,
    steps,
    operator,
    value,
    span: node.operator.span,
  });
}

export function resolveImport(resolver: Resolver, { path, alias }: Syntax.Import): Expr {
  resolver.hasPointers = resolver.body.suspends = true;
  return {
    kind: "import",
    path: resolver.expression(path),
    alias: alias?.text,
    isTopLevel: resolver.atTopLevel,
    span: path.span,
  };
}
