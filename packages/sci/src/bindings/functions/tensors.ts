import { type Define, type Module, param, Range, raw, type Value, values } from "@rhaikit/engine";
import { argsort } from "../../core/argsort.ts";
import { reserve } from "../../core/budget.ts";
import { refuse } from "../../core/error.ts";
import { type Floats, mapFloats, sorted, tabulate } from "../../core/floats.ts";
import { subtract } from "../../core/integers.ts";
import { Complex } from "../../tensor/complex.ts";
import type { Cut } from "../../tensor/indexing.ts";
import { assign, cutting, picking, positionIn } from "../../tensor/indexing.ts";
import type { Selection } from "../../tensor/layout.ts";
import { filledShape, MOST_DIMENSIONS, permuting, sizeOfShape } from "../../tensor/layout.ts";
import { Tensor } from "../../tensor/tensor.ts";
import { tensorText } from "../../tensor/text.ts";
import { axisOf, mapAxis } from "../axes.ts";
import { isTensorCall } from "../call.ts";
import { arrayOf, itemOf, tensorOf, unpacked } from "../conversion.ts";
import type { Grid, Numbers } from "../grid-reader.ts";
import { gridOf } from "../grid-reader.ts";
import { complete } from "../grids.ts";
import { gives, ofTensor, shownAs, takes } from "../kinds.ts";
import { reserveShape } from "../nesting.ts";
import { intList, orderingOf } from "../numbers.ts";
import { list } from "../results.ts";
import type { Argument } from "../scalars.ts";
import { isArray, isMissing, mismatch, tensorIn } from "../scalars.ts";

export function registerTensor(module: Module): void {
  module.registerType(Tensor, {
    name: "Tensor",
    doc: "Packed floats, complex numbers or bools, in any number of dimensions. Operators work item by item.",
    conditionHint: "test a mask with `any(mask)` or `all(mask)`; join masks with `&` and `|`",
    clone: (tensor) => tensor.copy(),
    toString: tensorText,
    toDebug: (tensor, { engine }) => `tensor(${engine.toDebug(arrayOf(tensor))})`,
    toJson: (tensor) => raw(arrayOf(tensor)),
    *iterate(tensor) {
      // The loop's body may write to the original.
      const fixed = tensor.copy();
      for (let index = 0; index < fixed.shape[0]; index++)
        yield raw(read(fixed, cutting(fixed.shape, [index])));
    },
  });
}

function cutOf({ name, value }: Argument): Cut {
  if (isMissing(value)) return undefined;
  const index = values.numberOf(value);
  if (index !== undefined) return index;
  const range = values.kindOf(value) === "range" ? values.toJs(value) : undefined;
  if (!(range instanceof Range)) return mismatch({ name, value }, "an index, a range or ()");
  return { start: Number(range.start), end: Number(range.end), inclusive: range.inclusive };
}

function selectionOf({ shape }: Tensor, index: number | Argument): Selection {
  if (typeof index === "number") {
    return shape.length === 1
      ? { shape: [], positions: [positionIn(shape[0], index)] }
      : cutting(shape, [index]);
  }
  const isMask = values.kindOf(values.itemAt(index.value, 0)) === "bool";
  if (isMask || tensorIn(index.value)) return picking(shape, tensorOf(index));
  if (!isArray(index.value)) return cutting(shape, [cutOf(index)]);
  const cuts = values.itemsOf(index.value).map((value, at) => cutOf({ name: `${index.name}[${at}]`, value }));
  return cutting(shape, cuts);
}

const read = (tensor: Tensor, selection: Selection): Value =>
  selection.shape.length === 0
    ? itemOf(tensor, selection.positions[0])
    : values.from(tensor.select(selection));

function permuted(x: Tensor, order: readonly number[]): Tensor {
  const depth = x.shape.length;
  if (order.length !== depth || !x.shape.every((_, axis) => order.includes(axis + 1))) {
    refuse(`the order must have each dimension from 1 to ${depth} once, but is [${order.join(", ")}]`);
  }
  const axes = order.map((dim) => dim - 1);
  return x.select(permuting(x.shape, axes));
}

