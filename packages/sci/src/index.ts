export { type ConstrainedMinimum, type ConstraintOptions, fmincon } from "./calculus/constrained.ts";
export { type CurveFit, type CurveFitOptions, lsqcurvefit } from "./calculus/curve-fit.ts";
export { fsolve, type Root } from "./calculus/equations.ts";
export { integral } from "./calculus/integral.ts";
export {
  type InterpolationMethod,
  type InterpolationOptions,
  interp1,
  interp2,
} from "./calculus/interpolate.ts";
export { fminbnd, type MinimizeOptions, type Minimum } from "./calculus/minimize.ts";
export {
  type CenteredPolynomial,
  polyder,
  polyfit,
  polyfitCentered,
  polyint,
} from "./calculus/polynomial.ts";
export { roots } from "./calculus/polynomial-roots.ts";
export { fzero } from "./calculus/roots.ts";
export { cumtrapz, gradient, trapz } from "./calculus/sampled.ts";
export { fminsearch } from "./calculus/simplex.ts";
export { SciError } from "./core/error.ts";
export type { ComplexList, Floats } from "./core/floats.ts";
export { polyval } from "./core/horner.ts";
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
export { fitlm, type LinearModel, regress } from "./models/linear.ts";
export { type OdeEvent, type OdeOptions, type OdeSolution, ode15s, ode45 } from "./ode/solve.ts";
export { evaluate, SciPackage } from "./package.ts";
export { Random } from "./random.ts";
export { type BandType, butter, butterSections } from "./signal/butterworth.ts";
export { type ConvolutionShape, conv } from "./signal/convolution.ts";
export { type Filter, filtfilt, lfilter } from "./signal/filters.ts";
export { fft, fftfreq, ifft, type Signal } from "./signal/fourier.ts";
export { findpeaks, type PeakOptions } from "./signal/peaks.ts";
export { detrend, hamming, hann, pwelch, type WelchOptions, xcorr } from "./signal/spectrum.ts";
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
export { type ClusterOptions, type Clusters, kmeans } from "./statistics/clusters.ts";
export { type PairComparison, padjust, tukeyhsd } from "./statistics/comparisons.ts";
export { type PrincipalComponents, pca } from "./statistics/components.ts";
export { fishertest } from "./statistics/contingency.ts";
export { corr, correlationMatrix, cov, covarianceMatrix } from "./statistics/correlation.ts";
export { type CorrelationTestOptions, corrtest } from "./statistics/correlation-tests.ts";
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
export { kstest2 } from "./statistics/kolmogorov.ts";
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
export { kruskalwallis, ranksum, signrank } from "./statistics/rank-tests.ts";
export { swtest } from "./statistics/shapiro.ts";
export { Complex } from "./tensor/complex.ts";
export { type ItemType, Tensor } from "./tensor/tensor.ts";
export { unitConverter } from "./units.ts";
