import { StandardPackage } from "@rhaikit/engine";
import { describe, expect, test } from "vitest";
import { SciPackage } from "../src/index.ts";
import { errorOf, examples, sciEngine } from "./support.ts";

examples(
  "missing values",
  `[sum([1, (), 3]), mean([1, (), 3]), max([(), 2]), argmin([(), 5, 1]), nnz([(), 1])] => [4, 2.0, 2, 2, 1]
  sum([[1, ()], [3, 4]], 1) => [4, 4]
  [plus([1, ()], 1), sqrt([4, ()]), abs([-1, ()]), sind(())] => [[2, ()], [2.0, ()], [1, ()], ()]
  normcdf(0, [0, ()], 1) => [0.5, ()]
  corr([1, 2, (), 3, 9], [2, 4, 5, 6, ()]) => 1.0
  polyfit([0, 1, (), 2], [1, 3, 0, 5], 1) => [2.0, 1.0]
  fitlm([[0], [1], [()], [2], [3]], [1, 6, 0, 5, ()]).coefficients => [2.0, 2.0]
  cov([[1, 2], [(), 9], [3, 6]]) => [[2.0, 4.0], [4.0, 8.0]]
  zscore([10, (), 20, 30]) => [-1.0, (), 0.0, 1.0]
  [rmmissing([1, (), 3]), rmmissing([[1, nan], [2, 3]])] => [[1, 3], [[2.0, 3.0]]]
  fillmissing([(), 2, ()], "previous") => [(), 2.0, 2.0]
  fillmissing([[1, 5], [(), nan], [3, 7]], "linear") => [[1.0, 5.0], [2.0, 6.0], [3.0, 7.0]]
  [max([nan], "omitnan"), median([nan], "omitnan"), sum([nan], "omitnan")] => [NaN, NaN, 0.0]
  argmax([nan, 1, 5], "omitnan") => 2`,
);

examples(
  "types",
  `[plus([1, 2.5], 1), abs([-1, 2.5]), max([1, 5], 2.0)] => [[2.0, 3.5], [1.0, 2.5], [2.0, 5.0]]
  [transpose([[1.5, 2]]), flatten([[1.5, 2]]), sample([1.5, 2], 2).sum()] => [[[1.5], [2]], [1.5, 2], 3.5]
  [is_float_list([1.5, 2]), is_numeric_list([1.5, "a"])] => [false, false]
  [sum([9223372036854775807, 1, -1]), prod([9223372036854775807, 9, 0])] => [9223372036854775807, 0]
  [times([0], -1), sign([-0.0]), movprod([2, 0, -3], 2)] => [[0], [0], [2, 0, 0]]
  power(10, [-5, -17]) => [1e-5, 1e-17]
  randi([9223372036854775806, 9223372036854775806]) => 9223372036854775806
  type_of(randi([-9223372036854775807, 9223372036854775807])) => "i64"`,
);

examples(
  "shapes",
  `sqrt([[1, 4], [9], 16]) => [[1.0, 2.0], [3.0], 4.0]
  [mtimes([1, 2], [3, 4]), solve([[2, 0], [0, 4]], [[2, 8]]), solve([[2]], [[6]])] => [[11.0], [1.0, 2.0], [[3.0]]]
  [vertcat([], [1, 2]), horzcat([[1], [2]], []), repmat([[1]], 2, 0)] => [[[1.0, 2.0]], [[1.0], [2.0]], [[], []]]
  [cumsum([1, 2], 2), cumsum([[1, 2], [3, 4]]), column([[1, 2]], -1)] => [[1, 3], [1, 3, 6, 10], [2]]
  interp1([0, 2], [0, 4], [[1], [2]]) => [2.0, 4.0]
  cart2pol([3, 0], 0) => [[0.0, 3.0], [0.0, 0.0]]
  lsqcurvefit(|p, x| dot(p, x), [1, 1], [[1, 0], [0, 1], [1, 1]], [2, 3, 5]).parameters.round() => [2.0, 3.0]
  let a = [0.0]; for i in 0..40 { a = [a, a]; } [numel(a), ndims(a)] => [1099511627776, 41]`,
);

