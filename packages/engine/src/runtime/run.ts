import { RhaiError } from "../diagnostics/error.ts";
import type { Place } from "../diagnostics/source.ts";
import { HostObject } from "../values/host-object.ts";
import type { Text } from "../values/string.ts";
import type { Value } from "../values/value.ts";
import { work } from "../values/work.ts";
import type { Usage } from "./budget.ts";
import { Budget, MILLISECONDS_BETWEEN_BREATHS } from "./budget.ts";
import type { Caller, Environment } from "./environment.ts";
import type { Namespace } from "./namespace.ts";
import type { Realm } from "./realm.ts";
import type { Limits, RunLimits, RunMode } from "./run-limits.ts";
import { modeOf, withLimits } from "./run-limits.ts";
import type { Deadline } from "./signals.ts";
import { deadlineOf } from "./signals.ts";

/** Operations between looks at the signal and the clock. */
const FUEL_PER_GRANT = 1000;
const MOST_BREATHS_MISSED = 3;
const CHARACTERS_PER_GRANT = 5e7;
/** The registers stay small integers, which V8 holds without allocating. */
const UNLIMITED = 2 ** 28;
/** Under a budget, a longer string is charged for, since whatever first reads it will copy it. */
const LONGEST_FREE_JOIN = 2 ** 14;
/** How many bytes of text may be behind one unit of weight. */
export const BYTES_PER_WEIGHT = 12;

export interface RunOptions {
  readonly tag?: unknown;
  readonly signal?: AbortSignal;
  readonly limits?: Limits;
  readonly isolated?: boolean;
  readonly seed?: number;
  readonly onUsage?: (usage: Usage) => void;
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

/** A long string that is being built, as `long-text.ts` keeps it. */
export interface FollowedText {
  /** `head` and then `tail`. */
  whole: Text;
  head: Text;
  tail: Text;
  /** In UTF-8, or -1 until it is asked for. */
  bytes: number;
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
  readonly limits: RunLimits;
  readonly mode: RunMode;
  /** Absent if there is nothing to count. */
  readonly budget: Budget | undefined;
  /** What the state that scripts can change belongs to: the engine, or a run that is kept apart. */
  readonly stateOwner: object;
  /** Whether time or a signal can end it. */
  readonly isTimed: boolean;
  /** Imports made inside blocks and functions, which end with them. */
  readonly imports: BlockImport[] = [];
  /** The modules that are being loaded, outermost first. */
  importChain: readonly ImportLink[] = active.run?.importChain ?? [];
  modulesLoaded = 0;
  hasEnded = false;
  endHandlers: ((error?: RhaiError) => unknown)[] | undefined = undefined;
  longTexts: FollowedText[] | undefined = undefined;
  /** What `active` has of these while it is the active run. */
  longestJoin = UNLIMITED;
  readonly mostWeight: number;
  /** The count of operations at which the fuel is spent. */
  private granted = 0;
  private fuelPerGrant = FUEL_PER_GRANT;
  private deadline: Deadline | undefined = undefined;

  /** A run that goes on from `earlier`, as a promise's callback does, shares its limits and its budget. */
  constructor(
    readonly realm: Realm,
    readonly isAsync: boolean,
    readonly options: RunOptions | undefined,
    earlier?: Run,
  ) {
    const given = options?.limits;
    const limits = earlier?.limits ?? (given === undefined ? realm.limits : withLimits(realm.limits, given));
    const { seconds, memoryBytes, stringSize, arraySize, mapSize } = limits;
    const reportsUsage = options?.onUsage !== undefined;
    this.tag = options?.tag ?? realm.settings.defaultTag;
    this.limits = limits;
    this.mode = modeOf(limits, reportsUsage || !!realm.hooks.progress, isAsync && !!options?.signal);
    this.stateOwner =
      earlier?.stateOwner ?? (options?.isolated || options?.seed !== undefined ? this : realm);
    this.isTimed = seconds > 0 || this.mode.isInterruptible;
    this.budget = earlier?.budget;
    if (this.mode.countsOperations) this.budget ??= new Budget(limits, memoryBytes > 0 || reportsUsage);
    const stringWeight = stringSize > 0 ? Math.floor(stringSize / BYTES_PER_WEIGHT) : UNLIMITED;
    this.mostWeight = Math.min(stringWeight, arraySize || UNLIMITED, mapSize || UNLIMITED, UNLIMITED) | 0;
    if (seconds + memoryBytes > 0) this.longestJoin = LONGEST_FREE_JOIN;
    if (stringSize > 0) this.longestJoin = Math.min(this.longestJoin, Math.floor(stringSize / 3)) | 0;
  }

