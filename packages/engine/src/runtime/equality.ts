import { RhaiArray } from "../values/array.ts";
import { RhaiBlob } from "../values/blob.ts";
import { HostObject } from "../values/host-object.ts";
import { Kind } from "../values/kind.ts";
import { RhaiMap } from "../values/map.ts";
import { Char, Float, isInt, Range, Timestamp } from "../values/scalars.ts";
import { AstralString, isText, stringOf } from "../values/string.ts";
import { kindOf, untag, type Value } from "../values/value.ts";
import { noOperator } from "./faults.ts";
import { nearlyEqual } from "./floats.ts";
import { hostEquals } from "./host-values.ts";
import { active, tick } from "./run.ts";

type Equality = (a: Value, b: Value) => boolean;

export function floatsEqual(x: number, y: number): boolean {
  return active.run.realm.settings.exactFloats ? x === y : nearlyEqual(x, y);
}

function arraysEqual(a: RhaiArray, b: RhaiArray, equal: Equality): boolean {
  if (a.length !== b.length) return false;
  for (let index = 0; index < a.length; index++) {
    tick();
    if (!equal(a.at(index), b.at(index))) return false;
  }
  return true;
}

function mapsEqual(a: RhaiMap, b: RhaiMap, equal: Equality): boolean {
  if (a.size !== b.size) return false;
  for (let slot = 0; slot < a.size; slot++) {
    tick();
    const otherSlot = a.shape === b.shape ? slot : b.shape.slotOf(a.shape.keys[slot]);
    if (otherSlot < 0 || !equal(a.at(slot), b.at(otherSlot))) return false;
  }
  return true;
}

function blobsEqual(a: RhaiBlob, b: RhaiBlob): boolean {
  if (a.length !== b.length) return false;
  for (let index = 0; index < a.length; index++) {
    if (a.buffer[index] !== b.buffer[index]) return false;
  }
  return true;
}

/** Compares two values of one kind by their contents. Undefined if the kind has none to compare. */
function contentsEqual(a: Value, b: Value, equal: Equality): boolean | undefined {
  if (a instanceof RhaiArray) return arraysEqual(a, b as RhaiArray, equal);
  if (a instanceof RhaiMap) return mapsEqual(a, b as RhaiMap, equal);
  if (a instanceof RhaiBlob) return blobsEqual(a, b as RhaiBlob);
  if (a instanceof Range) return a.start === (b as Range).start && a.end === (b as Range).end;
  if (a instanceof Timestamp) return a.nanoseconds === (b as Timestamp).nanoseconds;
  return undefined;
}

/** `==` as it is inside containers: unlike types are unequal, and like types need the operator. */
export function valuesEqual(left: Value, right: Value): boolean {
  if (typeof left !== "object" && typeof right !== "object") return left === right;
  const a = untag(left);
  const b = untag(right);
  if (a instanceof HostObject || b instanceof HostObject) return hostEquals(a, b);
  if (a instanceof Float) {
    if (b instanceof Float) return floatsEqual(a.value, b.value);
    return isInt(b) && floatsEqual(a.value, Number(b));
  }
  if (b instanceof Float) return isInt(a) && floatsEqual(Number(a), b.value);
  if (isText(a) || a instanceof Char) return (isText(b) || b instanceof Char) && stringOf(a) === stringOf(b);
  if (typeof a !== "object") return a === b;
  if (a.kind !== kindOf(b)) return false;
  return contentsEqual(a, b, valuesEqual) ?? noOperator("==", [a, b]).raise();
}

/** Whether a value matches a `switch` case: the same type and the same value, all the way down. */
export function identical(left: Value, right: Value): boolean {
  const a = untag(left);
  const b = untag(right);
  if (typeof a !== "object" || typeof b !== "object") return a === b;
  if (a.kind !== b.kind) return false;
  if (a.kind === Kind.Float) return Object.is(a.value, (b as Float).value);
  if (a instanceof AstralString) return a.text === (b as AstralString).text;
  return contentsEqual(a, b, identical) ?? a === b;
}
