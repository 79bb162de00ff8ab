/**
 * Decides which bodies may suspend: those from which the call graph reaches something
 * that waits. A call through a pointer counts if any function that can be pointed at is one of them.
 */
import type { ScriptSignature } from "../values/pointer.ts";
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

function callersOf(bodies: readonly Body[]): Map<Body, Body[]> {
  const callers = new Map<Body, Body[]>(bodies.map((body) => [body, []]));
  for (const body of bodies) {
    for (const callee of body.callees) callers.get(callee)?.push(body);
  }
  return callers;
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
  let callers: Map<Body, Body[]> | undefined;
  const mark = (fits: (body: Body) => boolean) => {
    for (const body of bodies) body.suspends ||= fits(body);
    if (!bodies.some((body) => body.suspends)) return;
    callers ??= callersOf(bodies);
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
    mark((body) => body.hasLoop || body.callsPointers || body.callees.length > 0);
  if (realm.hooks.debugger) mark(() => true);
}

/**
 * A body that suspends is compiled as a generator only if it has closures. Any other stays a
 * plain function, which is several times cheaper to call, and turns into a generator when it does wait.
 */
export function isGenerator({ suspends, kind, scope, hasClosures, isDynamic }: Body): boolean {
  const isSimple = (kind === "function" || kind === "closure") && scope === "none" && !isDynamic;
  return suspends && (!isSimple || hasClosures);
}

/** How a body is called, in either tier. `wanted` has a bit for each parameter that it would rather own. */
export function signatureOf(body: Body, wanted: number): ScriptSignature {
  const { name, params, kind, suspends } = body;
  return {
    name,
    arity: params.length,
    isAnonymous: kind === "closure",
    suspends,
    isGenerator: isGenerator(body),
    // A generator starts only when it is first resumed, by which time another call may have been made.
    takesOver: isGenerator(body) ? 0 : wanted,
  };
}
