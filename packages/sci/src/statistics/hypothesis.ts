import { accurateDot, accurateSum, rootOfSquares } from "../core/compensated.ts";
import { refuse, requireSameLength } from "../core/error.ts";
import { clamp, type Floats, mapFloats } from "../core/floats.ts";
import { buildMatrix, columnsOf, type Matrix, rowsOf, sizeText } from "../linear/matrix.ts";
import { chiSquared, fisherF, studentT } from "../special/continuous.ts";
import { centred, mean, meanFrom, std } from "./moments.ts";
import { requireAlpha, requireCounts, requireGroups, requireSample } from "./testing.ts";

export interface TTestOptions {
  /** The interval has confidence 1 - alpha. 0.05 by default. */
  alpha?: number;
  /** The side on which the alternative lies. */
  tail?: "both" | "left" | "right";
}

export interface TTest {
  t: number;
  df: number;
  p: number;
  ci: Float64Array;
}

interface Estimate {
  value: number;
  /** The value less that of the null hypothesis. */
  excess: number;
  error: number;
  df: number;
}

function testEstimate(
  { value, excess, error, df }: Estimate,
  { alpha = 0.05, tail = "both" }: TTestOptions,
): TTest {
  requireAlpha(alpha);
  const t = excess / error;
  const distribution = studentT(df);
  const margin = -distribution.inv(tail === "both" ? alpha / 2 : alpha) * error;
  return {
    t,
    df,
    p: tail === "both" ? 2 * distribution.upper(Math.abs(t)) : distribution.upper(tail === "right" ? t : -t),
    ci: Float64Array.of(
      tail === "left" ? -Infinity : value - margin,
      tail === "right" ? Infinity : value + margin,
    ),
  };
}

/** Tests the mean of x against a number, or against the mean of a list paired with x. */
export function ttest(x: Floats, other: number | Floats = 0, options: TTestOptions = {}): TTest {
  if (typeof other !== "number") {
    requireSameLength(x, other, "paired samples");
    const differences = mapFloats(x, (value, index) => value - other[index]);
    return ttest(differences, 0, options);
  }
  requireSample(x, "x", 2);
  const error = std(x) / Math.sqrt(x.length);
  return testEstimate({ value: mean(x), excess: meanFrom(x, other), error, df: x.length - 1 }, options);
}

/** Tests the means of independent samples. The "unequal" type is Welch's test. */
export function ttest2(
  x: Floats,
  y: Floats,
  options: TTestOptions & { vartype?: "equal" | "unequal" } = {},
): TTest {
  const isWelch = options.vartype === "unequal";
  requireSample(x, "x", isWelch || y.length < 2 ? 2 : 1);
  requireSample(y, "y", isWelch ? 2 : 1);
  const origin = mean(y);
  const value = meanFrom(x, origin) - meanFrom(y, origin);
  if (isWelch) {
    const [xError, yError] = [x, y].map((sample) => std(sample) / Math.sqrt(sample.length));
    const error = Math.hypot(xError, yError);
    const df = 1 / ((xError / error) ** 4 / (x.length - 1) + (yError / error) ** 4 / (y.length - 1));
    return testEstimate({ value, excess: value, error, df }, options);
  }
  const df = x.length + y.length - 2;
  const pooled = Math.hypot(rootOfSquares(centred(x), df), rootOfSquares(centred(y), df));
  return testEstimate(
    { value, excess: value, error: pooled * Math.sqrt(1 / x.length + 1 / y.length), df },
    options,
  );
}

/** One-way analysis of variance. `df` and `ss` are between the groups, then within them. */
export function anova1(groups: readonly Floats[]): {
  f: number;
  p: number;
  df: Float64Array;
  ss: Float64Array;
} {
  requireGroups(groups);
  const sizes = groups.map((group) => group.length);
  const count = accurateSum(sizes);
  if (count === groups.length) refuse("some group needs more than one value");

  const origin = mean(groups[0]);
  const means = groups.map((group) => meanFrom(group, origin));
  const grandMean = accurateDot(sizes, means) / count;
  const squaredGaps = means.map((groupMean) => (groupMean - grandMean) ** 2);
  const between = accurateDot(sizes, squaredGaps);
  const within = accurateSum(groups.map(centred).map((deviations) => accurateDot(deviations, deviations)));
  const df = Float64Array.of(groups.length - 1, count - groups.length);
  const f = between / df[0] / (within / df[1]);
  return { f, p: fisherF(df[0], df[1]).upper(f), df, ss: Float64Array.of(between, within) };
}

export interface ChiSquaredTest {
  chi2: number;
  df: number;
  p: number;
}

function pearsonTest(observed: Floats, expected: Floats, df: number): ChiSquaredTest {
  const empty = expected.findIndex((count) => !(count > 0));
  if (empty >= 0) refuse(`every expected count must be above zero, but that of item ${empty} is not`);
  const chi2 = accurateSum(
    mapFloats(observed, (count, index) => (count - expected[index]) ** 2 / expected[index]),
  );
  return { chi2, df, p: chiSquared(df).upper(chi2) };
}

/** Tests the rows and columns of a table of counts for independence, without a continuity correction. */
export function chi2test(table: Matrix): ChiSquaredTest & { expected: Matrix } {
  if (table.rows < 2 || table.columns < 2) refuse(`the table must be at least 2×2, not ${sizeText(table)}`);
  requireCounts(table.data, "the counts");
  const rowTotals = rowsOf(table).map(accurateSum);
  const columnTotals = columnsOf(table).map(accurateSum);
  const total = accurateSum(rowTotals);
  const expected = buildMatrix(
    table.rows,
    table.columns,
    (row, column) => (rowTotals[row] * columnTotals[column]) / total,
  );
  return { ...pearsonTest(table.data, expected.data, (table.rows - 1) * (table.columns - 1)), expected };
}

/** With Yates's correction for continuity, which is for 2×2 tables alone. */
export function chi2testWithYates(table: Matrix): ChiSquaredTest & { expected: Matrix } {
  const plain = chi2test(table);
  if (plain.df !== 1) return plain;
  const { data } = plain.expected;
  const nearer = table.data.map((count, at) => count + clamp(data[at] - count, -0.5, 0.5));
  return { ...plain, ...pearsonTest(nearer, data, 1) };
}

/** Tests counts against expected proportions, which are equal by default. */
export function chi2gof(
  observed: Floats,
  proportions: Floats = mapFloats(observed, () => 1),
): ChiSquaredTest {
  requireSample(observed, "observed", 2);
  requireSameLength(observed, proportions, "observed and expected");
  requireCounts(observed, "the observed counts");
  requireCounts(proportions, "the expected counts");
  const total = accurateSum(observed);
  const whole = accurateSum(proportions);
  const expected = mapFloats(proportions, (share) => (share * total) / whole);
  return pearsonTest(observed, expected, observed.length - 1);
}
