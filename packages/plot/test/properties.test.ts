import { expect, test } from "vitest";
import { drawableExtent, padded, plainAxis, scaleOf } from "../src/scale/axis.ts";
import { chooseTicks } from "../src/scale/ticks.ts";
import { cellWidth } from "../src/text/width.ts";
import { randomNumbers, randomPlot } from "./random-plots.ts";
import { elementsOf, forAll, marksOf, PROPERTY_TIMEOUT } from "./support.ts";

const options = { timeout: PROPERTY_TIMEOUT };
const SHAPES = ["svg", "g", "rect", "path", "circle", "polygon", "text", "title"];

test("any plot is well-formed SVG of plain shapes, with every mark inside the picture", options, () => {
  let drawnCount = 0;
  forAll(300, (random) => {
    const made = randomPlot(random);
    if (!made) return;
    drawnCount++;
    const [width, height] = random.pick([
      [640, 400],
      [640, 400],
      [100, 100],
      [250, 900],
      [1500, 180],
    ]);
    const elements = elementsOf(made.drawn.size(width, height).toSvg());
    const faults = elements.filter(({ name, attributes, isMark }) => {
      const { d = "", points = "", cx = "", cy = "", x = "", y = "" } = attributes;
      const numbers = [d, points, cx, cy, x, y].join(" ").match(/-?[\d.]+(e\+?\d+)?/g) ?? [];
      const isOutside = isMark && numbers.some((number) => +number < -6 || +number > Math.max(width, height));
      const isNegative = Number(attributes.width) < 0 || Number(attributes.height) < 0;
      return (
        !SHAPES.includes(name) ||
        /NaN|Infinity|undefined/.test(JSON.stringify(attributes)) ||
        isOutside ||
        isNegative
      );
    });
    expect(faults, made.script).toEqual([]);
    expect(elements.map(({ text }) => text).join(), made.script).not.toMatch(/NaN|Infinity|undefined/);
  });
  expect(drawnCount).toBeGreaterThan(100);
});

test(
  "any plot fits the terminal size it is given, with no control characters but its colours",
  options,
  () => {
    let drawnCount = 0;
    forAll(300, (random) => {
      const made = randomPlot(random);
      if (!made) return;
      drawnCount++;
      const [width, height] = [random.pick([20, 27, 40, 80, 133]), random.pick([5, 6, 9, 14, 24, 50])];
      const colors = random.pick(["none", "256", "true"] as const);
      const text = made.drawn.toText({ width, height, colors, isAscii: random.below(4) === 0 });
      // biome-ignore lint/suspicious/noControlCharactersInRegex: these are the codes that we write
      const plain = colors === "none" ? text : text.replace(/\x1b\[(0|[34]8(;\d+)+)m/g, "");
      const lines = plain.split("\n");
      const message = `${made.script}\n${plain}`;
      expect(lines.length, message).toBeLessThanOrEqual(height);
      expect(Math.max(...lines.map(cellWidth)), message).toBeLessThanOrEqual(width);
      expect(lines.join(""), message).not.toMatch(/\p{Cc}|NaN|Infinity|undefined/u);
    });
    expect(drawnCount).toBeGreaterThan(100);
  },
);

test("a dumb terminal gets only ASCII if the labels are ASCII", options, () => {
  forAll(100, (random) => {
    const made = randomPlot(random, ["a", "north", "x".repeat(90)]);
    const text = made?.drawn.toText({ width: 60, height: 16, colors: "none", isAscii: true }) ?? "";
    expect(text, made?.script).toMatch(/^[ -~\n]*$/);
  });
});

test("any numeric axis has two or more distinct ticks, each labelled with its exact value", options, () => {
  forAll(1000, (random) => {
    const [low, high] = randomNumbers(random, 2).sort((a, b) => a - b);
    if (!Number.isFinite(low) || !Number.isFinite(high)) return;
    const shape = { kind: "number", isLog: low > 0 && random.below(3) === 0, grain: 0 } as const;
    const axis = padded(
      { ...plainAxis(drawableExtent({ low, high }, shape)), ...shape, padsHigh: true },
      0.03,
    );
    const scale = scaleOf(axis, 0, 400);
    const ticks = chooseTicks(axis, { scale, spacing: 60, sizeOf: () => 15 });
    const message = JSON.stringify({ low, high, shape, ticks });
    expect(new Set(ticks.map(({ label }) => label)).size, message).toBe(Math.max(ticks.length, 2));
    for (const { value, label } of ticks) {
      expect(Number(label.replaceAll(",", "")), message).toBe(value);
      expect(Math.abs(scale(value) - 200), message).toBeLessThan(200.01);
    }
  });
});

test("a histogram counts every value once, in the bin that holds it", options, () => {
  forAll(400, (random) => {
    const values = randomNumbers(random, random.pick([1, 2, 10, 200])).filter(Number.isFinite);
    if (values.length === 0) return;
    const log = values.every((value) => value > 0) ? random.pick(["", ".log_x()"]) : "";
    const script = `plot_histogram(values)${random.pick(["", ".bins(1)", ".bins(13)"])}${log}`;
    const [{ start, end, tip }] = marksOf(script, { values });
    const last = tip.length - 1;
    const expected = Array.from(
      tip,
      (_, bin) =>
        values.filter(
          (value) => value >= start[bin] && (value < end[bin] || (bin === last && value === end[bin])),
        ).length,
    );
    expect([...tip], script).toEqual(expected);
    expect(
      expected.reduce((a, b) => a + b),
      script,
    ).toBe(values.length);
    expect(tip.length, script).toBeLessThan(70);
  });
});
