import { rootOfSquares } from "../core/compensated.ts";
import { refuse } from "../core/error.ts";
import type { Matrix } from "../linear/matrix.ts";
import { columnsOf, fromRows, requireFactorable, scaleRows, transpose } from "../linear/matrix.ts";
import { svd } from "../linear/svd.ts";
import { centred, mean, std } from "./moments.ts";

export interface PrincipalComponents {
  /** A unit column for each component, whose largest entry is positive. */
  coeff: Matrix;
  /** Each observation, as a row, in those components. */
  score: Matrix;
  /** The variance of each component, and its share of the whole. */
  latent: Float64Array;
  explained: Float64Array;
  /** What was taken from each column, and what it was then divided by. */
  center: Float64Array;
  scale: Float64Array;
}

/** With one observation in each row of x. */
export function pca(x: Matrix, { standardize = false }: { standardize?: boolean } = {}): PrincipalComponents {
  requireFactorable(x);
  if (x.rows < 2) refuse("X needs at least 2 rows");
  const columns = columnsOf(x);
  const scale = Float64Array.from(columns, (column, index) =>
    standardize ? std(column) || refuse(`column ${index} is constant, and cannot be standardized`) : 1,
  );
  const variables = fromRows(
    columns.map((column, index) => centred(column).map((value) => value / scale[index])),
  );
  const { u, s, v } = svd(transpose(variables));
  const whole = rootOfSquares(s) || refuse("all the rows are equal");
  return {
    coeff: transpose(v),
    score: transpose(scaleRows(transpose(u), s)),
    latent: s.map((value) => (value / (x.rows - 1)) * value),
    explained: s.map((value) => (value / whole) ** 2),
    center: Float64Array.from(columns, mean),
    scale,
  };
}
