// The values that fits and tests should give are in fixtures/peers.
import { DataPackage } from "@rhaikit/data";
import { describe, expect, test } from "vitest";
import * as sci from "../src/index.ts";
import { debugOf, errorOf, examples, expectNear, forRandom, normals, sciEngine } from "./support.ts";

const DATA = 'let t = #{y: [1, 3, 2, 7, 9, 8], x: [1, 2, 3, 4, 5, 7], g: ["a", "b", "a", "b", "c", "c"]};';
const BINOMIAL = '#{distribution: "binomial"}';

examples(
  "models",
  `${DATA} fitlm(t, "y ~ x + g").predict([#{x: 1}, #{x: (), g: "a"}, #{x: 1, g: "a"}]).map(|p| type_of(p)) => ["()", "()", "f64"]
  fitlm([0, 1, 2], [1, 6, 5]).predict([4, ()]) => [10.0, ()]
  fitlm(#{"a b": tensor([0, 1, 2]), "é": [1, 6, 5]}, "é ~ \`a b\`").names => ["intercept", "a b"]
  ${DATA} let m = fitlm(t, "y ~ x * g - x:g"); parse_json(m.to_json()).predict(t) == m.predict(t) => true
  ${DATA} fitlm(t, "y ~ x", #{weights: [1, 1, 0, (), 1, 1]}).df => 2.0`,
);

test("a table, its rows and its columns give the same model", () => {
  const engine = sciEngine().registerGlobalModule(new DataPackage().asSharedModule());
  const script = `${DATA} t.x[2] = (); [t, table(t), table(t).rows()].map(|data| fitlm(data, "y ~ x + g"))`;
  const [ofColumns, ofTable, ofRows] = engine.eval<object[]>(script);
  expect([ofTable, ofRows]).toEqual([ofColumns, ofColumns]);
});

test("an interval keeps its digits far from zero", () => {
  const width = (start: number) =>
    sci.evaluate(`let x = plus([0, 1, 2, 3, 4], ${start});
      let ends = fitlm(x, [1, 3, 2, 7, 9]).predict([x[2]], #{interval: "confidence"}); ends.upper[0] - ends.lower[0]`);
  expectNear(width(1_700_000_000), width(0), { rtol: 1e-5 });
});

describe("separation", () => {
  test.each([
    ["complete", `#{y: [0, 0, 1, 1], x: [1, 2, 3, 4]}, "y ~ x", ${BINOMIAL}`],
    ["but for a tie", `#{y: [0, 0, 1, 1, 1], x: [1, 2, 2, 3, 4]}, "y ~ x", ${BINOMIAL}`],
    ["of the first level", `#{y: [0, 0, 1, 0, 1], x: ["a", "a", "b", "b", "b"]}, "y ~ x", ${BINOMIAL}`],
    [
      "of a level with no counts",
      '#{y: [3, 1, 0, 0], x: ["a", "a", "b", "b"]}, "y ~ x", #{distribution: "poisson"}',
    ],
    ["of a response that never varies", `#{y: [1, 1, 1], x: [1, 2, 4]}, "y ~ x", ${BINOMIAL}`],
  ])("%s is reported", (_, args) => {
    const script = `let m = fitglm(${args}); [m.converged, m.separated, summary(m).contains("separation")]`;
    expect(debugOf(script)).toBe("[false, true, true]");
  });

  test("a far point that is surely a success is none", () => {
    const data = "#{y: [0, 1, 0, 1, 1, 1], x: [1, 2, 3, 4, 5, 1e9]}";
    expect(debugOf(`fitglm(${data}, "y ~ x", ${BINOMIAL}).converged`)).toBe("true");
  });
});

