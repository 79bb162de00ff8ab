/**
 * Size limits count everything inside a value, as in Rhai, so that nesting cannot multiply them.
 * Measuring a container at each write would be quadratic. Instead each has a `weight`: an upper bound on
 * its items, entries and text together, which every write raises along its path. A value is measured
 * exactly only when that bound comes near a limit.
 */

import { RhaiArray } from "../values/array.ts";
import { RhaiBlob } from "../values/blob.ts";
import { RhaiMap } from "../values/map.ts";
import { Pointer } from "../values/pointer.ts";
import { AstralString, isText } from "../values/string.ts";
import type { Receiver, Value } from "../values/value.ts";
import { Tagged, untag } from "../values/value.ts";
import { tooLarge } from "./limits.ts";
import { bytesIn } from "./long-text.ts";
import type { Native, NativeCode } from "./native.ts";
import { active, BYTES_PER_WEIGHT } from "./run.ts";
import type { RunLimits } from "./run-limits.ts";

/** A pointer holds its curried arguments as an array would. */
type Container = RhaiArray | RhaiMap | Pointer;

const HEAVIEST = 2 ** 29;

const isContainer = (value: Value): value is Container =>
  value instanceof RhaiArray || value instanceof RhaiMap || value instanceof Pointer;

const countOf = (container: Container) =>
  container instanceof RhaiMap
    ? container.size
    : (container instanceof Pointer ? container.curried : container).length;

function childrenOf(container: Container): readonly Value[] {
  if (container instanceof RhaiMap) return container.values();
  return container instanceof RhaiArray ? container.items : container.curried;
}

export function weigh(value: Value): number {
  // A unit of UTF-16 is three bytes at most.
  if (typeof value === "string") return (value.length + 3) >> 2;
  if (typeof value !== "object") return 0;
  if (isContainer(value)) return value.weight >= 0 ? value.weight : weighAnew(value);
  if (value instanceof Tagged) return weigh(value.value);
  if (value instanceof AstralString) return weigh(value.text);
  return value instanceof RhaiBlob ? value.length : 0;
}

function weighAnew(container: Container): number {
  let weight = countOf(container);
  for (const child of childrenOf(container)) weight += weigh(child);
  container.weight = Math.min(weight, HEAVIEST) | 0;
  return container.weight;
}

export function addWeight(container: Value, weight: number): void {
  if (weight > 0 && isContainer(container) && container.weight >= 0)
    container.weight = Math.min(container.weight + weight, HEAVIEST) | 0;
}

class Size {
  items = 0;
  entries = 0;
  bytes = 0;
}

/** Exact sizes of the larger shared containers, which never change. */
const frozenSizes = new WeakMap<Container, Size>();
const WORTH_REMEMBERING = 64;

/** Adds a value's exact size, and brings its weights down to what they should be. */
function measure(tagged: Value, total: Size): void {
  const value = untag(tagged);
  if (value instanceof RhaiBlob) total.items += value.length;
  else if (isText(value)) total.bytes += bytesIn(value);
  else if (isContainer(value)) {
    const isKept = value.shared && weigh(value) > WORTH_REMEMBERING;
    const size = (isKept && frozenSizes.get(value)) || measureContents(value);
    if (isKept) frozenSizes.set(value, size);
    total.items += size.items;
    total.entries += size.entries;
    total.bytes += size.bytes;
  }
}

function measureContents(container: Container): Size {
  const size = new Size();
  size[container instanceof RhaiMap ? "entries" : "items"] = countOf(container);
  for (const child of childrenOf(container)) measure(child, size);
  weighAnew(container);
  return size;
}

/** For a value whose weight alone does not clear it: how heavy it may get before it is measured again. */
const allowances = new WeakMap<Container, { readonly limits: RunLimits; readonly weight: number }>();

function checkExactly(value: Value): void {
  const { limits } = active.run;
  const allowance = isContainer(value) ? allowances.get(value) : undefined;
  if (allowance?.limits === limits && weigh(value) <= allowance.weight) return;
  const size = new Size();
  measure(value, size);
  const room = (limit: number, used: number, what: string, unit: string) => {
    if (limit > 0 && used > limit) tooLarge(what, limit, unit);
    return limit > 0 ? limit - used : HEAVIEST;
  };
  const slack = Math.min(
    room(limits.arraySize, size.items, "an array", "items"),
    room(limits.mapSize, size.entries, "a map", "entries"),
    room(limits.stringSize, size.bytes, "a string", "bytes") / BYTES_PER_WEIGHT,
  );
  if (isContainer(value) && value.weight < HEAVIEST)
    allowances.set(value, { limits, weight: Math.min(value.weight + slack, HEAVIEST - 1) });
}

/** Checks a value that has just been made, or the root of a path that has been written through. */
export function checkSize(value: Value): void {
  if (weigh(value) > active.mostWeight) checkExactly(untag(value));
}

/** A native that changes its receiver, with the most that it can have added noted. */
export function weighing(native: Native): NativeCode {
  const { code, name, params } = native;
  // The others put a new value in the receiver's place.
  if (!native.isBuiltIn || native.callsBack) return code;
  return (self, a, b, c) => {
    const receiver = self as Receiver;
    const outcome = code(receiver, a, b, c);
    const added = params.length === 1 ? 0 : 1 + weigh(a) + weigh(b) + weigh(c);
    addWeight(receiver.value, name === "pad" ? added * Math.max(1, Number(a)) : added);
    return outcome;
  };
}
