// The values that solvers and filters should give are in fixtures/peers.
import { describe, expect, test } from "vitest";
import * as sci from "../src/index.ts";
import { errorOf, examples, expectNear, forRandom, normals, oneOf } from "./support.ts";

examples(
  "a method says whether it has converged",
  `[|x| x * x + 1.0, |x| exp(x), |x| 3.0].map(|f| fsolve(f, 1).converged) => [false, false, false]
  [fsolve(|x| x * x + 1.0, 1e10).converged, fsolve(|x| x * x + 1e-20, 1).converged] => [false, false]
  [1e-12, 1e12].map(|root| round(fsolve(|x| (x / root) ** 3 - 1.0, 1).x / root * 1e6)) => [1000000.0, 1000000.0]
  [|x| x * x, |x| x * x - 2.0 * x + 1.0, |x| exp(x) - 1.0, |x| x - 3.0].map(|f| fsolve(f, 3).converged) => [true, true, true, true]
  fsolve(|p| [sin(p[0] + pi), p[1] - 1.0], [0.3, 2]).converged => true
  fsolve(|p| [p[0] + p[1] - 1.0, p[0] + p[1] - 2.0], [0, 0]).converged => false
  fsolve(|p| [p[0] + p[1] - 1.0, 2.0 * p[0] + 2.0 * p[1] - 2.0], [0, 0]).converged => true
  let r = fmincon(|p| p[0], [0], #{lb: [0], ineq: |p| p[0] + 1.0}); [r.converged, r.violation] => [false, 1.0]
  fmincon(|p| -p[0], [1], #{lb: [0]}).converged => false
  fmincon(|p| exp(-1.0 * (p[0] - 99.0) ** 2) * -1.0, [1]).converged => false
  fmincon(|p| 100.0 * (p[1] - p[0] ** 2) ** 2 + (1.0 - p[0]) ** 2, [-1, 1], #{max_iter: 3}).converged => false
  let r = fmincon(|p| cos(p[0]), [0], #{lb: [0], ub: [2]}); [r.x, r.converged] => [[2.0], true]
  let r = fmincon(|p| dot(p, p), [0, 0]); [r.x, r.converged] => [[0.0, 0.0], true]
  let r = fmincon(|p| dot(p, p), [5, 0], #{eq: |p| [sum(p) - 2.0, 2.0 * sum(p) - 4.0]}); [r.x.round(), r.converged] => [[1.0, 1.0], true]`,
);

describe("fmincon", () => {
  test("finds the nearest point of a simplex, and never leaves its bounds", () =>
    forRandom(30, (random) => {
      const target = normals(random, 2 + random.below(9));
      const distance = (p: Float64Array) => {
        expect(sci.min(p)).toBeGreaterThanOrEqual(0);
        return sci.vectorNorm(p.map((value, at) => value - target[at])) ** 2;
      };
      const options = { lb: target.map(() => 0), eq: (p) => [sci.sum(p) - 1] };
      const { x, converged } = sci.fmincon(distance, normals(random, target.length), options);
      const shifted = (shift: number) => target.map((value) => Math.max(0, value - shift));
      expectNear(x, shifted(sci.fzero((shift) => sci.sum(shifted(shift)) - 1, [-99, 99])), { atol: 1e-6 });
      expect(converged).toBe(true);
    }));

  test("finds the least eigenvalue on a sphere", () =>
    forRandom(20, (random) => {
      const size = 2 + random.below(6);
      const rows = Array.from({ length: size + 1 }, () => normals(random, size));
      const length = (p) => sci.vectorNorm(rows.map((row) => sci.dot(row, p))) ** 2;
      const { fval, converged } = sci.fmincon(length, normals(random, size), {
        eq: (p) => [sci.dot(p, p) - 1],
      });
      expectNear(fval, sci.svd(sci.fromRows(rows)).s.at(-1) ** 2, { atol: 1e-7 });
      expect(converged).toBe(true);
    }));

  test("follows a long valley, whatever is added to it", () => {
    for (const offset of [0, 1e4]) {
      const valley = (p) =>
        p
          .slice(1)
          .reduce((total, next, at) => total + 100 * (next - p[at] ** 2) ** 2 + (1 - p[at]) ** 2, offset);
      const { x, converged } = sci.fmincon(valley, new Array(10).fill(0));
      expectNear(x, new Array(10).fill(1), { atol: 1e-4 });
      expect(converged).toBe(true);
    }
  });
});

