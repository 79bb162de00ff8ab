/**
 * Turns what the numerics give into script values. Each takes over the arrays that it is given,
 * and gives a tensor in the place of arrays if the function was given one.
 */

import { type Value, values } from "@rhaikit/engine";
import type { Matrix } from "../linear/matrix.ts";
import type { Shape } from "../tensor/layout.ts";
import { Tensor, typedTensor } from "../tensor/tensor.ts";
import { isTensorCall } from "./call.ts";
import { gridOrMaskOf } from "./grid-reader.ts";
import { reserveShape } from "./nesting.ts";

/** Up to this length, a plain array is lighter than a typed one. */
const SHORT = 16;

export function listFrom(floats: Float64Array, start: number, end: number): Value {
  if (end - start > SHORT) return values.floatArray(floats.subarray(start, end));
  const copy: number[] = [];
  for (let index = start; index < end; index++) copy.push(floats[index]);
  return values.floatArray(copy);
}

export const list = (floats: Float64Array): Value =>
  isTensorCall() ? values.from(Tensor.of([floats.length], floats)) : listFrom(floats, 0, floats.length);

/** Unlike a tensor that a script makes, it keeps indices and counts as INT. */
export function packedTensor(arrays: Value): Tensor {
  const { shape, floats, isInt, isMask, gaps } = gridOrMaskOf({ name: "the result", value: arrays });
  const whole = isMask ? "bool" : "int";
  return typedTensor(shape, isInt && !gaps ? whole : "float", new Float64Array(floats));
}

export const packed = (arrays: Value): Value => (isTensorCall() ? values.from(packedTensor(arrays)) : arrays);

/** Nested arrays of a shape. `rowAt` makes each innermost one, from its range in row-major order. */
export function nested(shape: Shape, rowAt: (start: number, end: number) => Value): Value {
  reserveShape(shape);
  const build = (depth: number, position: number): Value => {
    const start = position * shape[depth];
    if (depth === shape.length - 1) return rowAt(start, start + shape[depth]);
    const items: Value[] = [];
    for (let index = 0; index < shape[depth]; index++) items.push(build(depth + 1, start + index));
    return values.array(items);
  };
  return build(0, 0);
}

/** With no dimensions, the result is one number. */
export function floatGrid(shape: Shape, floats: Float64Array): Value {
  if (shape.length === 0) return values.float(floats[0]);
  if (isTensorCall()) return values.from(Tensor.of(shape, floats));
  return nested(shape, (start, end) => listFrom(floats, start, end));
}

export function itemGrid(shape: Shape, itemAt: (position: number) => Value): Value {
  return shape.length === 0 ? itemAt(0) : packed(nestedItems(shape, itemAt));
}

export function nestedItems(shape: Shape, itemAt: (position: number) => Value): Value {
  return nested(shape, (start, end) => {
    const items: Value[] = [];
    for (let position = start; position < end; position++) items.push(itemAt(position));
    return values.array(items);
  });
}

/** As `floatGrid`, with `()` wherever `gaps` has a 1. */
export function gridWithGaps(shape: Shape, floats: Float64Array, gaps: Uint8Array | undefined): Value {
  if (!gaps || isTensorCall()) return floatGrid(shape, floats);
  return itemGrid(shape, (position) => (gaps[position] ? MISSING : values.float(floats[position])));
}

export const MISSING: Value = values.from(undefined);

export const matrix = ({ rows, columns, data }: Matrix): Value => floatGrid([rows, columns], data);

type Field = number | boolean | string | readonly string[] | Int32Array | Float64Array | Matrix | undefined;
export type Fields<T> = { [Key in keyof T]: Field };

function fieldValue(field: Field): Value {
  if (typeof field === "number") return values.float(field);
  if (field instanceof Float64Array) return list(field);
  if (field instanceof Int32Array) return packed(values.intArray(field));
  return typeof field === "object" && "rows" in field ? matrix(field) : values.from(field);
}

export const scriptName = (key: string): string =>
  key.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);

/** A map of the fields, whose names change from `standardErrors` to `standard_errors`. */
export function record<T extends Fields<T>>(fields: T): Value {
  return values.map(
    Object.entries<Field>(fields).map(([key, field]) => [scriptName(key), fieldValue(field)]),
  );
}
