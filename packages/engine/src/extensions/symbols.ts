/** The words and punctuation that custom operators and syntax may take. */
import type { Dialect } from "../syntax/grammar.ts";
import {
  ACTIVE_SYMBOLS,
  FUNCTION_KEYWORDS,
  isIdentifier,
  KEYWORDS,
  RESERVED_SYMBOLS,
} from "../syntax/vocabulary.ts";

/** It has no quote, bracket or separator, and does not open a comment. */
function isPunctuation(text: string): boolean {
  return /^(?!\/[/*])[^\s\w"'`()[\]{},;]+$/.test(text);
}

/** Refuses a word or symbol that cannot be given a new meaning. */
export function checkUnused(symbol: string, { disabled }: Dialect): void {
  if (typeof symbol !== "string") throw new TypeError("a symbol must be a string");
  if (ACTIVE_SYMBOLS.has(symbol) || KEYWORDS.has(symbol) || FUNCTION_KEYWORDS.has(symbol)) {
    if (!disabled.has(symbol))
      throw new RangeError(`\`${symbol}\` is in use; disable it first with \`disableSymbol\``);
  } else if (!isIdentifier(symbol) && !RESERVED_SYMBOLS.has(symbol) && !isPunctuation(symbol)) {
    throw new RangeError(`\`${symbol}\` is neither a name nor a run of punctuation such as \`|>\``);
  }
}

/** Teaches the lexer the punctuation that Rhai does not have. */
export function addSymbols(texts: readonly string[], { symbols }: Dialect): void {
  for (const text of texts) {
    const isKnown = ACTIVE_SYMBOLS.has(text) || RESERVED_SYMBOLS.has(text) || symbols.includes(text);
    if (!isKnown && isPunctuation(text)) symbols.push(text);
  }
  symbols.sort((a, b) => b.length - a.length);
}
