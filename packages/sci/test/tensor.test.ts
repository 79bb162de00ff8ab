import { Scope } from "@rhaikit/engine";
import { roundTo } from "@rhaikit/everyday";
import { describe, expect, test } from "vitest";
import { Complex, SciPackage, Tensor } from "../src/index.ts";
import { debugOf, errorOf, examples, expectNear, forRandom, normals, oneOf, sciEngine } from "./support.ts";

examples(
  "operators",
  `tensor([[1], [2]]) * tensor([10, 20]) => tensor([[10.0, 20.0], [20.0, 40.0]])
  [[1, 2] - tensor([1, 1]), 8 / tensor([2, 0]), tensor([-7, 7]) % 4] => [tensor([0.0, 1.0]), tensor([4.0, inf]), tensor([-3.0, 3.0])]
  let x = tensor([1, 2]); x += 1; x **= 2; -x => tensor([-4.0, -9.0])
  let x = tensor([1, 2, 3, nan]); (x > 1 & !(x == 3)) | x != x => tensor([false, true, false, true])
  let x = tensor([3, -1]); [sum(x > 0), mean(x > 0), (x > 0) * 2, sum([true, (), true])] => [1, 0.5, tensor([2.0, 0.0]), 2]
  let m = tensor([[1, 0], [1, 1]]) > 0; [all(m, 1), any(!m, 2), all(m)] => [tensor([true, false]), tensor([true, false]), false]
  [hypot(3, tensor([4])), tensor(-1..=1), tensor(3..1)] => [tensor([5.0]), tensor([-1.0, 0.0, 1.0]), tensor([])]
  where(tensor([[true], [false]]), [1, 2], 0) => tensor([[1.0, 2.0], [0.0, 0.0]])
  [tensor([]) + 1, sum(tensor(zeros(2, 0)), 2)] => [tensor([]), tensor([0.0, 0.0])]`,
);

const CUBE = "let a = tensor(linspace(0, 23, 24)).reshape([2, 3, -1]);";

examples(
  "indexing",
  `${CUBE} [a[[1, -1, 2]], a[1][0][3], a[[0, 1]]] => [22.0, 15.0, tensor([4.0, 5.0, 6.0, 7.0])]
  ${CUBE} a.slice([(), 1..=2, 0]) => tensor([[4.0, 8.0], [16.0, 20.0]])
  ${CUBE} a.permute([3, 1, 2])[[1, 1, 2]] => 21.0
  let x = tensor([1, 2, 3, 4]); [x[1..], x[-2..=-1], x[0..-3], x[3..1]] => [tensor([2.0, 3.0, 4.0]), tensor([3.0, 4.0]), tensor([1.0]), tensor([])]
  let x = tensor([3, 1, 2]); [x[argsort(x)], argsort(x)[0]] => [tensor([1.0, 2.0, 3.0]), 1]
  let m = tensor([[1, 2], [3, 4]]); m[m.slice([(), 0]) > 2] => tensor([[3.0, 4.0]])
  let m = tensor(zeros(2)); m[0][1] = 5; m[[(), 0]] = [1, 2]; m[m > 1] *= 10; m => tensor([[1.0, 50.0], [20.0, 0.0]])
  let x = tensor([1, 2, 3]); x[tensor([2, 1, 0])] = x; x => tensor([3.0, 2.0, 1.0])
  let x = tensor([1, 2]); x[0] = complex(0, 1); x => tensor([complex(0.0, 1.0), complex(2.0, 0.0)])
  let rows = []; for row in tensor([[1], [2]]) { rows.push(row); } tensor(rows) => tensor([[1.0], [2.0]])`,
);

examples(
  "dimensions",
  `${CUBE} [sum(a, 1)[[2, 3]], max(a, [], 3), argmax(a, 2).shape] => [34.0, tensor([[3.0, 7.0, 11.0], [15.0, 19.0, 23.0]]), [2, 4]]
  ${CUBE} [cumsum(a, 2)[[1, (), 0]], prctile(a, [0, 100], 2)[[0, (), 1]]] => [tensor([12.0, 28.0, 48.0]), tensor([1.0, 9.0])]
  let m = tensor([[3, 1], [2, nan]]); [sorted(m), sorted(m, 1), argsort(m, 1)] => [tensor([[1.0, 3.0], [2.0, NaN]]), tensor([[2.0, 1.0], [3.0, NaN]]), tensor([[1, 0], [0, 1]])]
  sum(tensor([1, 2]), 1) => 3.0`,
);

const LONG = "let x = tensor(zeros([50000]));";

