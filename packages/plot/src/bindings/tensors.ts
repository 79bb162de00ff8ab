import { type Value, values } from "@rhaikit/engine";
import { Tensor } from "@rhaikit/sci";
import { PlotError } from "../errors.ts";

/** Arrays over the tensor's own numbers, so they must not outlive the call. A mask gives bools. */
export function arrayOf({ shape, type, data }: Tensor, subject: string): Value {
  if (type === "complex") throw new PlotError(`${subject} is complex; plot its abs, re or im`);
  if (shape.length > 2)
    throw new PlotError(`${subject} has ${shape.length} dimensions, and a plot takes 1 or 2`);
  const listOf = (numbers: Float64Array): Value =>
    type === "bool" ? values.array(Array.from(numbers, Boolean)) : values.floatArray(numbers);
  if (shape.length < 2) return listOf(data);
  const [length, width] = shape;
  return values.array(
    Array.from({ length }, (_, row) => listOf(data.subarray(row * width, (row + 1) * width))),
  );
}

export const isTensor = (value: Value): boolean => values.objectOf(value) instanceof Tensor;

export function unpacked(value: Value, subject: string): Value {
  const object = values.objectOf(value);
  return object instanceof Tensor ? arrayOf(object, subject) : value;
}
