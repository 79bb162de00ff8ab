/** The Expr type: how one is begun, and its operators. */
import { type Define, type Module, param } from "@rhaikit/engine";
import { DataError } from "../../core/errors.ts";
import { arithmetic } from "../../expressions/arithmetic.ts";
import {
  both,
  COMPARISONS,
  type Comparison,
  comparison,
  either,
  negation,
} from "../../expressions/conditions.ts";
import { Expr, type Kernel } from "../../expressions/expr.ts";
import { sample } from "../examples.ts";
import { cellParam } from "../parameters.ts";
import { operandParam } from "./parameters.ts";

const ARITHMETIC = [
  ["+", "Adds numbers, or joins texts.", "[9, 3]"],
  ["-", "Subtracts numbers, or gives the seconds from one time to another.", "[5, -1]"],
  ["*", "Multiplies numbers.", "[14, 2]"],
  ["/", "Divides truly, so the result is a float.", "[3.5, 0.5]"],
  ["%", "The remainder, with the sign of the left side; missing if the right is 0.", "[1, 1]"],
  ["**", "Raises to a power.", "[49, 1]"],
] as const;

/** A plain value may stand on either side. The standard library's own `+` would take a string on the left. */
const SIDES = [
  { left: Expr, right: operandParam },
  { left: [param.kind("string", { read: (text) => Expr.constant(text) }), operandParam], right: Expr },
] as const;

function defineOperator(define: Define, name: string, compute: Kernel, doc: string, example: string): void {
  for (const params of SIDES) {
    define(name, {
      params,
      returns: Expr,
      doc,
      example,
      run({ left, right }) {
        if (
          [left, right].some(({ step }) => step.kind === "constant" && step.cell === undefined) &&
          name in COMPARISONS
        ) {
          throw new DataError(
            `\`${name}\` with () is missing in every row; \`is_missing()\` finds the missing cells`,
          );
        }
        return Expr.cells(name, compute, [left, right]);
      },
    });
  }
}

export function defineExprType(define: Define, module: Module): void {
  module.registerType(Expr, {
    name: "Expr",
    doc: 'A description of a column, such as `col("price") * col("qty")`, which a table evaluates on whole columns.',
    conditionHint:
      "an Expr has a value for each row: combine tests with `&` and `|`, not `&&` and `||`, and choose with `if_else(test, a, b)`",
    toString: String,
    toDebug: String,
  });
  define("col", {
    params: { name: "string" },
    returns: Expr,
    doc: "A table's column, as the start of an expression.",
    example: sample("[7, 1]", 'col("x") * 2', "[14, 2]"),
    run: ({ name }) => Expr.column(name),
  });
  define("lit", {
    params: { value: cellParam },
    returns: Expr,
    doc: "The same value in every row. Beside an expression, a plain value will do.",
    example: sample("[7, 1]", "lit(1).cumsum()", "[1, 2]"),
    run: ({ value }) => Expr.constant(value),
  });
  for (const [name, doc, result] of ARITHMETIC) {
    defineOperator(define, name, arithmetic(name), doc, sample("[7, 1]", `col("x") ${name} 2`, result));
  }
  for (const [name, holds] of Object.entries(COMPARISONS)) {
    const doc = "Compares cells. Text against dates is read as a date, and against numbers is an error.";
    const example = sample("[1, 2, 3, ()]", `col("x") ${name} 2`, `[${holds.join(", ")}, ()]`);
    defineOperator(define, name, comparison(name as Comparison), doc, example);
  }
  const tests = (name: string, result: string) =>
    sample("[true, false, ()]", `col("x") ${name} true`, result);
  defineOperator(
    define,
    "&",
    both,
    "Whether both tests hold; false if either is, even beside a missing cell.",
    tests("&", "[true, false, ()]"),
  );
  defineOperator(
    define,
    "|",
    either,
    "Whether either test holds; true if one does, even beside a missing cell.",
    tests("|", "[true, true, true]"),
  );
  define("!", {
    params: { test: Expr },
    returns: Expr,
    doc: "The opposite of a test.",
    example: sample("[true, ()]", '!col("x")', "[false, ()]"),
    run: ({ test }) => Expr.cells("!", negation, [test]),
  });
}
