/** JavaScript values to the engine's own, and back. Containers cross as copies, instances by reference. */

import { located } from "../runtime/dispatch.ts";
import type { Caller } from "../runtime/environment.ts";
import { homeOf } from "../runtime/environment.ts";
import { active } from "../runtime/run.ts";
import { RhaiArray } from "../values/array.ts";
import { RhaiBlob } from "../values/blob.ts";
import { markAsOurs, refuseOtherCopy } from "../values/copies.ts";
import { HostObject } from "../values/host-object.ts";
import { Kind } from "../values/kind.ts";
import { RhaiMap } from "../values/map.ts";
import type { ScriptCode } from "../values/pointer.ts";
import { Pointer } from "../values/pointer.ts";
import * as scalars from "../values/scalars.ts";
import { Sequence } from "../values/sequence.ts";
import { AstralString, makeText, wellFormed } from "../values/string.ts";
import { type Boxed, share, Tagged, untag, type Value } from "../values/value.ts";
import { FnPtr, HostFnPtr } from "./fn-ptr.ts";
import { hostFailure } from "./host-failure.ts";
import { markHandedOver, watchPromise } from "./promises.ts";
import { Range } from "./range.ts";
import { currentOrigin } from "./reentry.ts";
import { ScriptFnPtr } from "./script-pointer.ts";

const { Float, Char, Timestamp } = scalars;
const OWN_PROTOTYPES: ReadonlySet<object> = new Set(
  [
    RhaiArray,
    RhaiMap,
    RhaiBlob,
    HostObject,
    Tagged,
    Pointer,
    AstralString,
    Float,
    Char,
    Sequence,
    Timestamp,
    scalars.Range,
  ].map((type) => type.prototype),
);
markAsOurs(...OWN_PROTOTYPES, Range.prototype, FnPtr.prototype);

export function intValue(js: number | bigint): scalars.Int {
  if (Number.isSafeInteger(js)) return (js as number) + 0;
  const wide = typeof js === "bigint" || Number.isInteger(js) ? BigInt(js) : undefined;
  if (wide === undefined) throw new RangeError(`${String(js)} is not an integer`);
  if (wide > scalars.MAX_INT || wide < scalars.MIN_INT)
    throw new RangeError(`${wide} does not fit in 64 bits`);
  return scalars.normalizeInt(wide);
}

/** The containers that are being converted, outermost first, and the key that leads on from each. */
class Trail {
  readonly containers: object[] = [];
  readonly keys: (string | number)[] = [];

  constructor(readonly makesFloats = false) {}

  refuse(what: string): never {
    const steps = this.keys.map((key) => (typeof key === "number" ? `[${key}]` : `.${key}`));
    throw new TypeError(`${what} cannot be given to a script, at value${steps.join("")}`);
  }

  child(container: object, key: string | number, js: unknown): Value {
    if (typeof js !== "object" && typeof js !== "symbol") return fromJs(js, this);
    this.containers.push(container);
    this.keys.push(key);
    if (this.containers.includes(js as object)) this.refuse("cyclic data");
    const value = fromJs(js, this);
    this.containers.pop();
    this.keys.pop();
    return value;
  }
}

function fromList(list: readonly unknown[], container: object, trail = new Trail()): RhaiArray {
  const items: Value[] = [];
  for (let index = 0; index < list.length; index++) items.push(trail.child(container, index, list[index]));
  return RhaiArray.of(items);
}

function fromRecord(record: Record<string, unknown>, trail = new Trail()): RhaiMap {
  const map = RhaiMap.of();
  for (const key of Object.keys(record)) map.set(wellFormed(key), trail.child(record, key, record[key]));
  return map;
}

function fromMap(entries: ReadonlyMap<unknown, unknown>, trail = new Trail()): RhaiMap {
  const map = RhaiMap.of();
  for (const [key, js] of entries) {
    if (typeof key !== "string") return trail.refuse("a Map with a key that is not a string");
    map.set(wellFormed(key), trail.child(entries, key, js));
  }
  return map;
}

