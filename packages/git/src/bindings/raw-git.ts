// `repo.git(args)`, for what no step or query does.
import { type CallContext, type Define, param } from "@rhaikit/engine";
import { CommandResult, describeCommand } from "@rhaikit/host";
import { Context } from "../context.ts";
import { GitError } from "../errors.ts";
import { excerptOf } from "../process/diagnose.ts";
import type { GitRepo } from "../repo.ts";
import { ONE_COMMIT } from "./examples.ts";
import { Failure, raise } from "./failure.ts";
import { optionsOfRun } from "./handle.ts";
import { words } from "./params.ts";
import { defineOnRepos, forEachHandle } from "./repo-functions.ts";

interface GitCall {
  repo: GitRepo;
  args: readonly string[];
  line: number | undefined;
}

function warningFor(result: CommandResult, { repo, args, line }: GitCall): string {
  const ending = result.timedOut ? "timed out" : `exited with code ${result.code}`;
  const place = line === undefined ? "" : ` on line ${line}`;
  return [
    `${repo.name}: ${describeCommand(["git", ...args])} ${ending}, and its result${place} was never read`,
    excerptOf(result).replace(/^(?=.)/gm, "  "),
    "Read its `success`, or make it throw with #{check: true}.",
  ]
    .filter(Boolean)
    .join("\n");
}

/** Gives `result` in a form that warns of a failure which is never read, and of bytes that are read as text. */
function watched(ctx: CallContext, result: CommandResult, call: GitCall): CommandResult {
  const context = new Context(optionsOfRun(ctx));
  const isText = process.getBuiltinModule("node:buffer").isUtf8(result.blob);
  if (result.success && isText) return result;
  let isRead = result.success;
  ctx.onRunEnd(() => {
    if (!isRead) context.host.warn(warningFor(result, call));
  });
  const altered = `${call.repo.name}: the output of git ${call.args[0]} is not UTF-8, and as text it is altered; \`.blob\` keeps the bytes`;
  return new Proxy(result, {
    get(target, key) {
      isRead ||= key in target && key !== "constructor";
      if (key === "stdout" && !isText) context.warnOnce(altered);
      return Reflect.get(target, key);
    },
  });
}

export function defineRawGit(define: Define): void {
  defineOnRepos(define, "git", {
    params: { args: words, opts: param.options({ check: "bool" }) },
    returns: [CommandResult, "array"],
    doc: "Runs git with these arguments, and gives a `CommandResult` whatever the exit code, unless `check` is true; for any number of repos but one, an array of them. A dry run skips it.",
    example: `${ONE_COMMIT}\nrepo.git(["rev-list", "--count", "HEAD"]).text // => "1"`,
    async runAsync({ handles }, { args, opts }, ctx) {
      const earlier = handles.flatMap(({ failure }) => failure ?? []);
      if (earlier.length > 0) raise(earlier);
      const results = await forEachHandle(handles, ctx, async (_, repo) => {
        try {
          const result = await repo.git(args, opts);
          return watched(ctx, result, { repo, args, line: ctx.position?.line });
        } catch (error) {
          if (error instanceof GitError) return new Failure(error, ctx);
          throw error;
        }
      });
      const failures = results.filter((result) => result instanceof Failure);
      if (failures.length > 0) raise(failures);
      return results.length === 1 ? results[0] : results;
    },
  });
}
