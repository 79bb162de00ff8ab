import { expect } from "vitest";
import { Engine, RhaiError, Scope } from "../../src/index.ts";

/** The `RhaiError` that an action throws. */
export function failure(action: () => unknown): RhaiError {
  try {
    action();
  } catch (error) {
    if (error instanceof RhaiError) return error;
    throw error;
  }
  return expect.unreachable("it did not fail");
}

export async function rejection(promise: Promise<unknown>): Promise<RhaiError> {
  const error = await promise.then(
    () => expect.unreachable("it did not fail"),
    (thrown) => thrown,
  );
  if (error instanceof RhaiError) return error;
  throw error;
}

export function kindOf(engine: Engine, script: string, scope?: Scope): string {
  return failure(() => engine.eval(script, scope)).kind;
}

/** A script's value, with `x` bound to something of the host's. */
export function withX(x: unknown, script: string, engine = new Engine()): unknown {
  return engine.eval(script, new Scope({ x }));
}

/** Lets every promise callback and short timer run. */
export function settle(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, 10));
}

export function later<T>(value: T): Promise<T> {
  return new Promise((resolve) => setTimeout(resolve, 0, value));
}

/** An engine with the async function `slow(x)`, which gives `x` back. */
export function slowEngine(): Engine {
  return new Engine().registerAsyncFn("slow", ["value"], later, { returns: "value" });
}

export function printed(engine: Engine): string[] {
  const lines: string[] = [];
  engine.onPrint((line) => lines.push(line));
  return lines;
}

export class Point {
  secret = "hidden";

  constructor(
    public x = 0,
    public y = 0,
  ) {}

  reveal() {
    return this.secret;
  }
}

/** For what promise callbacks will do, however busy the machine is. */
export function eventually<T>(read: () => T) {
  return expect.poll(read, { timeout: 30_000, interval: 5 });
}
