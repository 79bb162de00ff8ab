import { describe, expect, test } from "vitest";
import { engineWith, marksOf, plot, run, shapesOf, textsOf } from "./support.ts";

const SALES = `let t = table(#{
  shop: ["north", "south", "north", "south"],
  day: ["2025-01-02", "2025-01-02", "2025-01-01", "2025-01-01"],
  sold: [4, 6, 5, ()],
  lost: [1, 0, 2, 3],
});`;

const namesIn = (script: string) =>
  plot(script)
    .chart()
    .legend.entries.map(([{ series }]) => series.name);

describe("lines and points", () => {
  test("values alone stand at their indexes", () => {
    const [{ x, y }] = marksOf("plot_line([3, 1.5, 4])");
    expect([[...x], [...y]]).toEqual([
      [0, 1, 2],
      [3, 1.5, 4],
    ]);
  });

  test("a missing value breaks a line, and a value between two gaps is a dot", () => {
    const [line, dots] = shapesOf(plot("plot_line([1, 2, (), 4, 0.0 / 0.0, 6, 7])"), "path");
    expect(line.d.match(/M/g)).toHaveLength(2);
    expect(dots.d).toMatch(/^M[\d. ]+h0$/);
  });

  test("points skip what is missing, which does not widen the axes either", () => {
    const drawn = plot("plot_scatter([1, 2, (), 900], [1, 2, 900, ()])");
    expect(shapesOf(drawn, "circle")).toHaveLength(2);
    expect([drawn.chart().x.high, drawn.chart().y.high]).toEqual([2, 2]);
  });

  test("infinite values are left out with a warning", () => {
    const { run, warnings } = engineWith();
    run("plot_line([1.0, 1.0 / 0.0, -1.0 / 0.0]).to_svg()");
    expect(warnings).toEqual(["plot_line leaves out 2 infinite values in y"]);
  });

  test("numbers are joined in the data's order, and dates in the calendar's", () => {
    expect([...marksOf("plot_line([2, 1, 3], [7, 8, 9])")[0].y]).toEqual([7, 8, 9]);
    expect([...marksOf(`${SALES} plot_line(t, "day", "lost").color_by("shop")`)[0].y]).toEqual([2, 1]);
  });

  test.each([
    ["a range", "plot_line(1..=3, [4, 5, 6])", [[4, 5, 6]]],
    ["a column vector", "plot_line([[1], [2], [3]], [[4], [5], [6]])", [[4, 5, 6]]],
    ["a row vector", "plot_line([[1, 2, 3]], [[4, 5, 6]])", [[4, 5, 6]]],
    [
      "an array of series",
      "plot_line([1, 2, 3], [[4, 5, 6], [7, 8, 9]])",
      [
        [4, 5, 6],
        [7, 8, 9],
      ],
    ],
    [
      "a row for each x",
      "plot_line([1, 2, 3], [[4, 7], [5, 8], [6, 9]])",
      [
        [4, 5, 6],
        [7, 8, 9],
      ],
    ],
    [
      "a map of series",
      "plot_line([1, 2], #{a: [4, 5], b: [6, 7]})",
      [
        [4, 5],
        [6, 7],
      ],
    ],
    ["a map of values", "plot_line(#{a: 4, b: 5})", [[4, 5]]],
    ["an array of maps", 'plot_line([#{x: 1, y: 4}, #{x: 2, y: 5}], "x", "y")', [[4, 5]]],
  ])("%s can be plotted", (_, script, expected) => {
    expect(marksOf(script).map(({ y }) => [...y])).toEqual(expected);
  });

  test("a line that leaves the range is cut at the frame, on its own slope", () => {
    const [{ d }] = shapesOf(plot("plot_line([-1e9, 1e9], [-1e9, 1e9]).x_range(0, 2).y_range(0, 1)"), "path");
    const [whole] = shapesOf(plot("plot_line([0, 1], [0, 1]).x_range(0, 2).y_range(0, 1)"), "path");
    expect(d).toBe(whole.d);
  });
});

