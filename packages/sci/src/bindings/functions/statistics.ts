/** Statistics of several lists, linear models, and hypothesis tests. */

import type { Define } from "@rhaikit/engine";
import { param, type Value, values } from "@rhaikit/engine";
import type { Floats } from "../../core/floats.ts";
import { columnsOf, type Matrix } from "../../linear/matrix.ts";
import { corr, correlationMatrix, cov, covarianceMatrix } from "../../statistics/correlation.ts";
import { histcounts } from "../../statistics/histogram.ts";
import { anova1, chi2gof, chi2test, ttest, ttest2 } from "../../statistics/hypothesis.ts";
import { ranks } from "../../statistics/order.ts";
import { fitlm, regress } from "../../statistics/regression.ts";
import { unpacked } from "../conversion.ts";
import type { Grid } from "../grid-reader.ts";
import { gridOf } from "../grid-reader.ts";
import { asMatrix, asObservations, complete, completeRows, listOf, pairsOf, vectorOf } from "../grids.ts";
import { gives, loose, ofArray, takes } from "../kinds.ts";
import { isVector, reserveLike } from "../nesting.ts";
import { intList, present } from "../numbers.ts";
import { list, matrix, record } from "../results.ts";
import type { Argument } from "../scalars.ts";
import { countOf, isArrayLike, numberOf } from "../scalars.ts";

/** The values of a list that are present. */
const sampleOf = (x: Argument): Floats => present(vectorOf(x)).floats;

/** The measure between the columns of a matrix, or of a list with itself. */
function betweenColumns(grid: Grid, measure: (columns: Floats[]) => Matrix): Value {
  if (isVector(grid.shape)) return values.float(measure([present(grid).floats]).data[0]);
  return matrix(measure(columnsOf(asMatrix(completeRows(grid)[0]))));
}

function correlation(x: Argument, y: Grid | undefined, method: string | undefined): Value {
  const scores = (list: Floats): Floats => (method === "spearman" ? ranks(list) : list);
  if (!y) return betweenColumns(gridOf(x), (columns) => correlationMatrix(columns.map(scores)));
  const [first, second] = pairsOf(vectorOf(x), y);
  return values.float(corr(scores(first), scores(second)));
}

function observationsOf(x: Grid, y: Grid): [Matrix, Floats] {
  const [predictors, kept] = completeRows(asObservations(x, y.shape[0]), y);
  return [asMatrix(predictors), kept.floats];
}

const T_TEST_OPTIONS = { alpha: "number", tail: param.oneOf("both", "left", "right") } as const;