test.each([
  ['fitlm(t, "y ~ xx")', "no column `xx`"],
  ['fitlm(t, "y ~ x +")', "needs a column's name at its end"],
  ['fitlm(t, "y x")', 'needs `~` at "x"'],
  ['fitlm(t, "y ~ log(x)")', "no function `log`; it has ln, log10"],
  ['fitlm(t, "g ~ x")', '`g` must hold numbers, but row 0 is "a"'],
  ['t.k = times(t.x, 2); fitlm(t, "y ~ x + k + g")', "`k` adds nothing"],
  ['t.x[3] = nan; fitlm(t, "y ~ x")', "`x` must be finite, but is NaN in row 3"],
  ['t.x[3] = "n/a"; fitlm(t, "y ~ x")', 'mixes text and numbers: row 3 is "n/a"'],
  ['t.x.pop(); fitlm(t, "y ~ x")', "`g` has 6 values, but `x` has 5"],
  ['fitlm(t, "y ~ x * g")', "6 coefficients need at least 7 observations"],
  ['fitlm(t, "y ~ x", #{weights: [1, 1, -1, 1, 1, 1]})', "that of row 2 is -1"],
  ['fitlm(t, "y ~ g").predict([#{g: "z"}])', '"z" in row 0, which the model has not seen'],
  ['fitlm(t, "y ~ a*b*c*d*e*f*g*h*i*j*k*l")', "at most 1000 terms"],
  ['fitglm(t, "y ~ x")', "distribution is needed"],
  [`fitglm(t, "y ~ x", ${BINOMIAL})`, "from 0 to 1, not 3"],
  ["summary(t)", "`model.names` is missing"],
  ["ranksum([1, nan], [2])", "item 1 of x is NaN"],
  ["kruskalwallis([[1, 1], [1]])", "all the values are equal"],
  ["swtest(rand([5001]))", "at most 5000"],
  ["fishertest([[1, 2.5], [3, 4]])", "whole number"],
  ["padjust([0.5, 1.5])", "item 1 is 1.5"],
  ["kmeans([1, 1, 1, 2], 3)", "3 clusters need as many different rows"],
])("%s names its fault", (script, message) =>
  expect(errorOf(`${DATA} ${script}`)).toMatchObject({
    kind: "Arithmetic",
    message: expect.stringContaining(message),
  }),
);

test("kmeans finds separate clouds, at any scale and offset", () =>
  forRandom(20, (random) => {
    const [k, scale] = [2 + random.below(5), 10 ** (300 * random.uniform() - 150)];
    const truth = Array.from({ length: 10 * k }, (_, row) => row % k);
    const rows = truth.map((cloud) => normals(random, 3).map((noise) => scale * (1e6 + 40 * cloud + noise)));
    const { labels, centers, inertia, converged } = sci.kmeans(sci.fromRows(rows), k, random);
    expect([[...labels], converged]).toEqual([truth, true]);
    const means = sci.toRows(centers);
    const gaps = rows.flatMap((row, at) => row.map((value, axis) => value - means[truth[at]][axis]));
    expectNear(inertia, sci.vectorNorm(gaps) ** 2, { rtol: 1e-8 });
  }));

test("each row of kmeans is nearest its own center, which is the mean of its rows", () =>
  forRandom(10, (random) => {
    const rows = Array.from({ length: 300 }, () => normals(random, 2));
    const { labels, centers } = sci.kmeans(sci.fromRows(rows), 6, random, { replicates: 2 });
    const means = sci.toRows(centers);
    const nearest = rows.map(([x, y]) => sci.argmin(means.map(([a, b]) => Math.hypot(x - a, y - b))));
    expect([...labels]).toEqual(nearest);
    const meanOf = (label: number, axis: number) =>
      sci.mean(rows.filter((_, at) => labels[at] === label).map((row) => row[axis]));
    expectNear(
      means,
      means.map((_, label) => [meanOf(label, 0), meanOf(label, 1)]),
      { atol: 1e-12 },
    );
  }));

test("kmeans says when it was cut short", () =>
  expect(debugOf("rng(1); kmeans(rand(200, 2), 9, #{max_iter: 1}).converged")).toBe("false"));

test("for two groups, Tukey's test is Student's, far into the tail", () =>
  forRandom(10, (random) => {
    const [x, y] = [0, 12 * random.uniform()].map((shift) =>
      normals(random, 2 + random.below(40)).map((value) => value + shift),
    );
    const [{ p, ci }] = sci.tukeyhsd([x, y]);
    const student = sci.ttest2(x, y);
    expectNear([p, ...ci], [student.p, ...student.ci], { rtol: 1e-9 });
  }));

examples(
  "sampling",
  `rng(2); let s = sample([1, 2], 50, #{replace: true}); [s.len(), unique(s)] => [50, [1, 2]]
  let rows = [#{v: 5}, #{v: 5}]; bootci(rows, |some| some[0].v, #{resamples: 20}) => [5.0, 5.0]`,
);