test("lsqcurvefit keeps within its bounds, and equal ones fix a parameter", () => {
  const line = (p: sci.Floats, x: number) => {
    expect(p[0]).toBeGreaterThanOrEqual(0);
    return p[0] * x + p[1] + p[2];
  };
  const fit = sci.lsqcurvefit(line, [1, 0, 2], [0, 1, 2, 3], [9, 7, 5, 3], {
    lb: [0, -99, 2],
    ub: [9, 99, 2],
  });
  expectNear([...fit.parameters, fit.standardErrors[2]], [0, 4, 2, 0], { atol: 1e-9 });
  expect(fit.converged).toBe(true);
});

test("ode15s follows a stiff linear system in few steps", () =>
  forRandom(8, (random) => {
    const size = 1 + random.below(20);
    const rates = Array.from({ length: size }, (_, at) => (at === 0 ? 1 : 10 ** (7 * random.uniform())));
    const basis = sci.toRows(sci.qr(sci.fromRows(rates.map(() => normals(random, size)))).q);
    const mix = (weights: number[]) =>
      rates.map((_, at) =>
        sci.dot(
          weights,
          basis.map((vector) => vector[at]),
        ),
      );
    const slopes = (_, y) => mix(basis.map((vector, at) => -rates[at] * sci.dot(vector, y)));
    const { t, y } = sci.ode15s(slopes, [0, 2], mix(rates.map(() => 1)));
    expectNear(sci.toRows(y).at(-1), mix(rates.map((rate) => Math.exp(-2 * rate))), { atol: 1e-6 });
    expect(t.length).toBeLessThan(400);
  }));

test.each([sci.ode45, sci.ode15s])("no step is longer than the longest: %#", (solve) => {
  const { t, y } = solve((time) => [Number(time > 50 && time < 51)], [0, 100], [0], { maxStep: 0.25 });
  expect(sci.max(sci.diff(t))).toBeLessThanOrEqual(0.25 + 1e-12);
  expectNear(y.data.at(-1), 1, { rtol: 1e-4 });
});

test("a Butterworth filter halves the power at its cut-off, and filtfilt delays nothing", () =>
  forRandom(12, (random) => {
    const type = oneOf(random, ["low", "high", "bandpass", "stop"] as const);
    const cutoff = 0.1 + 0.4 * random.uniform();
    const sections = sci.butterSections(
      1 + random.below(12),
      type.length > 4 || type === "stop" ? [cutoff, 0.8] : [cutoff],
      type,
    );
    const wave = Array.from({ length: 3000 }, (_, at) => Math.sin(Math.PI * cutoff * at));
    expectNear(
      sci.filtfilt(sections, wave).slice(1500, 1510),
      wave.slice(1500, 1510).map((value) => value / 2),
      { atol: 1e-8 },
    );
  }));

test.each([
  ["fsolve(|p| [p[0]], [1, 2])", "f must give 2 values"],
  ["fmincon(|p| p[0], [1], #{lb: [2], ub: [1]})", "variable 0 cannot lie between 2 and 1"],
  ["fmincon(|p| p[0], [1], #{ineq: |p| p[0] > 0.0})", "the result of ineq must be a number"],
  ["lsqcurvefit(|p, x| p[0], [1], [1, 2], [1, 2], #{lb: [2]})", "p0 must lie within the bounds"],
  ["lsqcurvefit(|p, x| p[0], [1], [1, 2], [1, 2], #{sigma: [1, 0]})", "item 1 is 0"],
  ["ode15s(|t, y| y * y, [0, 2], 1)", "the step size collapsed at t = "],
  ["ode45(|t, y| y, [0, 1], 1, #{max_step: 1e-9})", "more than the limit"],
  ["ode45(|t, y| y, [0, 1], 1, #{events: |t, y| y > 2.0})", "the result of event 0 must be a number"],
  ["butter(4, 40)", "divide it by half the sampling rate"],
  ["butter(12, 0.005)", "sections: true"],
  ['butter(2, 0.3, "stop")', "two cut-offs"],
  ["filtfilt([1, 1], 1, [1, 2, 3])", "more than 6 values"],
  ["lfilter(1, 1, [1, nan])", "item 1 is NaN"],
  ["pwelch(ones([9]), #{overlap: 9})", "overlap must be below"],
])("%s names its fault", (script, message) =>
  expect(errorOf(script)).toMatchObject({ kind: "Arithmetic", message: expect.stringContaining(message) }),
);