describe("axes", () => {
  test("columns name the axes, unless a label does", () => {
    expect(textsOf(plot(`${SALES} plot_scatter(t, "sold", "lost")`))).toEqual(
      expect.arrayContaining(["sold", "lost"]),
    );
    const renamed = textsOf(plot(`${SALES} plot_scatter(t, "sold", "lost").x_label("Units").y_label("")`));
    expect(renamed.filter((text) => /[a-z]/.test(text))).toEqual(["Units"]);
  });

  test("categories keep the data's order, across layers too", () => {
    const drawn = plot('plot_bar(["pear", "apple"], [1, 2]) + plot_scatter(["fig", "pear"], [3, 4])');
    expect(drawn.chart().x.labels).toEqual(["pear", "apple", "fig"]);
    expect(drawn.chart().marks[1]).toMatchObject({ x: Float64Array.of(2, 0) });
  });

  test.each([
    [
      ["2024-11-01", "2025-03-01"],
      ["Nov", "2024", "Dec", "Jan", "2025", "Feb", "Mar"],
    ],
    [
      ["2025-03-01", "2025-03-03"],
      ["1 Mar", "2025", "2 Mar", "3 Mar"],
    ],
    [
      ["1990-01-01", "2020-01-01"],
      ["1990", "1995", "2000", "2005", "2010", "2015", "2020"],
    ],
    [
      ["2025-03-30T00:00:00+02:00", "2025-03-30T03:00:00"],
      ["22:00", "29 Mar 2025", "23:00", "00:00", "30 Mar 2025", "01:00", "02:00", "03:00"],
    ],
  ])("%j get calendar ticks in UTC", (dates, labels) => {
    expect(textsOf(plot("plot_line(dates, [0, 1])", { dates }))).toEqual([...labels, "0", "1"]);
  });

  test("text among the numbers of x gets a warning, since the axis is then not to scale", () => {
    const { run, warnings } = engineWith();
    run('[plot_line(["1", "2.5", "n/a"], [1, 2, 3]), plot_line(["2024-01", "2024-02"], [1, 2])]');
    expect(warnings).toEqual([expect.stringContaining('x has the text "n/a" among its numbers')]);
  });

  test("a date that does not exist makes its column text", () => {
    expect(plot('plot_line(["2025-02-28", "2025-02-30"], [0, 1])').chart().x.kind).toBe("category");
  });

  test("years have no separator, and whole numbers no ticks between them", () => {
    expect(textsOf(plot("plot_line([2021, 2022, 2023], [0, 1, 2])"))).toEqual([
      "2021",
      "2022",
      "2023",
      "0",
      "1",
      "2",
    ]);
  });

  test("equal ratios are equal distances on a log axis", () => {
    const [a, b, c] = shapesOf(plot("plot_scatter([1, 2, 3], [1, 30, 900]).log_y()"), "circle").map(
      ({ cy }) => +cy,
    );
    expect(a - b).toBeCloseTo(b - c, 1);
  });

  test("a range of x also fits y to what is in view, and may be reversed", () => {
    const { x, y } = plot("plot_line([1, 2, 3, 4], [5, 6, 7, 900]).x_range(3, 1)").chart();
    expect([x.isReversed, y.low, y.high]).toEqual([true, 5, 7]);
  });

  test("nothing to draw is said so", () => {
    for (const kind of ["line", "scatter", "bar", "histogram", "box", "heatmap"]) {
      expect(textsOf(plot(`plot_${kind}([])`))).toContain("no data");
      expect(run(`plot_${kind}([]).to_text()`)).toContain("no data");
    }
  });
});

