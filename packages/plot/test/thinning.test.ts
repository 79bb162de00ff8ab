import { expect, test } from "vitest";
import { Coverage, type Path, thinPaths, visiblePaths } from "../src/thinning/lines.ts";
import { forAll, PROPERTY_TIMEOUT, plot, randomSource, shapesOf } from "./support.ts";

const COUNT = 200_000;
const { uniform } = randomSource(1);
const noise = () => Float64Array.from({ length: COUNT }, uniform);
const numbersIn = (d: string) => (d.replaceAll("h0", "").match(/[\d.]+/g) as string[]).map(Number);

/** Noise between 0 and 1, with one value of 10 and one of -10. */
const spiky = () => noise().fill(10, 70_001, 70_002).fill(-10, 150_003, 150_004);

test.each(["plot_line(y)", "plot_line(x, y)", "plot_scatter(y)", "plot_bar(y)"])(
  "%s stays small and keeps both extremes",
  (script) => {
    const drawn = plot(`${script}.y_range(-10, 10)`, { x: noise(), y: spiky() });
    expect(drawn.toSvg().length).toBeLessThan(300_000);
    const heights = shapesOf(drawn, "path").flatMap(({ d }) =>
      numbersIn(d).filter((_, index) => index % 2 === 1),
    );
    const ends = shapesOf(plot("plot_scatter([10, -10]).y_range(-10, 10)"), "circle").map(({ cy }) =>
      Number(cy),
    );
    expect([heights.reduce((a, b) => Math.min(a, b)), heights.reduce((a, b) => Math.max(a, b))]).toEqual(
      ends,
    );

    const rows = String(drawn).split("\n");
    expect(rows[0]).toMatch(/^ *10 ┤ *\S/);
  },
);

test("up to 10,000 points are all drawn", () => {
  const y = noise().slice(0, 10_000);
  expect(shapesOf(plot("plot_scatter(y)", { y }), "circle")).toHaveLength(10_000);
  expect(numbersIn(shapesOf(plot("plot_line(y)", { y }), "path")[0].d)).toHaveLength(20_000);
});

test("a gap in a long line stays open", () => {
  const [{ d }] = shapesOf(plot("plot_line(y)", { y: noise().fill(Number.NaN, 90_000, 110_000) }), "path");
  expect(d.match(/M/g)).toHaveLength(2);
});

test("one hot cell shows in a heatmap with more cells than pixels", () => {
  const rows = Array.from({ length: 700 }, () => new Float64Array(700));
  rows[333][444] = 1;
  const drawn = plot("plot_heatmap(rows)", { rows });
  expect(shapesOf(drawn, "path").map(({ fill }) => fill)).toEqual(["#440154", "#fde725"]);
  expect(String(drawn).split("\n").slice(0, -1).join("").match(/█/g)).toHaveLength(1);
});

test("a thinned line passes within a pixel of all that the whole line does", {
  timeout: PROPERTY_TIMEOUT,
}, () => {
  const surface = { width: 120, height: 80, x: (x: number) => x * 120, y: (y: number) => y * 80 };
  function covered(paths: Path[]): Uint8Array {
    const coverage = new Coverage(surface);
    for (const path of paths) {
      for (let to = 0; to < path.length; to += 2) coverage.add(path, Math.max(to - 2, 0), to);
    }
    return coverage.units;
  }
  const around = [-121, -120, -119, -1, 0, 1, 119, 120, 121];
  const strays = (from: Uint8Array, to: Uint8Array) =>
    from.filter((isCovered, unit) => isCovered && !around.some((offset) => to[unit + offset])).length;

  forAll(6, ({ uniform, pick }) => {
    const walk = (step: number) => {
      let at = 0.5;
      return Float64Array.from({ length: 30_000 }, () => {
        at = at * (1 - step / 10) + 0.5 * (step / 10) + (uniform() - 0.5) * step;
        return at;
      });
    };
    const x = pick([walk(0.02), walk(0.1), new Float64Array(30_000).map((_, index) => index / 30_000)]);
    const whole = visiblePaths(x, walk(pick([0.01, 0.1])), surface);
    const thinned = thinPaths(whole, surface);
    expect(thinned.flat().length).toBeLessThan(whole.flat().length * 0.7);
    expect([strays(covered(whole), covered(thinned)), strays(covered(thinned), covered(whole))]).toEqual([
      0, 0,
    ]);
  });
});
