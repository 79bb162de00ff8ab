/** Operators that mean something else in other languages, and comparisons of unlike things. */
import type { Syntax } from "@rhaikit/engine";
import { bare, type Survey, textOf } from "../survey.ts";
import type { DeclaredTypes } from "./declared-types.ts";
import type { Trap, TrapFinder } from "./trap.ts";

const COMPARISONS = new Set(["<", "<=", ">", ">=", "==", "!="]);
const SPACED_TIME = /^\d{4}-\d\d-\d\d \d\d(:\d\d){0,2}(\.\d+)?$/;
/** Signs that a line is about bits: a shift, a mask, a radix or a name. */
const ABOUT_BITS = /<<|>>|[^&]&[^&]|\b0[xob]|(\b|_)(bits?|flags?|mask|hash|xor|crc|checksum|parity)(\b|_)/i;
/** How far to either side of an operator such signs are looked for. */
const NEARBY = 100;

function negatedPower({ left, right, span }: Syntax.Binary): Trap | undefined {
  const isNegated = (left.kind === "unary" || left.kind === "literal") && textOf(left).startsWith("-");
  // An odd power comes out the same either way, and `-1 ** n` is meant to alternate.
  const isOdd = right.kind === "literal" && right.type === "int" && Number(right.value) % 2 !== 0;
  if (!isNegated || isOdd || (textOf(left) === "-1" && right.kind !== "literal")) return undefined;
  return {
    name: "negated-power",
    span,
    message: "the minus sign binds first: `-x ** 2` means `(-x) ** 2`",
    hint: "write `-(x ** 2)`, or `(-x) ** 2` if that is meant",
  };
}

/** `^` binds loosely, so in `a * x ^ 2 + b` the operands that the author saw are deep in the tree. */
function touching(node: Syntax.Node, side: "left" | "right"): Syntax.Node {
  return node.kind === "binary" ? touching(node[side], side) : node;
}

function lineAround({ span: { file, start } }: Syntax.Name): string {
  const before = file.text.slice(Math.max(0, start - NEARBY), start);
  return before.slice(before.lastIndexOf("\n") + 1) + file.text.slice(start, start + NEARBY).split("\n")[0];
}

function xorPower({ operator, left, right }: Syntax.Binary): Trap | undefined {
  const [base, exponent] = [touching(left, "right"), touching(right, "left")];
  const isFloat = (node: Syntax.Node) => node.kind === "literal" && node.type === "float";
  const looksLikePower =
    isFloat(base) || isFloat(exponent) || /^(2|10)$/.test(textOf(base)) || /^[2-9]$/.test(textOf(exponent));
  if (!looksLikePower || ABOUT_BITS.test(lineAround(operator))) return undefined;
  return {
    name: "xor-power",
    span: operator.span,
    message: "`^` is XOR, and not a power",
    hint: "a power is written `**`; if XOR is meant, write the number in hex, as `0x2`",
  };
}

const spacedTime = (node: Syntax.Node) =>
  node.kind === "literal" && node.type === "string" && SPACED_TIME.test(node.value) ? node.value : undefined;

class Comparisons {
  private writesSuchText: boolean | undefined = undefined;

  constructor(
    private readonly survey: Survey,
    private readonly types: DeclaredTypes,
  ) {}

  trapIn({ left, right }: Syntax.Binary): Trap | undefined {
    return this.dateText(left, right) ?? this.dateText(right, left) ?? this.wholeColumn(left, right);
  }

  private dateText(subject: Syntax.Node, limit: Syntax.Node): Trap | undefined {
    const time = spacedTime(this.survey.valueBehind(limit));
    if (time === undefined || !this.mayBeCell(subject)) return undefined;
    // Cells that the script itself fills with such text keep their space.
    this.writesSuchText ??= this.survey.nodes.some(
      (node) => spacedTime(node) && /^(array|map)$/.test(this.survey.parentOf(node)?.kind ?? ""),
    );
    if (this.writesSuchText) return undefined;
    const [day, clock] = time.split(" ");
    return {
      name: "date-text",
      span: limit.span,
      message: "a table's times have a `T` in place of the space, and are compared as text",
      hint: `write "${day}T${clock}${":00:00".slice(clock.length - "00".length)}"`,
    };
  }

  private mayBeCell(node: Syntax.Node): boolean {
    const type = this.types.of(node);
    if (type !== undefined) return type === "cell";
    const value = this.survey.valueBehind(node);
    const isMember = value.kind === "chain" && value.steps.at(-1)?.kind !== "method";
    return isMember && (this.types.mayMeet("Table") || this.types.mayMeet("Stream"));
  }

  private wholeColumn(left: Syntax.Node, right: Syntax.Node): Trap | undefined {
    if (bare(right).kind !== "literal" || this.types.of(left) !== "column") return undefined;
    return {
      name: "column-comparison",
      span: left.span,
      message: "this is a whole column, so the comparison gives one bool, and not one for each row",
      hint: 'use a column expression, as in `t.filter(col("a") > 2)`',
    };
  }
}

export const operatorTraps: TrapFinder = (survey, types) => {
  const comparisons = new Comparisons(survey, types);
  const trapIn = (node: Syntax.Binary) => {
    const { text } = node.operator;
    if (text === "**") return negatedPower(node);
    if (text === "^") return xorPower(node);
    return COMPARISONS.has(text) ? comparisons.trapIn(node) : undefined;
  };
  return survey.nodes.flatMap((node) => (node.kind === "binary" && trapIn(node)) || []);
};
