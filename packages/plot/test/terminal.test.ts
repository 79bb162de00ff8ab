import { describe, expect, test } from "vitest";
import { engineWith, plot, recorder, run } from "./support.ts";

const BRAILLE = /[\u2801-\u28ff]/;
const ESCAPE = "\x1b[";

test.each([
  ["line", 'plot_line([0, 1, 2, 3, 4], #{up: [0, 1, 4, 9, 16], flat: [8, 8, (), 8, 8]}).title("Lines")'],
  ["scatter", 'plot_scatter(["2025-01-01", "2025-02-10", "2025-04-01"], [1.5, 3.0, 2.0]).y_label("kg")'],
  ["scatter and line", 'plot_scatter([1, 3, 2, 5]).label("seen") + plot_line([1, 2, 3, 4]).label("fit")'],
  ["bar", 'plot_bar(["pear", "東京", "fig"], [4, 10, -2]).y_label("crates")'],
  ["bar at numbers", "plot_bar([1, 2, 3, 5], [4, 8, -4, 2])"],
  ["stacked bar", 'plot_bar(["a", "b"], #{won: [3, 1], lost: [1, 2]}).stacked()'],
  ["histogram", "plot_histogram([1, 2, 2, 3, 3, 3, 3, 4, 6])"],
  ["heatmap", "plot_heatmap([[0, 1, 2], [3, (), 9]])"],
  ["box", "plot_box(#{old: [1, 4, 5, 6, 7, 20], young: [2, 3, 4, 8]})"],
  ["faceted", 'plot_bar(["p", "q", "p"], [1, 2, 3]).facet(["left", "left", "right"])'],
  [
    "banded",
    'plot_line([2, 5, 4, 8]).band([0, 3, 2, 5], [4, 7, 7, 9]).vline(2, "東京").annotate(1, 5, "rise")',
  ],
  ["error bar", "plot_scatter([2, 5, 4]).error_bars([1, 2, ()]).hline(6)"],
  ["contour", "plot_contour([[0, 1, 0], [1, 4, 1], [0, 1, 0]], #{levels: [1.5, 3]})"],
])("the terminal form of a %s plot", (_, script) => {
  expect(`\n${run(`${script}.to_text(44, 13)`)}\n`).toMatchSnapshot();
});

test("print, show, interpolation and toString all give the terminal form", () => {
  const { run, printed } = engineWith();
  const text = run("let p = plot_line([1, 3, 2]); print(p); p.show(); `${p}`");
  expect(text).toMatch(BRAILLE);
  expect([...printed, String(plot("plot_line([1, 3, 2])"))]).toEqual([text, text, text]);
});

test("a point is drawn on the row and the column of its ticks", () => {
  const lines = run("plot_scatter([0, 10, 20], [0, 40, 20]).to_text(50, 15)").split("\n");
  const row = lines.find((line) => line.startsWith("40 ┤")) as string;
  expect(Math.abs(row.search(BRAILLE) - (lines[lines.length - 1].indexOf("10") + 1))).toBeLessThanOrEqual(1);
});

test("a long list of categories gets a line each, unless the height is fixed", () => {
  const names = Array.from({ length: 40 }, (_, index) => `team ${index}`);
  const drawn = plot("plot_bar(names, names.map(|name| 1))", { names });
  expect(names.filter((name) => !String(drawn).includes(`${name} │`))).toEqual([]);
  expect(drawn.toText({ width: 80, height: 15, colors: "none", isAscii: false }).split("\n")).toHaveLength(
    15,
  );
});

describe("what the terminal allows", () => {
  function shown(isTerminal: boolean, env: Record<string, string>, columns?: number, script = "`${p}`") {
    const { run } = engineWith({ stdout: { ...recorder(isTerminal), columns }, env });
    return run(`let p = plot_line([1, 3, 2]); ${script}`);
  }

  test("colour needs a terminal without NO_COLOR", () => {
    expect(shown(true, {})).toContain(`${ESCAPE}38;5;`);
    expect(shown(true, { COLORTERM: "truecolor" })).toContain(`${ESCAPE}38;2;0;114;178m`);
    expect(shown(true, { NO_COLOR: "1" })).not.toContain(ESCAPE);
    expect(shown(false, {})).not.toContain(ESCAPE);
    expect(shown(true, {}, undefined, "p.to_text(40, 10)")).not.toContain(ESCAPE);
  });

  test("TERM=dumb gets ASCII", () => {
    expect(shown(true, { TERM: "dumb" })).toMatch(/^[ -~\n]+$/);
    expect(shown(false, { TERM: "dumb" }, undefined, "p.to_text(40, 10)")).toMatch(/^[ -~\n]+$/);
  });

  test.each([
    [50, 50],
    [300, 100],
    [undefined, 80],
  ])("%s columns give a width of %i", (columns, width) => {
    const lines = shown(true, { NO_COLOR: "1" }, columns).split("\n");
    expect(Math.max(...lines.map((line) => line.length))).toBe(width);
  });
});