examples(
  "results share nothing with arguments",
  `let x = linspace(1, 40, 40); for f in ["flatten", "rmmissing", "cummax", "unique", "fliplr", "abs"] { let y = Fn(f).call(x); y[0] = 0.0; } x[0] => 1.0
  let m = zeros(2, 40); let row = m[0]; m[0][39] = 1.0; m[0].push(2.0); [row.sum(), m[1].sum(), m.map(|r| r.len())] => [0.0, 0.0, [41, 40]]
  let m = reshape(linspace(1, 60, 60), 3, 20); let k = [m[0], m[2]]; m.reverse(); m[1][0] = 0.0; [sum(k, 2), sum(m, 2)] => [[210.0, 1010.0], [1010.0, 589.0, 210.0]]
  let a = [[1], [2]]; let b = fliplr([a]); b[0][0][0] = 9; a => [[1], [2]]
  fminsearch(|p| { p[0] -= 3.0; p[0] * p[0] }, [0]).x.round() => [3.0]`,
);

test.each([
  ['sum([[1, 2], [3, "x"]])', 'sum: x[1][1] must be a number, but is the string "x"'],
  ["inv([[1, 2], [3]])", "inv: A[0] has length 2, but A[1] has length 1"],
  ["cumsum([1, (), 3])", "cumsum: x[1] is missing"],
  ["sqrt([[1], [2, true]])", "sqrt: x[1][1] must be a number, but is a bool"],
  ["plus([1, 2], [[1, 2, 3]])", "plus: the sizes do not match: a is a list of 2, b is 1×3"],
  ["corr([1, 2], [1, 2, 3])", "corr: x and y must have the same length, not 2 and 3"],
  ["mean([[1]], 0)", "mean: dim must be 1 (down each column) or 2 (along each row)"],
  ['mean([1], "skip")', '"omitnan"'],
  ["ones(2.0)", "ones: size must be an INT, but is the FLOAT 2"],
  ["quantile([1, 2], 50)", "prctile takes percentages"],
  ["ttest([1, 2], 0, #{tails: 1})", "unknown option `tails`; did you mean `tail`?"],
  ['fzero(|x| "a", 1)', "fzero: the result of f must be a number"],
  ["integral(3, 0, 1)", "integral: f must be a function"],
  ['tcdf(1, "upper")', 'df must come before "upper"'],
  ["abs([-9223372036854775807 - 1])", "overflows a 64-bit integer"],
  ["rand(3..3)", "there is no INT"],
  ["roots(ones([3000]))", "at most 2000"],
  ["polyval(ones([1000000]), ones([1000000]))", "too large"],
  ['assert(1 > 2, "too few rows")', "assert: too few rows"],
  ["assert_eq([1, 2], [1, 3])", "left:  [1, 2]\n  right: [1, 3]"],
  ["assert_eq(1, 1.0)", "i64 and f64\n  left:  1\n  right: 1.0"],
  ["assert_ne(nan, nan)", "left:  NaN\n  right: NaN"],
  ["assert_eq(0.0, -0.0)", "right: -0.0"],
  ["let x = zeros([9000]); let y = x; y[5000] = 7.0; assert_eq(x, y)", "0.0, 7.0, 0.0"],
  ["assert_approx_eq(#{a: [1, 2]}, #{a: [1, 2.5]})", "at .a[1], 2 and 2.5 differ by 0.5"],
  ["assert_approx_eq([1, 2], [1])", "left:  [1, 2]\n  right: [1]"],
  ["assert_approx_eq(nan, nan)", "NaN and NaN"],
])("%s names its fault", (script, message) => {
  expect(errorOf(script)).toMatchObject({
    kind: "Arithmetic",
    message: expect.stringContaining(message),
    line: 1,
  });
});

