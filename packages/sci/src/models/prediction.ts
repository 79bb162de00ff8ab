import { rootOfSquares } from "../core/compensated.ts";
import { refuse } from "../core/error.ts";
import type { Floats } from "../core/floats.ts";
import { mapFloats } from "../core/floats.ts";
import type { Matrix } from "../linear/matrix.ts";
import { fromRows, rowsOf, transpose } from "../linear/matrix.ts";
import { mtimes } from "../linear/products.ts";
import { normal, studentT } from "../special/continuous.ts";
import type { Design } from "./design.ts";
import { linearPredictor, reachOf } from "./estimates.ts";
import type { FamilyName } from "./generalized.ts";
import { FAMILIES } from "./generalized.ts";

/** What is needed of a fitted model. A generalized one has a distribution, and a linear one an rmse. */
export interface Predictor {
  readonly coefficients: Floats;
  readonly covarianceRoot: Matrix;
  readonly df: number;
  readonly rmse?: number;
  readonly distribution?: FamilyName;
}

const meansOf = ({ distribution }: Predictor, eta: Float64Array): Float64Array =>
  distribution ? mapFloats(eta, (value) => FAMILIES[distribution].mean(value)) : eta;

function etaOf({ coefficients }: Predictor, design: Design): Float64Array {
  if (design.columns.length !== coefficients.length || coefficients.length === 0) {
    refuse(
      `the model has ${coefficients.length} coefficients, but the data give ${design.columns.length} columns`,
    );
  }
  return linearPredictor(design, coefficients);
}

export const predictMeans = (model: Predictor, design: Design): Float64Array =>
  meansOf(model, etaOf(model, design));

/** A "confidence" interval is for the mean, and a "prediction" interval for one new observation of weight 1. */
export function predictIntervals(
  model: Predictor,
  design: Design,
  interval: "confidence" | "prediction",
  alpha: number,
): Record<"fit" | "lower" | "upper", Float64Array> {
  const { distribution, rmse = 0, df } = model;
  if (distribution && interval === "prediction")
    refuse(`a ${distribution} model has only "confidence" intervals`);
  const eta = etaOf(model, design);
  const reach = reachOf(distribution ? normal() : studentT(df), alpha);
  const noise = interval === "prediction" ? rmse : 0;
  const spreads = rowsOf(mtimes(transpose(fromRows(design.columns)), model.covarianceRoot));
  const margins = spreads.map((spread) => reach * Math.hypot(rootOfSquares(spread), noise));
  const end = (side: number): Float64Array =>
    meansOf(
      model,
      eta.map((value, row) => value + side * margins[row]),
    );
  return { fit: meansOf(model, eta), lower: end(-1), upper: end(1) };
}
