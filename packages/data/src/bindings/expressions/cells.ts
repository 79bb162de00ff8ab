/** An expression's functions on cells of any type. */
import { type Define, param } from "@rhaikit/engine";
import type { Datum } from "../../core/datum.ts";
import { casting } from "../../expressions/cast.ts";
import { filled, ifElse, larger, smaller } from "../../expressions/choices.ts";
import { isBetween, isMissingCell, memberOf } from "../../expressions/conditions.ts";
import { Expr, type Kernel } from "../../expressions/expr.ts";
import { isBlank, narrowed } from "../../expressions/operands.ts";
import { COLUMN_TYPES, type Column, columnOf, neverDate } from "../../table/column.ts";
import { mapping } from "../closures.ts";
import { callOf } from "../convert.ts";
import { sample } from "../examples.ts";
import { CAST_OPTIONS, cellParam } from "../parameters.ts";
import { operandParam } from "./parameters.ts";

/** A bound that is missing does not bind. */
const clipped: Kernel = ([column, least, most], job) => {
  const bounded = (cells: Column, bound: Column, keep: Kernel) =>
    isBlank(bound) ? cells : keep([cells, filled([bound, cells], job)], job);
  return bounded(bounded(column, least, larger), most, smaller);
};

const listParam = param.listOf(cellParam);

/** Enough of a list to know it by in a message. */
const ITEMS_SHOWN = 50;

function isIn({ x, list }: { x: Expr; list: Datum[] }): Expr {
  return Expr.cells(
    "is_in",
    memberOf(narrowed(columnOf(list, neverDate))),
    [x],
    [list.slice(0, ITEMS_SHOWN)],
  );
}

export function defineCellExprs(define: Define): void {
  define("is_missing", {
    params: { x: Expr },
    returns: Expr,
    doc: "Whether each cell is missing.",
    example: sample("[7, ()]", 'col("x").is_missing()', "[false, true]"),
    run: ({ x }) => Expr.cells("is_missing", isMissingCell, [x]),
  });
  define("fill_missing", {
    params: { x: Expr, filler: operandParam },
    returns: Expr,
    doc: "Takes each missing cell from a value or another expression.",
    example: sample("[7, (), 1]", 'col("x").fill_missing(col("x").mean())', "[7.0, 4.0, 1.0]"),
    run: ({ x, filler }) => Expr.cells("fill_missing", filled, [x, filler]),
  });
  define("is_in", {
    params: { x: Expr, list: listParam },
    returns: Expr,
    doc: "Whether each cell is in the list. A missing cell is in one that has `()`, and otherwise stays missing.",
    example: sample("[7, 1, ()]", 'col("x").is_in([1, 2])', "[false, true, ()]"),
    run: isIn,
  });
  define("contains", {
    params: { list: listParam, x: Expr },
    returns: Expr,
    doc: "Lets `in` stand for `is_in`.",
    example: sample("[7, 1]", 'col("x") in [1, 2]', "[false, true]"),
    run: isIn,
  });
  define("between", {
    params: { x: Expr, least: operandParam, most: operandParam },
    returns: Expr,
    doc: "Whether each cell is from `least` to `most`, both included.",
    example: sample("[7, 1]", 'col("x").between(1, 5)', "[false, true]"),
    run: ({ x, least, most }) => Expr.cells("between", isBetween, [x, least, most]),
  });
  define("clip", {
    params: { x: Expr, least: operandParam, most: operandParam },
    returns: Expr,
    doc: "Moves each cell that is past a bound to that bound. `()` is no bound.",
    example: sample("[7, -1]", 'col("x").clip(0, ())', "[7, 0]"),
    run: ({ x, least, most }) => Expr.cells("clip", clipped, [x, least, most]),
  });
  define(["if_else", "where"], {
    params: { test: Expr, yes: operandParam, no: operandParam },
    returns: Expr,
    doc: "`yes` where the test holds, `no` where it fails, and missing where it is. Both are computed for every row.",
    example: sample("[7, 1, ()]", 'if_else(col("x") > 5, "big", "small")', '["big", "small", ()]'),
    run: ({ test, yes, no }) => Expr.cells("if_else", ifElse, [test, yes, no]),
  });
  define("cast", {
    params: { x: Expr, type: param.oneOf(...COLUMN_TYPES), opts: CAST_OPTIONS },
    returns: Expr,
    doc: "Gives the cells another type, reading text as in CSV; it fails on the first that does not fit.",
    example: sample('["7", "1,5"]', 'col("x").cast("float")', "[7.0, 1.5]"),
    run: ({ x, type, opts }) =>
      Expr.cells(
        "cast",
        casting({ ...opts, name: x.step.kind === "column" ? x.name : String(x), type }),
        [x],
        [type],
      ),
  });
  define("map", {
    params: { x: Expr, compute: "Fn" },
    returns: Expr,
    doc: "What a closure gives for each cell that is not missing: the way to whatever expressions lack.",
    example: sample("[7, ()]", 'col("x").map(|n| n.to_binary())', '["111", ()]'),
    run: ({ x, compute }, ctx) => mapping(x, compute, callOf(ctx)),
  });
}
