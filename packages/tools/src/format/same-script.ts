import type { Span, SyntaxTree } from "@rhaikit/engine";

/** Where two parts of trees first differ in anything but their places. `span` is the nearest one around. */
function differenceIn(
  a: unknown,
  b: unknown,
  span: Span | undefined,
): { span: Span | undefined } | undefined {
  if (Object.is(a, b)) return undefined;
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) return { span };
  const [left, right] = [a, b] as Record<string, unknown>[];
  const keys = Object.keys(left);
  const own = (left.span as Span | undefined) ?? span;
  if (keys.length !== Object.keys(right).length) return { span: own };
  for (const key of keys) {
    const difference = key === "span" ? undefined : differenceIn(left[key], right[key], own);
    if (difference) return difference;
  }
  return undefined;
}

/** A last `;` tells the host's types that the script's value is dropped. */
function dropsValue({ statements, tokens }: SyntaxTree): boolean {
  return statements.length > 0 && tokens.at(-1)?.text === ";";
}

/** The place in `original` whose code or comment `formatted` does not have; undefined if they are the same. */
export function difference(
  original: SyntaxTree,
  formatted: SyntaxTree,
): { span: Span | undefined } | undefined {
  const found =
    differenceIn(original.statements, formatted.statements, undefined) ??
    differenceIn(original.comments, formatted.comments, undefined);
  const isSame = formatted.errors.length === 0 && dropsValue(original) === dropsValue(formatted);
  return found ?? (isSame ? undefined : { span: undefined });
}
