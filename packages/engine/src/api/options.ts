import type { Realm } from "../runtime/realm.ts";
import type { Limits } from "../runtime/run-limits.ts";
import { limitsOf, SETTING_OF_LIMIT, withLimits } from "../runtime/run-limits.ts";
import type { OptimizationLevel, Settings } from "../runtime/settings.ts";

export type KeysOf<T> = { [Key in keyof Settings]: Settings[Key] extends T ? Key : never }[keyof Settings];

const LEVELS: readonly string[] = ["none", "simple", "full"];

export function checkedLevel(level: OptimizationLevel): OptimizationLevel {
  if (!LEVELS.includes(level)) throw new RangeError(`an optimization level is one of ${LEVELS.join(", ")}`);
  return level;
}

/** Checks and changes an engine's limits and options. */
export class Options {
  constructor(private readonly realm: Realm) {}

  limit(name: KeysOf<number>, limit: number): void {
    if (typeof limit !== "number") throw new TypeError(`${name} must be a number`);
    if (!(limit >= 0) || Math.floor(limit) !== limit)
      throw new RangeError(`${name} must be a whole number, 0 or more`);
    this.set(name, limit);
  }

  limits(given: Limits): void {
    const limits = withLimits(this.realm.limits, given);
    for (const [name, setting] of Object.entries(SETTING_OF_LIMIT))
      this.set(setting, limits[name as keyof Limits]);
  }

  flag(name: KeysOf<boolean>, isOn: boolean): void {
    if (typeof isOn !== "boolean") throw new TypeError(`${name} must be true or false`);
    this.set(name, isOn);
  }

  set<Key extends keyof Settings>(name: Key, value: Settings[Key]): void {
    this.realm.settings[name] = value;
    this.realm.limits = limitsOf(this.realm.settings);
    // Compiled code and the order of overloads both depend on the settings.
    this.realm.registry.own.changed();
  }
}
