/** Statistics of several lists. */

import type { Define } from "@rhaikit/engine";
import { param, type Value, values } from "@rhaikit/engine";
import type { Floats } from "../../core/floats.ts";
import { columnsOf, type Matrix } from "../../linear/matrix.ts";
import { kmeans } from "../../statistics/clusters.ts";
import { pca } from "../../statistics/components.ts";
import { corr, correlationMatrix, cov, covarianceMatrix } from "../../statistics/correlation.ts";
import { histcounts } from "../../statistics/histogram.ts";
import { ranks } from "../../statistics/order.ts";
import type { Grid } from "../grid-reader.ts";
import { gridOf } from "../grid-reader.ts";
import { asMatrix, asObservations, completeRows, listOf, pairsOf, vectorOf } from "../grids.ts";
import { described, gives, loose, takes } from "../kinds.ts";
import { isVector } from "../nesting.ts";
import { intList, present } from "../numbers.ts";
import { list, matrix, record } from "../results.ts";
import type { Argument } from "../scalars.ts";
import { countOf, isArrayLike } from "../scalars.ts";
import { generatorOf } from "./random.ts";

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
  define("pca", {
    params: {
      X: takes.grid,
      options: param.options({
        standardize: described(
          param.optional("bool", false),
          "Divides each column by its standard deviation.",
        ),
      }),
    },
    returns: gives.map,
    doc: "Gives the principal components of the rows of X: coeff in columns, score, their variances latent and shares explained, and the center and scale of X.",
    example: "pca([[1, 5], [2, 5], [3, 5]]).explained // => [1.0, 0.0]",
    run: ({ X, options }) => record(pca(asMatrix(completeRows(asObservations(X, -1))[0]), options)),
  });
  define("kmeans", {
    params: {
      X: takes.grid,
      k: takes.size,
      options: param.options({
        replicates: param.optional(param.integer(1), 10),
        maxIter: param.optional(param.integer(0), 300),
      }),
    },
    returns: gives.map,
    volatile: true,
    doc: "Puts the rows of X in k clusters, and gives labels from 0, centers, inertia and converged. It keeps the best of several starts, and follows rng.",
    example: "kmeans([1, 2, 9, 10], 2).labels // => [0, 0, 1, 1]",
    run: ({ X, k, options }, ctx) =>
      record(kmeans(asMatrix(asObservations(X, -1)), k, generatorOf(ctx), options)),
  });
}
