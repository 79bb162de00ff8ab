/**
 * Size limits count everything inside a value, as in Rhai, so that nesting cannot multiply them.
 * Measuring a container at each write would be quadratic. Instead each has an upper bound, which
 * writes raise, and it is measured again only when that bound passes a limit.
 */
import { RhaiArray } from "../values/array.ts";
import { RhaiBlob } from "../values/blob.ts";
import { RhaiMap } from "../values/map.ts";
import { Pointer } from "../values/pointer.ts";
import { isText, stringOf, utf8Length } from "../values/string.ts";
import { type Receiver, untag, type Value } from "../values/value.ts";
import { checkString, reserveArray, reserveMap, reserveString } from "./limits.ts";
import type { Native } from "./native.ts";
import { active } from "./run.ts";
import { type Outcome, type Steps, Suspension } from "./suspension.ts";

class Size {
  items = 0;
  entries = 0;
  bytes = 0;

  add(other: Size, times = 1): this {
    this.items += other.items * times;
    this.entries += other.entries * times;
    this.bytes += other.bytes * times;
    return this;
  }

  get isWithinLimits(): boolean {
    const { maxArraySize, maxMapSize, maxStringSize } = active.run.realm.settings;
    const fits = (size: number, limit: number) => limit === 0 || size <= limit;
    return (
      fits(this.items, maxArraySize) && fits(this.entries, maxMapSize) && fits(this.bytes, maxStringSize)
    );
  }

  enforce(): void {
    if (this.isWithinLimits) return;
    reserveArray(this.items);
    reserveMap(this.entries);
    reserveString(this.bytes);
  }
}

/** A pointer holds its curried arguments as an array would. */
type Container = RhaiArray | RhaiMap | Pointer;

/** Exact sizes of shared containers, which never change. */
const frozenSizes = new WeakMap<Container, Size>();
const bounds = new WeakMap<Container, Size>();
/** What has been written since the root of a path was last checked. */
let pending = new Size();

const isContainer = (value: Value): value is Container =>
  value instanceof RhaiArray || value instanceof RhaiMap || value instanceof Pointer;

function addSizeOf(tagged: Value, total: Size): void {
  if (tagged === undefined || typeof tagged === "number") return;
  const value = untag(tagged);
  if (isContainer(value)) {
    if (value.shared) total.add(measure(value));
    else addContentsOf(value, total);
  } else if (value instanceof RhaiBlob) total.items += value.length;
  else if (isText(value) && active.run.realm.settings.maxStringSize > 0)
    total.bytes += bytesOf(stringOf(value));
}

function addContentsOf(container: Container, total: Size): void {
  if (container instanceof RhaiMap) {
    const { size } = container;
    total.entries += size;
    for (let slot = 0; slot < size; slot++) addSizeOf(container.at(slot), total);
  } else {
    const isArray = container instanceof RhaiArray;
    total.items += isArray ? container.length : container.curried.length;
    for (const child of isArray ? container.items : container.curried) addSizeOf(child, total);
  }
}

function measure(container: Container): Size {
  const known = container.shared ? frozenSizes.get(container) : undefined;
  if (known) return known;
  const size = new Size();
  addContentsOf(container, size);
  if (container.shared) frozenSizes.set(container, size);
  return size;
}

/** Checks a value that has just been made. */
export function checkSize(tagged: Value): void {
  const value = untag(tagged);
  if (isContainer(value)) measure(value).enforce();
  else if (value instanceof RhaiBlob) reserveArray(value.length);
  else if (isText(value)) checkString(stringOf(value));
}

/** Notes that values have been stored, `times` over, somewhere below the root that is checked next. */
export function noteStored(values: readonly Value[], times: number): void {
  const each = new Size();
  each.items = each.entries = 1;
  for (const value of values) addSizeOf(value, each);
  pending.add(each, times);
}

/** Checks the root of a path after a write through it. */
export function checkGrowth(tagged: Value): void {
  const root = untag(tagged);
  const grown = pending;
  if (grown.items === 0 && isContainer(root)) return;
  pending = new Size();
  if (!isContainer(root)) {
    checkSize(root);
  } else if (!bounds.get(root)?.add(grown).isWithinLimits) {
    const size = measure(root);
    bounds.set(root, new Size().add(size));
    size.enforce();
  }
}

function lengthOf(tagged: Value): number {
  const value = untag(tagged);
  if (value instanceof RhaiMap) return value.size;
  return value instanceof RhaiArray || value instanceof RhaiBlob || isText(value) ? value.length : 0;
}

/** Runs a native that changes its receiver, and notes the most that it can have added. */
export function checkedMutation(native: Native, receiver: Receiver, rest: readonly Value[]): Outcome {
  const before = lengthOf(receiver.value);
  const outcome = native.code(receiver, ...rest);
  if (outcome instanceof Suspension) return new Suspension(thenNoteReceiver(outcome.steps, receiver));
  if (!native.isBuiltIn || !isContainer(receiver.value)) noteStored([receiver.value], 1);
  else if (rest.length > 0) noteStored(rest, Math.max(1, lengthOf(receiver.value) - before));
  return outcome;
}

function* thenNoteReceiver(steps: Steps<Value>, receiver: Receiver): Steps<Value> {
  const result = yield* steps;
  noteStored([receiver.value], 1);
  return result;
}

/** The last few long strings that were measured, so that appending to one does not read it all again. */
const measuredStrings: { text: string; bytes: number }[] = [];
const REMEMBERED_STRINGS = 4;
const LONG_STRING = 256;

function bytesOf(text: string): number {
  const known = text.length > LONG_STRING ? measuredStrings.find((entry) => entry.text === text) : undefined;
  return known?.bytes ?? utf8Length(text);
}

/** `a + b`, within the limit on strings. */
export function limitedConcat(a: string, b: string): string {
  const text = a + b;
  if (text.length * 3 <= active.run.realm.settings.maxStringSize) return text;
  const bytes = bytesOf(a) + bytesOf(b);
  reserveString(bytes);
  measuredStrings.unshift({ text, bytes });
  if (measuredStrings.length > REMEMBERED_STRINGS) measuredStrings.pop();
  return text;
}
