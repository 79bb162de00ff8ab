import type { Span } from "../diagnostics/source.ts";
import { MAX_INT, MIN_INT, normalizeInt } from "../values/scalars.ts";
import type { Literal } from "./ast.ts";
import type { Token } from "./lexer.ts";
import { syntaxError } from "./syntax-error.ts";

const RADIX_DIGITS = /^0(x[\da-f]+|o[0-7]+|b[01]+)$/i;
const MOST_DECIMAL_DIGITS = 19;
/** In any radix. */
const MOST_EXACT_DIGITS = 15;

/** The literal for a number token. `span` includes the minus sign of a negative one. */
export function numberLiteral(token: Token, span: Span = token.span): Literal {
  const isNegative = span.start < token.span.start;
  const short =
    token.kind === "int" && token.text.length <= MOST_EXACT_DIGITS ? Number(token.text) : Number.NaN;
  if (short >= 0) return { kind: "literal", type: "int", value: isNegative ? 0 - short : short, span };
  const digits = token.text.replaceAll("_", "");
  const int = (value: bigint): Literal => ({
    kind: "literal",
    type: "int",
    value: normalizeInt(value),
    span,
  });
  if (/^0[xob]/i.test(digits)) {
    if (!RADIX_DIGITS.test(digits)) throw syntaxError(span, `\`${token.text}\` is not a valid number`);
    const bits = BigInt(digits);
    if (bits >> 64n) throw syntaxError(span, `\`${token.text}\` does not fit in 64 bits`);
    return int(BigInt.asIntN(64, isNegative ? -bits : bits));
  }
  if (token.kind === "int" && digits.replace(/^0+/, "").length <= MOST_DECIMAL_DIGITS) {
    const value = isNegative ? -BigInt(digits) : BigInt(digits);
    if (value >= MIN_INT && value <= MAX_INT) return int(value);
  }
  return { kind: "literal", type: "float", value: isNegative ? -Number(digits) : Number(digits), span };
}
