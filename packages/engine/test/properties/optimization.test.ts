import { expect } from "vitest";
import { Engine, RhaiError, Scope } from "../../src/index.ts";
import { property } from "./fuzzing.ts";
import { ProgramMaker } from "./programs.ts";

const plain = () => new Engine().registerFn("later", ["value"], (value) => value);
const waiting = () => new Engine().registerAsyncFn("later", ["value"], async (value) => value);
const limited = (size: number) =>
  plain().setMaxOperations(size).setMaxArraySize(size).setMaxMapSize(size).setMaxStringSize(size);

/** Every way of compiling a script. The first infers nothing and has no fast paths. */
const WAYS: Record<string, [Engine, (engine: Engine, script: string) => unknown]> = {
  none: [plain().setOptimizationLevel("none"), (engine, script) => engine.evalValue(script)],
  simple: [plain(), (engine, script) => engine.evalValue(script)],
  full: [plain().setOptimizationLevel("full"), (engine, script) => engine.evalValue(script)],
  async: [waiting(), (engine, script) => engine.evalValueAsync(script)],
  interruptible: [
    waiting(),
    (engine, script) => engine.evalValueAsync(script, undefined, { signal: new AbortController().signal }),
  ],
  limited: [limited(10_000_000), (engine, script) => engine.evalValue(script)],
  scope: [plain(), (engine, script) => engine.evalValue(script, new Scope())],
  named: [plain().onVar(() => undefined), (engine, script) => engine.evalValue(script)],
};

async function transcript(engine: Engine, run: (typeof WAYS)[string][1], script: string): Promise<string[]> {
  const lines: string[] = [];
  engine.onPrint((text) => lines.push(text));
  try {
    lines.push(engine.toDebug((await run(engine, script)) as never));
  } catch (error) {
    if (!(error instanceof RhaiError)) throw error;
    lines.push(`${error.kind} at ${error.line}:${error.column}: ${error.message}`);
  }
  return lines;
}

const gatekeeper = limited(5000);

property("a program does the same however it is compiled", 60, async (random) => {
  const script = new ProgramMaker(random).program();
  const trial = await transcript(gatekeeper, WAYS.simple[1], script);
  expect(trial.at(-1), script).not.toMatch(/^Parsing/);
  if (/^(TooManyOperations|DataTooLarge|StackOverflow)/.test(trial.at(-1) as string)) return;
  const expected = await transcript(...WAYS.none, script);
  for (const [name, way] of Object.entries(WAYS).slice(1)) {
    expect(await transcript(...way, script), `${name}:\n${script}\n`).toEqual(expected);
  }
});
