/** The methods of tables and streams that evaluate an expression for each row. */
import { type Define, param, runSteps, type Steps } from "@rhaikit/engine";
import { DataError } from "../../core/errors.ts";
import type { Job } from "../../core/job.ts";
import { passingRows } from "../../expressions/conditions.ts";
import { checkRowByRow, evaluate, frameOf, shown } from "../../expressions/evaluate.ts";
import { Expr } from "../../expressions/expr.ts";
import { isBlank, narrowed } from "../../expressions/operands.ts";
import { Stream } from "../../table/stream.ts";
import { Table } from "../../table/table.ts";
import { callOf, columnValue } from "../convert.ts";
import { SALES, SCANNED } from "../examples.ts";
import { wholeTableParam } from "../parameters.ts";
import { withColumn } from "../table-type.ts";

function* filtered(table: Table, test: Expr, job: Job): Steps<Table> {
  const verdicts = narrowed(yield* evaluate(test, frameOf(table, job)));
  if (verdicts.type !== "bool" && !isBlank(verdicts)) {
    throw new DataError(`the filter must give true or false, but ${shown(test)} gives ${verdicts.type}`);
  }
  const rows = passingRows(verdicts);
  return rows.length === table.length ? table.select(table.columns) : table.take(rows);
}

function* withExpr(table: Table, name: string, expr: Expr, job: Job): Steps<Table> {
  return withColumn(table, name, yield* evaluate(expr, frameOf(table, job)), job);
}

/** Rhai finds an array neither greater nor less than a number, so that mistake arrives as one bool. */
const exprParam = param.kind([Expr, "bool"], {
  shownAs: Expr,
  read(given) {
    if (given instanceof Expr) return given;
    throw new DataError(
      'one bool for the whole table, as `t["a"] > 2` gives, chooses no rows; test each with `t.filter(col("a") > 2)`',
    );
  },
});

export function defineExprVerbs(define: Define): void {
  define("filter", {
    params: { t: Table, test: exprParam },
    returns: Table,
    doc: "The rows where the test holds. One where it is missing is left out.",
    example: `${SALES} t.filter(col("qty") > 3 & col("shop") == "north")["qty"] // => [4]`,
    steps: ({ t, test }, ctx) => filtered(t, test, callOf(ctx)),
  });
  define("with_column", {
    params: { t: Table, name: "string", expr: Expr },
    returns: Table,
    doc: "Replaces or appends a column, with the value of an expression.",
    example: `${SALES} t.with_column("half", col("qty") / 2)["half"] // => [1.5, 2.5, 2.0]`,
    steps: ({ t, name, expr }, ctx) => withExpr(t, name, expr, callOf(ctx)),
  });
  define("[]", {
    params: { t: wholeTableParam, expr: exprParam },
    returns: "arrayValue",
    doc: "The value of an expression in each row, as an array.",
    example: `${SALES} t[col("qty") * 2] // => [6, 10, 8]`,
    *steps({ t, expr }, ctx) {
      const call = callOf(ctx);
      return columnValue(yield* evaluate(expr, frameOf(t, call)), call);
    },
  });
  define("[]=", {
    params: { t: Table, col: "string", expr: Expr },
    returns: "unit",
    doc: "Replaces or appends a column, with the value of an expression.",
    example: `${SALES} t["half"] = col("qty") / 2; t["half"] // => [1.5, 2.5, 2.0]`,
    run: ({ t, col, expr }, ctx) => ctx.setReceiver(runSteps(withExpr(t, col, expr, callOf(ctx)))),
  });
  define("filter", {
    params: { s: Stream, test: Expr },
    returns: Stream,
    doc: "Keeps the rows of a stream where the test holds. It may have no aggregate or window.",
    example: `${SCANNED} s.filter(col("qty") > 3).collect()["qty"] // => [5, 4]`,
    run({ s, test }) {
      checkRowByRow(test);
      return s.mapSteps((batch, job) => filtered(batch, test, job));
    },
  });
  define("with_column", {
    params: { s: Stream, name: "string", expr: Expr },
    returns: Stream,
    doc: "Replaces or appends a column of a stream, by an expression that has no aggregate or window.",
    example: `${SCANNED} s.with_column("half", col("qty") / 2).collect()["half"] // => [1.5, 2.5, 2.0]`,
    run({ s, name, expr }) {
      checkRowByRow(expr);
      return s.mapSteps((batch, job) => withExpr(batch, name, expr, job));
    },
  });
}
