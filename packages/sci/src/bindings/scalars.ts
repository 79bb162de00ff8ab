/** Reads arguments that are single numbers or words. */

import { type Value, values } from "@rhaikit/engine";
import { refuse } from "../core/error.ts";
import type { Int } from "../core/integers.ts";
import { Complex } from "../tensor/complex.ts";
import { Tensor } from "../tensor/tensor.ts";

/** A value with the name of its parameter, for messages. */
export interface Argument {
  readonly name: string;
  readonly value: Value;
}

const LONGEST_QUOTE = 40;

export const isArray = (value: Value): boolean => values.kindOf(value) === "array";

export function tensorIn(value: Value): Tensor | undefined {
  const object = values.objectOf(value);
  return object instanceof Tensor ? object : undefined;
}

export const isArrayLike = (value: Value): boolean => isArray(value) || tensorIn(value) !== undefined;
export const isMissing = (value: Value): boolean => values.kindOf(value) === "unit";

/** How a message speaks of a value that does not fit. */
export function describe(value: Value): string {
  const kind = values.kindOf(value);
  if (kind === "unit") return "missing: ()";
  if (kind === "int") return `the INT ${values.intOf(value)}`;
  if (kind === "float") return `the FLOAT ${values.numberOf(value)}`;
  if (tensorIn(value)) return "a tensor";
  if (values.objectOf(value) instanceof Complex) return "a complex number";
  const text = kind === "string" ? values.stringOf(value) : undefined;
  if (text !== undefined && text.length <= LONGEST_QUOTE) return `the string ${JSON.stringify(text)}`;
  return `${/^[aeiou]/.test(kind) ? "an" : "a"} ${kind}`;
}

export function mismatch({ name, value }: Argument, wanted: string): never {
  return refuse(`${name} must be ${wanted}, but is ${describe(value)}`);
}

export function numberOf(argument: Argument): number {
  return values.numberOf(argument.value) ?? mismatch(argument, "a number");
}

export function intOf(argument: Argument): Int {
  return values.intOf(argument.value) ?? mismatch(argument, "an INT");
}

/** An INT that cannot be negative. Past 2^53 it is rounded, which no size or count can tell. */
export function countOf(argument: Argument): number {
  const count = Number(intOf(argument));
  return count >= 0 ? count : mismatch(argument, "zero or more");
}

export function textOf(argument: Argument): string {
  return values.stringOf(argument.value) ?? mismatch(argument, "a string");
}

export const isText = (argument: Argument | undefined): boolean =>
  argument !== undefined && values.kindOf(argument.value) === "string";

export function choiceOf<const Word extends string>(argument: Argument, words: readonly Word[]): Word {
  const given = values.stringOf(argument.value);
  return (
    words.find((word) => word === given) ?? mismatch(argument, words.map((word) => `"${word}"`).join(" or "))
  );
}

export const given = <T>(args: readonly (T | undefined)[]): T[] => args.filter((arg) => arg !== undefined);

/** Takes a last argument that can only be this word off the list. */
export function splitFlag(
  all: readonly (Argument | undefined)[],
  word: string,
): { rest: Argument[]; isSet: boolean } {
  const args = given(all);
  const last = args.at(-1);
  if (!last || !isText(last)) return { rest: args, isSet: false };
  choiceOf({ name: "a string as the last argument", value: last.value }, [word]);
  return { rest: args.slice(0, -1), isSet: true };
}
