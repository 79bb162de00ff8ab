/** Arguments, parameters, arrays and maps. */
import type { Span, Syntax } from "@rhaikit/engine";
import {
  BLANK_LINE,
  BREAK,
  FILL_LINE,
  FORCE,
  group,
  hasBreak,
  hug,
  indent,
  type Layout,
  LINE,
  SOFT_LINE,
  TRAILING_COMMA,
} from "./layout.ts";
import type { Piece, Printer } from "./printer.ts";

/** Items no longer than this share lines. */
const LONGEST_FILLED_ITEM = 24;

interface Item extends Piece {
  /** Line breaks before it in the source. */
  readonly breaks: number;
  /** Its comma and the comments after it. */
  readonly ending: Layout;
}

interface List {
  readonly open: Layout;
  readonly items: readonly Item[];
  /** Comments on lines of their own before the closing bracket. */
  readonly dangling: readonly Layout[];
  readonly close: Layout;
  /** Comments, which are no part of its group. */
  readonly afterClose: readonly Layout[];
  /** Whether there is a comment between the items. */
  readonly hasComments: boolean;
}

function readList<T>(
  printer: Printer,
  entries: readonly T[],
  spanOf: (entry: T) => Span,
  layOut: (entry: T) => Layout,
): List {
  const { tokens } = printer;
  let hasComments = tokens.hasComments();
  const open = tokens.take();
  const items = entries.map((entry, index): Item => {
    const breaks = tokens.breaksBefore();
    const { before, body, after } = printer.piece(spanOf(entry), () => layOut(entry));
    const hasComma = tokens.at(",");
    hasComments ||= before.length + after.length > 0 || (hasComma && tokens.hasComments());
    const isNeeded = index < entries.length - 1 || after.length > 0 || tokens.hasLeading();
    const ending =
      hasComma && isNeeded ? [after, tokens.take()] : [TRAILING_COMMA, hasComma ? tokens.skip() : after];
    return { before, body, after, breaks, ending };
  });
  const blank = items.length > 0 && tokens.hasLeading() && tokens.breaksBefore() > 1 ? [BLANK_LINE] : [];
  const dangling = tokens.takeLeading();
  const afterClose = tokens.takeTrailing(tokens.index);
  return {
    open,
    items,
    dangling: dangling.length > 0 ? [blank, hasBreak(dangling) ? BREAK : "", dangling] : [],
    close: tokens.take(),
    afterClose,
    hasComments: hasComments || dangling.length > 0,
  };
}

function bracketed(
  list: List,
  padding: Layout,
  between: (item: Item) => Layout = () => LINE,
  isForced = false,
): Layout {
  const { open, items, dangling, close, afterClose } = list;
  if (items.length === 0) {
    const end = hasBreak([open, dangling]) ? BREAK : "";
    return [group(open, indent(dangling), end, close), afterClose];
  }
  const contents = items.map((item, index) => [
    index === 0 ? padding : between(item),
    item.before,
    item.body,
    item.ending,
  ]);
  return [group(open, indent(contents, dangling), isForced ? FORCE : "", padding, close), afterClose];
}

/** In a list that has an item on each line, a blank line stays. */
const keepingBlankLines = ({ breaks }: Item) => (breaks > 1 ? BLANK_LINE : LINE);

function readNodes(printer: Printer, nodes: readonly Syntax.Node[]): List {
  return readList(
    printer,
    nodes,
    (node) => node.span,
    (node) => printer.bare(node),
  );
}

export function parameters(printer: Printer, names: readonly Syntax.Name[]): Layout {
  return bracketed(
    readList(
      printer,
      names,
      (name) => name.span,
      () => printer.token(),
    ),
    SOFT_LINE,
  );
}

/** Whether it opens a bracket on its first line, and closes it on its last. */
export function isBracketed(node: Syntax.Node): boolean {
  if (node.kind === "closure") return isBracketed(node.body);
  if (node.kind === "array") return node.items.length > 0;
  if (node.kind === "map") return node.entries.length > 0;
  return node.kind === "block" || node.kind === "switch";
}

export function isText(node: Syntax.Node): boolean {
  return node.kind === "interpolation" || (node.kind === "literal" && node.type === "string");
}

function isShort(node: Syntax.Node): boolean {
  if (node.kind === "unary") return isShort(node.operand);
  const isEmpty = (node.kind === "array" || node.kind === "map") && !isBracketed(node);
  return (
    (node.kind === "literal" || node.kind === "variable" || isEmpty) &&
    node.span.end - node.span.start <= LONGEST_FILLED_ITEM
  );
}

/** The argument that may run over several lines while the others stay beside it, or -1. */
function huggedIndex(printer: Printer, nodes: readonly Syntax.Node[], { items }: List): number {
  const last = nodes.length - 1;
  if (last < 0) return -1;
  const node = nodes[last];
  if (isBracketed(node) && nodes[last - 1]?.kind !== node.kind) return last;
  if (isText(node) && !printer.tokens.isOnOneLine(node.span)) return last;
  const body = node.kind === "closure" ? node.body : node;
  if (
    last === 0 &&
    hasBreak(items[0].body) &&
    (body.kind === "call" || (body.kind === "if" && body !== node))
  )
    return 0;
  return last === 1 && nodes[0].kind === "closure" && isBracketed(nodes[0]) && isShort(node) ? 0 : -1;
}

export function argumentList(printer: Printer, nodes: readonly Syntax.Node[]): Layout {
  const list = readNodes(printer, nodes);
  const expanded = bracketed(list, SOFT_LINE);
  if (list.hasComments || list.afterClose.length > 0) return expanded;
  const { open, items, close } = list;
  const [only] = nodes;
  // A line of its own would not be enough for it either.
  if (
    nodes.length === 1 &&
    isText(only) &&
    only.span.end - only.span.start >= printer.page.width - 2 * printer.page.step
  ) {
    return [open, items[0].body, close];
  }
  const index = huggedIndex(printer, nodes, list);
  if (index < 0) return expanded;
  const head = [open, items.slice(0, index).map(({ body }) => [body, ",", " "])];
  const tail = [items[index].body, items.slice(index + 1).map(({ body }) => [",", " ", body]), close];
  return hug(head, tail, expanded);
}

export function array(printer: Printer, { items: nodes }: Syntax.ArrayLiteral): Layout {
  const list = readNodes(printer, nodes);
  const { items } = list;
  const isMatrix = nodes.length > 1 && nodes.every((node) => node.kind === "array");
  const isExpanded = items[0]?.breaks > 0 || (isMatrix && items.some(({ breaks }) => breaks > 0));
  if (nodes.length < 2 || !nodes.every(isShort))
    return bracketed(list, SOFT_LINE, keepingBlankLines, isExpanded);
  // Short items fill their lines, and rows that the author has made stay.
  const hasRows = isExpanded || items.some(({ ending }) => hasBreak(ending));
  const between = ({ breaks }: Item) => {
    if (!hasRows || breaks === 0) return FILL_LINE;
    return breaks > 1 ? BLANK_LINE : BREAK;
  };
  return bracketed(list, SOFT_LINE, between, isExpanded);
}

export function map(printer: Printer, { entries }: Syntax.MapLiteral): Layout {
  const list = readList(
    printer,
    entries,
    ({ value }) => value.span,
    ({ value }) => [printer.token(), printer.token(), " ", printer.node(value)],
  );
  return bracketed(list, LINE, keepingBlankLines, list.items[0]?.breaks > 0);
}
