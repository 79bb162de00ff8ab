// No result may pass for good only because the problem is very small, very large or very long.
import { describe, expect, test } from "vitest";
import * as sci from "../src/index.ts";
import { debugOf, errorOf, expectNear, forRandom, normals } from "./support.ts";

const anyScale = (random: sci.Random) => 10 ** (48 * random.uniform() - 24);

describe("sums and products", () => {
  test("a long sum does not drift", () => {
    const x = new Float64Array(1_000_000).fill(123456.78);
    expect([sci.sum(x), sci.cumsum(x).at(-1)]).toEqual([123456780000, 123456780000]);
  });

  test("a short sum has the digits of a loop", () =>
    forRandom(20, (random) => {
      const x = normals(random, 1 + random.below(1000));
      const plain = x.reduce((total, value) => total + value);
      expect([sci.sum(x), sci.cumsum(x).at(-1)]).toEqual([plain, plain]);
    }));

  test("a product that fits is found", () => {
    expectNear(sci.prod([1e-200, 1e-200, 1e300]), 1e-100, { rtol: 1e-15 });
    expectNear(sci.prod([1e200, -1e200, 1e-300]), -1e100, { rtol: 1e-15 });
    expect(
      [
        [1e200, 1e200],
        [1e200, 1e200, 0],
        [Infinity, 0],
      ].map(sci.prod),
    ).toEqual([Infinity, 0, NaN]);
  });
});

describe("fminsearch", () => {
  test("finds a minimum of any size, from a start of any size", () =>
    forRandom(60, (random) => {
      const [place, height] = [anyScale(random), anyScale(random)];
      for (const start of [0, 1, place / 3, -place]) {
        const { x, converged } = sci.fminsearch(([p]) => height * (p / place - 1) ** 2, [start]);
        expect(converged).toBe(true);
        expectNear(x, [place], { rtol: 1e-6 });
      }
    }));

  test("follows a valley whose variables differ in size", () =>
    forRandom(30, (random) => {
      const units = [anyScale(random), anyScale(random)];
      const valley = ([a, b]) => 100 * (b / units[1] - (a / units[0]) ** 2) ** 2 + (1 - a / units[0]) ** 2;
      const { x, converged } = sci.fminsearch(valley, [-1.2 * units[0], units[1]]);
      expect(converged).toBe(true);
      expectNear(x, units, { rtol: 1e-5 });
    }));

  test("settles where some variables are zero", () =>
    forRandom(30, (random) => {
      const size = 1 + random.below(8);
      const place = normals(random, size).map((value) => value * random.below(2));
      const mixing = Array.from({ length: size + 2 }, () => normals(random, size));
      const bowl = (p) => sci.vectorNorm(mixing.map((row) => sci.dot(row, p) - sci.dot(row, place))) ** 2;
      const { x, converged } = sci.fminsearch(bowl, normals(random, size));
      expect(converged).toBe(true);
      expectNear(x, place, { atol: 1e-6 });
    }));

  test("has not converged on a plateau, or on an endless slope", () => {
    expect(sci.fminsearch(([p]) => -Math.exp(-((p - 3000) ** 2)), [1]).converged).toBe(false);
    expect(sci.fminsearch(([p]) => -p, [1]).converged).toBe(false);
  });
});

test("fminbnd finds a minimum far smaller than its interval", () =>
  forRandom(20, (random) => {
    const place = 10 ** (-24 * random.uniform());
    expectNear(sci.fminbnd((x) => Math.abs(x / place - 1), 0, 2).x, place, { rtol: 1e-7 });
  }));

describe("lsqcurvefit", () => {
  const peak = (p: sci.Floats, x: number) => p[0] * Math.exp(-0.5 * ((x - p[1]) / p[2]) ** 2);
  const x = sci.linspace(400, 700, 60);

  test.each([[[1, 1, 1]], [[1, 380, 1]], [[1, 300, 5]], [[1, 1000, 10]], [[0, 0, 1]]])(
    "from %j, it fits or says that it has not",
    (start) => {
      for (const scale of [1e-12, 1, 1e12]) {
        const y = x.map((at) => peak([5 * scale, 550, 20], at));
        const fit = sci.lsqcurvefit(peak, start, x, y);
        expect(fit.converged).toBe(fit.resnorm < 1e-6 * scale ** 2);
      }
    },
  );

  test("a minimum on a kink of the model is one", () => {
    const fit = sci.lsqcurvefit((p, at) => Math.abs(at - p[0]), [2.3], [1, 2, 3], [1.2, -1, 1]);
    expectNear(fit.parameters, [2], { atol: 1e-6 });
    expect(fit.converged).toBe(true);
  });

  test("a noisy fit converges, even with a parameter too many", () =>
    forRandom(10, (random) => {
      const y = x.map((at) => peak([5, 550, 20], at) + random.normal());
      expect(sci.lsqcurvefit(peak, [3, 540, 30], x, y).converged).toBe(true);
      expect(sci.lsqcurvefit((p, at) => p[0] * p[1] * at, [1, 2], x, y).converged).toBe(true);
    }));
});

describe("polyfit", () => {
  const years = "let x = linspace(1880, 2023, 144); let y = sin(rdivide(x, 20));";

  test("refuses coefficients that cannot hold the fit, and names the way out", () => {
    expect(errorOf(`${years} polyfit(x, y, 11)`).message).toContain("center: true");
    expect(errorOf("polyfit([1e200, 2e200, 3e200], [1, 4, 9], 2)").message).toContain("center: true");
    const centred = "polyfit(x, y, 11, #{center: true})";
    expect(debugOf(`${years} rms(minus(polyval(${centred}, x), y)) < 1e-5`)).toBe("true");
  });

  test("still fits a low degree to years", () =>
    expect(debugOf(`${years} rms(minus(polyval(polyfit(x, y, 6), x), y)) < 0.02`)).toBe("true"));
});

test("ode45 has the same digits at any scale", () =>
  forRandom(10, (random) => {
    const scale = anyScale(random);
    const { y } = sci.ode45((_, [x, v]) => [v, -x], [0, 50, 100], [0, scale]);
    expectNear(sci.toRows(y)[2], [scale * Math.sin(100), scale * Math.cos(100)], { rtol: 1e-3 });
  }));

test("a small function that diverges has no integral", () =>
  expect(() => sci.integral((x) => 1e-20 / x, 0, 1)).toThrow(sci.SciError));
