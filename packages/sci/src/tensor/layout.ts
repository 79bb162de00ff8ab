/** Shapes, and where the items of a rearranged tensor come from. Items lie in row-major order. */
import { reserve, spend } from "../core/budget.ts";
import { refuse } from "../core/error.ts";

export type Shape = readonly number[];

/** More than any use needs, and few enough to recurse over. */
export const MOST_DIMENSIONS = 32;

export const sizeOfShape = (shape: Shape): number =>
  shape.includes(0) ? 0 : shape.reduce((size, length) => size * length, 1);

export const isSameShape = (a: Shape, b: Shape): boolean =>
  a.length === b.length && a.every((length, axis) => length === b[axis]);

export function shapeText(shape: Shape): string {
  if (shape.length === 0) return "a number";
  return shape.length === 1 ? `a list of ${shape[0]}` : shape.join("×");
}

/** How far apart neighbours lie along each axis. */
export const stridesOf = (shape: Shape): number[] =>
  shape.map((_, axis) => sizeOfShape(shape.slice(axis + 1)));

/** NumPy's rule: shapes are aligned at their last dimension, and a length of 1 stretches to fit. */
export function commonShape(operands: readonly { name: string; shape: Shape }[]): number[] {
  const depth = Math.max(...operands.map(({ shape }) => shape.length));
  return Array.from({ length: depth }, (_, axis) => {
    const lengths = operands.map(({ shape }) => shape[axis - depth + shape.length] ?? 1);
    const common = lengths.find((length) => length !== 1) ?? 1;
    if (lengths.every((length) => length === 1 || length === common)) return common;
    const found = operands.map(({ name, shape }) => `${name} is ${shapeText(shape)}`);
    return refuse(`the sizes do not match: ${found.join(", ")}`);
  });
}

/** Some of a tensor's items, with the shape that they are to have. */
export interface Selection {
  readonly shape: Shape;
  readonly positions: ArrayLike<number>;
}

export function strided(shape: Shape, strides: Shape, offset = 0): Selection {
  const size = sizeOfShape(shape);
  reserve(size);
  spend(size);
  const positions = new Int32Array(size);
  positions[0] = offset;
  // Each axis, from the last, repeats all that is filled so far.
  for (let axis = shape.length - 1, filled = 1; axis >= 0 && size > 0; filled *= shape[axis--]) {
    const stride = strides[axis];
    for (let at = filled; at < filled * shape[axis]; at++) positions[at] = positions[at - filled] + stride;
  }
  return { shape, positions };
}

export function stretching(own: Shape, shape: Shape): Selection {
  const strides = stridesOf(own).map((stride, axis) => (own[axis] === 1 ? 0 : stride));
  return strided(shape, [...new Array<number>(shape.length - own.length).fill(0), ...strides]);
}

/** Axis i of the result is `axes[i]` of the shape. */
export function permuting(shape: Shape, axes: Shape): Selection {
  const strides = stridesOf(shape);
  return strided(
    axes.map((axis) => shape[axis]),
    axes.map((axis) => strides[axis]),
  );
}

/** One length may be -1, to take what is needed. */
export function filledShape(wanted: Shape, count: number): number[] {
  const known = wanted.filter((length) => length !== -1);
  if (known.length < wanted.length - 1) refuse("only one size can be -1");
  const shape = wanted.map((length) => (length === -1 ? count / sizeOfShape(known) : length));
  if (!shape.every((length) => Number.isInteger(length) && length >= 0) || sizeOfShape(shape) !== count) {
    refuse(`${count} items do not fill ${wanted.join("×")}`);
  }
  return shape;
}