examples(
  "a tensor is a value",
  `let a = tensor([1, 2]); let b = a; let c = a.reshape([2, 1]); b[0] = 9; a[1] = 7; [a, b, c[1][0]] => [tensor([1.0, 7.0]), tensor([9.0, 2.0]), 2.0]
  fn spoil(x) { x[0] = 9; } let a = tensor([1]); spoil(a); let m = #{ a: a }; m.a[0] = 5; a => tensor([1.0])
  let v = linspace(1, 40, 40); let x = tensor(v); v[0] = 0.0; let w = x.to_array(); w[1] = 0.0; x[0..2] => tensor([1.0, 2.0])
  ${LONG} let y = x + 1; x[0] = 5; let z = y * 2; y[1] = 7; [y[0], z[1], x[1]] => [1.0, 2.0, 0.0]
  ${LONG} for i in 0..100 { x = x + x / 2 * 0 + 1; } [min(x), max(x)] => [100.0, 100.0]`,
);

examples(
  "complex numbers",
  `[complex(1, 2) * complex(3, -1), 1 / complex(0, 2), 2 - complex(1, 1)] => [complex(5.0, 5.0), complex(0.0, -0.5), complex(1.0, -1.0)]
  [complex(1e300, 1e300) / complex(1e300, 1e300) == 1, sqrt(complex(-4, -0.0)), \`\${complex(1, -2)}\`] => [true, complex(0.0, -2.0), "1.0-2.0i"]
  ifft(fft(tensor([3, 1, 4, 1]))).re => tensor([3.0, 1.0, 4.0, 1.0])
  abs(fft(tensor([1, 0, -1, 0])) * complex(0, 1)) => tensor([0.0, 2.0, 0.0, 2.0])
  let z = tensor([[complex(0, 1), 2]]); mtimes(z, conj(transpose(z))) => tensor([[complex(5.0, 0.0)]])`,
);

test("the complex functions undo each other at any scale", () =>
  forRandom(40, (random) => {
    const size = 10 ** (200 * random.uniform() - 100);
    const scope = new Scope({ z: new Complex(size * random.normal(), size * random.normal()) });
    const script =
      "[exp(ln(z)), sqrt(z) ** 2, z ** 3 / (z * z), z ** 0.5 * z ** 0.5].map(|w| abs(w - z) / abs(z))";
    expectNear(sciEngine().eval(script, scope), [0, 0, 0, 0], { atol: 1e-13 });
  }));

test("a random formula gives what a loop gives, whether or not it is deferred", () =>
  forRandom(16, (random) => {
    const formula = (depth: number): string => {
      if (depth === 0) return oneOf(random, ["x", "y", "s", "1.5"]);
      if (random.below(4) === 0) return `${oneOf(random, ["sin", "abs", "atan"])}(${formula(depth - 1)})`;
      return `(${formula(depth - 1)} ${oneOf(random, ["+", "-", "*", "/ 3.0 -", "** 2 +"])} ${formula(depth - 1)})`;
    };
    const length = oneOf(random, [1, 7, 2048, 2049, 20001]);
    const [x, y] = [0, 1].map(() => Tensor.of([length], Float64Array.from(normals(random, length))));
    const script = `fn f(x, y) { let s = cos(x) * y; s + ${formula(4)} }
      let all = f(x, y); [0, x.len / 2, -1].map(|at| all[at] - f(x[at], y[at]))`;
    expectNear(sciEngine().eval(script, new Scope({ x, y })), [0, 0, 0], {});
  }));

test("every function that takes arrays gives the same for tensors, in tensors", () => {
  const engine = sciEngine();
  const isFor = (params, type: string) => params.some((param) => param.type === type);
  const functions = new SciPackage()
    .asSharedModule()
    .functions()
    .filter(({ name, role, params }) => role === "function" && /^\w/.test(name) && isFor(params, "array"))
    .filter(
      ({ name, params }) => !isFor(params, "Tensor") && !/^(tensor|size|i?fft|randi|shuffle)$/.test(name),
    );
  const plain = (value) => {
    if (value instanceof Tensor) return engine.evalFnCall("to_array", [value]);
    if (Array.isArray(value)) {
      expect(value.flat().map((item) => typeof item)).not.toContain("number");
      return value;
    }
    return typeof value === "object"
      ? Object.fromEntries(Object.entries(value).map(([k, v]) => [k, plain(v)]))
      : value;
  };
  let compared = 0;
  for (const array of ["[[4.0, 1.0, 0.5], [1.0, 3.0, 0.25], [0.5, 0.25, 2.0]]", "[0.25, 0.5, 2.0]"]) {
    for (const { name, params } of functions) {
      const call = (a: string) =>
        `rng(1); ${name}(${params.map(({ name, type }) => (type === "array" ? (name === "empty" ? "[]" : a) : 1))})`;
      // Of a list, which is one row, dimension 1 is not the one that it is of a tensor.
      if (!array.startsWith("[[") && params.some(({ name }) => name === "dim")) continue;
      let wanted: unknown;
      try {
        wanted = engine.eval(call(array));
      } catch {
        continue;
      }
      expect(plain(engine.eval(call(`tensor(${array})`))), call(array)).toEqual(wanted);
      compared++;
    }
  }
  expect(compared).toBeGreaterThan(200);
});

