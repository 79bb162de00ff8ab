/** Which items an index means. Indices count from 0, or from the end if they are negative. */
import { reserve, spend } from "../core/budget.ts";
import { refuse } from "../core/error.ts";
import { clamp } from "../core/floats.ts";
import { requireReal, stretched } from "./arithmetic.ts";
import {
  isSameShape,
  type Selection,
  type Shape,
  shapeText,
  sizeOfShape,
  strided,
  stridesOf,
} from "./layout.ts";
import type { Tensor } from "./tensor.ts";

export interface Span {
  readonly start: number;
  readonly end: number;
  readonly inclusive: boolean;
}

/** What is taken along one axis: one index, which drops the axis; a span; or all. */
export type Cut = number | Span | undefined;

export function positionIn(length: number, index: number, axis = 0): number {
  if (!Number.isInteger(index)) refuse(`an index must be a whole number, not ${index}`);
  if (index >= length || index < -length) {
    refuse(`index ${index} is outside dimension ${axis + 1}, whose length is ${length}`);
  }
  return index < 0 ? index + length : index;
}

/** A span is cut short to what there is. Axes beyond the cuts are taken whole. */
export function cutting(shape: Shape, cuts: readonly Cut[]): Selection {
  if (cuts.length > shape.length) {
    const advice = shape.length === 1 ? "; to pick several items, index with a tensor" : "";
    refuse(`there are ${cuts.length} indices for ${shapeText(shape)}${advice}`);
  }
  const kept = { shape: [] as number[], strides: [] as number[] };
  let offset = 0;
  for (const [axis, stride] of stridesOf(shape).entries()) {
    const [cut, length] = [cuts[axis], shape[axis]];
    if (typeof cut === "number") {
      offset += stride * positionIn(length, cut, axis);
      continue;
    }
    const edge = (index: number, extra = 0): number =>
      clamp((index < 0 ? index + length : index) + extra, 0, length);
    const [start, end] = cut ? [edge(cut.start), edge(cut.end, Number(cut.inclusive))] : [0, length];
    offset += stride * start;
    kept.shape.push(Math.max(0, end - start));
    kept.strides.push(stride);
  }
  return kept.shape.length === 0
    ? { shape: [], positions: [offset] }
    : strided(kept.shape, kept.strides, offset);
}

/** Whole blocks of the shape `inner`, by their numbers. */
function blocks(outer: Shape, inner: Shape, chosen: ArrayLike<number>): Selection {
  const width = sizeOfShape(inner);
  const shape = [...outer, ...inner];
  if (width === 1) return { shape, positions: chosen };
  reserve(chosen.length * width);
  const positions = new Int32Array(chosen.length * width);
  for (let at = 0; at < positions.length; at++)
    positions[at] = chosen[Math.floor(at / width)] * width + (at % width);
  return { shape, positions };
}

/** A mask covers the first dimensions. Any other tensor lists indices into the first. */
export function picking(shape: Shape, index: Tensor): Selection {
  const { data } = requireReal(index, "the index");
  spend(data.length);
  if (index.type !== "bool") {
    return blocks(
      index.shape,
      shape.slice(1),
      data.map((at) => positionIn(shape[0], at)),
    );
  }
  const depth = index.shape.length;
  if (!isSameShape(index.shape, shape.slice(0, depth))) {
    refuse(`the mask is ${shapeText(index.shape)}, but the tensor is ${shapeText(shape)}`);
  }
  const chosen = new Int32Array(data.length);
  let count = 0;
  for (let at = 0; at < data.length; at++) {
    chosen[count] = at;
    count += data[at];
  }
  return blocks([count], shape.slice(depth), chosen.subarray(0, count));
}

export function assign(target: Tensor, { shape, positions }: Selection, source: Tensor): void {
  const skipped = shape.length - source.shape.length;
  if (!source.shape.every((length, axis) => length === 1 || length === shape[skipped + axis])) {
    refuse(`cannot put ${shapeText(source.shape)} in the place of ${shapeText(shape)}`);
  }
  spend(positions.length);
  const fitting = skipped < 0 ? source.copy(source.shape.slice(-skipped)) : source;
  target.write(positions, stretched(fitting, shape));
}
