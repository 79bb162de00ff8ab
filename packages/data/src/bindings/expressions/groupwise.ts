/** An expression's aggregates and windows, which look at all the rows of a group. */
import { type Define, param } from "@rhaikit/engine";
import { DataError } from "../../core/errors.ts";
import { arithmetic } from "../../expressions/arithmetic.ts";
import { Expr, type Window } from "../../expressions/expr.ts";
import { ROLLERS, rolling } from "../../expressions/rolling.ts";
import {
  exponentialMean,
  filledForward,
  interpolated,
  lagging,
  ranking,
  rowNumbers,
  runningExtreme,
  runningSum,
  TIE_RULES,
} from "../../expressions/windows.ts";
import { quantile, REDUCER_NAMES, type ReducerName } from "../../operations/reducers.ts";
import { SALES, sample } from "../examples.ts";
import { keysParam } from "./parameters.ts";

const onSeries = (call: string, result: string): string =>
  sample("[4, (), 2, 6]", `col("x").${call}`, result);

/** With their results for the series, or for its test against 3. */
const AGGREGATES: Readonly<Record<ReducerName, readonly [doc: string, result: string]>> = {
  count: ["How many cells are not missing.", "3"],
  sum: ["The sum, which is 0 if there are no cells.", "12"],
  mean: ["The mean.", "4.0"],
  median: ["The median.", "4.0"],
  min: ["The smallest cell.", "2"],
  max: ["The largest cell.", "6"],
  std: ["The standard deviation of a sample, which divides by n − 1.", "2.0"],
  variance: ["The variance of a sample, which divides by n − 1.", "4.0"],
  first: ["The first cell that is not missing.", "4"],
  last: ["The last cell that is not missing.", "6"],
  n_unique: ["How many different cells there are, missing apart.", "3"],
  any: ["Whether a test holds in some row.", "true"],
  all: ["Whether a test holds in every row where it is not missing.", "false"],
};

const WINDOWS: readonly [name: string, doc: string, compute: Window, result: string][] = [
  ["cumsum", "The sum so far.", runningSum, "[4, (), 6, 12]"],
  ["cummax", "The largest cell so far.", runningExtreme(1), "[4, (), 4, 6]"],
  ["cummin", "The smallest cell so far.", runningExtreme(-1), "[4, (), 2, 2]"],
  ["row_number", "The place of each row in its group, from 1.", rowNumbers, "[1, 2, 3, 4]"],
  ["fill_forward", "Fills each gap with the last cell before it.", filledForward, "[4, 4, 2, 6]"],
  [
    "interpolate",
    "Fills gaps along a straight line, by row. Those at the end repeat the last cell.",
    interpolated,
    "[4.0, 3.0, 2.0, 6.0]",
  ],
];

const lagged = (x: Expr, rows: number): Expr => x.window("lag", lagging(rows), [BigInt(rows)]);

const change = (x: Expr, rows: number): Expr => Expr.cells("-", arithmetic("-"), [x, lagged(x, rows)]);

const SHIFTS: readonly [name: string, doc: string, make: (x: Expr, rows: number) => Expr, result: string][] =
  [
    ["lag", "The cell `n` rows before.", lagged, "[(), 4, (), 2]"],
    [
      "lead",
      "The cell `n` rows after.",
      (x, rows) => x.window("lead", lagging(-rows), [BigInt(rows)]),
      "[(), 2, 6, ()]",
    ],
    ["diff", "The change since `n` rows before; seconds, for times.", change, "[(), (), (), 4]"],
    [
      "pct_change",
      "The change since `n` rows before, as a fraction of the cell there.",
      (x, rows) => Expr.cells("/", arithmetic("/"), [change(x, rows), lagged(x, rows)]),
      "[(), (), (), 2.0]",
    ],
  ];

const namesOf = <Table extends object>(table: Table) =>
  param.oneOf(...(Object.keys(table) as (keyof Table & string)[]));

