import { type CallContext, type Steps, waitFor } from "@rhaikit/engine";
import { pause } from "../../pause.ts";

const NAP_SECONDS = 0.05;

/** Waits as `sleep` does: in naps that each count as an operation, so that a limit can end it. */
export function* napping(seconds: number, ctx: CallContext): Steps<void> {
  const end = performance.now() + seconds * 1000;
  for (let left = seconds; left > 0; left = (end - performance.now()) / 1000) {
    yield* waitFor(() => pause(Math.min(left, NAP_SECONDS)));
    ctx.tick();
  }
}
