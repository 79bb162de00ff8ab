/** How scripts give expressions, and what stands for one. */
import { PERIOD_UNITS, Period } from "@rhaikit/dates";
import { param, type Value, values } from "@rhaikit/engine";
import { spelled } from "../../core/kinds.ts";
import { Expr } from "../../expressions/expr.ts";
import type { NamedExpr } from "../../expressions/summary.ts";
import { type Call, callOf, columnIn, toDatum } from "../convert.ts";
import { distinct } from "../parameters.ts";

export function exprIn(value: Value): Expr | undefined {
  const object = values.objectOf(value);
  return object instanceof Expr ? object : undefined;
}

function operandOf(value: Value, call: Call): Expr {
  const column = columnIn(value, call);
  return (
    exprIn(value) ??
    (column ? new Expr("lit", { kind: "array", column }) : Expr.constant(toDatum(value, call)))
  );
}

/** An expression, an array with a cell for each row, or one value for them all. */
export const operandParam = param.kind("value", {
  read: (given, _, ctx) => operandOf(given, callOf(ctx)),
  label: "Expr | value",
});

const keyParam = param.kind(["string", Expr], {
  read: (given) => (typeof given === "string" ? Expr.column(given) : given),
});

/** A key takes the name of its first column. */
export const namedKey = (expr: Expr): NamedExpr => ({
  name: expr.find(({ step }) => step.kind === "column")?.name ?? "key",
  expr,
});

/** A column's name or an expression, or an array of these. */
export const keysParam = param.kind([keyParam, param.listOf(keyParam)], {
  read(given, name) {
    const keys = [given].flat();
    distinct(
      keys.flatMap((key) => (key.step.kind === "column" ? key.name : [])),
      name,
    );
    return keys.map(namedKey);
  },
});

/** Also a map, whose keys name them. */
export const groupKeysParam = [
  keysParam,
  param.kind(param.mapOf(keyParam), {
    read: (given) => Array.from(given, ([name, expr]) => ({ name, expr })),
  }),
] as const;

export const periodParam = spelled(
  `one of ${PERIOD_UNITS.join(", ")}, or several, such as "15 minutes"`,
  Period.parse,
);
