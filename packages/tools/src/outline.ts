import type { Ast, ModuleInfo, Syntax } from "@rhaikit/engine";

/** A script's statements, then its functions. */
export function topLevelOf(ast: Ast): Syntax.Node[] {
  const nodes: Syntax.Node[] = [];
  ast.walk((node, ancestors) => {
    if (ancestors.length === 0) nodes.push(node);
  });
  return nodes;
}

/** The name under which a statement exports a variable, if it does. */
export function exportedName(node: Syntax.Node): Syntax.Name | undefined {
  if (node.kind === "export") return node.alias ?? node.name;
  return node.kind === "let" && node.isExported ? node.name : undefined;
}

/** What a script offers to those that import it, found without running it. */
export function outlineOf(ast: Ast): ModuleInfo {
  const exported = topLevelOf(ast).flatMap((node) => exportedName(node)?.text ?? []);
  return {
    name: ast.source
      ?.split(/[\\/]/)
      .pop()
      ?.replace(/\.rhai$/, ""),
    doc: ast.doc,
    functions: [],
    scriptFunctions: ast.iterFunctions().filter(({ access }) => access === "public"),
    types: [],
    variables: [...new Set(exported)].map((name) => ({ name, type: "any", isConstant: true })),
    modules: [],
  };
}