function defineIndexing(define: Define): void {
  const index = param.kind(["number", "range", takes.array], {
    read: (given, name) => (given instanceof Range ? { name, value: values.from(given) } : given),
  });
  const part = shownAs(["number", "bool", Complex, Tensor]);

  define("[]", {
    params: { x: Tensor, index },
    returns: part,
    doc: "Reads along the first dimension by an index, a range, a mask or a tensor of indices; or along each by a list, as `slice` does.",
    example: "let x = tensor([3, -1, 4]); x[x > 0] // => tensor([3.0, 4.0])",
    run: ({ x, index }) => read(x, selectionOf(x, index)),
  });
  define("[]=", {
    params: { x: Tensor, index, value: takes.numeric },
    doc: "Writes over what the same index would read. The value is broadcast.",
    example: "let x = tensor([3, -1, 4]); x[x < 0] = 0; x // => tensor([3.0, 0.0, 4.0])",
    run({ x, index, value }) {
      const selection = selectionOf(x, index);
      const number = selection.shape.length === 0 ? values.numberOf(value.value) : undefined;
      if (number === undefined || !x.tryWrite(selection.positions[0], number))
        assign(x, selection, tensorOf(value));
    },
  });
  define("slice", {
    params: { x: Tensor, cuts: takes.array },
    returns: part,
    doc: "Takes an index, a range, or () for all, along each dimension. An index drops its dimension.",
    example: "tensor([[1, 2], [3, 4]]).slice([(), 1]) // => tensor([2.0, 4.0])",
    run: ({ x, cuts }) => read(x, selectionOf(x, cuts)),
  });
}

function defineSorting(define: Define): void {
  const alongLines = (x: Grid, dim: Argument | undefined, work: (line: Numbers) => Value): Value =>
    mapAxis(x, dim ? axisOf(dim, x.shape) : x.shape.length - 1, work);
  const indices = (line: Numbers): Value => {
    const order = argsort(orderingOf(line).keys);
    return intList(order.length, (at) => order[at]);
  };

  define("sorted", {
    params: { x: ofTensor(gridOf), dim: param.optional(takes.dimension) },
    returns: shownAs(Tensor),
    doc: "Sorts along a dimension, by default the last. NaN comes last.",
    example: "tensor([3, 1, 2]).sorted() // => tensor([1.0, 2.0, 3.0])",
    run: ({ x, dim }) => alongLines(x, dim, ({ floats }) => list(sorted(floats))),
  });
  define("sorted", {
    params: { x: ofTensor(gridOf), options: param.record({ descending: param.optional("bool", false) }) },
    returns: shownAs(Tensor),
    doc: "Sorts along the last dimension, downward if `descending` is set. NaN comes last.",
    example: "tensor([1, nan, 2]).sorted(#{ descending: true }) // => tensor([2.0, 1.0, NaN])",
    run({ x, options }) {
      const turned = (floats: Floats) => (options.descending ? mapFloats(floats, (item) => -item) : floats);
      return alongLines(x, undefined, ({ floats }) => list(turned(sorted(turned(floats))) as Float64Array));
    },
  });
  define("reversed", {
    params: { x: ofTensor(gridOf) },
    returns: shownAs(Tensor),
    doc: "Gives the items, or the rows, backwards.",
    example: "tensor([3, 1, 2]).reversed() // => tensor([2.0, 1.0, 3.0])",
    run: ({ x }) => mapAxis(x, 0, ({ floats }) => list(new Float64Array(floats).reverse())),
  });
  define("argsort", {
    params: { x: takes.grid, dim: param.optional(takes.dimension) },
    returns: gives.array,
    doc: "Gives the indices that would sort along a dimension, by default the last. Equal values keep their order.",
    example: "argsort([30, 10, 20]) // => [1, 2, 0]",
    run({ x, dim }) {
      if (!dim && x.shape.length === 1) return indices(complete(x));
      const result = alongLines(complete(x), dim, indices);
      return isTensorCall() ? result : unpacked(result);
    },
  });
}

