/** Regression. A fitted model is a plain map, which can be printed, stored as JSON and read back. */

import type { ArgOf, ParamSpec } from "@rhaikit/engine";
import { type Define, param, type Value, values } from "@rhaikit/engine";
import { refuse, requireFinite } from "../../core/error.ts";
import type { Floats } from "../../core/floats.ts";
import { tabulate } from "../../core/floats.ts";
import type { Data, Design } from "../../models/design.ts";
import { designOf, designOfMatrix, levelsIn, Observations } from "../../models/design.ts";
import type { Variable } from "../../models/formula.ts";
import { parseFormula } from "../../models/formula.ts";
import type { FamilyName } from "../../models/generalized.ts";
import { fitGeneralized } from "../../models/generalized.ts";
import { fitLinear, regress } from "../../models/linear.ts";
import { predictIntervals, predictMeans } from "../../models/prediction.ts";
import { summaryText } from "../../models/summary.ts";
import { shapeText } from "../../tensor/layout.ts";
import { Tensor } from "../../tensor/tensor.ts";
import { dataOf } from "../data.ts";
import type { Grid, Numbers } from "../grid-reader.ts";
import { gridOf, gridOrMaskOf } from "../grid-reader.ts";
import { asMatrix, asObservations, completeRows, flatIfVector, sizeOf } from "../grids.ts";
import { asGiven, described, gives, loose, ofArray, shownAs, takes } from "../kinds.ts";
import { gridWithGaps, record, scriptName } from "../results.ts";
import type { Argument } from "../scalars.ts";

interface Problem {
  readonly design: Design;
  readonly y: Floats;
  readonly weights: Floats | undefined;
  /** What `predict` and `summary` need beside the fit itself. */
  readonly notes: [string, Value][];
}

/** A weight is NaN where it is missing. Such a row is left out, as is one of weight zero. */
function weightsOf({ floats, gaps }: Numbers, count: number): Floats {
  if (floats.length !== count) refuse(`there are ${floats.length} weights for ${count} rows`);
  const stray = floats.findIndex((weight, row) => !gaps?.[row] && !(weight >= 0 && weight < Infinity));
  if (stray >= 0)
    refuse(`a weight must be finite and not negative, but that of row ${stray} is ${floats[stray]}`);
  return floats;
}

function columnOfWeights(data: Data, column: string): Numbers {
  const variable = { label: column, column };
  const sample = Observations.complete(data, [[variable]]);
  const floats = new Float64Array(data.length);
  for (const [at, weight] of sample.numbers(variable).entries()) floats[sample.rows[at]] = weight;
  return { floats, isInt: false };
}

function responseOf(sample: Observations, response: Variable, distribution?: FamilyName): Floats {
  const outcomes = distribution === "binomial" ? sample.levels(response) : undefined;
  if (!outcomes) return sample.numbers(response);
  if (outcomes.length !== 2) refuse(`\`${response.label}\` must have 2 levels, not ${outcomes.length}`);
  return sample.codes(response, outcomes);
}

function problemFromFormula(
  data: Data,
  text: string,
  weighting?: string | Grid,
  distribution?: FamilyName,
): Problem {
  const { response, terms } = parseFormula(text);
  const given = typeof weighting === "string" ? columnOfWeights(data, weighting) : weighting;
  const weights = given && weightsOf(given, data.length);
  const sample = Observations.complete(data, [[response], ...terms], weights && ((row) => weights[row] > 0));
  const levels = levelsIn(sample, terms);
  return {
    design: designOf(sample, terms, levels),
    y: responseOf(sample, response, distribution),
    weights: weights && sample.rows.map((row) => weights[row]),
    notes: [
      ["formula", values.string(text)],
      ["levels", values.map(Array.from(levels, ([label, names]) => [label, values.from(names)]))],
      ["omitted", values.int(data.length - sample.rows.length)],
    ],
  };
}

function problemFromMatrix(x: Grid, y: Grid, intercept: boolean, weighting?: Grid): Problem {
  const count = y.shape[0];
  const weights = weighting && weightsOf(weighting, count);
  const gaps = weights && Uint8Array.from(weights, (weight) => Number(!(weight > 0)));
  const [predictors, kept, keptWeights] = completeRows(
    asObservations(x, count),
    y,
    ...(weighting ? [{ ...weighting, gaps }] : []),
  );
  requireFinite(kept.floats, "y");
  return {
    design: designOfMatrix(asMatrix(predictors), intercept),
    y: kept.floats,
    weights: keptWeights?.floats,
    notes: [["omitted", values.int(count - kept.floats.length)]],
  };
}

