import { expect, test } from "vitest";
import { Engine, RhaiError, type RunOptions, Scope } from "../../src/index.ts";
import { ALL_TIERS, inTier, type Tier } from "../tiers.ts";
import { property, type Random } from "./fuzzing.ts";
import { ProgramMaker } from "./programs.ts";

const plain = () => new Engine().registerFn("later", ["value"], (value) => value);
const waiting = () => new Engine().registerAsyncFn("later", ["value"], async (value) => value);
const limited = (size: number) =>
  plain().setMaxOperations(size).setMaxArraySize(size).setMaxMapSize(size).setMaxStringSize(size);

type Way = [Engine, (engine: Engine, script: string, options: RunOptions) => unknown];

const now: Way[1] = (engine, script, options) => engine.evalValue(script, undefined, options);
const later: Way[1] = (engine, script, options) => engine.evalValueAsync(script, undefined, options);

/** Every way of compiling a script. The first infers nothing and has no fast paths. */
const WAYS: Record<string, Way> = {
  none: [plain().setOptimizationLevel("none"), now],
  simple: [plain(), now],
  full: [plain().setOptimizationLevel("full"), now],
  async: [waiting(), later],
  interruptible: [
    waiting(),
    (engine, script, options) => later(engine, script, { ...options, signal: new AbortController().signal }),
  ],
  limited: [limited(10_000_000), now],
  scope: [plain(), (engine, script, options) => engine.evalValue(script, new Scope(), options)],
  named: [plain().onVar(() => undefined), now],
};

async function transcript([engine, run]: Way, script: string, tier: Tier, counts = false): Promise<string[]> {
  const lines: string[] = [];
  const onUsage = counts ? ({ operations }) => lines.push(`${operations} operations`) : undefined;
  engine.onPrint((text) => lines.push(text));
  try {
    lines.push(engine.toDebug((await inTier(tier, () => run(engine, script, { onUsage }))) as never));
  } catch (error) {
    if (!(error instanceof RhaiError)) throw error;
    const calls = error.trace.map(({ name, line }) => ` in ${name}:${line}`).join("");
    lines.push(`${error.kind} at ${error.line}:${error.column}: ${error.message}${calls}`);
  }
  return lines;
}

const gatekeeper: Way = [limited(20_000), now];

async function programThatEnds(random: Random): Promise<string | undefined> {
  const script = new ProgramMaker(random).program();
  const ending = (await transcript(gatekeeper, script, "interpreted")).at(-1) as string;
  expect(ending, script).not.toMatch(/^Parsing/);
  return /^(TooManyOperations|DataTooLarge|StackOverflow)/.test(ending) ? undefined : script;
}

property("a program does the same however it is compiled", 40, async (random) => {
  const script = await programThatEnds(random);
  if (!script) return;
  const expected = await transcript(WAYS.none, script, "interpreted");
  for (const [name, way] of Object.entries(WAYS))
    expect(await transcript(way, script, "compiled"), `${name}:\n${script}\n`).toEqual(expected);
});

property(
  "a program has the same result, errors and count in both tiers, and when it changes tier",
  60,
  async (random) => {
    const script = await programThatEnds(random);
    if (!script) return;
    const name = random.pick(Object.keys(WAYS));
    const counts = random.chance(0.7);
    const expected = await transcript(WAYS[name], script, "interpreted", counts);
    for (const tier of ALL_TIERS.slice(1))
      expect(await transcript(WAYS[name], script, tier, counts), `${name}, ${tier}:\n${script}\n`).toEqual(
        expected,
      );
  },
);

test.each(ALL_TIERS)("a callback's changes beside its receiver are kept: %s", async (tier) => {
  const script = `
    let state = #{ items: [1, 2, 3], seen: 0 };
    let before = state;
    state.items.retain(|| { state.seen += 1; this > 1 });
    let cart = #{ items: [1, 2], owner: "a" };
    cart.items.retain(|| { cart = #{ items: cart.items, owner: "b" }; this > 1 });
    [state.items, state.seen, before.items, before.seen, cart.items, cart.owner]`;
  expect(await transcript(WAYS.simple, script, tier)).toEqual(['[[2, 3], 3, [1, 2, 3], 0, [2], "b"]']);
});