describe("bars", () => {
  test("start at zero, so that their lengths compare", () => {
    const [short, tall] = shapesOf(plot('plot_bar(["a", "b"], [100, 125])'), "rect");
    expect(+tall.height / +short.height).toBeCloseTo(1.25, 3);
  });

  test("of several series stand side by side", () => {
    const [left, right] = marksOf('plot_bar(["a"], #{p: [1], q: [2]})');
    expect([left.start[0], left.end[0], right.start[0], right.end[0]]).toEqual([-0.4, 0, 0, 0.4]);
  });

  test("stack away from zero on both sides", () => {
    const marks = marksOf('plot_bar(["a"], #{p: [1], q: [-2], r: [3], s: [-4]}).stacked()');
    expect(marks.map(({ base, tip }) => [base[0], tip[0]])).toEqual([
      [0, 1],
      [0, -2],
      [1, 4],
      [-2, -6],
    ]);
  });

  test("of one category are added, and the axis says so", () => {
    const { marks, y } = plot(`${SALES} plot_bar(t, "shop", "sold")`).chart();
    expect(marks[0]).toMatchObject({ tip: Float64Array.of(9, 6) });
    expect(y.title).toBe("sum of sold");
  });

  test("lie on their side if y has the names", () => {
    const [first, second] = shapesOf(plot('plot_bar([2, 4], ["a", "b"])'), "rect");
    expect(+second.width / +first.width).toBeCloseTo(2, 3);
    expect(+first.y).toBeLessThan(+second.y);
  });

  test("at numbers keep their gaps, unless that would make them slivers", () => {
    expect(plot("plot_bar([2020, 2021, 2024], [1, 2, 3])").chart().x.kind).toBe("number");
    expect(plot("plot_bar([1, 10, 1000], [1, 2, 3])").chart().x.labels).toEqual(["1", "10", "1000"]);
  });
});

test("stacked lines are areas, to which a missing value adds nothing", () => {
  const [, upper] = marksOf("plot_line([1, 2, 3], #{a: [1, (), 3], b: [10, 20, 30]}).stacked()");
  expect([upper.kind, [...upper.base], [...upper.tip]]).toEqual(["area", [1, 0, 3], [11, 20, 33]]);
});

describe("histograms", () => {
  test("have round edges", () => {
    const [{ start, end, tip }] = marksOf("plot_histogram([0.13, 0.2, 0.31, 0.3, 0.58, ()])");
    expect([...start, end.at(-1)]).toEqual([0.1, 0.2, 0.3, 0.4, 0.5, 0.6]);
    expect([...tip]).toEqual([1, 1, 2, 0, 1]);
  });

  test("have exactly the bins that are asked for, from the least value to the greatest", () => {
    const [{ start, end, tip }] = marksOf("plot_histogram([1, 2, 2, 7]).bins(3)");
    expect([[...start], end[2], [...tip]]).toEqual([[1, 3, 5], 7, [3, 0, 1]]);
  });

  test("give each of a few whole numbers its own bar", () => {
    const [{ start, tip }] = marksOf("plot_histogram([1, 2, 2, 5, 6, 6])");
    expect([start[0], [...tip]]).toEqual([0.5, [1, 2, 0, 0, 1, 2]]);
  });

  test("of dates have the calendar's edges", () => {
    const [{ start, tip }] = marksOf(
      'plot_histogram(["2025-01-15", "2025-01-31", "2025-02-01", "2025-05-20"])',
    );
    expect([new Date(start[1]).toISOString(), [...tip]]).toEqual([
      "2025-02-01T00:00:00.000Z",
      [2, 1, 0, 0, 1],
    ]);
  });

  test("share their edges when overlaid", () => {
    const [first, second] = marksOf("plot_histogram([0.5, 1.5]) + plot_histogram([20.5, 31.5])");
    expect(first.start).toEqual(second.start);
  });
});

describe("boxes", () => {
  test("show quartiles, whiskers to the last values within 1.5 IQR, and outliers", () => {
    const [{ boxes }] = marksOf("plot_box([7, 1, 2, 3, 4, 5, 6, (), 14, 15, -40])");
    expect(boxes[0]).toMatchObject({
      lowWhisker: 1,
      lowQuartile: 2.25,
      median: 4.5,
      highQuartile: 6.75,
      highWhisker: 7,
      outliers: Float64Array.of(-40, 14, 15),
    });
  });

  test("stand over their groups: names in the data's order, and numbers ascending", () => {
    expect(plot(`${SALES} plot_box(t, "shop", "lost")`).chart().x.labels).toEqual(["north", "south"]);
    const { x, marks } = plot("plot_box([8, 10, 4, 8], [1, 2, 3, 5])").chart();
    expect(x.labels).toEqual(["4", "8", "10"]);
    expect(marks[0]).toMatchObject({ boxes: [{ start: 0.6, median: 3 }, { median: 2 }, { start: -0.4 }] });
  });

  test("are named by their labels", () => {
    expect(plot('plot_box([1, 2]).label("old") + plot_box([3]).label("new")').chart().x.labels).toEqual([
      "old",
      "new",
    ]);
  });
});