function fitted({ design, y, weights, notes }: Problem, alpha: number, distribution?: FamilyName): Value {
  const fit = distribution
    ? record(fitGeneralized(design, y, distribution, { weights, alpha }))
    : record(fitLinear(design, y, { weights, alpha }));
  return values.map([...values.entriesOf(fit), ...notes]);
}

const distribution = param.oneOf("binomial", "poisson");

/** The members of a model that a function needs. It may have others. */
function modelWith<const Members extends Record<string, ParamSpec>>(members: Members) {
  const wanted = param.record(members);
  const keys = Object.keys(members).map(scriptName);
  return param.kind("mapValue", {
    read: (model, name, ctx) =>
      wanted.read(values.map(keys.map((key) => [key, values.member(model, key)])), name, ctx),
  });
}

const maybe = param.optional;

const predictor = modelWith({
  names: param.listOf("string"),
  coefficients: takes.list,
  covarianceRoot: takes.matrix,
  df: "number",
  rmse: maybe("number"),
  distribution: maybe(distribution),
  formula: maybe("string"),
  levels: maybe(param.mapOf(param.listOf("string"))),
});

const summarized = modelWith({
  names: param.listOf("string"),
  coefficients: takes.list,
  standardErrors: takes.list,
  tstats: takes.list,
  pvalues: takes.list,
  ci: takes.matrix,
  alpha: "number",
  df: "number",
  aic: "number",
  formula: maybe("string"),
  omitted: maybe("number"),
  r2: maybe("number"),
  adjR2: maybe("number"),
  rmse: maybe("number"),
  f: maybe("number"),
  fPvalue: maybe("number"),
  distribution: maybe(distribution),
  deviance: maybe("number"),
  nullDeviance: maybe("number"),
  converged: maybe("bool"),
  separated: maybe("bool"),
});

/** The design for the rows that have all their predictors, which rows those are, and how many there are in all. */
function newDesign(
  model: ArgOf<typeof predictor>,
  data: Argument,
): { design: Design; rows: Floats; count: number } {
  if (model.formula !== undefined) {
    const { terms } = parseFormula(model.formula);
    const source = dataOf(data);
    const sample = Observations.complete(source, terms);
    return {
      design: designOf(sample, terms, model.levels ?? new Map()),
      rows: sample.rows,
      count: source.length,
    };
  }
  const intercept = model.names[0] === "intercept";
  const grid = gridOf(data);
  const isOneVariable = model.names.length - Number(intercept) === 1;
  const shape = isOneVariable && grid.shape.length <= 1 ? [grid.floats.length, 1] : sizeOf(grid);
  const [count] = shape;
  const numbering = { name: "rows", shape: [count], floats: tabulate(count, Number), isInt: false };
  const [predictors, rows] = completeRows({ ...grid, shape }, numbering);
  return { design: designOfMatrix(asMatrix(predictors), intercept), rows: rows.floats, count };
}

