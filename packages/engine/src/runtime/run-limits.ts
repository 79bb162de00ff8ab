import { didYouMean } from "../diagnostics/near-names.ts";
import type { Settings } from "./settings.ts";

/** What one run may use. A limit that is left out is the engine's, and 0 or `Infinity` is none. */
export interface Limits {
  /** On the clock, waits included. */
  readonly seconds?: number | undefined;
  /** What the run holds at one time. Garbage does not count. */
  readonly memoryBytes?: number | undefined;
  readonly operations?: number | undefined;
  /** In UTF-8 bytes. The three sizes count all that is inside a value. */
  readonly stringSize?: number | undefined;
  readonly arraySize?: number | undefined;
  readonly mapSize?: number | undefined;
  /** Here 0 allows no call at all. */
  readonly callLevels?: number | undefined;
}

/** A run's limits never change, whatever happens to its engine meanwhile. */
export type RunLimits = { readonly [Name in keyof Limits]-?: number };

export const SETTING_OF_LIMIT = {
  seconds: "maxSeconds",
  memoryBytes: "maxMemoryBytes",
  operations: "maxOperations",
  stringSize: "maxStringSize",
  arraySize: "maxArraySize",
  mapSize: "maxMapSize",
  callLevels: "maxCallLevels",
} as const;

export function limitsOf(settings: Settings): RunLimits {
  const entries = Object.entries(SETTING_OF_LIMIT).map(([name, setting]) => [name, settings[setting]]);
  return Object.freeze(Object.fromEntries(entries));
}

function checkLimit(name: string, limit: unknown): void {
  if (!Object.hasOwn(SETTING_OF_LIMIT, name)) {
    const names = Object.keys(SETTING_OF_LIMIT);
    const advice = didYouMean(name, names) ?? `the limits are ${names.join(", ")}`;
    throw new TypeError(`there is no limit \`${name}\`; ${advice}`);
  }
  if (limit === undefined) return;
  if (typeof limit !== "number") throw new TypeError(`the limit \`${name}\` must be a number`);
  if (!(limit >= 0) || (name !== "seconds" && Math.floor(limit) !== limit))
    throw new RangeError(
      `the limit \`${name}\` must be a ${name === "seconds" ? "" : "whole "}number, 0 or more`,
    );
}

export function withLimits(base: RunLimits, given: Limits): RunLimits {
  if (typeof given !== "object" || given === null) throw new TypeError("limits must be given as an object");
  const limits: Record<string, number> = { ...base };
  for (const [name, limit] of Object.entries(given)) {
    checkLimit(name, limit);
    if (limit !== undefined)
      limits[name] = limit === Number.POSITIVE_INFINITY && name !== "callLevels" ? 0 : limit;
  }
  return limits as RunLimits;
}

/** What code must be compiled to look after. Runs that agree in it share their code. */
export interface RunMode {
  readonly countsOperations: boolean;
  /** Whether busy code keeps pausing, so that the run's signal can fire. */
  readonly isInterruptible: boolean;
  readonly hasSizeLimits: boolean;
  readonly callLevels: number;
}

/** Hosts can choose any number of call levels, and so any number of modes. */
const MOST_MODES = 256;
const modes = new Map<number, RunMode>();

/** Equal modes are one object. */
export function modeOf(limits: RunLimits, isObserved: boolean, isInterruptible: boolean): RunMode {
  const { seconds, memoryBytes, operations, stringSize, arraySize, mapSize } = limits;
  const countsOperations = isObserved || isInterruptible || seconds + memoryBytes + operations > 0;
  const hasSizeLimits = stringSize + arraySize + mapSize > 0;
  const callLevels = Math.min(limits.callLevels, 2 ** 26);
  const key = callLevels * 8 + (countsOperations ? 4 : 0) + (isInterruptible ? 2 : 0) + Number(hasSizeLimits);
  let mode = modes.get(key);
  if (!mode) {
    if (modes.size >= MOST_MODES) modes.clear();
    mode = { countsOperations, isInterruptible, hasSizeLimits, callLevels };
    modes.set(key, mode);
  }
  return mode;
}
