import { describe, expect, test } from "vitest";
import { isolinesOf } from "../src/chart/isolines.ts";
import { BLUE_TO_RED, VIRIDIS } from "../src/colors.ts";
import { plainAxis, scaleOf } from "../src/scale/axis.ts";
import { minorTicks } from "../src/scale/ticks.ts";
import { elementsOf, engineWith, forAll, marksOf, plot, shapesOf, textsOf } from "./support.ts";

const TRIAL = `let t = table(#{
  site: ["b", "b", "a", "a", ()], arm: ["x", "y", "y", "y", "x"], week: [1, 1, 1, 2, 9],
  mass: [1, 2, 30, 40, 500], se: [0.5, (), 1, 2, 1],
});`;

const panelsOf = (script: string) => plot(TRIAL + script).chart().facets?.panels ?? [];
const listed = (mark: object, key: string) => [...Reflect.get(mark, key)];
const framesOf = (script: string) =>
  elementsOf(plot(script).toSvg()).flatMap(({ attributes: { transform } }) =>
    transform?.startsWith("translate") ? [transform.match(/[\d.]+/g)?.map(Number) ?? []] : [],
  );

describe("facets", () => {
  test("each value gets its rows, on the axes of all, and a series keeps its colour", () => {
    const [b, a] = panelsOf('plot_scatter(t, "week", "mass").color_by("arm").facet("site")');
    expect([b.title, a.title]).toEqual(["b", "a"]);
    expect(b.marks.map((mark) => listed(mark, "y"))).toEqual([[1], [2]]);
    expect(a.marks.map((mark) => listed(mark, "y"))).toEqual([[30, 40]]);
    expect(a.marks[0]).toHaveProperty("series", Reflect.get(b.marks[1], "series"));
    for (const { y } of [a, b]) expect([y.low, y.high]).toEqual([1, 40]);
    expect(a.legend.entries.map((marks) => marks.length)).toEqual([1, 1]);
  });

  test("a free axis fits its own panel", () => {
    const panels = panelsOf('plot_scatter(t, "week", "mass").facet("site", #{free: "y"})');
    expect(panels.map(({ x, y }) => [x.high, y.low, y.high])).toEqual([
      [2, 1, 2],
      [2, 30, 40],
    ]);
  });

  test("numbers ascend and are named, and histograms share their bins", () => {
    const panels = panelsOf('plot_histogram(t, "mass").facet("week")');
    expect(panels.map(({ title }) => title)).toEqual(["week = 1", "week = 2", "week = 9"]);
    expect(new Set(panels.map(({ marks }) => String(listed(marks[0], "start")))).size).toBe(1);
    expect(panels.map(({ marks }) => listed(marks[0], "tip").reduce((a, b) => a + b))).toEqual([3, 1, 1]);
  });

  test("a later layer is split if it has the column, and is otherwise in every panel", () => {
    const panels = panelsOf(
      'plot_scatter(t, "week", "mass").facet("site") + plot_line(t, "week", "se") + plot_line([1, 2, 3], [7, 8, 9])',
    );
    expect(panels[1].marks.map((mark) => listed(mark, "y"))).toEqual([
      [30, 40],
      [1, 2],
      [7, 8, 9],
    ]);
  });

  test("a shared axis is labelled once, and so is a guide", () => {
    const texts = textsOf(plot('plot_line([100, 200, 300]).facet(["a", "b", "c"]).hline(150, "limit")'));
    expect(texts.filter((text) => ["200", "limit", "b"].includes(text)).sort()).toEqual([
      "200",
      "b",
      "limit",
    ]);
  });
});

