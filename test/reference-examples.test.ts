import { createEngine, Engine, FormattingEngine, type FunctionInfo, IterPackage } from "rhaikit";
import { describe, expect, test } from "vitest";
import { engineInScratch, expectScriptHolds } from "./support/expectations.ts";

const iter = new IterPackage().asSharedModule();
const withDebugger = (engine: Engine) => engine.registerDebugger({ onEvent: () => "continue" });

const SUITES: [name: string, functions: FunctionInfo[], newEngine: () => Promise<Engine>][] = [
  ["the CLI's engine", (await createEngine()).functions({ standard: true }), engineInScratch],
  ["IterPackage", iter.functions(), async () => (await engineInScratch()).registerGlobalModule(iter)],
  ["FormattingEngine", new FormattingEngine().functions(), async () => new FormattingEngine()],
  ["the debugger", withDebugger(new Engine()).functions(), async () => withDebugger(new Engine())],
];

describe.each(SUITES)("%s", (_, functions, newEngine) => {
  test("has a doc sentence and an example for every function", () => {
    expect(functions.length).toBeGreaterThan(0);
    const lacking = functions.filter(({ doc, example }) => !doc?.trim() || !example?.trim());
    expect(
      lacking.map(({ name, params }) => `${name}(${params.map(({ type }) => type).join(", ")})`),
    ).toEqual([]);
  });

  // Overloads often share an example.
  const examples = new Map(functions.flatMap(({ name, example }) => (example ? [[example, name]] : [])));

  test.for([...examples].map(([example, name]) => ({ name, example })))("$name", async ({ example }) => {
    await expectScriptHolds(await newEngine(), example);
  });
});
