import { Parser } from "@oclif/core";
import { expect, test } from "vitest";
import { arrangeArguments, operandsOf } from "../src/arguments.ts";
import { oclifFlags } from "../src/commands/flags.ts";
import { directRequest } from "../src/direct/request.ts";
import { EVAL_FLAGS, RUN_FLAGS, sessionOptions } from "../src/session/flags.ts";

const VALUES = ["1", "2.5", "0", "a=b", "a,b", "x y", "-", "-1", ""];

function seeded(seed: number) {
  let state = seed;
  return <T>(items: readonly T[]): T => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return items[Math.floor((state / 2 ** 32) * items.length)];
  };
}

/** What the full command makes of a line; undefined for a mistake. */
async function byOclif(command: "run" | "eval", words: string[]) {
  const flags = oclifFlags(command === "run" ? RUN_FLAGS : EVAL_FLAGS);
  try {
    const arranged = arrangeArguments(command, { flags, passesArguments: command === "run" }, words);
    const parsed = await Parser.parse(arranged.slice(0, arranged.indexOf("--")), { flags });
    return { operands: operandsOf(arranged), options: sessionOptions(parsed.flags), json: parsed.flags.json };
  } catch {
    return undefined;
  }
}

test("a command line that is read directly means what it means to oclif", async () => {
  const pick = seeded(Number(process.env.RHAIKIT_SEED ?? 1));
  let direct = 0;
  for (let round = 0; round < 1000; round++) {
    const command = pick(["run", "eval"] as const);
    const flag = () => `--${pick(Object.keys(command === "run" ? RUN_FLAGS : EVAL_FLAGS))}`;
    const word = () => pick([flag(), flag(), `${flag()}=${pick(VALUES)}`, pick([...VALUES, "--"])]);
    const words = [...Array.from({ length: pick([0, 1, 2, 3]) }, word), "script"];

    const request = directRequest([command, ...words]);
    if (request === undefined) continue;
    direct++;

    const { args = [], json, ...options } = request.options;
    const operands = [request.target ?? request.code, ...args];
    expect({ operands, options, json }, words.join(" ")).toEqual(await byOclif(command, words));
  }
  expect(direct).toBeGreaterThan(300);
});

test.for([
  "run --help",
  "run",
  "run --watch a.rhai",
  "eval 1 2",
  "eval --timeout 1 --timeout 2 1",
  "eval --timeout soon 1",
  "--sandbox eval 1",
  "--version",
  "check a.rhai",
])("`rhaikit %s` is left to oclif", (line) => {
  expect(directRequest(line.split(" "))).toBeUndefined();
});
