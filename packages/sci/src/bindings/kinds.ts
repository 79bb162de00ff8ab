/**
 * The kinds of parameters and results. Only arrays and sizes choose an overload: any other bad argument must
 * reach the function, to be refused as an `Arithmetic` error.
 */
import type { ArgOf, CallContext } from "@rhaikit/engine";
import { type Param, type ParamSpec, param, type Value, values } from "@rhaikit/engine";
import { refuse } from "../core/error.ts";
import { Complex } from "../tensor/complex.ts";
import { MOST_DIMENSIONS } from "../tensor/layout.ts";
import { Tensor } from "../tensor/tensor.ts";
import { noteTensorArgument } from "./call.ts";
import { tensorOf } from "./conversion.ts";
import { gridOf } from "./grid-reader.ts";
import { listOf, matrixOf, vectorOf } from "./grids.ts";
import { type Argument, choiceOf, countOf, intOf, isArray, numberOf, tensorIn, textOf } from "./scalars.ts";

export type Help = Readonly<Record<"doc" | "example", string>>;

export const asGiven = (argument: Argument): Argument => argument;

function argumentOf(value: Value, name: string, ctx: CallContext): Argument {
  if (tensorIn(value)) noteTensorArgument(ctx);
  return { name, value };
}

/** Takes any value, and leaves it to `read` to refuse what is not as shown. */
export const loose = <T>(shownAs: ParamSpec, read: (argument: Argument) => T): Param<T> =>
  param.kind("value", { shownAs, read: (value, name, ctx) => read(argumentOf(value, name, ctx)) });

export const ofTensor = <T>(read: (argument: Argument) => T): Param<T> =>
  param.kind(Tensor, { read: (tensor, name, ctx) => read(argumentOf(values.from(tensor), name, ctx)) });

/** An array or a tensor. */
export const ofArray = <T>(read: (argument: Argument) => T): Param<T> =>
  param.kind(
    [param.kind("arrayValue", { read: (value, name) => read({ name, value }) }), ofTensor(read)],
    {},
  );

/** n for n×n, or a list of lengths. */
export function lengthsOf(size: Argument): number[] {
  if (!isArray(size.value)) return [countOf(size), countOf(size)];
  const depth = values.lengthOf(size.value);
  if (depth === 0 || depth > MOST_DIMENSIONS)
    refuse(`there must be 1 to ${MOST_DIMENSIONS} sizes, not ${depth}`);
  return values.itemsOf(size.value).map((value, at) => countOf({ name: `${size.name}[${at}]`, value }));
}

const NUMERIC = ["number", "array", Tensor] as const;

export const takes = {
  array: ofArray(asGiven),
  grid: ofArray(gridOf),
  /** A list in which values may be missing. */
  vector: ofArray(vectorOf),
  list: ofArray(listOf),
  matrix: ofArray(matrixOf),
  numeric: loose(NUMERIC, asGiven),
  operand: loose([...NUMERIC, Complex], tensorOf),
  number: loose("number", numberOf),
  int: loose("int", intOf),
  count: loose("int", countOf),
  text: loose("string", textOf),
  dimension: loose("int", asGiven),
  shape: loose(["int", param.listOf("int")], lengthsOf),
  /** A count that chooses its overload. */
  size: param.kind("bigint", { read: (size, name) => countOf({ name, value: values.int(size) }) }),

  word: <const Word extends string>(...words: Word[]): Param<Word> =>
    loose(param.oneOf(...words), (argument) => choiceOf(argument, words)),

  options<const Members extends Record<string, ParamSpec>>(members: Members) {
    const shownAs = param.options(members);
    return param.kind(param.optional("value"), {
      shownAs,
      read: (value, name, ctx) => shownAs.read(value ?? values.map([]), name, ctx),
    });
  },
};

export const described = <const Spec extends ParamSpec>(spec: Spec, doc: string) =>
  param.kind(spec, { doc }) as Spec extends Param<unknown> ? Spec : Param<ArgOf<Spec>>;

export const shownAs = (type: ParamSpec): Param<Value> => param.kind("value", { shownAs: type });

export const gives = {
  array: shownAs(["array", Tensor]),
  map: param.kind("mapValue", {}),
  numeric: shownAs(NUMERIC),
};
