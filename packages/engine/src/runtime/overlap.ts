/** Lets several computations of one run wait at the same time. */
import type { RhaiError } from "../diagnostics/error.ts";
import type { Value } from "../values/value.ts";
import { catchable, caughtValue } from "./exceptions.ts";
import { active, enter } from "./run.ts";
import { type Steps, Wait, waitFor } from "./suspension.ts";

type Answer = { readonly value: unknown } | { readonly error: unknown };

/** Steps, with the parts of the run's state that are theirs alone. */
class Task {
  answer: Answer = { value: undefined };
  #site = active.site;
  #depth = active.depth;
  #imports = [...active.run.imports];

  constructor(private readonly steps: Steps<unknown>) {}

  /** Goes on with its answer, up to its next wait or its end. */
  resume(): Wait | undefined {
    const { answer, steps } = this;
    const { imports } = active.run;
    const outer = imports.splice(0, imports.length, ...this.#imports);
    enter(this.#site, this.#depth);
    try {
      const step = "error" in answer ? steps.throw(answer.error) : steps.next(answer.value);
      return step.done ? undefined : (step.value as Wait);
    } finally {
      this.#site = active.site;
      this.#depth = active.depth;
      this.#imports = imports.splice(0, imports.length, ...outer);
    }
  }

  /** Lets it clean up. What it throws follows from `error`, and adds nothing. */
  abandon(error: unknown): void {
    this.answer = { error };
    try {
      this.resume();
    } catch {}
  }
}

/**
 * Runs all of the steps to their ends, one at a time, and turns to another whenever one waits. An error
 * that leaves one of them is thrown into the others, and then on.
 */
export function* overlap(all: readonly Steps<unknown>[]): Steps<void> {
  const { site, depth } = active;
  let ready = all.map((steps) => new Task(steps));
  const unfinished = new Set(ready);
  let wake = () => {};

  function answer(task: Task, given: Answer): void {
    task.answer = given;
    ready.push(task);
    wake();
  }

  function anyAnswer(): Promise<void> {
    return new Promise((resolve) => {
      wake = resolve;
    });
  }

  /** The run's driver starts the wait, or refuses to, but is not given its promise. */
  function* begin(task: Task, wait: Wait): Steps<void> {
    try {
      if (wait.isOptional) return answer(task, { value: yield wait });
      yield new Wait(() => {
        Promise.resolve(wait.start()).then(
          (value) => answer(task, { value }),
          (error) => answer(task, { error }),
        );
      });
    } catch (error) {
      answer(task, { error });
    }
  }

  try {
    while (unfinished.size > 0) {
      if (ready.length === 0) yield* waitFor(anyAnswer);
      const turns = ready;
      ready = [];
      for (const task of turns) {
        const wait = task.resume();
        if (wait) yield* begin(task, wait);
        else unfinished.delete(task);
      }
    }
  } catch (error) {
    for (const task of unfinished) task.abandon(error);
    throw error;
  } finally {
    enter(site, depth);
  }
}

/** As a script's `try` does: limits and `exit` pass, and `caught` is what its `catch` would get. */
export function* attempt<T>(steps: Steps<T>): Steps<{ value: T } | { error: RhaiError; caught: Value }> {
  try {
    return { value: yield* steps };
  } catch (thrown) {
    const error = catchable(thrown) as RhaiError;
    return { error, caught: caughtValue(error) };
  }
}
