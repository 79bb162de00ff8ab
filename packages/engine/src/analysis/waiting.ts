/**
 * Decides which bodies are compiled as generators: those from which the call graph reaches something
 * that waits. A call through a pointer counts if any function that can be pointed at is one of them.
 */
import type { Resolver } from "./resolver.ts";
import type { Body } from "./tree.ts";

export interface Surroundings {
  /** Whether functions that were compiled elsewhere can reach this code. */
  readonly meetsForeignCode: boolean;
  /** Whether some of those have yet to be compiled, so that nothing is known of them. */
  readonly meetsUnknownCode: boolean;
  /** Whether a busy run must keep pausing, so that its signal can fire. */
  readonly isInterruptible: boolean;
  readonly watchesDiscards: boolean;
}

function spreadToCallers(callers: ReadonlyMap<Body, readonly Body[]>, bodies: readonly Body[]): void {
  const pending = bodies.filter((body) => body.suspends);
  for (let body = pending.pop(); body; body = pending.pop()) {
    for (const caller of callers.get(body) ?? []) {
      if (!caller.suspends) pending.push(caller);
      caller.suspends = true;
    }
  }
}

export function markSuspending(resolver: Resolver, surroundings: Surroundings): void {
  const { bodies, realm } = resolver;
  const callers = new Map<Body, Body[]>(bodies.map((body) => [body, []]));
  for (const body of bodies) {
    for (const callee of body.callees) callers.get(callee)?.push(body);
  }
  const mark = (fits: (body: Body) => boolean) => {
    for (const body of bodies) body.suspends ||= fits(body);
    spreadToCallers(callers, bodies);
  };

  mark((body) => surroundings.watchesDiscards && resolver.namesWaitingNative && body.dropsObjects);
  const hasWaitingPointers =
    resolver.hasWaitingPointers || [...resolver.pointedAt].some((body) => body.suspends);
  if (hasWaitingPointers) realm.learn("hasWaitingCode");

  const othersMayWait =
    surroundings.meetsUnknownCode ||
    (surroundings.meetsForeignCode && realm.hasWaitingCode) ||
    (resolver.hasComputedPointers && realm.canWait);
  if (hasWaitingPointers || othersMayWait) {
    mark((body) => body.callsPointers || (surroundings.watchesDiscards && body.dropsObjects));
  }
  if (surroundings.isInterruptible)
    mark((body) => body.hasLoop || body.callsPointers || body.callees.size > 0);
  if (realm.hooks.debugger) mark(() => true);
}