  /** Fires when an async run is to stop waiting: at its host's word, or when its time is up. */
  get signal(): AbortSignal | undefined {
    if (!this.isAsync) return undefined;
    if (this.limits.seconds === 0 || (this.hasEnded && !this.deadline)) return this.options?.signal;
    this.deadline ??= deadlineOf(this.budget as Budget, this.options?.signal);
    return this.deadline.signal;
  }

  onEnd(handler: (error?: RhaiError) => unknown): void {
    this.endHandlers ??= [];
    this.endHandlers.push(handler);
  }

  /** Stops its clock, and tells the host what it has used. It must not be active. */
  close(): void {
    this.hasEnded = true;
    this.longTexts = undefined;
    this.deadline?.cancel();
    this.budget?.close();
    if (this.budget) this.options?.onUsage?.(this.budget.usage);
  }

  checkSignal(): void {
    const signal = this.isAsync ? this.options?.signal : undefined;
    if (signal?.aborted)
      throw new RhaiError("Terminated", "the script was stopped", { cause: signal.reason }).carrying(
        signal.reason,
      );
    if (this.deadline?.signal.aborted) throw (this.budget as Budget).outOfTime();
  }

  beginTurn(): void {
    this.granted = this.budget?.operations ?? 0;
    this.budget?.beginTurn();
    active.longestJoin = this.longestJoin;
    active.mostWeight = this.mostWeight;
  }

  endTurn(): void {
    if (!this.budget) return;
    this.budget.operations = this.granted - active.fuel;
    this.budget.endTurn();
  }

  /** Called when the fuel is spent: enforces the limits, and grants more. */
  refuel(): void {
    const count = this.takeBackFuel();
    const limit = this.limits.operations || Number.POSITIVE_INFINITY;
    const { progress } = this.realm.hooks;
    if (count > limit)
      throw new RhaiError("TooManyOperations", `the script ran more than ${limit} operations`);
    this.checkSignal();
    // The first look comes at the first operation, before there is anything to see.
    if (count > 1) this.budget?.check(0);
    const token = progress?.(count);
    if (token !== undefined) throw new RhaiError("Terminated", "the script was stopped").carrying(token);
    if (progress) return;
    active.fuel = Math.min(this.fuelPerGrant, limit - count);
    this.granted += active.fuel;
  }

  /** Called when natives have done much work, or one is about to allocate `comingBytes`. */
  watch(comingBytes: number): void {
    this.budget?.check(comingBytes);
    // Only the script's own code can pause, at its next operation.
    if (active.fuel > 0 && this.needsBreath()) this.takeBackFuel();
  }

  /** Generated code compares strings by itself, so the longer they can be, the sooner it must look up. */
  allowForText(length: number): void {
    this.fuelPerGrant = Math.min(this.fuelPerGrant, Math.ceil(CHARACTERS_PER_GRANT / length));
    if (this.isTimed && active.fuel > this.fuelPerGrant) this.takeBackFuel();
  }

  /**
   * Whether a busy run must let the event loop in now, so that its signal can fire. It first waits a while
   * for its outermost loop to do so, since V8 throws away a function's code at each new place that pauses.
   */
  needsBreath(): boolean {
    if (!this.mode.isInterruptible || !this.budget) return false;
    const breaths = this.budget.millisecondsSinceBreath / MILLISECONDS_BETWEEN_BREATHS;
    active.wantsBreath = breaths >= 1;
    return breaths >= MOST_BREATHS_MISSED;
  }

  /** Gives the count of operations. */
  private takeBackFuel(): number {
    this.granted -= active.fuel;
    active.fuel = 0;
    return this.granted;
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
  /** Generated code joins strings by itself only up to this length. */
  longestJoin: UNLIMITED,
  /** A value of no more weight is surely within the size limits. */
  mostWeight: UNLIMITED,
  /** One bit for each argument that the call being made gives away. The function clears it as it starts. */
  handed: 0,
  /** Whether the outermost loop should pause at its next turn. */
  wantsBreath: false,
};

/** Tells a native where it is being called. */
export function enter(site: Caller, depth: number): void {
  active.site = site;
  active.depth = depth;
}

/** Makes a run the active one, and returns the one to put back. */
export function activate(run: Run): Run {
  const previous = active.run;
  active.handed = 0;
  if (previous === run) return previous;
  previous?.endTurn();
  active.run = run;
  active.fuel = 0;
  active.wantsBreath = false;
  run?.beginTurn();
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

work.onDue = () => active.run?.watch(0);
HostObject.cloneForWriting = (object) => active.run.realm.registry.hostType(object).clone?.(object) ?? object;
