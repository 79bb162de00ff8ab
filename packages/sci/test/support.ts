import { readFileSync } from "node:fs";
import { Engine, RhaiError } from "@rhaikit/engine";
import { describe, expect, test } from "vitest";
import { fromRows, type Matrix, Random, SciPackage } from "../src/index.ts";

export function sciEngine(): Engine {
  return new Engine().registerGlobalModule(new SciPackage().asSharedModule());
}

/** The debug text of a script's value. */
export function debugOf(script: string, engine = sciEngine()): string {
  return engine.toDebug(engine.evalValue(script));
}

export function errorOf(script: string, engine = sciEngine()): RhaiError {
  try {
    engine.evalValue(script);
  } catch (error) {
    if (error instanceof RhaiError) return error;
    throw error;
  }
  throw new Error(`no error from ${script}`);
}

export function fixtureRows(file: string) {
  const text = readFileSync(new URL(`fixtures/${file}`, import.meta.url), "utf8");
  return text
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));
}

/** Each number must be within atol + rtol·|expected|, in the same shape. */
export function expectNear(actual, expected, { rtol = 0, atol = 0 }, path = "value") {
  if (typeof expected === "number") {
    const isNear =
      Object.is(actual, expected) || Math.abs(Number(actual) - expected) <= atol + rtol * Math.abs(expected);
    if (!isNear) expect.fail(`${path} is ${actual}, not ${expected}`);
    return;
  }
  if (typeof expected !== "object") {
    expect(actual, path).toBe(expected);
    return;
  }
  expect(actual?.length, `the length of ${path}`).toBe(expected.length);
  for (const [key, inner] of Object.entries(expected))
    expectNear(actual[key], inner, { rtol, atol }, `${path}[${key}]`);
}

const SEED = Number(process.env.RHAIKIT_SEED ?? 20240611);
const FUZZ_MILLISECONDS = 1000 * Number(process.env.RHAIKIT_FUZZ_SECONDS ?? 0);

/** Checks a property `rounds` times, or for longer when fuzzing. A failure names the seed that repeats it. */
export function forRandom(rounds: number, check: (random: Random) => void): void {
  const deadline = Date.now() + FUZZ_MILLISECONDS;
  for (let round = 0; round < rounds || Date.now() < deadline; round++) {
    const seed = (SEED + round) >>> 0;
    try {
      check(new Random(seed));
    } catch (error) {
      error.message += ` (RHAIKIT_SEED=${seed})`;
      throw error;
    }
  }
}

export const oneOf = <T>(random: Random, choices: readonly T[]): T => choices[random.below(choices.length)];

export const normals = (random: Random, length: number): number[] =>
  Array.from({ length }, () => random.normal());

export function randomMatrix(random: Random, rows: number, columns: number): Matrix {
  return fromRows(Array.from({ length: rows }, () => normals(random, columns)));
}

/** Each line is a script and, after " => ", the debug text of its value. */
export function examples(title: string, lines: string) {
  const cases = lines
    .trim()
    .split("\n")
    .map((line) => line.trim().split(" => "));
  describe(title, () => test.each(cases)("%s", (script, value) => expect(debugOf(script)).toBe(value)));
}
