/** Operations that work item by item, and broadcast. A single number is a tensor with no dimensions. */

import { spend } from "../core/budget.ts";
import { refuse } from "../core/error.ts";
import { allocate, mapFloats } from "../core/floats.ts";
import { type Complex, minus, over, plus, raised, times } from "./complex.ts";
import { Items, type Loop } from "./items.ts";
import { commonShape, isSameShape, type Shape, sizeOfShape, stretching } from "./layout.ts";
import { choosingLoop, loopFor, OPERATOR_LOOPS, type Operator, squaringLoop } from "./loops.ts";
import { type ItemType, Tensor, typedTensor, widerType } from "./tensor.ts";

export const COMPLEX_OPERATORS: Partial<Record<Operator, (a: Complex, b: Complex) => Complex>> = {
  "+": plus,
  "-": minus,
  "*": times,
  "/": over,
  "**": raised,
};

export const ARITHMETIC: readonly Operator[] = ["+", "-", "*", "/", "%", "**"];
export const COMPARISONS: readonly Operator[] = ["<", "<=", ">", ">=", "==", "!="];
export const CONNECTIVES: readonly Operator[] = ["&", "|"];

export const scalar = (value: number): Tensor => typedTensor([], "float", new Float64Array(1).fill(value));

/** With an item for each place in the shape, unless it has only one. */
export function stretched(tensor: Tensor, shape: Shape): Tensor {
  const isReady = tensor.size === 1 || tensor.size === sizeOfShape(shape);
  return isReady ? tensor : tensor.select(stretching(tensor.shape, shape));
}

function broadcast(operands: Record<string, Tensor>): { shape: Shape; tensors: Tensor[] } {
  const tensors = Object.values(operands);
  const shapes = tensors.map(({ shape }) => shape).filter(({ length }) => length > 0);
  if (shapes.every((shape) => isSameShape(shape, shapes[0]))) return { shape: shapes[0] ?? [], tensors };
  const shape = commonShape(Object.entries(operands).map(([name, { shape }]) => ({ name, shape })));
  return { shape, tensors: tensors.map((tensor) => stretched(tensor, shape)) };
}

function computed(shape: Shape, type: ItemType, loop: Loop, operands: readonly Tensor[]): Tensor {
  const parts = operands.map((operand) => operand.parts[0]);
  return new Tensor(shape, type, [Items.computed(sizeOfShape(shape), loop, parts)]);
}

export const realPart = (z: Tensor): Tensor => z.copy(z.shape, "float", [z.parts[0]]);

export const imaginaryPart = (z: Tensor): Tensor =>
  z.copy(z.shape, "float", [z.parts[1] ?? new Items(allocate(z.size))]);

export function requireReal(tensor: Tensor, name: string): Tensor {
  return tensor.type === "complex" ? refuse(`${name} is complex; take its re, im or abs`) : tensor;
}

export function requireMask(tensor: Tensor, name: string): Tensor {
  return tensor.type === "bool" ? tensor : refuse(`${name} must be a mask, such as x > 0, but holds numbers`);
}

export function complexFrom(re: Tensor, im: Tensor): Tensor {
  const { shape } = broadcast({ re: requireReal(re, "re"), im: requireReal(im, "im") });
  const parts = [re, im].map((part) => part.select(stretching(part.shape, shape)).parts[0]);
  return new Tensor(shape, "complex", parts);
}

export function tabulateComplex(shape: Shape, valueAt: (position: number) => Complex): Tensor {
  const [re, im] = [allocate(sizeOfShape(shape)), allocate(sizeOfShape(shape))];
  spend(16 * re.length);
  for (let at = 0; at < re.length; at++) ({ re: re[at], im: im[at] } = valueAt(at));
  return Tensor.of(shape, re, im);
}

function operateOnComplex(operator: Operator, shape: Shape, [a, b]: Tensor[]): Tensor {
  if (operator === "==" || operator === "!=") {
    const [ofReal, ofImaginary] = [realPart, imaginaryPart].map((part) =>
      computed(shape, "bool", OPERATOR_LOOPS[operator], [part(a), part(b)]),
    );
    return operate(operator === "==" ? "&" : "|", ofReal, ofImaginary);
  }
  const f = COMPLEX_OPERATORS[operator] ?? refuse("complex numbers have no order; take their re, im or abs");
  const [aStep, bStep] = [a, b].map(({ size }) => (size === 1 ? 0 : 1));
  return tabulateComplex(shape, (at) => f(a.complexAt(at * aStep), b.complexAt(at * bStep)));
}

export function operate(operator: Operator, left: Tensor, right: Tensor): Tensor {
  if (CONNECTIVES.includes(operator)) {
    requireMask(left, "the left side");
    requireMask(right, "the right side");
  }
  const { shape, tensors } = broadcast({ "the left side": left, "the right side": right });
  if (widerType(left.type, right.type) === "complex") return operateOnComplex(operator, shape, tensors);
  const isSquare = operator === "**" && right.size === 1 && right.data[0] === 2;
  if (isSquare) return computed(shape, "float", squaringLoop, [tensors[0]]);
  return computed(shape, ARITHMETIC.includes(operator) ? "float" : "bool", OPERATOR_LOOPS[operator], tensors);
}

export function mapTensor(x: Tensor, f: (x: number) => number): Tensor {
  const loop = loopFor(f);
  if (loop) return computed(x.shape, "float", loop, [x]);
  spend(x.size);
  return Tensor.of(
    x.shape,
    mapFloats(x.data, (value) => f(value)),
  );
}

export function where(mask: Tensor, a: Tensor, b: Tensor): Tensor {
  const type = widerType(a.type, b.type);
  if (type === "complex") {
    return complexFrom(
      where(mask, realPart(a), realPart(b)),
      where(mask, imaginaryPart(a), imaginaryPart(b)),
    );
  }
  const { shape, tensors } = broadcast({ mask: requireMask(mask, "mask"), a, b });
  return computed(shape, type, choosingLoop, tensors);
}