describe("heatmaps", () => {
  test("have row 0 at the top, no cell for a missing value, and a colour bar", () => {
    const drawn = plot("plot_heatmap([[0, ()], [5, 10]])");
    const cells = shapesOf(drawn, "path");
    expect(cells.map(({ fill }) => fill)).toEqual(["#440154", "#21918c", "#fde725"]);
    expect(cells[0].d).toMatch(/^M0 0H/);
    expect(drawn.chart().colorBar?.axis).toMatchObject({ low: 0, high: 10 });
  });

  test("centre the colours on zero when values have both signs", () => {
    expect(plot("plot_heatmap([[-1, 4]])").chart().colorBar?.axis).toMatchObject({ low: -4, high: 4 });
  });

  test("take a long table or a wide one", () => {
    const [long] = marksOf(`${SALES} plot_heatmap(t, "day", "shop", "lost")`);
    expect([...long.values]).toEqual([2, 1, 3, 0]);
    const { x, y, marks } = plot(`${SALES} plot_heatmap(t.pivot("day", "shop", "lost"))`).chart();
    expect([x.labels, y.labels]).toEqual([
      ["north", "south"],
      ["2025-01-02", "2025-01-01"],
    ]);
    expect(marks[0]).toMatchObject({ values: Float64Array.of(1, 0, 2, 3) });
  });
});

describe("series", () => {
  test("have a legend if there are several, or a label", () => {
    expect(namesIn(`${SALES} plot_line(t, "day", ["sold", "lost"])`)).toEqual(["sold", "lost"]);
    expect(namesIn(`${SALES} plot_line(t, "day", "sold").color_by("shop")`)).toEqual(["north", "south"]);
    expect(namesIn(`${SALES} plot_line(t, "day", "sold")`)).toEqual([]);
    expect(namesIn('plot_scatter([1, 2]) + plot_line([1, 2]).label("fit")')).toEqual(["fit"]);
  });

  test("look different from each other, past the end of the palette too", () => {
    const marks = marksOf("plot_line(rows)", { rows: Array.from({ length: 20 }, (_, row) => [row, row]) });
    expect(new Set(marks.map(({ series }) => `${series.color} ${series.variant}`)).size).toBe(20);
  });

  test("keep their colour from points to the lines through them", () => {
    const marks = marksOf(
      `${SALES} (plot_scatter(t, "day", "lost") + plot_line(t, "day", "lost")).color_by("shop")`,
    );
    expect(marks.map(({ series }) => series.color)).toEqual(["#0072b2", "#d55e00", "#0072b2", "#d55e00"]);
  });

  test("but a line does not take the colour of the bars behind it", () => {
    const [bars, line] = marksOf(`${SALES} plot_bar(t, "shop", "lost") + plot_line(t, "shop", "lost")`);
    expect(line.series.color).not.toBe(bars.series.color);
  });

  test("take a CSS colour", () => {
    const [line] = shapesOf(plot('plot_line([1, 2]).color("rgba(255, 0, 0, 0.5)")'), "path");
    expect(line).toMatchObject({ stroke: "#ff0000", "stroke-opacity": "0.5" });
    expect(marksOf('plot_bar([1]).color("RebeccaPurple")')[0].series.color).toBe("#663399");
  });

  test("of points are shaded by a column of many numbers", () => {
    const values = Array.from({ length: 11 }, (_, index) => index);
    const fills = shapesOf(plot("plot_scatter(values).color_by(values)", { values }), "circle").map(
      ({ fill }) => fill,
    );
    expect([fills[0], fills[5], fills[10]]).toEqual(["#440154", "#21918c", "#fde725"]);
  });
});
