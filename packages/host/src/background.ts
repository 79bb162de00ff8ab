import { addCleanup, hireJanitor, type Release } from "./cleanups.ts";
import type { CommandResult } from "./command-result.ts";
import { afterNextPoll } from "./node.ts";
import type { Supervisor } from "./supervisor.ts";
import { hasSurvivors, terminate, terminateSync } from "./terminate.ts";

/** A command that runs beside the script. */
export interface BackgroundProcess {
  /** Of its first program. It is 0 if nothing was started, as in a dry run. */
  readonly pid: number;
  readonly result: Promise<CommandResult>;
  isRunning(): Promise<boolean>;
  /** Ends it and all that it started, and waits until they are gone. */
  stop(): Promise<void>;
  /** Lets this process exit while a detached command runs on. */
  abandon(): void;
}

/** Stands for a command that never started, or that a dry run skipped. */
export function alreadyEnded(result: CommandResult): BackgroundProcess {
  return {
    pid: 0,
    result: Promise.resolve(result),
    isRunning: async () => false,
    stop: async () => {},
    abandon() {},
  };
}

const END_GROUPS = 'kill -s TERM -- "$@" || [ $# -gt 1 ] || exit; sleep 1; kill -s KILL -- "$@"';

/** Catching signals for so long would leave a busy script deaf to Ctrl-C, so a janitor watches instead. */
function endWithUs(leaders: readonly number[]): Release {
  const dismissJanitor = hireJanitor(
    END_GROUPS,
    leaders.map((pid) => `-${pid}`),
  );
  const withdraw = addCleanup(() => {
    terminateSync(leaders);
    dismissJanitor();
  });
  return () => {
    withdraw();
    dismissJanitor();
  };
}

export function inBackground(
  supervisor: Supervisor,
  ending: Promise<CommandResult>,
  isDetached: boolean,
): BackgroundProcess {
  let leaders = supervisor.leaders;
  const release = isDetached || leaders.length === 0 ? undefined : endWithUs(leaders);
  // The system gives the ids of ended processes to others.
  const forget = () => {
    leaders = [];
    release?.();
  };
  let hasEnded = false;
  const result = ending.finally(() => {
    hasEnded = true;
    if (!hasSurvivors(leaders)) forget();
  });
  // A failure is for whoever waits, and nobody may.
  const settled = result.catch(() => {});
  return {
    pid: leaders[0] ?? 0,
    result,
    async isRunning() {
      await afterNextPoll();
      return !hasEnded && supervisor.hasLivingChild;
    },
    async stop() {
      if (leaders.length > 0) await terminate(leaders);
      forget();
      // Not the result, which may itself be waiting for the caller: a sink can stop its own command.
      await Promise.race([settled, afterNextPoll()]);
    },
    abandon: () => supervisor.abandon(),
  };
}