function fromTypedArray(view: Uint8Array): Value {
  const type: string = view[Symbol.toStringTag];
  if (type === "Uint8Array") return new RhaiBlob(new Uint8Array(view));
  if (type.startsWith("Float")) return RhaiArray.ofFloats(new Float64Array(view));
  return RhaiArray.of(Array.from(view, intValue));
}

/** Whether it is `Object.prototype`, of this JavaScript realm or another. */
function isRootPrototype(prototype: object): boolean {
  return Object.getPrototypeOf(prototype) === null && Object.hasOwn(prototype, "isPrototypeOf");
}

/** Unlike `instanceof`, it knows the classes of another JavaScript realm, such as an iframe's, and no subclass. */
function builtInName(prototype: object): unknown {
  return Object.getOwnPropertyDescriptor(prototype, Symbol.toStringTag)?.value;
}

function fromObject(js: object, trail: Trail | undefined): Value {
  const prototype: object | null = Object.getPrototypeOf(js);
  if (prototype === Object.prototype || prototype === null)
    return fromRecord(js as Record<string, unknown>, trail);
  // The prototype of a plain array is itself an array, and that of a subclass is not.
  if (Array.isArray(js) && Array.isArray(prototype)) return fromList(js, js, trail);
  if (OWN_PROTOTYPES.has(prototype)) return share(js as Boxed);
  const builtIn = builtInName(prototype);
  if (builtIn === "Map") return fromMap(js as Map<unknown, unknown>, trail);
  if (builtIn === "Set") return fromList([...(js as Set<unknown>)], js, trail);
  if (builtIn === "ArrayBuffer") return new RhaiBlob(new Uint8Array((js as ArrayBuffer).slice(0)));
  if (ArrayBuffer.isView(js) && "length" in js) return fromTypedArray(js as Uint8Array);
  if (js instanceof Range) return new scalars.Range(intValue(js.start), intValue(js.end), js.inclusive);
  if (js instanceof FnPtr) return js instanceof ScriptFnPtr ? js.pointer : pointerTo(js as HostFnPtr);
  if (js instanceof Promise && active.run) watchPromise(js, active.run);
  refuseOtherCopy(js);
  return isRootPrototype(prototype) ? fromRecord(js as Record<string, unknown>, trail) : new HostObject(js);
}

function fromJs(js: unknown, trail: Trail | undefined): Value {
  switch (typeof js) {
    case "number":
      return Number.isSafeInteger(js) && !Object.is(js, -0) && !trail?.makesFloats ? js : new Float(js);
    case "string":
      return makeText(js);
    case "object":
      return js === null ? undefined : fromObject(js, trail);
    case "bigint":
      return intValue(js);
    case "function":
      return pointerTo(new HostFnPtr(js.name, js as HostFnPtr["fn"]));
    case "symbol":
      return (trail ?? new Trail()).refuse("a symbol");
    default:
      return js as boolean | undefined;
  }
}

/** The result is new, or marked as shared. */
export function toValue(js: unknown): Value {
  return fromJs(js, undefined);
}

/** The data with every `number` in it a float, so that `10 / 4` is 2.5 however the 10 came about. */
export function floats(data: unknown): Value {
  return fromJs(data, new Trail(true));
}

export function argumentValues(args: readonly unknown[]): Value[] {
  if (!Array.isArray(args)) throw new TypeError("a function's arguments must be given as an array");
  return Array.from(args, toValue);
}

/** Like `toValue`, for what the host hands to a running script and may still hold itself. */
export function resultValue(js: unknown): Value {
  const value = fromJs(js, undefined);
  return value instanceof HostObject ? share(value) : value;
}

const hostPointers = new WeakMap<ScriptCode, HostFnPtr>();

