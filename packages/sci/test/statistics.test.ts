import { expect, test } from "vitest";
import * as sci from "../src/index.ts";
import { debugOf, expectNear, forRandom, oneOf } from "./support.ts";

const { sum, prod, min, max, mean, median, variance, std, mad } = sci;
const STATISTICS = { sum, prod, min, max, mean, median, variance, std, mad };

test.each(Object.keys(STATISTICS) as sci.MovingStatistic[])(
  "a moving %s is the plain one of each window",
  (statistic) =>
    forRandom(40, (random) => {
      const odd = oneOf(random, [1, NaN, 1e20, Infinity]);
      const x = Array.from({ length: 1 + random.below(90) }, () =>
        random.below(25) ? random.below(9) / 4 + 0.25 : odd,
      );
      const k = 1 + random.below(50);
      const omitNaN = random.below(2) === 1;
      const wanted = x.map((_, at) => {
        const all = x.slice(Math.max(0, at - Math.floor(k / 2)), at + Math.floor((k - 1) / 2) + 1);
        const window = all.filter((value) => !(omitNaN && Number.isNaN(value)));
        return window.length === 0 && statistic !== "sum" && statistic !== "prod"
          ? NaN
          : STATISTICS[statistic](window);
      });
      expectNear(sci.moving(statistic, x, k, { omitNaN }), wanted, { rtol: 1e-13 });
    }),
);

test("selection agrees with sorting", () =>
  forRandom(100, (random) => {
    const x = Array.from({ length: 1 + random.below(60) }, () => random.below(20));
    const ascending = Float64Array.from(x).sort();
    const k = random.below(x.length + 1);
    expect(sci.median(x)).toBe((ascending[(x.length - 1) >> 1] + ascending[x.length >> 1]) / 2);
    expect(sci.mink(x, k)).toEqual(ascending.slice(0, k));
    expect(sci.maxk(x, k)).toEqual(ascending.slice(x.length - k));
    expect(sci.quantiles(x, [0, 1])).toEqual(Float64Array.of(ascending[0], ascending.at(-1)));
  }));

test("INT results are exact past 2^53", () =>
  forRandom(40, (random) => {
    const x = Array.from({ length: 2 + random.below(12) }, () => 2n ** 58n + BigInt(random.below(9)));
    const text = (items: bigint[]) => `[${items.join(", ")}]`;
    const total = (items: bigint[]) => items.reduce((sum, item) => sum + item);
    const distinct = [...new Set(BigInt64Array.from(x).sort())];
    const of = (call: string) => debugOf(`let x = ${text(x)}; ${call}`);
    expect(of("sum(x)")).toBe(String(total(x)));
    expect(of("cumsum(x)")).toBe(text(x.map((_, at) => total(x.slice(0, at + 1)))));
    expect(of("movsum(x, 3)")).toBe(text(x.map((_, at) => total(x.slice(Math.max(0, at - 1), at + 2)))));
    expect(of("unique(x)")).toBe(text(distinct));
    expect(of("bounds(x)")).toBe(text([distinct[0], distinct.at(-1)]));
    expect(of("argmin(x)")).toBe(String(x.indexOf(distinct[0])));
    expect(Number(of("std(x)"))).toBeCloseTo(Number(of("std(minus(x, 2 ** 58))")), 13);
  }));