export function defineTensors(define: Define): void {
  define("tensor", {
    params: { x: takes.array },
    returns: Tensor,
    doc: "Packs equally long arrays of numbers, complex numbers or bools. A missing value becomes NaN.",
    example: "2 * tensor([1, 2]) + 1 // => tensor([3.0, 5.0])",
    run: ({ x }) => tensorOf(x).copy(),
  });
  define("tensor", {
    params: { range: "range" },
    returns: Tensor,
    doc: "Packs the numbers of a range.",
    example: "tensor(0..3) / 2 // => tensor([0.0, 0.5, 1.0])",
    run({ range: { start, end, inclusive } }) {
      const [first, length] = [Number(start), Math.max(0, Number(subtract(end, start)) + Number(inclusive))];
      return Tensor.of(
        [length],
        tabulate(reserveShape([length]), (at) => first + at),
      );
    },
  });
  define("is_empty", {
    params: { x: Tensor },
    returns: "bool",
    property: "also",
    doc: "Whether it has no items.",
    example: "tensor([]).is_empty // => true",
    run: ({ x }) => x.size === 0,
  });
  define("to_array", {
    params: { x: Tensor },
    returns: "arrayValue",
    doc: "Gives the items in nested arrays.",
    example: "tensor([[1, 2]]).to_array() // => [[1.0, 2.0]]",
    run: ({ x }) => arrayOf(x),
  });
  define("shape", {
    params: { x: Tensor },
    returns: "arrayValue",
    property: "also",
    doc: "The length in each dimension.",
    example: "tensor(zeros(2, 3)).shape // => [2, 3]",
    run: ({ x }) => values.intArray(x.shape),
  });
  define("len", {
    params: { x: Tensor },
    returns: "int",
    property: "also",
    doc: "The length in the first dimension.",
    example: "tensor(zeros(2, 3)).len // => 2",
    run: ({ x }) => x.shape[0],
  });
  define("reshape", {
    params: { x: Tensor, shape: param.listOf(param.integer(-1)) },
    returns: Tensor,
    doc: "Lays the items out in another shape, the last dimension first. One length may be -1, to take what is needed.",
    example: "tensor([1, 2]).reshape([-1, 1]) // => tensor([[1.0], [2.0]])",
    run({ x, shape }) {
      if (shape.length === 0 || shape.length > MOST_DIMENSIONS) {
        refuse(`there must be 1 to ${MOST_DIMENSIONS} sizes, not ${shape.length}`);
      }
      const filled = filledShape(shape, x.size);
      reserve(sizeOfShape(filled.filter((length) => length > 0)));
      return x.copy(filled);
    },
  });
  define("permute", {
    params: { x: Tensor, order: param.listOf(param.integer(0)) },
    returns: Tensor,
    doc: "Puts the dimensions, which count from 1, in another order.",
    example: "tensor(zeros([2, 3, 4])).permute([3, 1, 2]).shape // => [4, 2, 3]",
    run: ({ x, order }) => permuted(x, order),
  });
  define("map", {
    params: { x: Tensor, f: "Fn" },
    returns: Tensor,
    volatile: true,
    doc: "Calls a function on each item. A formula on the whole tensor is far faster.",
    example: "tensor([1, 2]).map(|v| v * 10.0) // => tensor([10.0, 20.0])",
    *steps({ x, f }) {
      const fixed = x.copy();
      const results: Value[] = [];
      for (let at = 0; at < fixed.size; at++) results.push(yield* f.valueSteps(itemOf(fixed, at)));
      const flat = tensorOf({ name: "the results", value: values.array(results) });
      return flat.copy([...fixed.shape, ...flat.shape.slice(1)]);
    },
  });
  defineIndexing(define);
  defineSorting(define);
}
