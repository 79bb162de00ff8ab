export { type CurveFit, type CurveFitOptions, lsqcurvefit } from "./calculus/curve-fit.ts";
export { integral } from "./calculus/integral.ts";
export {
  type InterpolationMethod,
  type InterpolationOptions,
  interp1,
  interp2,
} from "./calculus/interpolate.ts";
export { fminbnd, type MinimizeOptions, type Minimum } from "./calculus/minimize.ts";
export { type OdeOptions, type OdeSolution, ode45 } from "./calculus/ode.ts";
export {
  type CenteredPolynomial,
  polyder,
  polyfit,
  polyfitCentered,
  polyint,
  polyval,
} from "./calculus/polynomial.ts";
export { roots } from "./calculus/polynomial-roots.ts";
export { fzero } from "./calculus/roots.ts";
export { cumtrapz, gradient, trapz } from "./calculus/sampled.ts";
export { fminsearch } from "./calculus/simplex.ts";
export { SciError } from "./core/error.ts";
export type { ComplexList, Floats } from "./core/floats.ts";
export { linspace, logspace } from "./core/spacing.ts";
export { chol } from "./linear/cholesky.ts";
export { det } from "./linear/determinant.ts";
export { type Eigensystem, eigs } from "./linear/eigen.ts";
export { expm } from "./linear/exponential.ts";
export { hessenberg, qr } from "./linear/householder.ts";
export { lstsq } from "./linear/least-squares.ts";
export { lu } from "./linear/lu.ts";
export { fromRows, identity, type Matrix, toRows, transpose } from "./linear/matrix.ts";
export { matrixNorm, vectorNorm } from "./linear/norms.ts";
export { cross, dot, kron, mtimes, trace } from "./linear/products.ts";
export { inv, mpower, solve } from "./linear/solve.ts";
export { cond, nullSpace, pinv, rank, type Svd, svd } from "./linear/svd.ts";
export { evaluate, SciPackage } from "./package.ts";

export { Random } from "./random.ts";

export { type ConvolutionShape, conv } from "./signal/convolution.ts";
export { fft, fftfreq, ifft, type Signal } from "./signal/fourier.ts";

export { chiSquared, fisherF, normal, studentT } from "./special/continuous.ts";
export { binomial, poisson } from "./special/discrete.ts";
export type { Distribution } from "./special/distribution.ts";
export {
  beta,
  erf,
  erfc,
  erfcinv,
  erfinv,
  factorial,
  gamma,
  gammaln,
  nchoosek,
  psi,
} from "./special/functions.ts";
export { betainc, gammainc } from "./special/incomplete.ts";

export { corr, correlationMatrix, cov, covarianceMatrix } from "./statistics/correlation.ts";
export { cummax, cummin, cumprod, cumsum, diff } from "./statistics/cumulative.ts";
export { histcounts } from "./statistics/histogram.ts";
export {
  anova1,
  type ChiSquaredTest,
  chi2gof,
  chi2test,
  type TTest,
  type TTestOptions,
  ttest,
  ttest2,
} from "./statistics/hypothesis.ts";
export { fillmissing } from "./statistics/missing.ts";
export { kurtosis, mean, prod, rms, skewness, std, sum, variance, zscore } from "./statistics/moments.ts";
export { type MovingStatistic, moving } from "./statistics/moving.ts";
export {
  argmax,
  argmin,
  intersect,
  iqr,
  mad,
  max,
  maxk,
  median,
  min,
  mink,
  mode,
  quantiles,
  ranks,
  unique,
} from "./statistics/order.ts";
export { fitlm, type LinearModel, regress } from "./statistics/regression.ts";

export { Complex } from "./tensor/complex.ts";
export { type ItemType, Tensor } from "./tensor/tensor.ts";

export { unitConverter } from "./units.ts";
