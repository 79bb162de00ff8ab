/** Turns what a script asks of `agg` into named expressions. */
import { FnPtr, param, type Value, values } from "@rhaikit/engine";
import { DataError, unknownName } from "../core/errors.ts";
import { Expr } from "../expressions/expr.ts";
import type { NamedExpr, Plan } from "../expressions/summary.ts";
import { listing, REDUCER_NAMES } from "../operations/reducers.ts";
import { mapping } from "./closures.ts";
import { type Call, callOf } from "./convert.ts";
import { exprIn, namedKey } from "./expressions/parameters.ts";

/** It is named after its column and its reducer. */
export function measureOf(column: string, how: Value, call: Call): NamedExpr {
  const given = values.toJs(how);
  const cells = Expr.column(column);
  if (given instanceof FnPtr) {
    const lists = new Expr("a closure", { kind: "aggregate", reducer: listing, keepsAll: true }, [cells]);
    return {
      name: `${column}_${given.isAnonymous ? "custom" : given.name}`,
      expr: mapping(lists, given, call),
    };
  }
  if (typeof given !== "string") throw new DataError('`how` must be a name such as "mean", or a closure');
  const known = REDUCER_NAMES.find((each) => each === given);
  if (!known) throw unknownName("aggregation", given, REDUCER_NAMES);
  return { name: `${column}_${known}`, expr: cells.reduced(known) };
}

/** Those that are keyed by a column come in the order of the columns, and expressions after them. */
function planOfMap(map: Value, call: Call): Plan {
  const measures = values.entriesOf(map).flatMap(([key, hows]): (NamedExpr & { column?: string })[] => {
    const expr = exprIn(hows);
    if (expr) return [{ name: key, expr }];
    const list = values.kindOf(hows) === "array" ? values.itemsOf(hows) : [hows];
    return list.map((how) => ({ ...measureOf(key, how, call), column: key }));
  });
  return (columns) => {
    const positions = new Map<string | undefined, number>(columns.map((name, at) => [name, at]));
    const positionOf = (column: string | undefined) => positions.get(column) ?? columns.length;
    return measures.toSorted((a, b) => positionOf(a.column) - positionOf(b.column));
  };
}

/** As `#{ qty: "sum" }` would name it. */
function selfNamed(expr: Expr): NamedExpr {
  const aggregate = expr.find(({ step }) => step.kind === "aggregate");
  return { name: [namedKey(expr).name, aggregate?.name].filter(Boolean).join("_"), expr };
}

function planOfList(list: Value, call: Call): Plan {
  const measures = values.itemsOf(list).map((item) => {
    const bare = exprIn(item);
    if (bare) return selfNamed(bare);
    const parts = values.kindOf(item) === "array" ? values.itemsOf(item) : [];
    const [name, column] = parts.slice(0, 2).map((part) => values.stringOf(part));
    const expr = parts.length === 2 ? exprIn(parts[1]) : undefined;
    if (name !== undefined && expr) return { name, expr };
    if (parts.length === 3 && name !== undefined && column !== undefined) {
      return { ...measureOf(column, parts[2], call), name };
    }
    throw new DataError(
      'each item must be [name, column, how] or [name, expression], such as ["total", col("qty").sum()]',
    );
  });
  return () => measures;
}

export const planParam = [
  param.kind("mapValue", { read: (map, _, ctx) => planOfMap(map, callOf(ctx)) }),
  param.kind("arrayValue", { read: (list, _, ctx) => planOfList(list, callOf(ctx)) }),
  param.kind(Expr, {
    read:
      (expr): Plan =>
      () => [selfNamed(expr)],
  }),
] as const;
