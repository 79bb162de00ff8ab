/** Small numbers for the types of arguments, by which calls are remembered. */
import { Kind } from "../values/kind.ts";
import type { Value } from "../values/value.ts";
import { kindOf } from "../values/value.ts";

export const KEY_BITS = 10;
/** Makes any key that it is part of negative. */
export const UNCACHEABLE = -1;

export function typeKeyOf(value: Value): number {
  if (typeof value !== "object") return Math.clz32(kindOf(value));
  if (value.kind < Kind.Host) return Math.clz32(value.kind);
  return value.kind === Kind.Host && value.typeKey < 1 << KEY_BITS ? value.typeKey : UNCACHEABLE;
}

export function typeKeyOfAll(args: readonly Value[]): number {
  if (args.length > 3) return UNCACHEABLE;
  let key = 0;
  for (let index = 0; index < args.length; index++) key |= typeKeyOf(args[index]) << (KEY_BITS * index);
  return key;
}
