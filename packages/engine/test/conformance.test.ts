/** Scripts with the output, value and error that Rhai 1.26 gives, in every way that they can be compiled. */
import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { Engine, RhaiError, Scope, SourceModuleResolver } from "../src/index.ts";
import { ALL_TIERS, inTier } from "./tiers.ts";

const FOLDER = new URL("fixtures/conformance/", import.meta.url);

const WAYS = {
  "level none": (engine: Engine, script: string) => engine.setOptimizationLevel("none").evalValue(script),
  "level simple": (engine: Engine, script: string) => engine.evalValue(script),
  "level full": (engine: Engine, script: string) => engine.setOptimizationLevel("full").evalValue(script),
  "with limits and a scope": (engine: Engine, script: string) =>
    engine
      .setMaxOperations(1e9)
      .setMaxStringSize(1e7)
      .setMaxArraySize(1e7)
      .setMaxMapSize(1e7)
      .evalValue(script, new Scope()),
  "async with a signal": (engine: Engine, script: string) =>
    engine.evalValueAsync(script, undefined, { signal: new AbortController().signal }),
  "under a debugger": (engine: Engine, script: string) =>
    engine.registerDebugger({ onEvent: () => "continue" }).evalValue(script),
};

const TRIALS = Object.entries(WAYS).flatMap(([way, run]) =>
  (way === "level simple" ? ALL_TIERS : ALL_TIERS.slice(0, 2)).map((tier) => [way, run, tier] as const),
);

async function observe(run: (engine: Engine, script: string) => unknown, script: string, modules = {}) {
  const output: string[] = [];
  const engine = new Engine().setModuleResolver(new SourceModuleResolver(modules));
  engine.onPrint((text) => output.push(text)).onDebug((text) => output.push(text));
  try {
    return { output, value: engine.toDebug((await run(engine, script)) as never), error: undefined };
  } catch (error) {
    if (!(error instanceof RhaiError)) throw error;
    return { output, error: { kind: error.kind, line: error.line } };
  }
}

describe.each(readdirSync(FOLDER))("%s", (file) => {
  const lines = readFileSync(new URL(file, FOLDER), "utf8").split("\n").filter(Boolean);
  test.each(lines.map((line) => JSON.parse(line)))(
    "$name",
    async ({ script, modules, output, value, error }) => {
      // Rhai gives some errors no line, where we always have one.
      const expected = {
        output,
        value,
        error: error && { kind: error.kind, line: error.line ?? expect.any(Number) },
      };
      for (const [way, run, tier] of TRIALS) {
        const seen = await inTier(tier, () => observe(run, script, modules));
        expect(
          { ...seen, output: output && seen.output, value: value === undefined ? undefined : seen.value },
          `${way}, ${tier}`,
        ).toEqual(expected);
      }
    },
  );
});
