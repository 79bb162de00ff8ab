/** The types that a host declares, and how a value of each crosses. */

import { intValue, resultValue, toJs } from "../bridge/conversion.ts";
import type { FnPtr } from "../bridge/fn-ptr.ts";
import type { Range } from "../bridge/range.ts";
import { char } from "../bridge/values.ts";
import { fail } from "../diagnostics/error.ts";
import type { Class } from "../runtime/declared.ts";
import { accepts, type Parameter } from "../runtime/native.ts";
import { active, tick } from "../runtime/run.ts";
import { describeParameter, typeName } from "../runtime/type-names.ts";
import { HostObject } from "../values/host-object.ts";
import type { Type } from "../values/kind.ts";
import { Kind } from "../values/kind.ts";
import { Float, type Timestamp } from "../values/scalars.ts";
import type { Sequence } from "../values/sequence.ts";
import { share, untag, type Value } from "../values/value.ts";

/** What a function receives for each type. The last three cross with no conversion and no copy. */
interface JsTypes {
  int: number;
  bigint: bigint;
  float: number;
  number: number;
  bool: boolean;
  string: string;
  char: string;
  array: unknown[];
  map: Record<string, unknown>;
  blob: Uint8Array;
  range: Range;
  /** A range with a step, or the `chars` or `bits` of a value. */
  iterator: Iterable<Value>;
  timestamp: Timestamp;
  Fn: FnPtr;
  unit: undefined;
  any: unknown;
  value: Value;
  arrayValue: Value;
  mapValue: Value;
}

/** Where more may be returned than would be received. */
interface ResultTypes {
  int: number | bigint;
  bigint: number | bigint;
  number: number | bigint;
  array: object;
  map: object;
  blob: Uint8Array | ArrayBuffer;
  Fn: FnPtr | ((...args: never[]) => unknown);
  unit: unknown;
}

export type ParamType = keyof JsTypes | Class;
export type JsType<P> = P extends keyof JsTypes ? JsTypes[P] : P extends Class<infer T> ? T : never;
export type JsArguments<P extends readonly ParamType[]> = { -readonly [Index in keyof P]: JsType<P[Index]> };
export type JsResult<P> = P extends keyof ResultTypes
  ? ResultTypes[P]
  : P extends undefined
    ? unknown
    : JsType<P>;

/** What a run with this `returns` gives. */
export type Returned<R> = unknown extends R ? R : JsType<R>;
/** The host may know more of a map than that it is one. */
export type Within<R> = (R extends "map" ? object : never) | Returned<R>;

type Takes<P, Member> = P extends "value"
  ? P
  : [NonNullable<Member>] extends [JsResult<P>]
    ? Exclude<P, "unit">
    : JsType<P> extends Member
      ? P
      : never;
/** The types as which a member or a constructor's parameter can cross. */
export type TypeFor<Member> =
  | Takes<keyof JsTypes, Member>
  | (NonNullable<Member> extends string | number | bigint | boolean
      ? never
      : Class<Partial<NonNullable<Member>>>);

export interface Form extends Omit<Parameter, "name"> {
  /** Takes a value that is of the type. */
  readonly read: (value: Value) => unknown;
  /** Gives a value that may be of another type, if the host has not kept to its own. */
  readonly write: (js: unknown) => Value;
  readonly isLossless?: boolean;
  /** Narrower than `type`, for a result. */
  readonly resultType?: Type;
  /** `read` is given the `Receiver` that holds the argument. */
  readonly takesReceiver?: boolean;
  /** What `read` gives has a `length`, and a function may take time in proportion to it. */
  readonly isLong?: boolean;
  readonly lendsItems?: boolean;
  readonly mayFail?: boolean;
}

function readInt(value: Value): unknown {
  if (typeof value === "number") return value;
  return fail("Arithmetic", `${value} is too large for the host, which takes integers up to 2^53 here`);
}

function* readSequence(value: Value): Iterable<Value> {
  const items = (value as Sequence).items();
  for (let step = items.next(); !step.done; step = items.next()) {
    tick();
    yield step.value;
  }
}

function writeInt(js: unknown): Value {
  return Number.isInteger(js) ? intValue(js as number) : resultValue(js);
}

function writeFloat(js: unknown): Value {
  return typeof js === "number" || typeof js === "bigint" ? new Float(Number(js)) : resultValue(js);
}

const converted = (type: Kind): Form => ({ type, read: toJs, write: resultValue });
const lossless = (type: Kind): Form => ({ type, read: share, write: resultValue, isLossless: true });

const FORMS: Readonly<Record<keyof JsTypes, Form>> = {
  int: { type: Kind.Int, read: readInt, write: writeInt },
  bigint: { type: Kind.Int, read: (value) => BigInt(value as number), write: writeInt },
  float: { type: Kind.Float, read: (value) => (value as Float).value, write: writeFloat },
  number: {
    ...converted(Kind.Number),
    read: (value) => (value instanceof Float ? value.value : Number(value)),
  },
  bool: converted(Kind.Bool),
  string: converted(Kind.String),
  char: { ...converted(Kind.Char), write: (js) => (typeof js === "string" ? char(js) : resultValue(js)) },
  array: converted(Kind.Array),
  map: converted(Kind.Map),
  blob: converted(Kind.Blob),
  range: converted(Kind.Range | Kind.InclusiveRange),
  iterator: { ...converted(Kind.Sequence), read: readSequence },
  timestamp: converted(Kind.Timestamp),
  Fn: converted(Kind.Pointer),
  unit: { ...converted(Kind.Unit), write: () => undefined },
  any: converted(Kind.Any),
  value: lossless(Kind.Any),
  arrayValue: lossless(Kind.Array),
  mapValue: lossless(Kind.Map),
};

export function isClass(type: unknown): type is Class & (new () => object) {
  return typeof type === "function" && typeof type.prototype === "object";
}

export function formOf(type: ParamType | Form): Form {
  if (typeof type === "object" && "read" in Object(type)) return type as Form;
  if (isClass(type)) {
    const write = (js: unknown) => (js instanceof type ? share(new HostObject(js)) : resultValue(js));
    return { type: Kind.Host, hostClass: type, read: toJs, write };
  }
  if (typeof type === "string" && Object.hasOwn(FORMS, type)) return FORMS[type];
  throw new TypeError(
    `\`${String(type)}\` is not a type; use a class, or one of ${Object.keys(FORMS).join(", ")}`,
  );
}

/** The value without its tag, unless the form takes any value. `subject` is what an error calls it. */
export function checked(form: Form, tagged: Value, subject: string): Value {
  if (form.type === Kind.Any) return tagged;
  const value = untag(tagged);
  if (accepts(form, value)) return value;
  const requested = describeParameter(form, active.run.realm.registry);
  const actual = typeName(value);
  return fail("MismatchOutputType", `${subject} must be ${requested}, not ${actual}`, {
    fields: { requested, actual },
  });
}
