import { RhaiError } from "../diagnostics/error.ts";
import type { Place } from "../diagnostics/source.ts";
import { HostObject } from "../values/host-object.ts";
import type { Value } from "../values/value.ts";
import type { Caller, Environment } from "./environment.ts";
import type { Namespace } from "./namespace.ts";
import type { Realm } from "./realm.ts";

/** Operations between looks at the signal and the clock. */
const FUEL_PER_GRANT = 1000;
const MILLISECONDS_BETWEEN_BREATHS = 20;

export interface RunOptions {
  readonly tag?: unknown;
  readonly signal?: AbortSignal;
  readonly onExit?: () => void;
  readonly onUnhandledError?: (error: RhaiError) => void;
}

export interface BlockImport {
  readonly environment: Environment;
  readonly alias: string;
  readonly namespace: Namespace;
}

export interface ImportLink {
  readonly path: string;
  /** The same for two imports that would do the same. */
  readonly key: string;
}

/** Thrown to end a run, or to jump out through the host's code. It is no error, and no script can catch it. */
export class Escape {
  constructor(readonly value: Value) {}
}

export class Exit extends Escape {}

/** A `break`, `continue` or `return` on its way out of a custom syntax. */
export class Jump extends Escape {
  constructor(
    value: Value,
    readonly keyword: string,
  ) {
    super(value);
  }
}

/** The state of one evaluation. */
export class Run {
  readonly tag: unknown;
  readonly signal: AbortSignal | undefined;
  /** Imports made inside blocks and functions, which end with them. */
  readonly imports: BlockImport[] = [];
  /** The modules that are being loaded, outermost first. */
  importChain: readonly ImportLink[] = active.run?.importChain ?? [];
  modulesLoaded = 0;
  hasEnded = false;
  endHandlers: ((error?: RhaiError) => unknown)[] | undefined = undefined;
  /** `active.fuel`, while another run is active. */
  savedFuel = 0;
  private granted = 0;
  private lastBreath = 0;

  constructor(
    readonly realm: Realm,
    readonly isAsync: boolean,
    readonly options: RunOptions | undefined,
  ) {
    this.tag = options?.tag ?? realm.settings.defaultTag;
    this.signal = isAsync ? options?.signal : undefined;
  }

  onEnd(handler: (error?: RhaiError) => unknown): void {
    this.endHandlers ??= [];
    this.endHandlers.push(handler);
  }

  checkSignal(): void {
    if (!this.signal?.aborted) return;
    const { reason } = this.signal;
    throw new RhaiError("Terminated", "the script was stopped", { cause: reason }).carrying(reason);
  }

  /** Called when the fuel is spent: enforces the limits, and grants more. */
  refuel(): void {
    const count = this.granted - active.fuel;
    const limit = this.realm.settings.maxOperations || Number.POSITIVE_INFINITY;
    const { progress } = this.realm.hooks;
    this.granted = count;
    active.fuel = 0;
    if (count > limit) {
      throw new RhaiError("TooManyOperations", `the script ran more than ${limit} operations`);
    }
    this.checkSignal();
    const token = progress?.(count);
    if (token !== undefined) throw new RhaiError("Terminated", "the script was stopped").carrying(token);
    if (progress) return;
    active.fuel = Math.min(FUEL_PER_GRANT, limit - count);
    this.granted += active.fuel;
  }

  /** Whether a busy run should let the event loop in, so that its signal can fire. */
  needsBreath(): boolean {
    if (!this.signal) return false;
    const now = performance.now();
    this.lastBreath ||= now;
    if (now - this.lastBreath < MILLISECONDS_BETWEEN_BREATHS) return false;
    this.lastBreath = now;
    return true;
  }
}

/**
 * The registers of whichever run is executing. Runs take turns on one thread, and `activate` swaps
 * them, so hot code need not pass a run around.
 */
export const active = {
  // Unset only outside a run, where nothing that reads them executes.
  run: undefined as unknown as Run,
  /** The call site of the native that was entered last. A callback overwrites it. */
  site: undefined as unknown as Caller,
  /** The call depth at that site. */
  depth: 0,
  /** Operations left before `refuel` is due. */
  fuel: 0,
};

/** Tells a native where it is being called. */
export function enter(site: Caller, depth: number): void {
  active.site = site;
  active.depth = depth;
}

/** Makes a run the active one, and returns the one to put back. */
export function activate(run: Run): Run {
  const previous = active.run;
  if (previous) previous.savedFuel = active.fuel;
  active.run = run;
  active.fuel = run ? run.savedFuel : 0;
  return previous;
}

/** Counts operations in a native's loop. */
export function tick(operations = 1): void {
  active.fuel -= operations;
  if (active.fuel < 0) active.run.refuel();
}

/** The slow half of the count in generated code. Returns whether to take a breath. */
export function refuel(place: Place): boolean {
  try {
    active.run.refuel();
  } catch (error) {
    throw error instanceof RhaiError ? error.at(place) : error;
  }
  return active.run.needsBreath();
}

HostObject.cloneForWriting = (object) => active.run.realm.registry.hostType(object).clone?.(object) ?? object;
