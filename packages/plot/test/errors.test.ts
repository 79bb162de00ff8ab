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
  ['plot_line([1]).save("plot.pdf")', "must end in .svg, .png or .html"],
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
