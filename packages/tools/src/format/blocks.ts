/** Runs of statements, and the constructs that have braces. */
import type { Syntax } from "@rhaikit/engine";
import { binary } from "./expressions.ts";
import { BLANK_LINE, BREAK, FILL_LINE, FORCE, group, hasBreak, indent, type Layout, LINE } from "./layout.ts";
import { parameters } from "./lists.ts";
import type { Printer } from "./printer.ts";

/** Gathers lines, keeping one blank line wherever the author had any. */
class Lines {
  readonly layouts: Layout[] = [];

  constructor(private readonly printer: Printer) {}

  add(layOut: () => Layout, isSetApart = false): void {
    const isBlank = isSetApart || this.printer.tokens.breaksBefore() > 1;
    if (this.layouts.length > 0) this.layouts.push(isBlank ? BLANK_LINE : BREAK);
    this.layouts.push(layOut());
  }

  /** Adds the comments before the closing brace. */
  finish(): Layout[] {
    const { tokens } = this.printer;
    if (tokens.hasLeading()) this.add(() => tokens.takeLeading());
    return this.layouts;
  }
}

export function statements(printer: Printer, nodes: readonly Syntax.Node[]): Layout[] {
  const { tokens } = printer;
  const lines = new Lines(printer);
  const skipEmpty = () => {
    while (tokens.at(";")) {
      if (tokens.hasComments()) lines.add(() => printer.token());
      else tokens.skip();
    }
  };
  skipEmpty();
  for (const [index, node] of nodes.entries()) {
    printer.statementStart = node.span.start;
    const isSetApart = node.kind === "function" || nodes[index - 1]?.kind === "function";
    lines.add(() => [printer.node(node), tokens.at(";") ? printer.token() : ""], isSetApart);
    skipEmpty();
  }
  return lines.finish();
}

/** In no group of its own, so that the branches of an `if` break together. */
function braced(printer: Printer, layOut: () => Layout[], isForced: boolean): Layout {
  const { tokens } = printer;
  const isBare = !tokens.hasComments();
  const open = printer.token();
  const contents = layOut();
  if (contents.length === 0) return [open, isBare ? "" : hasBreak(open) ? BREAK : " ", printer.token()];
  return [open, indent(LINE, contents), isForced ? FORCE : "", LINE, printer.token()];
}

/** A block that is a value stays on one line if it was written so, has one statement, and fits. */
export function valueBlock(printer: Printer, node: Syntax.Block): Layout {
  return group(
    braced(printer, () => statements(printer, node.statements), !printer.tokens.isOnOneLine(node.span)),
  );
}

/** What goes before a `{`, `else` or `catch`: a space, unless a comment has ended the line. */
function gap({ tokens }: Printer): Layout {
  return tokens.followsLineComment() ? BREAK : " ";
}

function body(printer: Printer, node: Syntax.Block, isForced = true): Layout {
  const space = gap(printer);
  const {
    before,
    body: block,
    after,
  } = printer.piece(node.span, () => braced(printer, () => statements(printer, node.statements), isForced));
  return [space, before, block, after];
}

/** When its operators break, the `{` gets a line of its own, to set the body apart. */
function condition(printer: Printer, node: Syntax.Node): Layout {
  if (node.kind !== "binary") return printer.node(node);
  const before = printer.tokens.takeLeading();
  const after = printer.tokens.takeTrailing(printer.tokens.lastOf(node.span));
  return [before, binary(printer, node, after.length === 0 ? LINE : ""), after];
}

/** Whether it has an `else`, and each branch is one expression with no `;`. */
function isChoiceOfValues({ consequent, alternative }: Syntax.If): boolean {
  const isValue = ({ statements: [first, second], span }: Syntax.Block) =>
    first !== undefined && !second && !span.file.text.slice(first.span.end, span.end).includes(";");
  if (!alternative || !isValue(consequent)) return false;
  return alternative.kind === "if" ? isChoiceOfValues(alternative) : isValue(alternative);
}

/** Such as `if done { return x; }`. */
function isGuard({ consequent: { statements: nodes }, alternative }: Syntax.If): boolean {
  return !alternative && nodes.length === 1 && nodes[0].kind === "jump";
}

export function ifChain(printer: Printer, first: Syntax.If): Layout {
  const isForced = !printer.tokens.isOnOneLine(first.span) || !(isChoiceOfValues(first) || isGuard(first));
  const parts: Layout[] = [];
  let node: Syntax.If["alternative"] = first;
  for (; node?.kind === "if"; node = node.alternative) {
    parts.push(
      " ",
      printer.token(),
      " ",
      condition(printer, node.condition),
      body(printer, node.consequent, isForced),
    );
    if (node.alternative) parts.push(gap(printer), printer.token());
  }
  if (node) parts.push(body(printer, node, isForced));
  return group(parts.slice(1));
}

function arm(printer: Printer, { patterns, guard, body: node, span }: Syntax.SwitchArm): Layout {
  const { tokens } = printer;
  const piece = printer.piece(span, () => {
    const [first, ...others] = patterns;
    const head = [
      first ? printer.node(first) : printer.token(),
      indent(others.map((pattern) => [FILL_LINE, printer.token(), " ", printer.node(pattern)])),
      guard ? [printer.spaced(), printer.node(guard)] : "",
    ];
    return [head, printer.spaced(), printer.node(node)];
  });
  const comma = node.kind === "block" ? "" : ",";
  if (!tokens.at(",")) return [piece.before, piece.body, comma, piece.after];
  const isAfterComment = piece.after.length > 0 || tokens.hasLeading();
  return [piece.before, piece.body, isAfterComment ? [piece.after, printer.token()] : [comma, tokens.skip()]];
}

export function switchOn(printer: Printer, { subject, arms }: Syntax.Switch): Layout {
  const layOut = () => {
    const lines = new Lines(printer);
    for (const each of arms) lines.add(() => arm(printer, each));
    return lines.finish();
  };
  return [
    printer.token(),
    " ",
    printer.node(subject),
    gap(printer),
    group(printer.tokens.takeLeading(), braced(printer, layOut, true)),
  ];
}

export function loop(printer: Printer, node: Syntax.Loop): Layout {
  const keyword = printer.token();
  if (!node.condition) return group(keyword, body(printer, node.body));
  if (node.form === "while")
    return group(keyword, " ", condition(printer, node.condition), body(printer, node.body));
  return group(
    keyword,
    body(printer, node.body),
    gap(printer),
    printer.token(),
    " ",
    printer.node(node.condition),
  );
}

export function forLoop(printer: Printer, node: Syntax.For): Layout {
  const next = () => printer.token();
  const head = [next(), " ", node.counter ? [next(), next(), next(), " ", next(), next()] : next()];
  return group(head, printer.spaced(), printer.node(node.iterable), body(printer, node.body));
}

export function tryCatch(printer: Printer, node: Syntax.Try): Layout {
  const next = () => printer.token();
  const attempt = [next(), body(printer, node.body), gap(printer), next()];
  return group(attempt, node.variable ? [" ", next(), next(), next()] : "", body(printer, node.handler));
}

export function functionDefinition(printer: Printer, node: Syntax.FunctionDefinition): Layout {
  const next = () => printer.token();
  const head = [node.access === "private" ? [next(), " "] : "", next(), " "];
  const name = [node.thisType === undefined ? "" : [next(), next()], next()];
  return group(head, name, parameters(printer, node.params), body(printer, node.body));
}
