import { active } from "./run.ts";
import type { Steps } from "./suspension.ts";
import { Suspension, Wait } from "./suspension.ts";

/** A timer would idle for a millisecond. Where there is `setImmediate`, timers that are due fire before it comes round twice. */
function nextTurn(): Promise<unknown> {
  const { setImmediate } = globalThis as { setImmediate?: (callback: (value?: unknown) => void) => unknown };
  return new Promise((resolve) =>
    setImmediate ? setImmediate(() => setImmediate(resolve)) : setTimeout(resolve),
  );
}

const BREATH = new Wait(nextTurn, true);

function* breathing(): Steps<undefined> {
  yield BREATH;
}

/** Lets timers and signals in during a busy loop. */
export function breath(): Suspension {
  active.wantsBreath = false;
  if (active.run.budget) active.run.budget.lastBreath = performance.now();
  return new Suspension(breathing());
}
