import { expect, test } from "vitest";
import { engineWith, run } from "./support.ts";

const TABLE = 'let t = table(#{kind: ["a", "b", "a"], mass: [1, 0, -2], size: ["1.5", "n/a", "2"]});';

test.each([
  ["plot_line([1, 2, 3], [1, 2])", "x and y must have the same length, but have 3 and 2 values"],
  ["plot_line([1, 2], #{a: [1, 2], b: [1]})", 'x and y["b"] must have the same length, but have 2 and 1'],
  ["plot_scatter([1, 2]).color_by([1])", "y and groups must have the same length, but have 2 and 1"],
  ['plot_line([1, "two"])', 'y must hold numbers, but index 1 has the text "two"'],
  ["plot_line([1, [2]])", "y must hold numbers, dates or text, but index 1 has something else"],
  ['plot_scatter(t, "mass", "size")', 'column "size" must hold numbers, but index 1 has the text "n/a"'],
  ['plot_bar(t, "mass", "size")', 'column "size" must hold numbers, but index 1 has the text "n/a"'],
  ['plot_histogram(t, "kind")', 'column "kind" must hold numbers, but index 0 has the text "a"'],
  ['plot_box(["2025-01-01"])', "values must hold numbers, but it holds dates"],
  ['plot_line(t, "kind", "mas")', 'unknown column "mas"; did you mean "mass"?'],
  ['plot_line(t, "kind", "mass").color_by("knid")', 'unknown column "knid"; did you mean "kind"?'],
  ['plot_line(t, "kind", [])', "there is no column to plot"],
  ['plot_line(t, "kind", [1])', "the name of a column must be a string"],
  ['plot_line([1, 2], "x", "y")', "need a table or an array of maps, but index 0 has i64"],
  ['plot_line([1]).color_by("kind")', "not made from a table"],
  [
    'plot_line(t, "kind", "mass").log_y()',
    '2 values are zero or less; the first is in column "mass" at index 1',
  ],
  ["plot_line([1, 2]).log_y() + plot_line([0, 2])", "1 value is zero or less"],
  ["plot_line([0, 2]) + plot_line([1, 2]).log_y()", "1 value is zero or less"],
  ["plot_line([1, 2]).log_x()", "the index, which starts at 0: give an x"],
  ["plot_line([1, 2]).log_y().y_range(0, 5)", "y_range reaches 0"],
  ['plot_bar(t, "kind", "mass").log_x()', "log_x needs numbers, but the x axis shows categories"],
  ["plot_line([1, 2]).x_range(3, 3)", "two different ends"],
  ["plot_line([1, 2]).x_range(0, 1.0 / 0.0)", "needs finite numbers or ISO dates"],
  ['plot_line(["2025-01-01"], [1]).x_range(0, 5)', "x_range was given numbers, but the x axis shows dates"],
  [
    'plot_bar(["a"], [1]) + plot_line([1], [1])',
    "the x axis cannot show both categories (x) and numbers (x)",
  ],
  ["plot_line([1]) + plot_heatmap([[1]])", "must come first"],
  ["plot_box([1]) + plot_histogram([1])", "cannot share its axes"],
  ["plot_heatmap([[1, 2], [3]])", "row 0 has 2 values and row 1 has 1"],
  ["plot_heatmap([1, 2])", "row 0 of the matrix must be an array, not i64"],
  ['plot_heatmap(t, "kind", "kind", "mass")', 'a second value, at index 2, for the cell at "a" and "a"'],
  ["plot_scatter([1]).stacked()", "only bars, histograms and lines can be stacked"],
  ["plot_line([1]).bins(3)", "only a histogram has bins"],
  ['plot_line([1]).color("red\\" onload=\\"x")', "is not a CSS colour"],
  ['plot_line([1]).color("constructor")', "is not a CSS colour"],
  ['plot_line([1]).save("plot.jpg")', "must end in .svg, .png, .pdf or .html"],
  ["plot_line([1, 2]).error_bars([1])", "y and size must have the same length"],
  ["plot_line([1, 2]).error_bars([1, -1])", "an error cannot be negative, but size is at index 1"],
  ["plot_line([1, 2]).band([1, 3], [2, 2])", "the low end (low) is above the high end (high) at index 1"],
  ['plot_line(t, "kind", "mass").band("mas", 1)', 'unknown column "mas"; did you mean "mass"?'],
  ['plot_line([1]).error_bars("se")', 'no column "se"; give error_bars an array'],
  ["plot_line(#{a: [1], b: [2]}).error_bars([1])", "has 2 series, and needs a list for each, not 1"],
  ["plot_box([1]).error_bars(1)", "needs a line, scatter or bar plot as the last layer, not a box plot"],
  ['plot_bar([1]).error_bars(1, #{axis: "x"})', "must run along the bars"],
  ['plot_bar(t, "kind", "mass").error_bars(1).to_svg()', "a bar that adds up several values"],
  ["plot_line([1]).band(0, 2).stacked()", "stacked lines cannot have error bars or bands"],
  ['plot_line([1]).hline("high")', 'a place on the y axis must be a finite number, not "high"'],
  ['plot_bar(t, "kind", "mass").vline("c")', 'must be one of its categories, not "c"'],
  ['plot_line(["2025-01-01"], [1]).annotate(3, 1, "x")', "must be an ISO date, not 3"],
  ["plot_line([1]).hline(())", "at must be a number, a date or a category, not ()"],
  ["plot_line([1]).hline(0).log_y()", "a guide or a note is at 0"],
  ['plot_bar([1]).marker("square")', "marker needs a line or scatter plot"],
  ["plot_line([1]).line_width(0)", "the width must be from 0.1 to 50 pixels, not 0"],
  ["plot_histogram([1]).bins([0, 2, 2])", "must be finite and ascending, but index 2 is not"],
  [
    'plot_histogram([1]).bins(["2025-01-01", "2025-02-01"])',
    "bins was given dates, but the x axis shows numbers",
  ],
  ["plot_line([1]).color_range(0, 1)", "color_range needs a heatmap"],
  ["plot_heatmap([[1]]).color_range(1, 1)", "two finite numbers, the lower first"],
  [
    "plot_heatmap([1, 2, 3], [1], [[1, 2]])",
    "x must have a value for each of the matrix's 2 columns, but has 3",
  ],
  ["plot_contour([1, 1], [1], [[1, 2]])", "x repeats a value at index 1"],
  ['let x = [1, 2, 3, 4, 5]; plot_contour(table(#{x: x, y: x}), "x", "y", "x")', "need points on a grid"],
  ['plot_line(t, "kind", "mass").facet("knid")', 'unknown column "knid"; did you mean "kind"?'],
  ["plot_line([1, 2]).facet([1])", "y and by must have the same length"],
  ['plot_heatmap(t.head(2), "kind", "size", "mass").facet("kind")', "put several in a plot_grid"],
  ["plot_grid([[plot_line([1]), 2]])", "rows[0][1] must be a plot or (), not i64"],
  ["plot_grid([()])", "there is no plot to put in the grid"],
  ["plot_grid([plot_line([1])]).log_y()", "a grid takes only `title` and `size`"],
  ["plot_line([1]).save(7)", "save needs a path, not i64"],
])("%s is refused", (script, message) => {
  expect(() => run(TABLE + script)).toThrow(message);
});

