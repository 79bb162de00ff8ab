import { describe, expect, test } from "vitest";
import * as sci from "../src/index.ts";
import { expectNear, forRandom, normals, oneOf } from "./support.ts";

const logUniform = (random: sci.Random, low: number, high: number) =>
  10 ** (low + (high - low) * random.uniform());
const largestGap = (a: sci.Floats, b: sci.Floats) =>
  sci.max(Array.from(a, (value, at) => Math.abs(value - b[at])));

describe("fft", () => {
  test("ifft undoes it, at any length", () =>
    forRandom(60, (random) => {
      const length = oneOf(random, [1 + random.below(70), 2 ** random.below(12), 1 + random.below(3000)]);
      const signal = { re: normals(random, length), im: normals(random, length) };
      const back = sci.ifft(sci.fft(signal));
      expect(Math.max(largestGap(back.re, signal.re), largestGap(back.im, signal.im))).toBeLessThan(1e-12);
    }));

  test.each([49, 1000, 4096, 2 ** 19])("finds a pure tone among %i samples", (length) => {
    const tone = Array.from({ length }, (_, at) => Math.sin((2 * Math.PI * ((7 * at) % length)) / length));
    const { re, im } = sci.fft(tone);
    const wanted = im.map((_, at) => (length / 2) * (Number(at === length - 7) - Number(at === 7)));
    expect(Math.max(largestGap(im, wanted), sci.vectorNorm(re, Infinity))).toBeLessThan(1e-14 * length);
  });

  test("gives a long convolution of whole numbers exactly", () => {
    const ones = new Array(9000).fill(1);
    expect(sci.conv(ones, ones)).toEqual(
      Float64Array.from({ length: 17999 }, (_, at) => Math.min(at + 1, 17999 - at)),
    );
  });
});

describe("inv undoes cdf", () => {
  const CONTINUOUS = {
    normal: (random: sci.Random) => sci.normal(random.normal(), logUniform(random, -1, 2)),
    t: (random: sci.Random) => sci.studentT(logUniform(random, -0.3, 6)),
    chi2: (random: sci.Random) => sci.chiSquared(logUniform(random, 0, 6)),
    f: (random: sci.Random) => sci.fisherF(logUniform(random, 0, 4), logUniform(random, 0, 4)),
  };
  const DISCRETE = {
    binomial: (random: sci.Random) => sci.binomial(Math.ceil(logUniform(random, 0, 7)), random.uniform()),
    poisson: (random: sci.Random) => sci.poisson(logUniform(random, -2, 7)),
  };

  test.each(Object.entries(CONTINUOUS))("%s, far into both tails", (_, make) =>
    forRandom(150, (random) => {
      const { cdf, upper, inv } = make(random);
      const low = logUniform(random, oneOf(random, [-2, -100]), 0);
      expectNear(cdf(inv(low)), low, { rtol: 1e-9 });
      const high = 1 - logUniform(random, -12, 0);
      expectNear(upper(inv(high)), 1 - high, { rtol: 1e-9 });
    }),
  );

  test.each(Object.entries(DISCRETE))("%s, at the least count that reaches the level", (_, make) =>
    forRandom(150, (random) => {
      const { pdf, cdf, inv } = make(random);
      const level = logUniform(random, oneOf(random, [-1, -30]), 0);
      const count = inv(level);
      expect(cdf(count)).toBeGreaterThanOrEqual(level);
      expect(cdf(count - 1)).toBeLessThan(level);
      expectNear(cdf(count - 1) + pdf(count), cdf(count), { rtol: 1e-9 });
    }),
  );
});

test("beta keeps its recurrence, for negative arguments too", () =>
  forRandom(200, (random) => {
    // Multiples of a power of two, so that the sums are exact.
    const [a, b] = [0.25, 0.5].map((fraction) => random.below(500) - 250 + fraction);
    expectNear(sci.beta(a + 1, b), sci.beta(a, b) * (a / (a + b)), { rtol: 1e-11 });
  }));

test("roots undoes multiplying factors, and polyfit undoes polyval", () =>
  forRandom(60, (random) => {
    const wanted = sci.unique(Array.from({ length: 6 }, () => random.below(21) - 10));
    const p = wanted.reduce((product, root) => sci.conv(product, [1, -root]), Float64Array.of(1));
    expectNear(sci.roots(p).re, wanted, { atol: 1e-13 });
    const x = sci.linspace(-8, 8, 17);
    const y = x.map((at) => sci.polyval(p, at));
    expectNear(sci.polyfit(x, y, wanted.length), p, { atol: 1e-12 });
  }));

test("converting a unit and back changes nothing", () => {
  for (const [from, to] of [
    ["mph", "m/s"],
    ["°F", "K"],
    ["psi", "kPa"],
    ["µm²", "acre"],
    ["kcal", "kWh"],
  ]) {
    expectNear(sci.unitConverter(to, from)(sci.unitConverter(from, to)(72.5)), 72.5, { rtol: 1e-14 });
  }
  expectNear(sci.unitConverter("psi", "Pa")(1), (0.45359237 * 9.80665) / 0.0254 ** 2, { rtol: 1e-15 });
});