test.each([
  ["mean(3)", "FunctionNotFound"],
  ["zeros(2, 2.0)", "FunctionNotFound"],
  ["sqrt(4)", "FunctionNotFound"],
  ["pi = 3;", "AssignmentToConstant"],
  ["const DECK = [1, 2]; DECK.shuffle();", "NonPureMethodCallOnConstant"],
  ['integral(|x| { throw "mine"; }, 0, 1)', "Runtime"],
])("%s is %s", (script, kind) => expect(errorOf(script).kind).toBe(kind));

test("no signature of the standard library is taken over", () => {
  const [standard, ours] = [new StandardPackage(), new SciPackage()].map((source) =>
    source
      .asSharedModule()
      .functions()
      .filter(({ role }) => role === "function"),
  );
  const covers = (ourType: string, type: string) => type.split(" | ").includes(ourType) || type === "any";
  const isTakenBy =
    (own) =>
    ({ name, params }) =>
      name === own.name &&
      params.length === own.params.length &&
      params.every(({ type }, at) => covers(own.params[at].type, type));
  expect(standard.some(isTakenBy({ name: "sqrt", params: [{ type: "f64" }] }))).toBe(true);
  expect(ours.filter((own) => standard.some(isTakenBy(own)))).toEqual([]);
});

describe("limits", () => {
  test.each([
    "zeros(50)",
    "linspace(0, 1, 5000)",
    "rand([5000])",
    "randperm(5000)",
    "kron(ones(8), ones(8))",
    "plus(ones(50, 1), ones(1, 50))",
    "fft([1], 5000)",
    "histcounts([1], 5000)",
    "diag(ones([50]))",
    "ode45(|t, y| cos(t), [0, 100000], 0)",
  ])("%s honours the array size", (script) => {
    expect(errorOf(script, sciEngine().setMaxArraySize(1000)).kind).toBe("DataTooLarge");
  });

  test.each([
    "zeros(100000)",
    "zeros(90000000, 0)",
    "let a = [0]; for i in 0..60 { a = [a, a]; } flatten(a)",
  ])("%s is refused with no limit set", (script) => expect(errorOf(script).kind).toBe("DataTooLarge"));

  test.each([
    "svd(rand(200))",
    "let x = ones([100000]); for i in 0..500 { x.norm(); }",
    "integral(|x| sin(x), 0, 9999)",
  ])("%s counts operations", (script) =>
    expect(errorOf(script, sciEngine().setMaxOperations(20_000)).kind).toBe("TooManyOperations"),
  );
});

test("callbacks may wait, and overlapping runs keep apart", async () => {
  const engine = sciEngine().registerAsyncFn("later", ["float"], async (x) => x, { returns: "float" });
  const results = await Promise.all([
    engine.evalAsync("fzero(|x| later(x) - 2.0, [0, 5])"),
    engine.evalAsync("integral(|x| integral(|y| later(y), 0, 2), 0, 3).round()"),
    engine.evalAsync("ode45(|t, y| later(t), [0, 4], 0).y[-1].round()"),
    engine.evalAsync("lsqcurvefit(|p, x| p[0] * later(x), [1], [1, 2], [5, 10]).parameters.round()"),
  ]);
  expect(results).toEqual([2, 6, 8, [5]]);
});

test("each engine has its own generator, which is never folded", () => {
  const [first, second] = [sciEngine(), sciEngine()].map((engine) => engine.setOptimizationLevel("full"));
  expect(first.eval("rand()")).not.toBe(second.eval("rand()"));
  first.run("rng(5)");
  second.run("rng(5)");
  const draws = "[0, 1].map(|i| rand())";
  const [one, two] = first.eval<number[]>(draws);
  expect(one).not.toBe(two);
  expect(second.eval(draws)).toEqual([one, two]);
});
