/** Between tensors and the script's other values. */

import { type Value, values } from "@rhaikit/engine";
import { refuse } from "../core/error.ts";
import { complexFrom, imaginaryPart, realPart, scalar } from "../tensor/arithmetic.ts";
import { Complex } from "../tensor/complex.ts";
import { MOST_DIMENSIONS } from "../tensor/layout.ts";
import type { ItemType, Tensor } from "../tensor/tensor.ts";
import { typedTensor } from "../tensor/tensor.ts";
import type { Grid } from "./grid-reader.ts";
import { gridOrMaskOf } from "./grid-reader.ts";
import { complete } from "./grids.ts";
import { packedFloats, reserveLike } from "./nesting.ts";
import { listFrom, nested, nestedItems } from "./results.ts";
import type { Argument } from "./scalars.ts";
import { isArray, tensorIn } from "./scalars.ts";

const typeOfGrid = ({ isMask }: Grid): ItemType => (isMask ? "bool" : "float");

export const complexIn = (value: Value): Complex | undefined => {
  const object = values.objectOf(value);
  return object instanceof Complex ? object : undefined;
};

function holdsComplex(value: Value): boolean {
  if (!isArray(value)) return complexIn(value) !== undefined || tensorIn(value)?.type === "complex";
  return !packedFloats(value) && values.itemsOf(value).some(holdsComplex);
}

/** The same nesting, with one part of each complex number. */
function partOf(value: Value, part: "re" | "im"): Value {
  if (isArray(value)) return values.array(values.itemsOf(value).map((item) => partOf(item, part)));
  const tensor = tensorIn(value);
  if (tensor) return values.from(part === "re" ? realPart(tensor) : imaginaryPart(tensor));
  const z = complexIn(value);
  if (z) return values.float(z[part]);
  return part === "im" && values.numberOf(value) !== undefined ? values.float(0) : value;
}

/** A tensor as it is; or one made from numbers, in which a missing value becomes NaN. */
export function tensorOf(argument: Argument): Tensor {
  const { name, value } = argument;
  const given = tensorIn(value);
  if (given) return given;
  const number = values.numberOf(value);
  if (number !== undefined) return scalar(number);
  if (values.kindOf(value) === "bool")
    return typedTensor([], "bool", Float64Array.of(Number(values.toJs(value))));
  if (isArray(value)) reserveLike(value);
  if (holdsComplex(value)) {
    const [re, im] = (["re", "im"] as const).map((part) => tensorOf({ name, value: partOf(value, part) }));
    return complexFrom(re, im);
  }
  const grid = gridOrMaskOf(argument);
  if (grid.shape.length > MOST_DIMENSIONS) refuse(`a tensor has at most ${MOST_DIMENSIONS} dimensions`);
  if (grid.isMask) complete(grid);
  return typedTensor(grid.shape, typeOfGrid(grid), new Float64Array(grid.floats));
}

export function itemOf(tensor: Tensor, position: number): Value {
  const number = tensor.data[position];
  switch (tensor.type) {
    case "float":
      return values.float(number);
    case "int":
      return values.int(number);
    case "bool":
      return values.from(number === 1);
    case "complex":
      return values.from(tensor.complexAt(position));
  }
}

/** With no dimensions, it is its one item. */
export const valueOfTensor = (tensor: Tensor): Value =>
  tensor.shape.length === 0 ? itemOf(tensor, 0) : values.from(tensor);

export function arrayOf(tensor: Tensor): Value {
  if (tensor.type !== "float") return nestedItems(tensor.shape, (at) => itemOf(tensor, at));
  const floats = tensor.data.slice();
  return nested(tensor.shape, (start, end) => listFrom(floats, start, end));
}

/** For what works on the nesting itself. */
export function unpacked(value: Value): Value {
  const tensor = tensorIn(value);
  return tensor ? arrayOf(tensor) : value;
}
