import type { CallContext } from "@rhaikit/engine";
import { type CommandResult, describeCommand, hostOf } from "@rhaikit/host";
import { excerptOf } from "../process/diagnose.ts";
import type { GitRepo } from "../repo.ts";

interface GitCall {
  repo: GitRepo;
  words: readonly string[];
  line: number | undefined;
}

function warningFor(result: CommandResult, { repo, words, line }: GitCall): string {
  const ending = result.timedOut ? "timed out" : `exited with code ${result.code}`;
  const place = line === undefined ? "" : ` on line ${line}`;
  return [
    `${repo.name}: ${describeCommand(["git", ...words])} ${ending}, and its result${place} was never read`,
    excerptOf(result).replace(/^(?=.)/gm, "  "),
    "Read its `success`, or make it throw with #{check: true}.",
  ]
    .filter(Boolean)
    .join("\n");
}

/** Gives a failed `result` in a form that ends the run with a warning if the script never looks at it. */
export function warnUnlessRead(ctx: CallContext, result: CommandResult, call: GitCall): CommandResult {
  const host = hostOf(ctx.engine);
  let isRead = false;
  ctx.onRunEnd(() => {
    if (!isRead) host.warn(warningFor(result, call));
  });
  return new Proxy(result, {
    get(target, key) {
      isRead ||= key in target && key !== "constructor";
      return Reflect.get(target, key);
    },
  });
}
