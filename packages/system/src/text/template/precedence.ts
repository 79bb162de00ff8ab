// The parser's tree of operators is not Tera's. It gives each operator a level of its own, which
// makes `2 * 7 % 4` into `2 * (7 % 4)`, and it filters only `b` in `a / b | round`.
import type { Binary, Node } from "./syntax.ts";

const LEVELS: Readonly<Record<string, number>> = {
  Concat: 0,
  Add: 1,
  Sub: 1,
  Mul: 2,
  Div: 2,
  FloorDiv: 2,
  Mod: 2,
  Pow: 3,
};

/** An operand, with the operator written before it. */
interface Term {
  operator: Binary | undefined;
  operand: Node;
}

const isBinary = (node: Node): node is Binary => Object.hasOwn(LEVELS, node.typename);

/** Spreading alone would lose `typename`, which nodes inherit. */
function copyOf<T extends Node>(node: T, changes: Partial<T>): T {
  return { ...node, typename: node.typename, ...changes };
}

function termsOf(node: Node, operator?: Binary): Term[] {
  return isBinary(node)
    ? [...termsOf(node.left, operator), ...termsOf(node.right, node)]
    : [{ operator, operand: node }];
}

/** Splits at the last of the loosest operators, which groups equals to the left. */
function treeOf(terms: Term[]): Node {
  const levelAt = (index: number) => LEVELS[terms[index].operator?.typename ?? ""];
  let split = 1;
  for (let index = 2; index < terms.length; index++) if (levelAt(index) <= levelAt(split)) split = index;
  const operator = terms[split]?.operator;
  if (operator === undefined) return terms[0].operand;
  return copyOf(operator, { left: treeOf(terms.slice(0, split)), right: treeOf(terms.slice(split)) });
}

/** Makes the terms before a chain of filters part of its input. */
function filtering(before: Term[], { operator, operand }: Term): Node {
  if (operand.typename !== "Filter") return treeOf([...before, { operator, operand }]);
  const [subject, ...rest] = operand.args.children;
  const children = [filtering(before, { operator, operand: subject }), ...rest];
  return copyOf(operand, { args: copyOf(operand.args, { children }) });
}

function regroup(node: Binary): Node {
  const grouped: Term[] = [];
  let unfiltered: Term[] = [];
  for (const term of termsOf(node)) {
    if (term.operand.typename !== "Filter") unfiltered.push(term);
    else {
      grouped.push({ operator: (unfiltered[0] ?? term).operator, operand: filtering(unfiltered, term) });
      unfiltered = [];
    }
  }
  return treeOf([...grouped, ...unfiltered]);
}

/** Regroups every expression below `part`, in place. */
export function applyPrecedence(part: object): void {
  for (const [key, child] of Object.entries(part)) {
    if (typeof child !== "object" || child === null) continue;
    const operands = isBinary(child) ? termsOf(child).map(({ operand }) => operand) : [child];
    for (const operand of operands) applyPrecedence(operand);
    if (isBinary(child)) Object.assign(part, { [key]: regroup(child) });
  }
}
