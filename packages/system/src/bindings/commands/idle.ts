// A command that is prepared and never run must not pass for one that ran.
import { type CallContext, RhaiError } from "@rhaikit/engine";
import { hostOf } from "@rhaikit/host";
import type { Builder } from "../../processes/builder.ts";
import { describeSpec } from "../../processes/spec.ts";
import { endOf } from "../run-end.ts";

type IdleBuilders = Map<Builder, Pick<CallContext, "position" | "source">>;

/** For each run, the builders that nothing has run or built upon, and where they were made. */
const byRun = new WeakMap<object, IdleBuilders>();
/** A clean-up is a run of its own, and may use a builder of the run before. */
const byBuilder = new WeakMap<Builder, IdleBuilders>();

function watchForIdleBuilders(ctx: CallContext): IdleBuilders {
  const idle: IdleBuilders = new Map();
  byRun.set(ctx.run, idle);
  endOf(ctx).addRelease((failure) => {
    const [first] = idle;
    if (failure !== undefined || first === undefined) return;
    const message = hostOf(ctx.engine).mask(`this command never ran: ${describeSpec(first[0].specs[0])}`);
    throw new RhaiError("Runtime", message, { ...first[1], hint: "call `.execute()` on it" });
  });
  return idle;
}

/** A new builder, which must be run or built upon before the run ends. */
export function watched<B extends Builder>(builder: B, ctx: CallContext): B {
  if (builder.specs.length === 0) return builder;
  const idle = byRun.get(ctx.run) ?? watchForIdleBuilders(ctx);
  byBuilder.set(builder, idle.set(builder, { position: ctx.position, source: ctx.source }));
  return builder;
}

/** A builder that from now on is the caller's to run. */
export function take<B extends Builder>(builder: B): B {
  byBuilder.get(builder)?.delete(builder);
  return builder;
}
