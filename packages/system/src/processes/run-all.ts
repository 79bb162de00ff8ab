import { RhaiError } from "@rhaikit/engine";
import { CommandResult, type Host } from "@rhaikit/host";
import type { RunScope } from "../run-scope.ts";
import { failureOf, resultOf } from "./command.ts";
import { type CommandSpec, describePlace, describeSpec } from "./spec.ts";

/** An error or `exit` in an `on_line` function is the script's own, and no failure of one command. */
const isScripts = (error: unknown) => !(error instanceof Error) || error instanceof RhaiError;

/** Runs at most `jobs` at once, and gives results in order. Failures throw together, once all have ended. */
export async function runEach(
  scope: RunScope,
  specs: readonly CommandSpec[],
  jobs: number,
  onResult?: (index: number, result: CommandResult) => void,
): Promise<CommandResult[]> {
  const results: CommandResult[] = [];
  const failures: (string | undefined)[] = [];
  const queue = specs.entries();
  let isEnding = false;

  const work = async () => {
    for (const [index, spec] of queue) {
      if (isEnding) return;
      try {
        results[index] = await resultOf(scope, spec);
        failures[index] = failureOf(scope.host, spec, results[index]);
      } catch (error) {
        isEnding ||= isScripts(error);
        scope.signal?.throwIfAborted();
        if (isScripts(error)) throw error;
        const place = describePlace(spec).trim();
        results[index] = new CommandResult({ code: 1 });
        failures[index] = (place && `${place}: `) + (error as Error).message;
      }
      onResult?.(index, results[index]);
    }
  };

  const workers = await Promise.allSettled(Array.from({ length: Math.min(jobs, specs.length) }, work));
  for (const worker of workers) if (worker.status === "rejected") throw worker.reason;
  const messages = failures.filter((failure) => failure !== undefined);
  if (messages.length > 0)
    throw new Error(`${messages.length} of ${specs.length} commands failed:\n${messages.join("\n")}`);
  return results;
}

function show(host: Host, spec: CommandSpec, result: CommandResult): void {
  const place = describePlace(spec);
  if (spec.log && (!host.dryRun || spec.readOnly))
    host.stdout.write(`$ ${host.mask(describeSpec(spec) + (place && `  #${place}`))}\n`);
  if (spec.silent) return;
  for (const name of ["stdout", "stderr"] as const) {
    const { bytes, isComplete } = result.kept(name);
    if (!isComplete)
      host.warn(`only the end of the ${name} of ${describeSpec(spec)} is shown, as it is too long to hold`);
    host[name].write(bytes);
  }
}

/** As `runEach`, with each command's output shown whole and in input order. */
export async function runAll(
  scope: RunScope,
  specs: readonly CommandSpec[],
  jobs: number,
): Promise<CommandResult[]> {
  const progress = scope.host.progress("Running", specs.length);
  const ended = new Map<number, CommandResult>();
  let shown = 0;
  const quiet = specs.map((spec) => ({ ...spec, silent: true, log: false }));
  try {
    return await runEach(scope, quiet, jobs, (index, result) => {
      progress.update(ended.set(index, result).size);
      for (let next = ended.get(shown); next !== undefined; next = ended.get(++shown)) {
        progress.clear();
        show(scope.host, specs[shown], next);
      }
    });
  } finally {
    progress.finish();
  }
}
