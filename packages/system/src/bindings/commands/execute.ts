// Runs what a builder describes.
import { type CallContext, RhaiError, type Steps, type Value, values, waitFor } from "@rhaikit/engine";
import { type CommandResult, hostOf, maskError } from "@rhaikit/host";
import { Builder, type CommandBuilder, GroupCommand } from "../../processes/builder.ts";
import { checkResult, resultOf } from "../../processes/command.ts";
import { runEach } from "../../processes/run-all.ts";
import { scopeOf } from "../run-end.ts";
import { take } from "./idle.ts";

export async function execute(
  builder: CommandBuilder,
  ctx: CallContext,
  options = {},
): Promise<CommandResult> {
  builder.outcome = await resultOf(scopeOf(ctx), take(builder).spec, options);
  return checkResult(hostOf(ctx.engine), builder.spec, builder.outcome);
}

export function executeGroup(builder: GroupCommand, ctx: CallContext): Promise<CommandResult[]> {
  builder.outcome = runEach(scopeOf(ctx), take(builder).specs, builder.jobs);
  return builder.outcome;
}

/** Undefined for anything but a builder that has yet to run. */
export function executeIfIdle(given: unknown, ctx: CallContext): Promise<unknown> | undefined {
  if (!(given instanceof Builder) || given.outcome !== undefined) return undefined;
  const running =
    given instanceof GroupCommand ? executeGroup(given, ctx) : execute(given as CommandBuilder, ctx);
  return running.catch((error) => Promise.reject(maskError(error, ctx)));
}

export function* runUnlessRun(builder: Builder, ctx: CallContext): Steps<void> {
  if (builder.outcome === undefined) yield* waitFor(() => executeIfIdle(builder, ctx));
}

/** A closure such as `|| run("make")` gives a command that has yet to run, and means it to. */
export function* completed(value: Value, ctx: CallContext): Steps<Value> {
  const object = values.objectOf(value);
  try {
    if (object instanceof Builder) yield* runUnlessRun(object, ctx);
    return value;
  } catch (error) {
    // As the closure's own failure would be, so that its caller can catch it.
    throw error instanceof Error && !(error instanceof RhaiError)
      ? new RhaiError("Runtime", error.message, { cause: error })
      : error;
  }
}
