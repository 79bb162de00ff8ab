/** One walk over a script's syntax, which binds its variables and lists its calls. */
import { type Syntax, type SyntaxTree, walkSyntax } from "@rhaikit/engine";

/** Calls `visit` for every node in source order, with those around it. An `Ast` is one. */
export interface Walkable {
  walk(visit: (node: Syntax.Node, ancestors: readonly Syntax.Node[]) => void): unknown;
}

export interface Binding {
  readonly name: Syntax.Name;
  /** The `let`, loop, closure, function or `try` that defines it. */
  readonly definer: Syntax.Node;
  /** The offsets between which it can be seen. */
  readonly from: number;
  readonly to: number;
  /** What is assigned to it as a whole, after its definition. */
  readonly assigned: Syntax.Node[];
  readonly uses: Syntax.Variable[];
}

/** A call in either style. */
export interface Invocation {
  readonly name: Syntax.Name;
  /** A method's receiver is not among them. */
  readonly args: readonly Syntax.Node[];
  readonly node: Syntax.Call | Syntax.Chain;
  /** For a method, which step of the chain it is. */
  readonly step?: number;
}

/** What becomes of a value. That of a function's last statement is `open`. */
export type Fate = "used" | "dropped" | "open";

/** Methods that do something with what their closure gives. */
const USE_RESULTS = new Set(
  "agg all filter find find_map flat_map group_by map order_by reduce reduce_rev some sort_by with_column zip".split(
    " ",
  ),
);

export function bare(node: Syntax.Node): Syntax.Node {
  return node.kind === "group" ? bare(node.inner) : node;
}

export function textOf({ span }: Pick<Syntax.Node, "span">): string {
  return span.file.text.slice(span.start, span.end);
}

export class Survey {
  readonly nodes: Syntax.Node[] = [];
  readonly invocations: Invocation[] = [];
  readonly bindings: Binding[] = [];
  /** The script's functions and map keys. A call by such a name may not reach the engine's function. */
  readonly ownNames = new Set<string>();
  /** Whether values may come from an import or from the host. */
  hasForeignValues = false;
  private readonly parents = new Map<Syntax.Node, Syntax.Node>();
  private readonly bound = new Map<Syntax.Node, Binding>();
  private readonly takers = new Map<Syntax.Node, Invocation>();
  private lastStatement: Syntax.Node | undefined = undefined;

  constructor(script: Walkable) {
    const [atTopLevel, inFunctions] = [new Map<string, Binding[]>(), new Map<string, Binding[]>()];
    script.walk((node, ancestors) => {
      const parent = ancestors.at(-1);
      if (parent) this.parents.set(node, parent);
      else if (node.kind !== "function") this.lastStatement = node;
      this.nodes.push(node);
      this.note(node, parent, (ancestors[0] ?? node).kind === "function" ? inFunctions : atTopLevel);
    });
  }

  parentOf(node: Syntax.Node): Syntax.Node | undefined {
    return this.parents.get(node);
  }

  bindingOf(node: Syntax.Node): Binding | undefined {
    return this.bound.get(node);
  }

  /** The call of which a closure is an argument. */
  takerOf(closure: Syntax.Node): Invocation | undefined {
    return this.takers.get(closure);
  }

  /** Through parentheses, and a variable that is given one value only. */
  valueBehind(node: Syntax.Node): Syntax.Node {
    const inner = bare(node);
    const { definer, assigned } = this.bindingOf(inner) ?? {};
    return definer?.kind === "let" && definer.value && assigned?.length === 0 ? bare(definer.value) : inner;
  }

  fateOfResult({ node, step }: Invocation): Fate {
    return node.kind === "chain" && step !== node.steps.length - 1 ? "used" : this.fateOf(node);
  }

  private fateOf(node: Syntax.Node): Fate {
    const parent = this.parentOf(node);
    if (!parent)
      return node !== this.lastStatement || node.span.file.text[node.span.end] === ";" ? "dropped" : "open";
    switch (parent.kind) {
      case "block":
        return node === parent.statements.at(-1) ? this.fateOf(parent) : "dropped";
      case "group":
        return this.fateOf(parent);
      case "if":
        return node === parent.condition ? "used" : this.fateOf(parent);
      case "switch":
        return node === parent.subject ? "used" : this.fateOf(parent);
      case "for":
      case "loop":
        return node === parent.body ? "dropped" : "used";
      case "closure": {
        const taker = this.takerOf(parent);
        const isUsed = taker && USE_RESULTS.has(taker.name.text) && this.fateOfResult(taker) !== "dropped";
        return isUsed ? "used" : "open";
      }
      case "function":
      case "jump":
      case "try":
      case "custom":
        return "open";
      default:
        return "used";
    }
  }

  private note(node: Syntax.Node, parent: Syntax.Node | undefined, visible: Map<string, Binding[]>): void {
    const define = (names: readonly (Syntax.Name | undefined)[], from: number, to: number) => {
      for (const name of names) {
        if (!name) continue;
        const binding = { name, definer: node, from, to, assigned: [], uses: [] };
        this.bindings.push(binding);
        if (!visible.get(name.text)?.push(binding)) visible.set(name.text, [binding]);
      }
    };
    switch (node.kind) {
      case "let":
        define([node.name], node.span.end, parent?.span.end ?? Number.POSITIVE_INFINITY);
        break;
      case "for":
        define([node.variable, node.counter], node.body.span.start, node.span.end);
        break;
      case "try":
        define([node.variable], node.handler.span.start, node.span.end);
        break;
      case "function":
      case "closure":
        if (node.kind === "function") this.ownNames.add(node.name.text);
        define(node.params, node.body.span.start, node.span.end);
        break;
      case "variable":
        this.use(node, parent, (node.path.length === 0 && visible.get(node.name.text)) || []);
        break;
      case "map":
        for (const { key, value } of node.entries) if (value.kind !== "literal") this.ownNames.add(key.text);
        break;
      case "import":
        this.hasForeignValues = true;
        break;
      case "call":
        if (node.path.length === 0) this.invoke({ name: node.name, args: node.args, node });
        break;
      case "chain":
        for (const [index, step] of node.steps.entries()) {
          if (step.kind === "method") this.invoke({ name: step.name, args: step.args, node, step: index });
        }
        break;
    }
  }

  private invoke(invocation: Invocation): void {
    this.invocations.push(invocation);
    for (const arg of invocation.args) if (arg.kind === "closure") this.takers.set(arg, invocation);
  }

  private use(node: Syntax.Variable, parent: Syntax.Node | undefined, named: Binding[]): void {
    const { start } = node.span;
    while (named.length > 0 && named[named.length - 1].to <= start) named.pop();
    const binding = named.findLast(({ from, to }) => from <= start && start < to);
    if (!binding) {
      this.hasForeignValues ||= node.path[0]?.text !== "global";
      return;
    }
    this.bound.set(node, binding);
    binding.uses.push(node);
    if (parent?.kind === "assignment" && parent.target === node) binding.assigned.push(parent.value);
  }
}

export function walkable({ statements }: SyntaxTree): Walkable {
  return { walk: (visit) => walkSyntax(statements, visit) };
}

export function surveyOf(tree: SyntaxTree): Survey {
  return new Survey(walkable(tree));
}