export function defineStatistics(define: Define): void {
  define("cov", {
    params: { x: takes.array, y: param.optional(takes.vector) },
    returns: gives.numeric,
    doc: "Gives the sample covariance of two lists, or the matrix of those between the columns of a matrix.",
    example: "cov([1, 2, 3], [2, 4, 6]) // => 2.0",
    run: ({ x, y }) =>
      y ? values.float(cov(...pairsOf(vectorOf(x), y))) : betweenColumns(gridOf(x), covarianceMatrix),
  });
  define("corr", {
    params: {
      x: takes.array,
      y: param.optional(takes.vector),
      method: param.optional(takes.word("pearson", "spearman")),
    },
    returns: gives.numeric,
    doc: 'Gives the correlation of two lists, or the matrix of those between columns: "pearson" (the default) or "spearman".',
    example: 'corr([1, 2, 3], [1, 8, 27], "spearman") // => 1.0',
    run: ({ x, y, method }) => correlation(x, y, method),
  });
  define("corr", {
    params: { A: takes.array, method: param.oneOf("pearson", "spearman") },
    returns: gives.numeric,
    doc: 'Gives the matrix of the "pearson" or "spearman" correlations between the columns of a matrix.',
    example: 'corr([[1, 9], [2, 4], [3, 1]], "spearman") // => [[1.0, -1.0], [-1.0, 1.0]]',
    run: ({ A, method }) => correlation(A, undefined, method),
  });
  define("histcounts", {
    params: {
      x: takes.grid,
      bins: loose(["int", "array"], (bins) => (isArrayLike(bins.value) ? listOf(bins) : countOf(bins))),
    },
    returns: gives.map,
    doc: "Gives the counts and edges of n equal bins, or of the bins between a list of edges. Only the last holds its upper edge.",
    example: "histcounts([0, 1, 1, 4], 2).counts // => [3, 1]",
    run({ x, bins }) {
      const { counts, edges } = histcounts(x.floats, bins);
      return values.map([
        ["counts", intList(counts.length, (bin) => counts[bin])],
        ["edges", list(edges)],
      ]);
    },
  });
  define("regress", {
    params: { X: takes.grid, y: takes.vector },
    returns: gives.map,
    doc: "Gives the parameters, pvalues and standard_errors of the columns of X. Unless one is constant, an intercept is fitted but not reported.",
    example: "regress([[0], [1], [2]], [1, 4, 5]).parameters // => [2.0]",
    run: ({ X, y }) => record(regress(...observationsOf(X, y))),
  });
  define("fitlm", {
    params: { X: takes.grid, y: takes.vector, options: takes.options({ intercept: "bool" }) },
    returns: gives.map,
    doc: "Fits a linear model, and gives coefficients (the intercept first), standard_errors, tstats, pvalues, r2, adj_r2, rmse, df and residuals. Option: intercept (true).",
    example: "fitlm([0, 1, 2], [1, 6, 5]).coefficients // => [2.0, 2.0]",
    run: ({ X, y, options }) => record(fitlm(...observationsOf(X, y), options)),
  });
  define("ttest", {
    params: { x: takes.vector, muOrY: param.optional(takes.numeric), options: takes.options(T_TEST_OPTIONS) },
    returns: gives.map,
    doc: 'Tests the mean against mu (0), or against a paired list, and gives t, df, p and ci. Options: alpha (0.05), tail ("both", "left", "right").',
    example: "ttest([4, 6], 2).t // => 3.0",
    run: ({ x, muOrY: other, options }) =>
      other && isArrayLike(other.value)
        ? record(ttest(...pairsOf(x, vectorOf(other)), options))
        : record(ttest(present(x).floats, other && numberOf(other), options)),
  });
  define("ttest2", {
    params: {
      x: ofArray(sampleOf),
      y: ofArray(sampleOf),
      options: takes.options({ ...T_TEST_OPTIONS, vartype: param.oneOf("equal", "unequal") }),
    },
    returns: gives.map,
    doc: 'Tests the means of independent samples, and gives t, df, p and ci. Options: those of ttest, and vartype ("equal", or "unequal" for Welch\'s test).',
    example: "ttest2([4, 5, 6], [1, 2, 3]).p < 0.05 // => true",
    run: ({ x, y, options }) => record(ttest2(x, y, options)),
  });
  define("anova1", {
    params: { groups: takes.array },
    returns: gives.map,
    doc: "Tests whether lists have the same mean, and gives f, p, and df and ss as [between, within].",
    example: "anova1([[1, 3], [5, 7]]).f // => 8.0",
    run({ groups }) {
      reserveLike(groups.value);
      const samples = values
        .itemsOf(unpacked(groups.value))
        .map((value, at) => sampleOf({ name: `groups[${at}]`, value }));
      return record(anova1(samples));
    },
  });
  define("chi2test", {
    params: { table: takes.matrix },
    returns: gives.map,
    doc: "Tests a table of counts for independence, without a continuity correction, and gives chi2, df, p and expected.",
    example: "chi2test([[15, 5], [5, 15]]).chi2 // => 10.0",
    run: ({ table }) => record(chi2test(table)),
  });
  define("chi2gof", {
    params: { observed: takes.vector, expected: param.optional(takes.vector) },
    returns: gives.map,
    doc: "Tests counts against expected proportions, which are equal by default, and gives chi2, df and p.",
    example: "chi2gof([15, 5]).chi2 // => 5.0",
    run: ({ observed, expected }) =>
      record(expected ? chi2gof(...pairsOf(observed, expected)) : chi2gof(complete(observed).floats)),
  });
}
