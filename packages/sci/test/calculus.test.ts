import { describe, expect, test } from "vitest";
import * as sci from "../src/index.ts";
import { expectNear, forRandom } from "./support.ts";

describe("integral", () => {
  const expectIntegral = (f: (x: number) => number, a: number, b: number, wanted: number) =>
    expectNear(sci.integral(f, a, b), wanted, { rtol: 1e-10 });

  test("finds steps and kinks wherever they lie", () =>
    forRandom(40, (random) => {
      const place = 0.02 + 0.96 * random.uniform();
      expectIntegral((x) => Number(x > place), 0, 1, 1 - place);
      expectIntegral((x) => Math.abs(x - place), 0, 1, (place ** 2 + (1 - place) ** 2) / 2);
      expectIntegral(Math.floor, 0, 10 + place, 45 + 10 * place);
    }));

  test("finds a peak in a far wider range", () =>
    forRandom(8, (random) => {
      const { pdf } = sci.normal(600 * random.uniform() - 300);
      expectIntegral(pdf, -Infinity, Infinity, 1);
      expectIntegral(pdf, -1e6, 1e9, 1);
    }));

  test("takes singular ends", () =>
    forRandom(10, (random) => {
      const [a, b] = [0.05 + random.uniform(), 0.05 + random.uniform()];
      expectIntegral((x) => x ** (a - 1) * (1 - x) ** (b - 1), 0, 1, sci.beta(a, b));
      expectIntegral((x) => x ** (a - 1) * Math.exp(-x), 0, Infinity, sci.gamma(a));
    }));

  test("takes a formula that overflows far out", () =>
    expectIntegral((x) => Math.exp(x) / (1 + Math.exp(x)) ** 2, -Infinity, Infinity, 1));

  test("does not chase a formula's own rounding", () =>
    expectIntegral((x) => (1 - Math.cos(x)) / x ** 2, 0, 1, 0.48638537623532274));

  test.each([
    ["a pole at an end", (x: number) => 1 / x, 0, 1],
    ["a pole inside", (x: number) => 1 / x, -1, 1],
    ["a slow tail", (x: number) => 1 / x, 1, Infinity],
    ["an endless wave", Math.sin, 0, Infinity],
    ["a domain that ends", (x: number) => Math.sqrt(100 - x), 0, Infinity],
  ])("refuses %s", (_, f, a, b) => expect(() => sci.integral(f, a, b)).toThrow(sci.SciError));
});

test("fzero finds a root of any size to full precision", () =>
  forRandom(60, (random) => {
    const root = 10 ** (60 * random.uniform() - 30);
    expectNear(
      sci.fzero((x) => Math.cbrt(x - root), 1),
      root,
      { rtol: 1e-15 },
    );
  }));

test("lsqcurvefit is indifferent to the scale of the parameters", () =>
  forRandom(20, (random) => {
    const [height, width] = [0, 1].map(() => 10 ** (24 * random.uniform() - 12));
    const model = (p: sci.Floats, x: number) => p[0] * Math.exp(-x / p[1]);
    const x = sci.linspace(0, 3 * width, 15);
    const fit = sci.lsqcurvefit(
      model,
      [3 * height, width / 2],
      x,
      x.map((at) => model([height, width], at)),
    );
    expect(fit.converged).toBe(true);
    expectNear(fit.parameters, [height, width], { rtol: 1e-10 });
  }));

test("ode45 follows an oscillator in either direction", () =>
  forRandom(10, (random) => {
    const end = 8 * random.normal();
    const { y } = sci.ode45((_, [x, v]) => [v, -x], [0, end / 2, end], [0, 1], { rtol: 1e-10, atol: 1e-12 });
    expectNear(sci.toRows(y)[2], [Math.sin(end), Math.cos(end)], { atol: 1e-8 });
  }));
