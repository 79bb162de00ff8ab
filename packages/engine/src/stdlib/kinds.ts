/** The standard library's kinds of parameter and result, which pass values as the engine holds them. */

import type { Form } from "../functions/forms.ts";
import type { ArgOf, Param } from "../functions/param.ts";
import { paramOfForm } from "../functions/param.ts";
import { Failure } from "../runtime/failure.ts";
import type { RhaiArray } from "../values/array.ts";
import type { RhaiBlob } from "../values/blob.ts";
import type { Type } from "../values/kind.ts";
import { Kind } from "../values/kind.ts";
import type { RhaiMap } from "../values/map.ts";
import type { Pointer } from "../values/pointer.ts";
import type { Char, Int, Range, Timestamp } from "../values/scalars.ts";
import { Float } from "../values/scalars.ts";
import type { Sequence } from "../values/sequence.ts";
import type { Text } from "../values/string.ts";
import { isText, makeText, stringOf } from "../values/string.ts";
import { Access, Receiver, type Value } from "../values/value.ts";
import { spend } from "../values/work.ts";

export const asItIs = <T>(value: T): T => value;

function kind<T>(type: Type, parts: Partial<Form> = {}): Param<T> {
  return paramOfForm({ type, read: asItIs, write: asItIs as Form["write"], ...parts });
}

const formOf = ({ traits }: Param<unknown>): Form => traits.alternatives[0].form;

export const ANY = kind<Value>(Kind.Any);
export const UNIT = kind<undefined>(Kind.Unit, { write: () => undefined });
export const BOOL = kind<boolean>(Kind.Bool);
export const INT = kind<Int>(Kind.Int);
/** An i64 as a number, rounded past 2^53, which is harmless for a position or a count. */
export const INDEX = kind<number>(Kind.Int, { read: Number, resultType: Kind.SmallInt });
export const FLOAT = kind<number>(Kind.Float, {
  read: (value) => (value as Float).value,
  write: (number) => new Float(number as number),
});
/** An int or a float, as a number. */
export const NUMBER = kind<number>(Kind.Number, {
  read: (value) => (typeof value === "object" ? (value as Float).value : Number(value)),
});
export const INT_OR_FLOAT = kind<Int | Float>(Kind.Number);
export const CHAR = kind<Char>(Kind.Char);
/** A JavaScript string. As a result it is scanned for surrogates, which flattens a rope. */
export const STRING = kind<string>(Kind.String, {
  read: stringOf as Form["read"],
  write: makeText as Form["write"],
  isLong: true,
});
/** A string or a char, as a JavaScript string. */
export const PATTERN = kind<string>(Kind.String | Kind.Char, { read: stringOf as Form["read"] });
/** A string whose positions count code points. */
export const TEXT = kind<Text>(Kind.String, { isLong: true });
export const ARRAY = kind<RhaiArray>(Kind.Array, { isLong: true });
export const BLOB = kind<RhaiBlob>(Kind.Blob, { isLong: true });
export const MAP = kind<RhaiMap>(Kind.Map);
export const EXCLUSIVE_RANGE = kind<Range>(Kind.Range);
export const INCLUSIVE_RANGE = kind<Range>(Kind.InclusiveRange);
export const RANGE = kind<Range>(Kind.Range | Kind.InclusiveRange);
export const SEQUENCE = kind<Sequence>(Kind.Sequence);
export const POINTER = kind<Pointer>(Kind.Pointer);
/** A pointer that the function calls, or a string that names one. */
export const CALLBACK = kind<Pointer | Text>(Kind.Pointer | Kind.String);
export const TIMESTAMP = kind<Timestamp>(Kind.Timestamp);

/** One overload for several kinds, whose values pass as they are. */
export function either<const All extends Param<unknown>[]>(...all: All): Param<ArgOf<All>> {
  return kind(all.reduce((union, param) => union | formOf(param).type, Kind.Never));
}

/** A first argument that the function changes in place. It arrives ready to write. */
export function writable<T>(param: Param<T>): Param<T> {
  const read = (target: unknown) => (target as Receiver).writable();
  return kind(formOf(param).type, { read, takesReceiver: true, isLong: formOf(param).isLong });
}

/** A first argument that the function may replace. */
export function receiver<T extends Value>(param: Param<T>): Param<Receiver<T>> {
  const read = (target: unknown) => {
    const { value } = target as Receiver;
    if (isText(value)) spend(value.length);
    return target;
  };
  return kind(formOf(param).type, { read, takesReceiver: true });
}

/** Two numbers of which at least one is a float, so that inference knows two ints to give an int. */
export const FLOAT_PAIRS = [
  { left: FLOAT, right: NUMBER },
  { left: INDEX, right: FLOAT },
];

/** A first argument whose items a callback may change, if the caller has a place to keep them in. */
export function walked<T extends Value>(param: Param<T>): Param<Receiver<T>> {
  const read = (given: unknown) =>
    given instanceof Receiver ? given : new Receiver(given as T, Access.Borrowed);
  return kind(formOf(param).type, { read, lendsItems: true });
}

/** A result that may be a `Failure` instead. */
export function fallible<T>(param: Param<T>): Param<T | Failure> {
  const form = formOf(param);
  const write = (result: unknown) => (result instanceof Failure ? (result as never) : form.write(result));
  return paramOfForm({ ...form, write, mayFail: true });
}