/** Calls a host's function that a script has given a `this`, the way that JavaScript would expect it. */
function callBound(
  host: HostFnPtr,
  code: ScriptCode,
  { name }: Caller,
  self: Value,
  given: Value[],
): unknown {
  const args = given.map(toJs);
  if (name === "call") return host.call(toJs(self), ...args);
  const owner = untag(self);
  const isMember = owner instanceof RhaiMap && (untag(owner.get(name)) as Pointer | undefined)?.code === code;
  // Functions such as `map` and `reduce` offer their last argument as `this`.
  if (!isMember) return host.call(...args, toJs(self));
  return host.fn.apply(host.usesThis ? toJs(owner) : undefined, args);
}

function pointerTo(host: HostFnPtr): Pointer {
  const code: ScriptCode = (depth, place, self, ...args) => {
    const caller = place as Caller;
    active.site = caller;
    active.depth = depth;
    try {
      return resultValue(
        self ? callBound(host, code, caller, self.value, args) : host.call(...args.map(toJs)),
      );
    } catch (error) {
      throw located(hostFailure(error, toValue), caller);
    }
  };
  hostPointers.set(code, host);
  const { name, isAnonymous } = host;
  return new Pointer({ name: name || "anon$host", arity: -1, isAnonymous, suspends: false }, code, undefined);
}

function pointerToJs(pointer: Pointer): FnPtr {
  const host = pointer.code && hostPointers.get(pointer.code);
  if (host) return pointer.curried.length === 0 ? host : host.curry(...pointer.curried.map(toJs));
  return new ScriptFnPtr(pointer, homeOf(pointer)?.realm ?? active.run.realm, currentOrigin());
}

/** A value can hold the same part exponentially often. Past this many parts, the copies share them too. */
const MOST_SEPARATE_COPIES = 1_000_000;

class Copier {
  private copied = 0;
  private copies: Map<RhaiArray | RhaiMap, unknown> | undefined = undefined;

  constructor(readonly unit?: null) {}

  copy(container: RhaiArray | RhaiMap): unknown {
    if (this.copied > MOST_SEPARATE_COPIES && container.shared) this.copies ??= new Map();
    const known = this.copies?.get(container);
    if (known) return known;
    const copy = container.kind === Kind.Array ? this.array(container) : this.record(container);
    this.copies?.set(container, copy);
    return copy;
  }

  private array(array: RhaiArray): unknown[] {
    this.copied += array.length;
    return array.isPacked ? Array.from(array.floats) : array.items.map((item) => valueToJs(item, this));
  }

  private record(map: RhaiMap): Record<string, unknown> {
    const { shape } = map;
    this.copied += map.size;
    const record: Record<string, unknown> = {};
    for (const slot of shape.sortedSlots()) {
      const key = shape.keys[slot];
      const value = valueToJs(map.at(slot), this);
      // Assigning to an inherited name could run a setter, such as that of `__proto__`.
      if (key in record)
        Object.defineProperty(record, key, { value, writable: true, enumerable: true, configurable: true });
      else record[key] = value;
    }
    return record;
  }
}

function valueToJs(value: Value, copier: Copier | undefined): unknown {
  if (typeof value !== "object") return value ?? copier?.unit;
  switch (value.kind) {
    case Kind.Float:
      return value.value;
    case Kind.String:
    case Kind.Char:
      return value.text;
    case Kind.Array:
    case Kind.Map:
      return (copier ?? new Copier()).copy(value);
    case Kind.Blob:
      return value.buffer.slice(0, value.length);
    case Kind.Range:
    case Kind.InclusiveRange:
      return new Range(value.start, value.end, value.inclusive);
    case Kind.Pointer:
      return pointerToJs(value);
    case Kind.Host:
      if (value.object instanceof Promise) markHandedOver(value.object);
      return value.object;
    case Kind.Tagged:
      return valueToJs(value.value, copier);
    default:
      return value;
  }
}

export function toJs(value: Value): unknown {
  return valueToJs(value, undefined);
}

/** Like `toJs`, with `null` for each `()`. */
export function toJsWithNulls(value: Value): unknown {
  return valueToJs(value, new Copier(null));
}

/** Runs the host's code on a script's behalf. */
export function guarded<T>(action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw hostFailure(error, toValue);
  }
}
