/** Operators, chains and closures. */
import type { Syntax } from "@rhaikit/engine";
import { FILL_LINE, FORCE, group, hasBreak, hug, indent, type Layout, LINE, SOFT_LINE } from "./layout.ts";
import { argumentList, isBracketed, isText } from "./lists.ts";
import type { Piece, Printer } from "./printer.ts";

/** Operators that break together when they follow each other. */
const FAMILIES: Readonly<Record<string, string>> = { "-": "+", "/": "*", "%": "*" };
const familyOf = ({ operator: { text } }: Syntax.Binary) =>
  Object.hasOwn(FAMILIES, text) ? FAMILIES[text] : text;

/** For a concatenation that its author has broken into lines, whether each operator is at a break. */
function breaksToKeep(
  { tokens }: Printer,
  node: Syntax.Binary,
  operands: readonly Syntax.Node[],
): boolean[] | undefined {
  if (familyOf(node) !== "+" || !operands.some(isText)) return undefined;
  const breaks = operands
    .slice(1)
    .map(
      ({ span }, index) => !tokens.isOnOneLine({ ...span, start: operands[index].span.end, end: span.start }),
    );
  return breaks.includes(true) ? breaks : undefined;
}

/** `suffix` is in the same group, so that it can break with the operators. */
export function binary(printer: Printer, node: Syntax.Binary, suffix: Layout = ""): Layout {
  const operands: Syntax.Node[] = [];
  let left: Syntax.Node = node;
  for (; left.kind === "binary" && familyOf(left) === familyOf(node); left = left.left)
    operands.push(left.right);
  operands.reverse();
  const wereBroken = breaksToKeep(printer, node, [left, ...operands]);
  const first = printer.node(left);
  const links = operands.map((operand, index) => {
    const line = wereBroken?.[index] === false ? FILL_LINE : LINE;
    // An operator starts its line, so a comment that ended the line after it goes before it.
    const before = printer.tokens.takeLeading();
    const after = printer.tokens.takeTrailing(printer.tokens.index);
    const operator = printer.token();
    if (before.length === 0 && hasBreak(after))
      return { lead: [after, LINE, operator, " "], operand: printer.node(operand) };
    return { lead: [line, before, operator, after, " "], operand: printer.node(operand) };
  });
  const rest = links.map(({ lead, operand }) => [lead, operand]);
  if (isBracketed(left) && hasBreak(first)) return [first, group(indent(rest), suffix)];
  const expanded = group(first, indent(rest), suffix);
  const { lead, operand } = links[links.length - 1];
  if (!isBracketed(node.right) && !hasBreak(operand)) return expanded;
  return hug([first, rest.slice(0, -1), lead], [operand, suffix === "" ? "" : " "], expanded);
}

export function unary(printer: Printer, { operator, operand }: Syntax.Unary): Layout {
  // Next to a number, the sign would become part of it: `- 3.abs()` is not `-3.abs()`.
  const isBeforeNumber = operator.text === "-" && /\d/.test(printer.tokens.text[operand.span.start]);
  return [printer.token(), isBeforeNumber ? " " : "", printer.node(operand)];
}

export function closure(printer: Printer, { params, body }: Syntax.Closure): Layout {
  const { tokens } = printer;
  const isOneToken = tokens.at("||");
  const head = [printer.token()];
  for (const index of params.keys()) {
    head.push(printer.token());
    if (tokens.at(",")) head.push(index < params.length - 1 ? [printer.token(), " "] : tokens.skip());
  }
  if (!isOneToken) head.push(printer.token());
  return [head, " ", printer.node(body)];
}

interface Link extends Piece {
  readonly step: Syntax.Step;
  readonly startsLine: boolean;
  /** For a method, `body` in two parts. */
  readonly name: Layout;
  readonly args: Layout;
}

function link(printer: Printer, step: Syntax.Step): Link {
  const startsLine = printer.tokens.breaksBefore() > 0;
  let name: Layout = "";
  let args: Layout = "";
  const { before, body, after } = printer.piece(step.span, () => {
    if (step.kind === "index") return [printer.token(), printer.node(step.index), printer.token()];
    name = [printer.token(), printer.token()];
    if (step.kind === "method") args = argumentList(printer, step.args);
    return [name, args];
  });
  return { before, body, after, step, startsLine, name, args };
}

const whole = ({ before, body, after }: Piece): Layout => [before, body, after];

/** On one line if it fits, and otherwise with each method call on its own. */
export function chain(printer: Printer, { root: rootNode, steps, span }: Syntax.Chain): Layout {
  const startsStatement = span.start === printer.statementStart;
  const root = printer.piece(rootNode.span, () => printer.bare(rootNode));
  const links = steps.map((step) => link(printer, step));
  const calls = links.filter(({ step }) => step.kind === "method");
  const hasComments = [root, ...links].some(({ before, after }) => hasBreak([before, after]));
  const callCount = calls.length + Number(rootNode.kind === "call");
  if (callCount < 2 && !hasComments) return [whole(root), links.map(whole)];

  // A break after a name that is no longer than the indentation would gain nothing.
  const isShortRoot =
    rootNode.kind !== "call" && rootNode.span.end - rootNode.span.start <= printer.page.step;
  const stays =
    startsStatement && isShortRoot && calls[0] === links[0] && !links[0].startsLine ? links[0] : undefined;
  const lines = links.map((current, index) => {
    const isAfterComment = hasBreak([(links[index - 1] ?? root).after, current.before]);
    const breaks = isAfterComment || (current.step.kind === "method" && current !== stays);
    return [breaks ? SOFT_LINE : "", whole(current)];
  });
  const firstBreak = lines.findIndex(([line]) => line === SOFT_LINE);
  const start = [whole(root), lines.slice(0, firstBreak)];
  const wasBroken = hasComments || calls.some(({ startsLine }) => startsLine);
  const rest = [lines.slice(firstBreak), wasBroken ? FORCE : ""];
  // After a closing bracket on its own line, the calls line up with it.
  if (hasBreak([root.body, lines.slice(0, firstBreak)]) && !hasComments) return [start, group(rest)];
  const isOpenRoot = !hasComments && (rootNode.kind === "call" || isBracketed(rootNode));
  const expanded = isOpenRoot ? hug(start, indent(rest), [start, group(rest)]) : group(start, indent(rest));
  const last = calls[calls.length - 1];
  const lastArgument = last?.step.kind === "method" ? last.step.args.at(-1) : undefined;
  const mayHug =
    last && (hasBreak(last.args) || (calls.length === 1 && lastArgument && isBracketed(lastArgument)));
  if (wasBroken || !mayHug) return expanded;
  const at = links.indexOf(last);
  const head = [whole(root), links.slice(0, at).map(whole), last.before, last.name];
  return hug(head, [last.args, last.after, links.slice(at + 1).map(whole)], expanded);
}
