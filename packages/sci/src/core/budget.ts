import { refuse } from "./error.ts";

/**
 * How the numerics honour an engine's limits without knowing of engines. They announce work and memory
 * before using either, and whoever has set a budget may throw.
 */
export interface Budget {
  tick(operations: number): void;
  reserve(size: { array: number }): void;
}

/** About as many arithmetic steps as take the time of one operation in an interpreted script. */
const STEPS_PER_OPERATION = 64;

let current: Budget | undefined;

let watch: ((worstSeconds?: number) => void) | undefined;

export function setBudget(budget: Budget | undefined, watcher?: typeof watch): void {
  current = budget;
  watch = watcher;
}

/** Lets a limit on time end work that has been announced already. */
export function checkpoint(): void {
  watch?.();
}

/** What the fastest kernels take, twice over. */
const SECONDS_PER_STEP = 5e-10;
const LONG_JOB = 1e8;

/** Many minutes of work, which nothing could interrupt. */
const MOST_STEPS_AT_ONCE = 1e12;

/** Refuses a job that would not end in reasonable time, before any of it is done. */
export function foresee(steps: number): void {
  if (steps > MOST_STEPS_AT_ONCE) {
    refuse(`the problem is too large: it needs some ${steps.toPrecision(1)} steps, and the limit is 1e+12`);
  }
}

export function spend(steps: number): void {
  foresee(steps);
  if (steps > LONG_JOB) watch?.(steps * SECONDS_PER_STEP);
  if (steps >= STEPS_PER_OPERATION) current?.tick(Math.floor(steps / STEPS_PER_OPERATION));
}

/** Announces a result that may be larger than the arguments it is made from. */
export function reserve(items: number): void {
  current?.reserve({ array: items });
}
