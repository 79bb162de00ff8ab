/**
 * A layout is text with the places where it may break. A group stays on one line if it fits, and otherwise
 * breaks at all of its own places. A forced break inside a group breaks it, and every group around it.
 */
export type Layout =
  | string
  | readonly Layout[]
  | { readonly kind: "group" | "indent"; readonly contents: Layout; readonly isBroken: boolean }
  | { readonly kind: "line"; readonly flat: string }
  | { readonly kind: "break"; readonly count: number }
  | { readonly kind: "ifBroken"; readonly text: string }
  | Hug
  | CommentLayout
  | ContinuedString;

/** `head` on one line and then `tail`, as in `f(a, [` … `])`, if all up to the tail's first break fits. */
interface Hug {
  readonly kind: "hug";
  readonly head: Layout;
  readonly tail: Layout;
  readonly otherwise: Layout;
  readonly isBroken: boolean;
}

export interface CommentLayout {
  readonly kind: "comment";
  readonly text: string;
  readonly startsLine: boolean;
  /** Line breaks that must follow: 2 leaves a blank line. */
  readonly breaksAfter: number;
}

/** A string whose lines end in `\`. Each goes on just past the column of the opening quote. */
interface ContinuedString {
  readonly kind: "continued";
  readonly lines: readonly string[];
}

/** A space or a line break. */
export const LINE: Layout = { kind: "line", flat: " " };
/** Nothing or a line break. */
export const SOFT_LINE: Layout = { kind: "line", flat: "" };
export const BREAK: Layout = { kind: "break", count: 1 };
export const BLANK_LINE: Layout = { kind: "break", count: 2 };
/** Breaks the groups around it, and writes nothing. */
export const FORCE: Layout = { kind: "break", count: 0 };
export const TRAILING_COMMA: Layout = { kind: "ifBroken", text: "," };

export function isList(layout: Layout): layout is readonly Layout[] {
  return Array.isArray(layout);
}

export function hasBreak(layout: Layout): boolean {
  if (typeof layout === "string") return false;
  if (isList(layout)) return layout.some(hasBreak);
  if (layout.kind === "comment") return layout.startsLine || layout.breaksAfter > 0;
  return layout.kind === "break" || ("isBroken" in layout && layout.isBroken);
}

export function group(...contents: Layout[]): Layout {
  return { kind: "group", contents, isBroken: hasBreak(contents) };
}

export function indent(...contents: Layout[]): Layout {
  return { kind: "indent", contents, isBroken: hasBreak(contents) };
}

export function hug(head: Layout, tail: Layout, otherwise: Layout): Layout {
  return hasBreak(head) ? otherwise : { kind: "hug", head, tail, otherwise, isBroken: hasBreak(otherwise) };
}

/** Breaks only if what follows, up to the next such place, does not fit. */
export const FILL_LINE: Layout = { kind: "group", contents: LINE, isBroken: false };