describe("grids", () => {
  test("frames are in line, although their labels differ", () => {
    const [wide, narrow] = ["plot_line([100000, 200000])", "plot_line([1, 2])"];
    const [, first, second, third, , fourth] = framesOf(
      `plot_grid([[${wide}, ${narrow}.title("T")], [${narrow}, ()]])`,
    );
    expect(second).toEqual([400, 0]);
    expect(first[1]).toBe(third[1]);
    expect(first[0]).toBe(fourth[0]);
  });

  test("plots share a row in proportion to their own sizes", () => {
    const script = "plot_grid([plot_line([1]).size(600, 300), plot_line([1]).size(200, 300)]).size(400, 200)";
    expect(framesOf(script)[2]).toEqual([300, 0]);
  });

  test("a narrow terminal wraps a row, and a low one counts what it leaves out", () => {
    const grid = 'plot_grid(["one", "two", "three"].map(|name| plot_line([1, 2]).title(name)))';
    const lines = (size: string) => engineWith().run(`${grid}.to_text(${size})`).split("\n");
    expect(lines("90, 10")[0]).toMatch(/one +two +three/);
    expect(lines("60, 20")[10]).toMatch(/^ +three$/);
    expect(lines("30, 8").at(-1)).toBe("no room for 2 more");
  });
});

describe("error bars and bands", () => {
  test("a size reaches to both sides, and the axis makes room", () => {
    const drawn = plot(`${TRIAL} plot_scatter(t.head(3), "week", "mass").error_bars("se")`).chart();
    expect(listed(drawn.marks[0], "low")).toEqual([0.5, Number.NaN, 29]);
    expect([drawn.y.low, drawn.y.high]).toEqual([0.5, 31]);
  });

  test("they stand in the middle of their bars, and rise with a stack", () => {
    const bars = 'plot_bar(["p"], #{a: [2], b: [3]}).error_bars(#{a: [1], b: [0.5]})';
    const [, second, , beside] = marksOf(bars);
    expect([...beside.at]).toEqual([(second.start[0] + second.end[0]) / 2]);
    const stacked = marksOf(`${bars}.stacked()`)[3];
    expect([stacked.at[0], stacked.low[0], stacked.high[0]]).toEqual([0, 4.5, 5.5]);
  });

  test("named lists go with the series of their names", () => {
    const [first] = marksOf(
      `${TRIAL} plot_line(t.head(1), "week", ["week", "mass"]).error_bars(#{mass: [9], week: [0.25]})`,
    );
    expect([...first.high]).toEqual([1.25]);
  });

  test("with categories for y they lie flat", () => {
    expect(marksOf('plot_scatter([2], ["a"]).error_bars(1, 5)')[0]).toMatchObject({ isHorizontal: true });
  });

  test("distances that were given for the ends get a warning", () => {
    const { run, warnings } = engineWith();
    run("plot_line([10, 20]).error_bars([9, 19], [12, 21])");
    expect(warnings).toEqual([]);
    run("plot_line([10, 20]).error_bars([1, 1], [2, 1])");
    expect(warnings).toEqual([expect.stringContaining("2 of 2 values lie outside their error bars")]);
  });

  test("a band goes from left to right, and has a gap where an end is missing", () => {
    const script = "plot_scatter([5, 1, 2, 3, 4], [1, 1, 1, 1, 1]).band([0.5, 0, 0, (), 0], 2)";
    expect([...marksOf(script)[0].base]).toEqual([0, 0, Number.NaN, 0, 0.5]);
    expect(shapesOf(plot(script), "path")[0].d.match(/M/g)).toHaveLength(2);
  });
});

describe("guides and notes", () => {
  test("they widen the axis, and take dates and categories", () => {
    const { x, y, guides } = plot(
      'plot_line(["2025-01-01", "2025-01-05"], [1, 2]).hline(9).vline("2025-02-01")',
    ).chart();
    expect([y.high, x.high, guides[1].at]).toEqual([9, Date.UTC(2025, 1), Date.UTC(2025, 1)]);
    expect(plot('plot_box([10, 20], [1, 2]).annotate(20, 2, "n")').chart().notes).toEqual([
      { x: 1, y: 2, text: "n" },
    ]);
  });

  test("notes on one point do not cover each other, and one out of view is left out", () => {
    const drawn = plot(
      'plot_line([1, 3, 2]).annotate(1, 2, "n").annotate(1, 2, "n").annotate(1, 9, "n").y_range(0, 4)',
    );
    const places = elementsOf(drawn.toSvg()).filter(({ text }) => text === "n");
    expect(new Set(places.map(({ attributes: { x, y } }) => `${x} ${y}`)).size).toBe(2);
  });
});

