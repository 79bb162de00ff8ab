/** Statistics of several lists, linear models, and hypothesis tests. */
import { type Value, values } from "@rhaikit/engine";
import type { Floats } from "../../core/floats.ts";
import { columnsOf, type Matrix } from "../../linear/matrix.ts";
import { corr, correlationMatrix, cov, covarianceMatrix } from "../../statistics/correlation.ts";
import { histcounts } from "../../statistics/histogram.ts";
import { anova1, chi2gof, chi2test, ttest, ttest2 } from "../../statistics/hypothesis.ts";
import { ranks } from "../../statistics/order.ts";
import { fitlm, regress } from "../../statistics/regression.ts";
import type { Argument, Declaration } from "../declare.ts";
import {
  asMatrix,
  asObservations,
  completeRows,
  gridOf,
  listOf,
  matrixOf,
  pairsOf,
  vectorOf,
} from "../grids.ts";
import { isVector, reserveLike } from "../nesting.ts";
import { intList, present } from "../numbers.ts";
import { list, matrix, record } from "../results.ts";
import { choiceOf, countOf, flagOf, isArray, isText, numberOf, optionsOf } from "../scalars.ts";

/** The values of a list that are present. */
const sampleOf = (x: Argument): Floats => present(vectorOf(x)).floats;

/** The measure between the columns of a matrix, or of a list with itself. */
function betweenColumns(a: Argument, measure: (columns: Floats[]) => Matrix): Value {
  const grid = gridOf(a);
  if (isVector(grid.shape)) return values.float(measure([present(grid).floats]).data[0]);
  return matrix(measure(columnsOf(asMatrix(completeRows(grid)[0]))));
}

function correlation([x, ...rest]: readonly Argument[]): Value {
  const method = rest[1] ?? rest.find(isText);
  const isByRank = method && choiceOf(method, ["pearson", "spearman"]) === "spearman";
  const scores = (list: Floats): Floats => (isByRank ? ranks(list) : list);
  if (!rest[0] || rest[0] === method)
    return betweenColumns(x, (columns) => correlationMatrix(columns.map(scores)));
  const [first, second] = pairsOf(x, rest[0]);
  return values.float(corr(scores(first), scores(second)));
}

function observationsOf(x: Argument, y: Argument): [Matrix, Floats] {
  const responses = vectorOf(y);
  const [predictors, kept] = completeRows(asObservations(gridOf(x), responses.shape[0]), responses);
  return [asMatrix(predictors), kept.floats];
}

const T_TEST_OPTIONS = {
  alpha: numberOf,
  tail: (option: Argument) => choiceOf(option, ["both", "left", "right"]),
};

function oneSampleTest([x, other, options]: readonly Argument[]): Value {
  const settings = optionsOf(options, T_TEST_OPTIONS);
  if (other && isArray(other.value)) return record(ttest(...pairsOf(x, other), settings));
  return record(ttest(sampleOf(x), other && numberOf(other), settings));
}

function twoSampleTest([x, y, options]: readonly Argument[]): Value {
  const settings = optionsOf(options, {
    ...T_TEST_OPTIONS,
    vartype: (option) => choiceOf(option, ["equal", "unequal"]),
  });
  return record(ttest2(sampleOf(x), sampleOf(y), settings));
}

export const STATISTICS: Declaration[] = [
  {
    signature: "cov(x: array, y?: array)",
    doc: "Gives the sample covariance of two lists, or the matrix of those between the columns of a matrix.",
    example: "cov([1, 2, 3], [2, 4, 6]) // => 2.0",
    run: ([x, y]) => (y ? values.float(cov(...pairsOf(x, y))) : betweenColumns(x, covarianceMatrix)),
  },
  {
    signature: "corr(x: array, y?: array, method?)",
    doc: 'Gives the correlation of two lists, or the matrix of those between columns: "pearson" (the default) or "spearman".',
    example: 'corr([1, 2, 3], [1, 8, 27], "spearman") // => 1.0',
    run: correlation,
  },
  {
    signature: "corr(A: array, method: string)",
    doc: 'Gives the matrix of the "pearson" or "spearman" correlations between the columns of a matrix.',
    example: 'corr([[1, 9], [2, 4], [3, 1]], "spearman") // => [[1.0, -1.0], [-1.0, 1.0]]',
    run: correlation,
  },
  {
    signature: "histcounts(x: array, bins) -> map",
    doc: "Gives the counts and edges of n equal bins, or of the bins between a list of edges. Only the last holds its upper edge.",
    example: "histcounts([0, 1, 1, 4], 2).counts // => [3, 1]",
    run([x, bins]) {
      const { counts, edges } = histcounts(
        gridOf(x).floats,
        isArray(bins.value) ? listOf(bins) : countOf(bins),
      );
      return values.map([
        ["counts", intList(counts.length, (bin) => counts[bin])],
        ["edges", list(edges)],
      ]);
    },
  },
  {
    signature: "regress(X: array, y: array) -> map",
    doc: "Gives the parameters, pvalues and standard_errors of the columns of X. Unless one is constant, an intercept is fitted but not reported.",
    example: "regress([[0], [1], [2]], [1, 4, 5]).parameters // => [2.0]",
    run: ([x, y]) => record(regress(...observationsOf(x, y))),
  },
  {
    signature: "fitlm(X: array, y: array, options?) -> map",
    doc: "Fits a linear model, and gives coefficients (the intercept first), standard_errors, tstats, pvalues, r2, adj_r2, rmse, df and residuals. Option: intercept (true).",
    example: "fitlm([0, 1, 2], [1, 6, 5]).coefficients // => [2.0, 2.0]",
    run: ([x, y, options]) =>
      record(fitlm(...observationsOf(x, y), optionsOf(options, { intercept: flagOf }))),
  },
  {
    signature: "ttest(x: array, mu_or_y?, options?) -> map",
    doc: 'Tests the mean against mu (0), or against a paired list, and gives t, df, p and ci. Options: alpha (0.05), tail ("both", "left", "right").',
    example: "ttest([4, 6], 2).t // => 3.0",
    run: oneSampleTest,
  },
  {
    signature: "ttest2(x: array, y: array, options?) -> map",
    doc: 'Tests the means of independent samples, and gives t, df, p and ci. Options: those of ttest, and vartype ("equal", or "unequal" for Welch\'s test).',
    example: "ttest2([4, 5, 6], [1, 2, 3]).p < 0.05 // => true",
    run: twoSampleTest,
  },
  {
    signature: "anova1(groups: array) -> map",
    doc: "Tests whether lists have the same mean, and gives f, p, and df and ss as [between, within].",
    example: "anova1([[1, 3], [5, 7]]).f // => 8.0",
    run([groups]) {
      reserveLike(groups.value);
      const samples = values
        .itemsOf(groups.value)
        .map((value, at) => sampleOf({ name: `groups[${at}]`, value }));
      return record(anova1(samples));
    },
  },
  {
    signature: "chi2test(table: array) -> map",
    doc: "Tests a table of counts for independence, without a continuity correction, and gives chi2, df, p and expected.",
    example: "chi2test([[15, 5], [5, 15]]).chi2 // => 10.0",
    run: ([table]) => record(chi2test(matrixOf(table))),
  },
  {
    signature: "chi2gof(observed: array, expected?: array) -> map",
    doc: "Tests counts against expected proportions, which are equal by default, and gives chi2, df and p.",
    example: "chi2gof([15, 5]).chi2 // => 5.0",
    run: ([observed, expected]) =>
      record(expected ? chi2gof(...pairsOf(observed, expected)) : chi2gof(listOf(observed))),
  },
];
