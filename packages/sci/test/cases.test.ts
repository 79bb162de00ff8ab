import { DataPackage } from "@rhaikit/data";
import { describe, expect, test } from "vitest";
import { evaluate, SciPackage } from "../src/index.ts";
import { debugOf, errorOf, expectNear, fixtureRows, sciEngine } from "./support.ts";

describe("as rhai-sci", () => {
  test.each(fixtureRows("sci-compat.jsonl"))("$name", ({ script, output, value, error }) => {
    const printed: string[] = [];
    const engine = sciEngine().onPrint((text) => printed.push(text));
    if (error) expect(errorOf(script, engine)).toMatchObject(error);
    else expect(debugOf(script, engine)).toBe(value);
    expect(printed).toEqual(output);
  });
});

describe("as NumPy, SciPy and mpmath", () => {
  test.each(fixtureRows("reference.jsonl"))("$name", (row) => {
    const engine = sciEngine();
    if (row.script.includes("parse_matrix")) engine.registerGlobalModule(new DataPackage().asSharedModule());
    expectNear(engine.eval(row.script), row.expect, row);
  });
});

describe.each(["hypotheses", "models", "signals", "solvers"])("as SciPy and statsmodels: %s", (subject) => {
  test.each(fixtureRows(`peers/${subject}.jsonl`))("$name", (row) =>
    expectNear(evaluate(row.script), row.expect, row),
  );
});

describe("the declarations", () => {
  const functions = new SciPackage().asSharedModule().functions();

  test("each has a sentence, named parameters and an example that calls it", () => {
    for (const { name, role, doc, example, params } of functions) {
      expect(doc, name).toMatch(/^[A-Z].*\.$/);
      expect(example, name).toContain(role.startsWith("index") ? "[" : name);
      for (const param of params) expect(param.name, name).toMatch(/^\w+$/);
    }
  });

  test.each([...new Set(functions.map(({ example }) => example))])("%s", (example) => {
    expect(debugOf(example)).toBe(example.split(" // => ")[1]);
  });
});

test("evaluate runs one script", () => {
  expect(evaluate("argmin([8, -3, 5])")).toBe(1);
  expect(evaluate("inv([[1, 2], [3, 4]])")).toEqual([
    [-2, 1],
    [1.5, -0.5],
  ]);
});

test("the small inverses are correctly rounded", () => {
  expect(evaluate("assert_eq(inv([[1, 2], [3, 4]]), [[-2.0, 1.0], [1.5, -0.5]])")).toBe(true);
  const adjugate = [45, -6, 10, 9, 9, 2, 3, 3, -5];
  expect(evaluate("inv([[1, 0, 2], [-1, 5, 0], [0, 3, -9]]).flatten()")).toEqual(
    adjugate.map((entry) => entry / 51),
  );
});
