import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { Resvg } from "@resvg/resvg-js";
import { describe, expect, test } from "vitest";

import { elementsOf, engineWith, plot, run, textsOf, workspace } from "./support.ts";

const HOSTILE = '</text><script>alert("x")</script> & ]]> \'';

describe("a plot is a value", () => {
  test("that setters leave as it was", () => {
    expect(
      run('let p = plot_line([1, 2]); let q = p.title("T"); [p == q, p == plot_line([1, 2]), type_of(p)]'),
    ).toEqual([false, true, "Plot"]);
  });

  test("that later changes to its data do not reach", () => {
    expect(run("let y = [1.0, 2.0]; let p = plot_line(y); y[0] = 9.0; p == plot_line([1.0, 2.0])")).toBe(
      true,
    );
  });

  test("so a setter whose result is dropped gets one warning", () => {
    const { run, warnings } = engineWith();
    run('let p = plot_line([1, 2]);\np = p.title("kept");\np.title("lost");\np.log_y();\n0');
    expect(warnings).toEqual([
      "line 3: `title` gives a new plot, which is not used; write `p = p.title(…);`",
    ]);
  });

  test("and a sum keeps the first one's settings", () => {
    const { title, y } = plot('plot_line([1]).title("A") + plot_line([2]).title("B").y_label("m")').chart();
    expect([title, y.title]).toEqual(["A", "m"]);
  });
});

describe("text stays text", () => {
  const script = `
    let t = table([text, "y"], [[text, 1], ["b", 2]]);
    plot_bar(t, text, "y").color_by(text).title(text).y_label(text).size(1600, 900)`;

  test("in SVG: as title, axis labels, category, legend title and series name", () => {
    const drawn = plot(script, { text: HOSTILE });
    expect(textsOf(drawn).filter((text) => text === HOSTILE)).toHaveLength(6);
    expect(elementsOf(drawn.toSvg())[0].attributes["aria-label"]).toBe(HOSTILE);
  });

  test("in HTML, which refers to nothing outside itself", () => {
    const drawn = plot(script, { text: HOSTILE });
    expect(drawn.toHtml()).toContain(drawn.toSvg());
    expect(drawn.toHtml()).not.toMatch(/<script|href=|src=|url\(/);
  });

  test("when it has characters that XML forbids or a terminal obeys", () => {
    const drawn = plot("plot_line([1]).title(text)", { text: "a\x1b[2J\0\u202e\uffff" });
    const shown = "a\\u001b[2J\\u0000\\u202e\\uffff";
    expect(textsOf(drawn)).toContain(shown);
    expect(String(drawn)).toContain(shown);
  });

  test("and a label that had to be cut is whole in a tooltip", () => {
    const text = `start ${"long ".repeat(60)}end`;
    const elements = elementsOf(plot('plot_bar([1, 2], [text, "b"])', { text }).toSvg());
    expect(elements.find(({ name }) => name === "title")?.text).toBe(text);
    const lines = elements.filter(({ name, text }) => name === "text" && text.includes("long"));
    expect(lines.map(({ text }) => text).join(" ")).toMatch(/^start [^…]*…[^…]* end$/);
  });
});

describe("saving", () => {
  test("writes the format that the extension names, in any case", () => {
    const { run, at } = workspace();
    const [svg, html, png] = run<[string, string, Uint8Array]>(`
      let p = plot_line([1, 2]).size(300, 200);
      for name in ["a.svg", "a.HTML", "a.png"] { p.save(name); }
      [p.to_svg(), p.to_html(), p.to_png()]`);
    expect(readFileSync(at("a.svg"), "utf8")).toBe(svg);
    expect(readFileSync(at("a.HTML"), "utf8")).toBe(html);
    const bytes = readFileSync(at("a.png"));
    expect(bytes.equals(png)).toBe(true);
    expect([bytes.toString("latin1", 1, 4), bytes.readUInt32BE(16), bytes.readUInt32BE(20)]).toEqual([
      "PNG",
      600,
      400,
    ]);
  });

  test("needs permission, and leaves the old file when refused", () => {
    const { run, at } = workspace({ "a.svg": "old" }, { allow: {} });
    expect(() => run('plot_line([1]).save("a.svg")')).toThrow("--allow-write");
    expect(readFileSync(at("a.svg"), "utf8")).toBe("old");
  });

  test("is only reported in a dry run", () => {
    const actions: string[] = [];
    const { run, cwd } = workspace({}, { dryRun: true, onDryRun: (action) => actions.push(action) });
    run('plot_line([1]).save("a.png")');
    expect([actions, readdirSync(cwd)]).toEqual([["write a.png"], []]);
  });
});

describe("a PNG", () => {
  /** How many pixels are dark in the band where the title stands. */
  function titleInk(png: Uint8Array): number {
    const image = `<image width="1280" height="800" href="data:image/png;base64,${Buffer.from(png).toString("base64")}"/>`;
    const page = `<svg xmlns="http://www.w3.org/2000/svg" width="1280" height="60">${image}</svg>`;
    const { pixels } = new Resvg(page, { font: { loadSystemFonts: false } }).render();
    return pixels.filter((channel, index) => index % 4 === 0 && channel < 64).length;
  }

  test("draws its text with the font that comes with the package", () => {
    const { run, warnings } = engineWith();
    const inkOf = (text: string) => titleInk(run("plot_line([1, 2]).title(text).to_png()", { text }));
    const once = inkOf("Жω");
    expect(once).toBeGreaterThan(100);
    expect(inkOf("Жω Жω") / once).toBeCloseTo(2, 0);
    expect(warnings).toEqual([]);
  });

  test("warns of characters that this font lacks", () => {
    const { run, warnings } = engineWith();
    run('let p = plot_line([1, 2]).title("Tokyo 東京"); p.to_svg(); p.to_png()');
    expect(warnings).toEqual([expect.stringContaining('lacks characters such as "東京"')]);
  });
});

function inNewProcess(source: string, env: Record<string, string> = {}): string {
  const prelude = `
    import { createRequire } from "node:module";
    import { Engine } from "@rhaikit/engine";
    import { PlotPackage } from "@rhaikit/plot";
    const engine = new Engine().registerGlobalModule(new PlotPackage().asSharedModule());`;
  return execFileSync(process.execPath, ["--input-type=module", "-e", prelude + source], {
    cwd: import.meta.dirname,
    env: { ...process.env, ...env },
    encoding: "utf8",
  });
}

test("the SVG is the same in another process, time zone and locale", () => {
  const script = 'plot_line(["2025-03-29T20:00:00", "2025-03-30T09:00:00"], [12000.5, 90000]).to_svg()';
  const source = `process.stdout.write(engine.eval(${JSON.stringify(script)}));`;
  expect(inNewProcess(source, { TZ: "Asia/Kathmandu", LC_ALL: "de_DE.UTF-8" })).toBe(run(script));
});

test("a library loads only when it is needed", () => {
  const loadedAfter = inNewProcess(`
    const loaded = () => /resvg|colord|fontkitten|d3-time/.test(Object.keys(createRequire(import.meta.url).cache).join());
    const plot = engine.eval("plot_line([1, 2])");
    console.log(loaded(), String(plot) && loaded(), plot.toPng() && loaded());`);
  expect(loadedAfter.trim()).toBe("false false true");
});
