import type { Node } from "./ast.ts";

function slotsOf(node: Node): readonly (Node | string | undefined)[] {
  switch (node.kind) {
    case "literal":
    case "variable":
    case "this":
    case "export":
      return [];
    case "interpolation":
      return node.parts;
    case "array":
      return node.items;
    case "map":
      return node.entries.map((entry) => entry.value);
    case "group":
      return [node.inner];
    case "unary":
      return [node.operand];
    case "binary":
      return [node.left, node.right];
    case "range":
      return [node.start, node.end];
    case "call":
      return node.args;
    case "chain":
      return [
        node.root,
        ...node.steps.flatMap((step) => {
          if (step.kind === "property") return [];
          return step.kind === "index" ? [step.index] : step.args;
        }),
      ];
    case "closure":
    case "function":
      return [node.body];
    case "block":
      return node.statements;
    case "if":
      return [node.condition, node.consequent, node.alternative];
    case "switch":
      return [node.subject, ...node.arms.flatMap((arm) => [...arm.patterns, arm.guard, arm.body])];
    case "loop":
      return node.form === "while" ? [node.condition, node.body] : [node.body, node.condition];
    case "for":
      return [node.iterable, node.body];
    case "jump":
    case "let":
      return [node.value];
    case "try":
      return [node.body, node.handler];
    case "assignment":
      return [node.target, node.value];
    case "import":
      return [node.path];
    case "custom":
      return node.inputs.map((input) => input.node);
  }
}

/** Gets a node and those around it, outermost first. Returning false ends the walk. */
export type Visitor = (node: Node, ancestors: readonly Node[]) => unknown;

/** Visits the nodes and all that is in them, in source order. Returns false if the visitor ended it. */
export function walk(nodes: readonly Node[], visit: Visitor): boolean {
  const ancestors: Node[] = [];
  const enter = (node: Node | string | undefined): boolean => {
    if (typeof node !== "object") return true;
    if (visit(node, ancestors) === false) return false;
    ancestors.push(node);
    const finished = slotsOf(node).every(enter);
    ancestors.pop();
    return finished;
  };
  return nodes.every(enter);
}

export function withoutGroups(node: Node): Node {
  return node.kind === "group" ? withoutGroups(node.inner) : node;
}
