import { Engine, Module, param } from "@rhaikit/engine";
import { describe, expect, test } from "vitest";
import { KEYWORD_TOPICS } from "../src/docs/keywords.ts";
import { generateDocs, helpText } from "../src/index.ts";

class Plot {}

function host() {
  const module = new Module();
  module.id = "plot";
  module.doc = "Draws <things>. Slowly.";
  module.registerType(Plot, { doc: "A picture." });
  const about = { doc: "Makes a plot.", example: "plot(1)", paramNames: ["x", "y"], returns: Plot };
  module.registerFn("plot", ["int"], () => new Plot(), about);
  module.registerFn("plot", ["int", "float"], () => new Plot(), about);
  module.registerGet(Plot, "width", "int", () => 1, { doc: "In pixels." });
  const inner = new Module().setVar("N", 1).registerFn("beep", [], () => undefined, { returns: "unit" });
  return new Engine().registerGlobalModule(module).registerStaticModule("audio::fx", inner);
}

describe("help", () => {
  test.for([
    [
      "plot()",
      "plot(x: i64) -> Plot\nplot(x: i64, y: f64) -> Plot\n    Makes a plot.\n\n    plot(1)\n\npackage plot\n    Draws",
    ],
    ["Plot", "type Plot\n    A picture.\n\n    Properties: width"],
    ["Plot.width", "Plot.width -> i64\n    In pixels."],
    ["audio::fx", "module audio::fx\n    Names: N, beep"],
    ["audio::fx::N", "const audio::fx::N: i64"],
    ["push", "It changes its first argument."],
    ["array", "Methods: all, append"],
    ["**", "i64 ** i64 -> i64"],
    ["switch", "Runs the first case"],
  ])("%s", ([name, text]) => {
    expect(helpText(host(), name)).toEqual({ found: true, text: expect.stringContaining(text) });
  });

  test("a script's function", () => {
    const engine = new Engine();
    expect(helpText(engine, "f", { ast: engine.compile("/** Does\n * it. */ fn f(a) {}") }).text).toBe(
      "fn f(a)\n    Does\n    it.",
    );
  });

  test("near names", () => {
    expect(helpText(host(), "widht")).toEqual({
      found: false,
      text: "nothing is named `widht`; did you mean `width`?",
    });
    expect(helpText(host(), "beep").text).toContain("`audio::fx::beep`");
    expect(helpText(host(), "constructor").found).toBe(false);
  });

  test.for([...new Set(KEYWORD_TOPICS.values())].flatMap(({ example }) => example ?? []))("%s", (example) => {
    const engine = new Engine();
    expect(engine.toDebug(engine.evalValue(example))).toBe(example.split("// => ")[1]);
  });
});

describe("pages", () => {
  test("one for each module and type, all linked from the index", () => {
    const pages = generateDocs(host(), { standard: false });
    expect(Object.keys(pages).sort()).toEqual([
      "audio-fx.md",
      "audio.md",
      "index.md",
      "plot.md",
      "type-Plot.md",
    ]);
    expect(pages["index.md"]).toContain(
      "- [`plot`](plot.md): Draws &lt;things>.\n  - [`Plot`](type-Plot.md): A picture.",
    );
    expect(pages["plot.md"]).toContain(
      "## `plot`\n\n```text\nplot(x: i64) -> Plot\nplot(x: i64, y: f64) -> Plot\n```\n\nMakes a plot.",
    );
    expect(pages["type-Plot.md"]).toContain("Plot.width -> i64");
    expect(pages["audio-fx.md"]).toContain("audio::fx::beep()");
    expect(generateDocs(host())["standard.md"]).toContain("## `push`");
  });

  test("a script's has its public functions, and its text stays text", () => {
    const engine = new Engine();
    const script =
      "//! Shapes.\n/// <b>`a<b`\n/// # Notes\n/// ```\n/// # a<b\nfn area(w) {}\nprivate fn p() {}\nexport const N = 1;";
    const ast = ["x/../Index.rhai", "y/geo.rhai", "z/GEO.rhai"].map((source) =>
      engine.compile(script, { source }),
    );
    const pages = generateDocs(engine, { ast });
    expect(Object.keys(pages)).toEqual(["index.md", "GEO.md", "Index-2.md", "geo-2.md"]);
    expect(pages["GEO.md"]).toMatch(/^# `GEO`\n\nShapes\.\n\n\[`N`\]\(#n\), \[`area`\]\(#area\)\n/);
    expect(pages["GEO.md"]).toContain("&lt;b>`a<b`\n### Notes\n```\n# a<b\n```");
  });
});

test("a defined function has one signature, and lists its defaults and options", () => {
  const module = new Module();
  module.id = "tables";
  const how = param.optional(param.oneOf("left", "inner"), "inner");
  const keys = param.kind("string", { doc: "A column." });
  module.define("merge", {
    params: {
      on: ["string", param.listOf("string")],
      most: param.optional("int", 10),
      options: param.options({ how, rename: param.record({ keys }) }),
    },
    returns: "int",
    doc: "Merges.",
    run: () => 1,
  });
  const engine = new Engine().registerGlobalModule(module);
  const signature = "merge(on: string | [string], most?: i64, options?: map) -> i64";
  const list = [
    "- `most: i64 = 10`",
    "- `options: map`",
    '  - `how: "left" | "inner" = "inner"`',
    "  - `rename: map`",
    "    - `keys: string`: A column.",
  ];
  expect(helpText(engine, "merge").text).toBe(`${signature}\n    Merges.\n\n    ${list.join("\n    ")}`);
  expect(generateDocs(engine)["tables.md"]).toContain(
    `\`\`\`text\n${signature}\n\`\`\`\n\nMerges.\n\n${list.join("\n")}`,
  );
});