describe("contours", () => {
  const steps = (count: number) => Float64Array.from({ length: count }, (_, index) => index);

  test("a cone gives closed circles", () => {
    const [x, y] = [steps(41), steps(41)];
    const values = steps(41 * 41).map((cell) => Math.hypot((cell % 41) - 20, Math.floor(cell / 41) - 20));
    const line = isolinesOf({ x, y, values }, 10.3);
    const radii = line.x.map((across, index) => Math.hypot(across - 20, line.y[index] - 20));
    expect(radii.findIndex(Number.isNaN)).toBe(radii.length - 1);
    for (const radius of radii.slice(0, -1)) expect(radius).toBeCloseTo(10.3, 1);
    expect([line.x.at(-2), line.y.at(-2)]).toEqual([line.x[0], line.y[0]]);
  });

  test("the middle of a saddle decides which corners are joined", () => {
    const saddle = { x: steps(2), y: steps(2), values: Float64Array.of(4, 0, 0, 4) };
    // Each piece cuts off the corner that its two ends are nearest to.
    const cornersCut = (level: number) => {
      const { x, y } = isolinesOf(saddle, level);
      return [0, 3]
        .map((start) => [x, y].map((ends) => Math.round((ends[start] + ends[start + 1]) / 2)).join())
        .sort();
    };
    expect(cornersCut(1)).toEqual(["0,1", "1,0"]);
    expect(cornersCut(3)).toEqual(["0,0", "1,1"]);
  });

  test("every point of every line has the level, on any grid with gaps", () => {
    let points = 0;
    forAll(100, ({ below, uniform }) => {
      const [x, y] = [steps(2 + below(8)), steps(2 + below(8))];
      const values = steps(x.length * y.length).map(() => (below(9) === 0 ? Number.NaN : uniform()));
      const line = isolinesOf({ x, y, values }, 0.5);
      line.x.forEach((across, index) => {
        if (Number.isNaN(across)) return;
        const down = line.y[index];
        const [near, far] = [Math.floor, Math.ceil].map(
          (whole) => values[whole(down) * x.length + whole(across)],
        );
        expect(near + (far - near) * ((across % 1) + (down % 1))).toBeCloseTo(0.5, 9);
        points++;
      });
    });
    expect(points).toBeGreaterThan(500);
  });

  test("places may be uneven, in any order, from meshgrid or from a table", () => {
    const crossings = (args: string) => [
      ...marksOf(`plot_contour(${args}, #{levels: [5]})`)[0].levels[0].line.x,
    ];
    const expected = [5, 5, Number.NaN];
    expect(crossings("[9, 0, 1], [0, 1], [[9, 0, 1], [9, 0, 1]]")).toEqual(expected);
    expect(crossings("[[1, 9], [1, 9]], [[0, 0], [2, 2]], [[1, 9], [1, 9]]")).toEqual(expected);
    expect(crossings('table(#{x: [9, 1, 1, 9], y: [0, 0, 3, 3]}), "x", "y", "x"')).toEqual(expected);
  });

  test("levels are round and labelled, and a flat field has none", () => {
    expect(textsOf(plot("plot_contour([[0.1, 99], [0.1, 99]])"))).toEqual(
      expect.arrayContaining(["10", "50", "90"]),
    );
    expect(plot("plot_contour([[1, 1], [1, 1]])").chart().isEmpty).toBe(true);
  });
});

describe("heatmaps", () => {
  const barOf = (script: string) => {
    const bar = plot(script).chart().colorBar;
    return [bar?.axis.low, bar?.axis.high, bar?.ramp];
  };

  test("correlations span -1 to 1, and color_range overrides all", () => {
    expect(barOf("plot_heatmap([[1, 0.4], [0.4, 1]])")).toEqual([-1, 1, BLUE_TO_RED]);
    expect(barOf("plot_heatmap([[1, 0.4], [0.5, 1]])")).toEqual([0.4, 1, VIRIDIS]);
    expect(barOf("plot_heatmap([[1, 0.4], [0.4, 1]]).color_range(0, 2)")).toEqual([0, 2, VIRIDIS]);
    expect(barOf("plot_heatmap([[1, 9]]).color_range(-2, 2)")).toEqual([-2, 2, BLUE_TO_RED]);
  });

  test("axis values put the cells in order, with y growing upward", () => {
    const { x, y, marks } = plot("plot_heatmap([20, 10], [2, 1], [[1, 2], [3, 4]])").chart();
    expect([x.low, x.high, y.isReversed, listed(marks[0], "values")]).toEqual([5, 25, false, [4, 3, 2, 1]]);
  });
});

