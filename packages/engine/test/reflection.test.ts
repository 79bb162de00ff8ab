import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { Engine, Module, manifestOf, Scope } from "../src/index.ts";

class Point {}

function host() {
  const audio = new Module()
    .setVar("VOLUME", 3)
    .registerFn("play", ["string"], () => undefined, { returns: "unit" });
  audio.doc = "Sounds.";
  return new Engine()
    .registerType(Point, { name: "Pt", doc: "A place." })
    .registerFn("area", ["float", "float"], (w, h) => w * h, {
      returns: "float",
      paramNames: ["w", "h"],
      doc: "Width\nby height.",
    })
    .registerGet(Point, "x", "int", () => 1)
    .registerCustomOperator("minus", 100)
    .registerFn("minus", ["int", "number"], (a, b) => a - b)
    .registerStaticModule("audio", audio);
}

test("signatures", () => {
  expect(host().genFnSignatures()).toEqual([
    "area(w: f64, h: f64) -> f64",
    "get$x(_: Pt) -> i64",
    "minus(_: i64, _: number)",
    "audio::play(_: string)",
  ]);
  expect(host().genFnSignatures({ standard: true })).toContain("to_hex(n: i64) -> string");
});

test("metadata in Rhai's schema", () => {
  const engine = host();
  const ast = engine.compile("//! Top.\n/// Doubles.\nprivate fn int.twice(n) {}");
  const json = JSON.parse(engine.genFnMetadataJson({ ast }));
  expect(json).toMatchObject({
    doc: "//! Top.",
    modules: { audio: { doc: "Sounds.", functions: [{ name: "play", namespace: "internal" }] } },
    customTypes: [{ typeName: "Point", displayName: "Pt", docComments: ["/// A place."] }],
  });
  expect(json.functions[0]).toEqual({
    baseHash: expect.any(Number),
    fullHash: expect.any(Number),
    namespace: "global",
    access: "public",
    name: "area",
    isAnonymous: false,
    type: "native",
    numParams: 2,
    params: [
      { name: "w", type: "f64" },
      { name: "h", type: "f64" },
    ],
    returnType: "f64",
    signature: "area(w: f64, h: f64) -> f64",
    docComments: ["/// Width", "/// by height."],
  });
  expect(json.functions.at(-1)).toMatchObject({
    type: "script",
    access: "private",
    thisType: "i64",
    docComments: ["/// Doubles."],
  });
  const { functions } = JSON.parse(engine.genFnMetadataJson({ standard: true }));
  const lengths = functions.filter(({ name }) => name === "len");
  expect(new Set(lengths.map(({ baseHash }) => baseHash)).size).toBe(1);
  expect(new Set(lengths.map(({ fullHash }) => fullHash)).size).toBe(lengths.length);
});

test("definition files", () => {
  const scope = new Scope({ name: 1 }).push("name", "a").pushConstant("ORIGIN", new Point());
  const definitions = host().definitions({ scope, standard: false, headers: true });
  expect(definitions.files()).toEqual({
    "__static__.d.rhai":
      "module static;\n\n/// Width\n/// by height.\nfn area(w: float, h: float) -> float;\n\nfn get x(_: Pt) -> int;\n\nop minus(int, int | float) -> ?;\n",
    "audio.d.rhai": "module audio;\n\nconst VOLUME: int;\n\nfn play(_: String);\n",
    "__scope__.d.rhai": "module static;\n\nlet name: String;\n\nconst ORIGIN: Pt;\n",
  });
  expect(definitions.singleFile()).toContain(
    "module audio {\n    const VOLUME: int;\n\n    fn play(_: String);\n}\n\nlet name: String;",
  );
  expect(host().definitions().singleFile()).toMatch(/^\/\/\/ Width[\s\S]*fn to_hex\(/);
});

test("a description has lazy modules, under their ids", () => {
  const module = new Module().registerFn("late", [], () => 1);
  module.id = "extras";
  const engine = new Engine().registerLazyModule(manifestOf(module), () => module);
  expect(engine.describe({ standard: true }).map(({ name }) => name)).toEqual([
    undefined,
    "extras",
    "standard",
    "operators",
  ]);
});

describe("compactScript", () => {
  const engine = new Engine();

  test.for([
    ["// a\nlet x = 1 ; /* b */\nif x > 0 { x + 1 }", "let x=1;if x>0{x+1}"],
    ["a - -b < -c; - 3.abs(); 6. .abs(); | | 1", "a- -b< -c;- 3.abs();6. .abs();| |1"],
    ['` a ${ 1 + 1 } ` + "x\\\n                    y"', '` a ${1+1} `+"xy"'],
  ])("%j", ([script, expected]) => {
    expect(engine.compactScript(script)).toBe(expected);
  });

  test("leaves the tree of every conformance script as it was, and refuses those that do not parse", () => {
    const folder = new URL("fixtures/conformance/", import.meta.url);
    const lines = readdirSync(folder).flatMap((file) =>
      readFileSync(new URL(file, folder), "utf8").trim().split("\n"),
    );
    const plain = (key, value) =>
      key === "span" || key === "comments" ? undefined : typeof value === "bigint" ? `${value}` : value;
    const treeOf = (text: string) => JSON.stringify(engine.parse(text).statements, plain);
    for (const { script } of lines.map((line) => JSON.parse(line))) {
      if (engine.parse(script).errors.length > 0) expect(() => engine.compactScript(script)).toThrow();
      else expect(treeOf(engine.compactScript(script)), script).toBe(treeOf(script));
    }
  });
});

test("parse keeps what it can, and takes names on trust in strict mode", () => {
  const tree = new Engine().setStrictVariables(true).parse("let = 1;\nm::f(x); // c");
  expect(tree).toMatchObject({
    statements: [{ kind: "call" }],
    comments: [{ text: "// c" }],
    errors: [{ line: 1 }],
  });
});

test("inspect gives variables and types, and check their faults", () => {
  const engine = host().setStrictVariables(true);
  const script = "let w = 1.5; area(w, 2); h";
  const inspection = engine.inspect(script);
  expect(inspection.variablesAt(script.indexOf("w,"))).toMatchObject([
    { name: "w", type: "f64", uses: [{ start: 18 }] },
  ]);
  expect(inspection.argumentTypes(script.indexOf("area"))).toEqual(["f64", "i64"]);
  expect(engine.check(script).map(({ code }) => code)).toEqual(["argument-type", "syntax"]);
  expect(engine.check(script, { scope: new Scope({ h: 1 }) })).toHaveLength(1);
});

test("an overlay holds until it is undone", () => {
  const engine = new Engine();
  const output: string[] = [];
  const module = new Module().registerFn("plus", (a, b) => a + b);
  const undo = engine.overlay({
    module,
    operators: new Map([["plus", 150]]),
    onOutput: (text) => output.push(text),
  });
  engine.run("print(1 plus 2)");
  undo();
  engine.run("let plus = 4; print(plus)");
  expect([output, engine.hasFunction("plus")]).toEqual([["3"], false]);
});