test("argsort is a stable sort, with NaN last", () =>
  forRandom(30, (random) => {
    const x = Float64Array.from({ length: random.below(70) }, () =>
      oneOf(random, [NaN, -0, 0, 1, Infinity, random.normal()]),
    );
    const byValue = (a: number, b: number) =>
      Number(Number.isNaN(x[a])) - Number(Number.isNaN(x[b])) || x[a] - x[b] || 0;
    expect(sciEngine().eval("argsort(x)", new Scope({ x }))).toEqual([...x.keys()].sort(byValue));
  }));

test("a tensor rounds as a float does", () =>
  forRandom(30, (random) => {
    const x = Float64Array.from({ length: 50 }, () =>
      Number((1000 * random.normal()).toFixed(random.below(6))),
    );
    const places = random.below(7) - 2;
    const rounded = sciEngine().eval(`round(tensor(x), ${places}).to_array()`, new Scope({ x }));
    expectNear(
      rounded,
      Array.from(x, (value) => roundTo(value, places)),
      {},
    );
  }));

test("a mask as a condition says what to write", () =>
  expect(errorOf("if tensor([1]) > 0 {}").hint).toContain("any(mask)"));

test("a solver that starts from a tensor calls back with tensors", () =>
  expect(debugOf("ode45(|t, y| 0 * y + [1, 2], [0, 1, 2], tensor([0, 0])).y[-1].round()")).toBe(
    "tensor([2.0, 4.0])",
  ));

describe("printing", () => {
  const text = (script: string) => sciEngine().eval(`${script}.to_string()`);

  test("columns are aligned", () => {
    expect(text("tensor([[1, -22.5], [1.0 / 3, nan]])")).toBe(
      "[[  1.000000  -22.500000]\n [  0.333333         NaN]]",
    );
    expect(text("tensor([1e-12, 2.5e12])")).toBe("[1.0e-12  2.5e+12]");
    expect(text("complex([1, 2], [0.5, -1])")).toBe("[1.0+0.5i  2.0-1.0i]");
  });

  test("a large one shows its edges", () =>
    expect(text("tensor(linspace(1, 1000, 1000))")).toBe(
      "[   1.0     2.0     3.0  …   998.0   999.0  1000.0] (1000 items)",
    ));
});

test.each([
  ["tensor([1, 2]) + [1, 2, 3]", "the left side is a list of 2, the right side is a list of 3"],
  ["tensor([[1, 2], [3]])", "x[0] has length 2, but x[1] has length 1"],
  ["tensor([true, 1])", "x[1] must be true or false"],
  ["tensor([1, 2])[2]", "index 2 is outside dimension 1, whose length is 2"],
  ["tensor([1, 2])[0.5]", "whole number"],
  ["tensor([1, 2])[[0, 1]]", "index with a tensor"],
  ["tensor([1, 2])[tensor([true])]", "the mask is a list of 1"],
  ["let x = tensor([1, 2, 3]); x[0..2] = [1, 2, 3];", "cannot put a list of 3 in the place of a list of 2"],
  ["tensor([1, 2]) & true", "must be a mask"],
  ["mean(tensor([[1]]), 3)", "dim must be from 1 to 2"],
  ["median(fft(tensor([1, 2])))", "x is complex"],
  ["complex([1], 2) < 1", "no order"],
  ["tensor([1, 2, 3]).reshape([2, -1])", "3 items do not fill"],
  ["tensor([[1]]).permute([0, 1])", "each dimension from 1 to 2"],
])("%s names its fault", (script, message) =>
  expect(errorOf(script)).toMatchObject({ kind: "Arithmetic", message: expect.stringContaining(message) }),
);

test("the engine's limits hold", () => {
  const outer = "let x = tensor(ones([100])); x.reshape([-1, 1]) * x";
  expect(errorOf(outer, sciEngine().setMaxArraySize(1000)).kind).toBe("DataTooLarge");
  const long = `${LONG} for i in 0..1000 { x += 1; }`;
  expect(errorOf(long, sciEngine().setMaxOperations(20_000)).kind).toBe("TooManyOperations");
});