test("bins by their edges count as NumPy does, and say what they leave out", () => {
  const { run, warnings } = engineWith();
  const script = "plot_histogram([-1, 0, 1, 2, 5, 10, 11]).bins([0, 2, 10])";
  expect([...marksOf(script)[0].tip]).toEqual([2, 3]);
  run(script);
  expect(warnings).toEqual(["bins leaves out 2 values beyond its first and last edges"]);
});

test("styles reach the lines and the points", () => {
  const drawn = plot('plot_line([1, 2]).line_style("dashed").line_width(4).marker("square").marker_size(10)');
  expect(shapesOf(drawn, "path")[0]).toMatchObject({ "stroke-width": "4", "stroke-dasharray": "12 8" });
  const [left, , right] = shapesOf(drawn, "polygon")[0].points.split(" ").map(Number);
  expect(right - left).toBeCloseTo(9);
});

test.each([
  ["top_left", [true, true]],
  ["bottom_right", [false, false]],
  ["right", [false, true]],
])("the legend goes to the %s", (place, half) => {
  const elements = elementsOf(plot(`plot_line([1, 2]).label("name").legend("${place}")`).toSvg());
  const { x, y } = elements.find(({ text }) => text === "name")?.attributes ?? {};
  expect([Number(x) < 320, Number(y) < 200]).toEqual(half);
});

test("a legend can be left out", () => {
  expect(textsOf(plot('plot_line(#{a: [1], b: [2]}).legend("none")'))).not.toContain("a");
});

test("a log axis has minor ticks, as fine as fit", () => {
  const ticksIn = (high: number) => {
    const axis = { ...plainAxis({ low: 7, high }), isLog: true };
    return minorTicks(axis, scaleOf(axis, 0, 300));
  };
  expect(ticksIn(35)).toEqual([7, 8, 9, 10, 20, 30]);
  expect(ticksIn(1e12).slice(0, 3)).toEqual([10, 100, 1000]);
  expect(ticksIn(1e200)).toEqual([]);
});

describe("tensors", () => {
  test.each([
    "plot_line(x)",
    "plot_scatter(x, y).color_by(mask).error_bars(x).band(0, y).facet(mask)",
    "plot_line(x, m)",
    "plot_line(x, [x, y])",
    "plot_bar(#{a: x, b: y})",
    "plot_histogram(y).bins(x)",
    "plot_box(mask, y)",
    "plot_heatmap(m) + plot_contour(m, #{levels: x})",
    "plot_contour(x, [1, 2], m)",
  ])("%s draws what it does for arrays", (script) => {
    const svgFrom = (wrap: string) =>
      plot(`
        let x = ${wrap}([1.0, 2.0, 4.0]);
        let y = ${wrap}([1.5, 0.0 / 0.0, 3.0]);
        let mask = ${wrap}([true, false, true]);
        let m = ${wrap}([[1.0, 2.0, 3.5], [2.0, 5.0, 0.5]]);
        ${script}`).toSvg();
    expect(svgFrom("tensor")).toBe(svgFrom(""));
  });

  test("a later change to the tensor does not reach the plot", () => {
    expect([...marksOf("let y = tensor([1, 2]); let p = plot_line(y); y[0] = 9; p")[0].y]).toEqual([1, 2]);
  });

  test("what cannot be drawn is named", () => {
    expect(() => plot("plot_line(fft(tensor([1, 2])))")).toThrow("y is complex; plot its abs, re or im");
    expect(() => plot("plot_heatmap(tensor([[[1]]]))")).toThrow("matrix has 3 dimensions");
  });
});
