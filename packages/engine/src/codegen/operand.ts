import type { Bounds } from "../analysis/bounds.ts";
import type { Variable } from "../analysis/tree.ts";
import { Kind, mustBe, type Type } from "../values/kind.ts";
import type { Value } from "../values/value.ts";

/** What a value was read from, and could be changed through. */
export type Source = Variable | "this";

/** A value that has been computed. */
export interface Operand {
  /** A name or a literal, so it can be repeated. If `type` is exactly `Float`, it is a bare number. */
  code: string;
  readonly type: Type;
  /** A guess at its kinds, which nothing may rely on. */
  readonly likely?: Type;
  /** What an integer is sure to lie within. */
  readonly bounds?: Bounds;
  /** Whether something else holds it too, so that whoever keeps it must mark it as shared. */
  readonly isBorrowed?: boolean;
  readonly source?: Source | undefined;
  /** Whether `code` is the variable itself, which a later assignment would change. */
  isVariable?: boolean;
  /** Set if nothing reads its place after this: the tests that the place was its only owner. */
  readonly movesIf?: readonly string[] | undefined;
  /** For a source that is kept in a cell, that cell. */
  readonly cell?: string | undefined;
  readonly constant?: { readonly value: Value } | undefined;
}

/** Where the value of an expression goes. `isDropped` tells the host's types that the script ignores it. */
export type Destination =
  | { readonly kind: "discard"; readonly isDropped: boolean }
  | { readonly kind: "store"; readonly name: string; readonly type: Type; readonly isDropped: boolean }
  | { readonly kind: "return"; readonly type: Type; readonly isDropped: boolean };

export const DISCARD: Destination = { kind: "discard", isDropped: true };
export const UNIT_OPERAND: Operand = { code: "undefined", type: Kind.Unit };
/** The result of code that is never reached. */
export const NEVER: Operand = { code: "undefined", type: Kind.Never };

export const isNever = (operand: Operand): boolean => operand.type === Kind.Never;

export const likelyKinds = ({ type, likely = Kind.Any }: Operand): Type => type & likely || type;

/** What `typeof` can tell. A string with surrogates is an object, and fails both tests that include strings. */
export const PRIMITIVE = Kind.Unit | Kind.Bool | Kind.Int | Kind.String;

/** The values of which no host can redefine `==`. */
export const OURS = Kind.Host - 1;

const PRIMITIVE_TESTS: readonly [Type, (code: string) => string][] = [
  [Kind.SmallInt, (code) => `typeof ${code} === "number"`],
  [Kind.String, (code) => `typeof ${code} === "string"`],
  [Kind.Bool, (code) => `typeof ${code} === "boolean"`],
  [Kind.Unit, (code) => `${code} === undefined`],
  [Kind.WideInt, (code) => `typeof ${code} === "bigint"`],
];

/** A test that an operand is one of these kinds, or undefined if it is sure to be. */
export function kindTest({ code, type, constant }: Operand, kinds: Type): string | undefined {
  const mayBeAstral =
    (type & kinds & Kind.String) !== 0 && typeof constant?.value !== "string" && kinds !== OURS;
  if (kinds === Kind.Any || (mustBe(type, kinds) && !mayBeAstral)) return undefined;
  if (kinds === PRIMITIVE) return `typeof ${code} !== "object"`;
  if (kinds === OURS) return `(typeof ${code} !== "object" || ${code}.kind < ${Kind.Host})`;
  // A bare float would pass for an integer.
  if (type === Kind.Float) return "false";
  const tests = PRIMITIVE_TESTS.filter(([kind]) => kind & kinds).map(([, test]) => test(code));
  const boxed = kinds & ~PRIMITIVE;
  const kind = `${member(code)}?.kind`;
  if (boxed !== 0)
    tests.push((boxed & (boxed - 1)) === 0 ? `${kind} === ${boxed}` : `(${kind} & ${boxed}) !== 0`);
  return tests.length === 1 ? tests[0] : `(${tests.join(" || ")})`;
}

/** Code that a dot can follow. */
export function member(code: string): string {
  return /^\d/.test(code) ? `(${code})` : code;
}

export function allOf(tests: readonly (string | undefined)[]): string | undefined {
  return tests.filter(Boolean).join(" && ") || undefined;
}