export function defineAggregateExprs(define: Define): void {
  for (const name of REDUCER_NAMES) {
    const [doc, result] = AGGREGATES[name];
    const input = name === "any" || name === "all" ? '(col("x") > 3)' : 'col("x")';
    define(name, {
      params: { x: Expr },
      returns: Expr,
      doc,
      example: `table(#{x: [4, (), 2, 6]}).agg(#{y: ${input}.${name}()})["y"] // => [${result}]`,
      run: ({ x }) => x.reduced(name),
    });
  }
  define("quantile", {
    params: { x: Expr, q: "number" },
    returns: Expr,
    doc: "The value below which the share `q` of the cells lie, on the line between the two nearest.",
    example: onSeries("quantile(0.25)", "[3.0, 3.0, 3.0, 3.0]"),
    run({ x, q }) {
      if (!(q >= 0 && q <= 1)) throw new DataError(`\`q\` must be from 0 to 1, not ${q}`);
      return new Expr(
        "quantile",
        { kind: "aggregate", reducer: () => quantile(q), keepsAll: true },
        [x],
        [q],
      );
    },
  });
  define("over", {
    params: { x: Expr, keys: keysParam },
    returns: Expr,
    doc: "Evaluates the aggregates and windows of an expression within each group of equal keys.",
    example: `${SALES} t[col("qty").sum().over("shop")] // => [7, 5, 7]`,
    run: ({ x, keys }) => new Expr("over", { kind: "over" }, [x, ...keys.map(({ expr }) => expr)]),
  });
}

function alphaOf({ span, halflife, alpha }: { span?: number; halflife?: number; alpha?: number }): number {
  const given = [span === undefined ? span : 2 / (span + 1), halflife && 1 - 0.5 ** (1 / halflife), alpha];
  const [chosen, ...others] = given.filter((each) => each !== undefined);
  if (others.length === 0 && chosen > 0 && chosen <= 1) return chosen;
  throw new DataError(
    "give one of a `span` of 1 or more, a `halflife` above 0, and an `alpha` above 0 and at most 1",
  );
}

export function defineWindowExprs(define: Define): void {
  for (const [name, doc, compute, result] of WINDOWS) {
    const example = onSeries(`${name}()`, result);
    define(name, {
      params: { x: Expr },
      returns: Expr,
      doc,
      example,
      run: ({ x }) => x.window(name, compute),
    });
  }
  for (const [name, doc, make, result] of SHIFTS) {
    const params = { x: Expr, n: param.optional("int", 1) } as const;
    define(name, {
      params,
      returns: Expr,
      doc,
      example: onSeries(`${name}()`, result),
      run: ({ x, n }) => make(x, n),
    });
  }
  define("rank", {
    params: {
      x: Expr,
      opts: param.options({ descending: "bool", ties: param.optional(namesOf(TIE_RULES), "mean") }),
    },
    returns: Expr,
    doc: "The place of each cell in order, from 1. Equal cells get the mean of their places, unless `ties` says otherwise.",
    example: onSeries("rank()", "[2.0, (), 1.0, 3.0]"),
    run: ({ x, opts }) => x.window("rank", ranking(opts.ties, opts.descending ?? false)),
  });
  define("rolling", {
    params: { x: Expr, n: param.integer(1), how: namesOf(ROLLERS) },
    returns: Expr,
    doc: "Sums up each row and those before it, `n` in all; missing unless all of them have a value.",
    example: onSeries('rolling(2, "mean")', "[(), (), (), 4.0]"),
    run: ({ x, n, how }) => x.window("rolling", rolling(n, how), [BigInt(n), how]),
  });
  define("ewm", {
    params: { x: Expr, decay: param.options({ span: "number", halflife: "number", alpha: "number" }) },
    returns: Expr,
    doc: "The mean so far, with weights that fall exponentially into the past. A gap repeats the mean before it.",
    example: sample("[4, 1]", 'col("x").ewm(#{ span: 3 })', "[4.0, 2.0]"),
    run: ({ x, decay }) => x.window("ewm", exponentialMean(alphaOf(decay))),
  });
}
