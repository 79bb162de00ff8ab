/** Reads tensors, and arrays of numbers whose nesting is regular. */

import { type Value, values } from "@rhaikit/engine";
import { spend } from "../core/budget.ts";
import { refuse } from "../core/error.ts";
import type { Floats } from "../core/floats.ts";
import type { Int } from "../core/integers.ts";
import { requireReal } from "../tensor/arithmetic.ts";
import type { Shape } from "../tensor/layout.ts";
import { isSameShape, shapeText } from "../tensor/layout.ts";
import type { Tensor } from "../tensor/tensor.ts";
import { packedFloats, placeText, reserveShape, shapeOf } from "./nesting.ts";
import { type Argument, describe, isArray, isMissing, mismatch, tensorIn } from "./scalars.ts";

export interface Numbers {
  /** NaN where a value is missing. */
  readonly floats: Floats;
  /** Whether every value that is present is an INT. */
  readonly isInt: boolean;
  /** The exact values, where they are INTs and some are too wide for a double. */
  readonly wide?: readonly Int[];
  /** 1 where a value is missing. Undefined if none is. */
  readonly gaps?: Uint8Array;
}

/** Numbers in row-major order. */
export interface Grid extends Numbers {
  readonly name: string;
  readonly shape: Shape;
  /** Whether it was made of bools, which count as 0 and 1. */
  readonly isMask?: boolean;
}

/** The indices that lead to an item, from its position in row-major order. */
export function pathOf(shape: Shape, position: number): number[] {
  let rest = position;
  const fromLast = shape.toReversed().map((length) => {
    const index = rest % length;
    rest = (rest - index) / length;
    return index;
  });
  return fromLast.reverse();
}

class GridReader {
  private readonly floats: Float64Array;
  private readonly wideInts = new Map<number, bigint>();
  private gaps: Uint8Array | undefined;
  private isInt = true;

  constructor(
    private readonly name: string,
    private readonly shape: Shape,
    /** If undefined, the first item that is present settles it. */
    private isMask: boolean | undefined,
  ) {
    this.floats = new Float64Array(reserveShape(shape));
  }

  read(value: Value): Grid {
    if (this.shape.length === 0) this.readNumber(value, 0);
    else this.readArray(value, 0, 0);
    const { name, shape, floats, isInt, isMask, gaps, wideInts } = this;
    const exactAt = (float: number, index: number): Int => wideInts.get(index) ?? (float || 0);
    const wide = isInt && wideInts.size > 0 ? Array.from(floats, exactAt) : undefined;
    return { name, shape, floats, isInt, isMask, wide, gaps };
  }

  /** `position` counts the arrays before this one at its depth. */
  private readArray(array: Value, depth: number, position: number): void {
    const length = this.shape[depth];
    const tensor = tensorIn(array);
    if (tensor) {
      this.readTensor(tensor, depth, position);
      return;
    }
    if (!isArray(array) || values.lengthOf(array) !== length) this.refuseRagged(array, depth, position);
    const start = position * length;
    const isInnermost = depth === this.shape.length - 1;
    const packed = isInnermost ? packedFloats(array) : undefined;
    if (packed && !this.isMask) {
      this.isMask = false;
      this.floats.set(packed, start);
      this.isInt = false;
      return;
    }
    const items = values.itemsOf(array);
    for (let index = 0; index < length; index++) {
      if (isInnermost) this.readNumber(items[index], start + index);
      else this.readArray(items[index], depth + 1, start + index);
    }
  }

  private readTensor(tensor: Tensor, depth: number, position: number): void {
    const place = (): string => placeText(this.name, pathOf(this.shape.slice(0, depth), position));
    const wanted = this.shape.slice(depth);
    if (!isSameShape(tensor.shape, wanted)) {
      refuse(`${place()} must be ${shapeText(wanted)}, as the first is, but is ${shapeText(tensor.shape)}`);
    }
    if (tensor.type === "complex") requireReal(tensor, place());
    this.floats.set(tensor.data, position * tensor.size);
    this.isInt &&= tensor.type !== "float";
    this.isMask = this.isMask !== false && tensor.type === "bool";
  }

  private readNumber(item: Value, position: number): void {
    if (this.isMask !== false && !isMissing(item)) {
      this.isMask ??= values.kindOf(item) === "bool" && this.shape.length > 0;
      if (this.isMask) {
        if (values.kindOf(item) !== "bool") this.refuseItem(item, position, "true or false, as the first is");
        this.floats[position] = Number(values.toJs(item));
        return;
      }
    }
    const integer = values.intOf(item);
    if (typeof integer === "number") {
      this.floats[position] = integer;
      return;
    }
    const number = values.numberOf(item);
    this.floats[position] = number ?? NaN;
    if (integer !== undefined) {
      this.wideInts.set(position, integer);
    } else if (number !== undefined) {
      this.isInt = false;
    } else if (isMissing(item)) {
      this.gaps ??= new Uint8Array(this.floats.length);
      this.gaps[position] = 1;
    } else {
      this.refuseItem(item, position, "a number");
    }
  }

  private refuseItem(value: Value, position: number, wanted: string): never {
    return mismatch({ name: placeText(this.name, pathOf(this.shape, position)), value }, wanted);
  }

  private refuseRagged(array: Value, depth: number, position: number): never {
    const outer = this.shape.slice(0, depth);
    const found = isArray(array) ? `has length ${values.lengthOf(array)}` : `is ${describe(array)}`;
    const first = placeText(this.name, pathOf(outer, 0));
    return refuse(
      `${first} has length ${this.shape[depth]}, but ${placeText(this.name, pathOf(outer, position))} ${found}`,
    );
  }
}

/** The floats of a matrix whose rows still lie end to end in one buffer, as those of our own results do. */
function adjacentRows(matrix: Value, [rows, columns]: Shape): Float64Array | undefined {
  const first = packedFloats(values.itemAt(matrix, 0));
  if (!(first instanceof Float64Array)) return undefined;
  for (let index = 1; index < rows; index++) {
    const row = packedFloats(values.itemAt(matrix, index));
    if (!(row instanceof Float64Array) || row.buffer !== first.buffer || row.length !== columns)
      return undefined;
    if (row.byteOffset !== first.byteOffset + index * first.byteLength) return undefined;
  }
  return new Float64Array(first.buffer, first.byteOffset, rows * columns);
}

/** A number, a real tensor, or regular arrays of those. Values may be missing. The floats may be the script's own. */
export const gridOf = (argument: Argument): Grid => read(argument, false);

/** As `gridOf`, and also arrays of bools. */
export const gridOrMaskOf = (argument: Argument): Grid => read(argument, undefined);

function read({ name, value }: Argument, isMask: false | undefined): Grid {
  const tensor = tensorIn(value);
  if (tensor) {
    const { shape, type, data } = requireReal(tensor, name);
    spend(data.length);
    return { name, shape, floats: data, isInt: type !== "float", isMask: type === "bool" };
  }
  const shape = shapeOf(value);
  const floats = shape.length === 2 ? adjacentRows(value, shape) : packedFloats(value);
  if (!floats) return new GridReader(name, shape, isMask).read(value);
  spend(floats.length);
  return { name, shape, floats, isInt: false };
}