export function defineModels(define: Define): void {
  const data = param.kind(loose("value", asGiven), { label: "Table | array | map" });
  const alpha = described(maybe("number", 0.05), "Intervals have confidence 1 - alpha.");
  const weights = described(
    takes.vector,
    "One for each row: the inverse of its variance, or its number of trials.",
  );
  const ofFormula = {
    weights: described(["string", weights], "A column's name, or one for each row."),
    alpha,
  };
  const ofMatrix = { intercept: maybe("bool", true), weights, alpha };
  const required = (name: FamilyName | undefined): FamilyName =>
    name ?? refuse('the option distribution is needed: "binomial" or "poisson"');

  define("regress", {
    params: { X: takes.grid, y: takes.vector },
    returns: gives.map,
    doc: "Gives the parameters, pvalues and standard_errors of the columns of X. Unless one is constant, an intercept is fitted but not reported.",
    example: "regress([[0], [1], [2]], [1, 4, 5]).parameters // => [2.0]",
    run({ X, y }) {
      const [predictors, kept] = completeRows(asObservations(X, y.shape[0]), y);
      return record(regress(asMatrix(predictors), kept.floats));
    },
  });
  define("fitlm", {
    params: { X: takes.grid, y: takes.vector, options: takes.options(ofMatrix) },
    returns: gives.map,
    doc: "Fits a linear model to the columns of X, and gives what it does for a formula. The intercept comes first.",
    example: "fitlm([0, 1, 2], [1, 6, 5]).coefficients // => [2.0, 2.0]",
    run: ({ X, y, options }) =>
      fitted(problemFromMatrix(X, y, options.intercept, options.weights), options.alpha),
  });
  define("fitlm", {
    params: { data, formula: "string", options: param.options(ofFormula) },
    returns: gives.map,
    doc: 'Fits a linear model such as "y ~ a + b * c", and gives names, coefficients, standard_errors, tstats, pvalues, ci, covariance, r2, adj_r2, rmse, f, f_pvalue, aic, df and residuals.',
    example: 'fitlm(#{y: [1, 3, 7, 9], g: ["a", "a", "b", "b"]}, "y ~ g").names // => ["intercept", "g=b"]',
    run: ({ data, formula, options }) =>
      fitted(problemFromFormula(dataOf(data), formula, options.weights), options.alpha),
  });
  define("fitglm", {
    params: {
      X: takes.grid,
      y: ofArray((y) => flatIfVector(gridOrMaskOf(y))),
      options: param.options({ distribution, ...ofMatrix }),
    },
    returns: gives.map,
    doc: "Fits a logistic or Poisson model to the columns of X, and gives what it does for a formula.",
    example:
      'fitglm([0, 0, 1, 1], [1, 3, 7, 9], #{distribution: "poisson"}).coefficients.exp().round() // => [2.0, 4.0]',
    run({ X, y, options }) {
      if (y.shape.length > 1) refuse(`y must be a list, but is ${shapeText(y.shape)}`);
      const problem = problemFromMatrix(X, y, options.intercept, options.weights);
      return fitted(problem, options.alpha, required(options.distribution));
    },
  });
  define("fitglm", {
    params: { data, formula: "string", options: param.options({ distribution, ...ofFormula }) },
    returns: gives.map,
    doc: "Fits a logistic or Poisson model, and gives the estimates that fitlm does, deviance, null_deviance, converged, and separated, which tells of perfect separation.",
    example:
      'fitglm(#{y: [0, 0, 1, 1], x: [1, 2, 3, 4]}, "y ~ x", #{distribution: "binomial"}).separated // => true',
    run({ data, formula, options }) {
      const family = required(options.distribution);
      return fitted(
        problemFromFormula(dataOf(data), formula, options.weights, family),
        options.alpha,
        family,
      );
    },
  });
  define("predict", {
    params: {
      model: predictor,
      data,
      options: param.options({ interval: param.oneOf("confidence", "prediction"), alpha }),
    },
    returns: shownAs(["array", Tensor, "map"]),
    doc: "Gives the mean that a model expects for each row, or () where a predictor is missing. With an interval, it gives the lists fit, lower and upper.",
    example: 'fitlm(#{x: [0, 1, 2], y: [1, 6, 5]}, "y ~ x").predict([#{x: 4}]) // => [10.0]',
    run({ model, data, options }) {
      const { design, rows, count } = newDesign(model, data);
      const inPlace = (found: Float64Array): Value => {
        const [all, gaps] = [new Float64Array(count).fill(NaN), new Uint8Array(count).fill(1)];
        for (const [at, row] of rows.entries()) [all[row], gaps[row]] = [found[at], 0];
        return gridWithGaps([count], all, rows.length < count ? gaps : undefined);
      };
      if (!options.interval) return inPlace(predictMeans(model, design));
      const lists = predictIntervals(model, design, options.interval, options.alpha);
      return values.map(Object.entries(lists).map(([key, found]) => [key, inPlace(found)]));
    },
  });
  define("summary", {
    params: { model: summarized },
    returns: "string",
    doc: "Gives the table of a model's coefficients, and its measures of fit, as text.",
    example: 'fitlm([0, 1, 2], [1, 6, 5]).summary().contains("std. error") // => true',
    run: ({ model }) => summaryText(model),
  });
}