const many = Array.from({ length: 6000 }, (_, index) => index);

test.each([
  ["plot_line([1]).size(99, 400)", "the width in pixels must be a whole number from 100 to 4,000, not 99"],
  ["plot_line([1]).size(640, 4001)", "the height in pixels must be a whole number from 100 to 4,000"],
  ["plot_line([1]).to_text(1000000, 10)", "the width in characters must be a whole number from 20 to 1,000"],
  ["plot_line([1]).to_text(80, 4)", "the height in lines must be a whole number from 5 to 1,000"],
  ["plot_histogram([1]).bins(0)", "the number of bins must be a whole number from 1 to 10,000"],
  ["plot_line(many).color_by(many)", "would give 6,000 series, and the limit is 1,000"],
  ["plot_line(many).facet(many)", "would give 6,000 panels, and the limit is 100"],
  ["let p = plot_line([1]); loop { p = plot_grid([p]); }", "panels, and the limit is 100"],
  ["let p = plot_line([1]).hline(1); loop { p = p.hline(1); }", "limited to 1,000 guides and notes"],
  ["plot_contour([[1]], #{levels: 101})", "the number of levels must be a whole number from 1 to 100"],
  ["let ids = many + many.map(|i| i + 6000); plot_box(ids, ids)", "12,000 different values, and the limit"],
  ["let p = plot_line([1]); loop { p += p; }", "would give 1,024 series"],
  ['plot_heatmap(table(#{a: many, b: many}), "a", "b", "a")', "over the limit of 25,000,000 cells"],
  ["let m = []; m.pad(6000, many); plot_heatmap(m)", "over the limit of 25,000,000 cells"],
  ["plot_line(0..9000000000000000000, [1])", "a range of more than the limit"],
  [
    "let x = 0..30000; let all = []; for i in x { all.push(i); } plot_line(x, all).color_by(all.map(|i| i % 1000)).stacked()",
    "stacking 1,000 lines at 30,000 values of x is over the limit",
  ],
])("%s is past a limit", (script, message) => {
  expect(() => run(script, { many })).toThrow(message);
});

test("an error points at the call that caused it, and can be caught", () => {
  expect(() => run('plot_line([1, 0])\n  .log_y()\n  .title("x")')).toThrow(
    expect.objectContaining({ line: 2 }),
  );
  expect(run("let seen; try { plot_line([1], []); } catch (e) { seen = e; } seen")).toContain("same length");
});

test("the engine's limits apply", () => {
  const { engine, run } = engineWith();
  engine.setMaxStringSize(200);
  expect(() => run("plot_line([1, 2]).to_svg()")).toThrow(expect.objectContaining({ kind: "DataTooLarge" }));
  engine.setMaxOperations(1000);
  expect(() => run("plot_line(many)", { many })).toThrow(
    expect.objectContaining({ kind: "TooManyOperations" }),
  );
});
