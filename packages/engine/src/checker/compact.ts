import { SourceText } from "../diagnostics/source.ts";
import { Lexer, type Token } from "../syntax/lexer.ts";
import type { SyntaxTree } from "../syntax/parse.ts";
import { walk } from "../syntax/walk.ts";

function textOf({ kind, text, value }: Token): string {
  // What a string that goes on over several lines means depends on its column.
  if (kind !== "string" || !text.startsWith('"') || !text.includes("\n")) return text;
  return `"${value.replace(/["\\]/g, "\\$&").replaceAll("\n", "\\n").replaceAll("\r", "\\r")}"`;
}

/** The tokens, with a space only where two would otherwise be read differently. */
export function compact({ statements, tokens }: SyntaxTree, symbols: readonly string[]): string {
  // `- 3.abs()` is not `-3.abs()`, and a custom syntax may read spaces.
  const signs = new Set<number>();
  const customs = new Map<number, number>();
  walk(statements, ({ kind, span }) => {
    if (kind === "unary") signs.add(span.start);
    if (kind === "custom") customs.set(span.start, span.end);
  });
  let customEnd = 0;
  const parts = tokens.map((token, index) => {
    const text = textOf(token);
    const next = tokens[index + 1];
    customEnd = Math.max(customEnd, customs.get(token.span.start) ?? 0);
    if (!next || next.span.start === token.span.end) return text;
    const isSign = signs.has(token.span.start) && text === "-" && /^\d/.test(next.text);
    const fuses = text !== "${" && new Lexer(new SourceText(text + next.text), symbols).next().text !== text;
    return isSign || fuses || next.span.start < customEnd ? `${text} ` : text;
  });
  return parts.join("");
}
