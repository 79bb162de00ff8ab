// A command that is prepared and never run must not pass for one that ran.
import { type CallContext, RhaiError } from "@rhaikit/engine";
import { hostOf } from "@rhaikit/host";
import { CommandBuilder } from "../../processes/builder.ts";
import { type CommandSpec, describeSpec } from "../../processes/command.ts";

/** For each run, the builders that nothing has run or built upon, and where they were made. */
const idleBuilders = new WeakMap<object, Map<CommandBuilder, Pick<CallContext, "position" | "source">>>();

function watchForIdleBuilders(ctx: CallContext) {
  const idle: NonNullable<ReturnType<typeof idleBuilders.get>> = new Map();
  idleBuilders.set(ctx.run, idle);
  const host = hostOf(ctx.engine);
  ctx.onRunEnd((failure) => {
    const [first] = idle;
    if (failure !== undefined || first === undefined) return;
    const message = host.mask(`this command never ran: ${describeSpec(first[0].spec)}`);
    throw new RhaiError("Runtime", message, { ...first[1], hint: "call `.execute()` on it" });
  });
  return idle;
}

export function newBuilder(spec: CommandSpec, ctx: CallContext): CommandBuilder {
  const made = new CommandBuilder(spec);
  (idleBuilders.get(ctx.run) ?? watchForIdleBuilders(ctx)).set(made, {
    position: ctx.position,
    source: ctx.source,
  });
  return made;
}

/** A builder's command, which from now on is the caller's to run. */
export function take(taken: CommandBuilder, ctx: CallContext): CommandSpec {
  idleBuilders.get(ctx.run)?.delete(taken);
  return taken.spec;
}
