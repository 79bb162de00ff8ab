import {
  attempt,
  type CallContext,
  type Define,
  type FnPtr,
  param,
  RhaiError,
  Scope,
  type Steps,
  type Value,
} from "@rhaikit/engine";
import { hostOf, secondsParam } from "@rhaikit/host";
import { delayOf } from "../../pause.ts";
import { completed } from "../commands/execute.ts";
import { endOf, warnOfCleanup } from "../run-end.ts";
import { napping } from "./napping.ts";

const CLEANUP_SECONDS = 20;

/** The options of the runs that are clean-ups. */
const cleanupRuns = new WeakSet<object>();
/** In a sandbox a run's clean-ups share one limit, or many of them would outlast any `--timeout`. */
const sandboxDeadlines = new WeakMap<object, number>();

const isCleanup = ({ runOptions }: CallContext) => runOptions !== undefined && cleanupRuns.has(runOptions);

function secondsFor(wanted: number, ctx: CallContext): number {
  if (!hostOf(ctx.engine).permissions.sandboxed) return wanted;
  const deadline = sandboxDeadlines.get(ctx.run) ?? performance.now() + CLEANUP_SECONDS * 1000;
  sandboxDeadlines.set(ctx.run, deadline);
  return Math.max(Math.min(wanted, (deadline - performance.now()) / 1000), 0);
}

/** It is a run of its own, since the one that has ended may have been aborted, or have spent its operations. */
async function runCleanup(cleanup: FnPtr, wanted: number, ctx: CallContext): Promise<void> {
  await hostOf(ctx.engine).processes.allStopped();
  const seconds = secondsFor(wanted, ctx);
  const controller = new AbortController();
  const options = { signal: controller.signal, tag: ctx.tag, source: "<clean-up>" };
  cleanupRuns.add(options);
  const timer = setTimeout(() => controller.abort(), delayOf(seconds));
  if (seconds === 0) controller.abort();
  try {
    await ctx.engine.runAsync("cleanup.call();", new Scope({ cleanup }), options);
  } catch (error) {
    if (!controller.signal.aborted) throw error;
    await hostOf(ctx.engine).processes.allStopped();
    const place = { ...ctx.position, source: ctx.source };
    throw new RhaiError(
      "Runtime",
      `the clean-up was stopped at its limit of ${Number(seconds.toFixed(1))} s`,
      place,
    );
  } finally {
    clearTimeout(timer);
  }
}

/** Has the cleanup run at the end of the run, unless the returned function is called first. */
function schedule(cleanup: FnPtr, seconds: number, ctx: CallContext): () => void {
  const releaseSignals = hostOf(ctx.engine).deferSignals();
  const withdraw = endOf(ctx).addCleanup(() => runCleanup(cleanup, seconds, ctx).finally(releaseSignals));
  return () => {
    withdraw();
    releaseSignals();
  };
}

function* called(callback: FnPtr, ctx: CallContext): Steps<Value> {
  return yield* completed(yield* callback.valueSteps(), ctx);
}

/** A clean-up that a signal cuts short stays scheduled, and so is run again. */
function* tidied(cleanup: FnPtr, withdraw: (() => void) | undefined, ctx: CallContext): Steps<Value> {
  try {
    return yield* called(cleanup, ctx);
  } finally {
    if (!ctx.signal?.aborted) withdraw?.();
  }
}

const limitParam = param.kind(secondsParam, {
  read(seconds, name) {
    if (seconds > 0) return seconds;
    throw new Error(`\`${name}\` must be more than 0`);
  },
});

export function declareCleanups(define: Define): void {
  define("on_exit", {
    params: { cleanup: "Fn", opts: param.options({ timeout: param.optional(limitParam, CLEANUP_SECONDS) }) },
    returns: "unit",
    doc: "Calls a function when the run ends, however it does. The latest is called first.",
    example:
      'let dir = temp_dir();\non_exit(|| file_write(dir + "/done", ""));\nexist(dir + "/done") // => false',
    // A synchronous run could not wait for it at its end, and is told so now.
    async runAsync({ cleanup, opts }, ctx) {
      if (isCleanup(ctx)) throw new Error("the run is already ending; use `ensure` inside a clean-up");
      schedule(cleanup, opts.timeout, ctx);
    },
  });

  define("ensure", {
    params: { body: "Fn", cleanup: "Fn" },
    returns: "value",
    doc: "Calls `body` and then `cleanup`, even if `body` throws or the run ends inside it. It gives the body's value.",
    example:
      'let steps = [];\ntry { ensure(|| throw "lost", || steps.push("tidied")); } catch (e) { steps.push(e); }\nsteps // => ["tidied", "lost"]',
    waits: true,
    *steps({ body, cleanup }, ctx) {
      // `exit`, a limit and a signal pass every `try`, and leave it to the end of the run.
      const withdraw = isCleanup(ctx) ? undefined : schedule(cleanup, CLEANUP_SECONDS, ctx);
      const outcome = yield* attempt(called(body, ctx));
      const tidying = yield* attempt(tidied(cleanup, withdraw, ctx));
      if ("error" in outcome) {
        if ("error" in tidying) warnOfCleanup(hostOf(ctx.engine), tidying.error);
        throw outcome.error;
      }
      if ("error" in tidying) throw tidying.error;
      return outcome.value;
    },
  });

  define("retry", {
    params: {
      body: "Fn",
      opts: param.options({
        times: param.optional(
          param.kind(param.integer(1), { doc: "How many attempts there are in all." }),
          3,
        ),
        pause: param.optional(secondsParam, 0),
        backoff: param.optional(
          param.kind(limitParam, { doc: "Each pause is this many times the one before." }),
          1,
        ),
      }),
    },
    returns: "value",
    doc: "Calls a function until it does not throw, and gives its value. The last attempt's error is thrown.",
    example:
      'let tries = 0;\nretry(|| { tries += 1; if tries < 3 { throw "not yet"; } tries }, #{ times: 5, pause: 0.01 }) // => 3',
    waits: true,
    *steps({ body, opts }, ctx) {
      for (let tries = 1, seconds = opts.pause; ; tries++, seconds *= opts.backoff) {
        const outcome = yield* attempt(called(body, ctx));
        if ("value" in outcome) return outcome.value;
        if (tries === opts.times) throw outcome.error;
        yield* napping(seconds, ctx);
      }
    },
  });
}
