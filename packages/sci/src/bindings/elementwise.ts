/** Applies functions of numbers across arrays. A missing value stays missing. */

import { type Value, values } from "@rhaikit/engine";
import { allocate, mapFloats, tabulate } from "../core/floats.ts";
import type { Int } from "../core/integers.ts";
import { mapTensor, requireReal } from "../tensor/arithmetic.ts";
import type { Shape } from "../tensor/layout.ts";
import { commonShape, stretching } from "../tensor/layout.ts";
import { arrayOf } from "./conversion.ts";
import type { Numbers } from "./grid-reader.ts";
import { gridOf } from "./grid-reader.ts";
import { censusOf, packedFloats, placeText, reserveLike, reserveShape } from "./nesting.ts";
import { gather, int, integersOf } from "./numbers.ts";
import { gridWithGaps, itemGrid, listFrom, MISSING, packed, packedTensor } from "./results.ts";
import { type Argument, isArray, isArrayLike, isMissing, mismatch, numberOf, tensorIn } from "./scalars.ts";

/** Replaces each number in any nesting. `onFloats`, if given, does the same for a whole list of floats. */
export function mapItems(
  { name, value }: Argument,
  onNumber: (number: number, item: Value) => Value,
  onFloats?: (number: number) => number,
): Value {
  const path: number[] = [];
  const visit = (item: Value): Value => {
    const number = values.numberOf(item);
    if (number !== undefined) return onNumber(number, item);
    if (isMissing(item)) return item;
    const tensor = tensorIn(item);
    if (tensor) return values.from(packedTensor(visit(arrayOf(requireReal(tensor, placeText(name, path))))));
    if (!isArray(item)) mismatch({ name: placeText(name, path), value: item }, "a number");
    const floats = onFloats && packedFloats(item);
    if (floats)
      return listFrom(
        mapFloats(floats, (float) => onFloats(float)),
        0,
        floats.length,
      );
    const depth = path.length;
    const results = values.itemsOf(item).map((inner, index) => {
      path[depth] = index;
      return visit(inner);
    });
    path.length = depth;
    return values.array(results);
  };
  if (!isArray(value)) return visit(value);
  reserveLike(value);
  return packed(visit(value));
}

export function mapNumbers(x: Argument, f: (x: number) => number): Value {
  const number = values.numberOf(x.value);
  if (number !== undefined) return values.float(f(number));
  const tensor = tensorIn(x.value);
  if (tensor) return values.from(mapTensor(requireReal(tensor, x.name), f));
  return mapItems(x, (item) => values.float(f(item)), f);
}

/** Item i of an operand is at i · step: a single number is not repeated in memory. */
type Operand = Numbers & { readonly step: 0 | 1 };

interface Broadcast {
  readonly shape: Shape;
  readonly size: number;
  readonly operands: readonly Operand[];
  readonly gaps: Uint8Array | undefined;
}

function broadcast(args: readonly Argument[]): Broadcast {
  const grids = args.map(gridOf);
  const shape = commonShape(grids);
  const size = reserveShape(shape);
  const operands = grids.map((grid): Operand => {
    const { length } = grid.floats;
    if (length === size || length === 1) return { ...grid, step: length === 1 ? 0 : 1 };
    const { positions } = stretching(grid.shape, shape);
    return { ...gather(grid, size, (at) => positions[at]), step: 1 };
  });
  const isGap = (_: number, at: number): number =>
    Number(operands.some(({ gaps, step }) => gaps?.[at * step]));
  return {
    shape,
    size,
    operands,
    gaps: operands.some(({ gaps }) => gaps) ? new Uint8Array(size).map(isGap) : undefined,
  };
}

/** Combines two operands item by item. With `onInts`, INT operands give INT results. */
export function combine(
  args: readonly Argument[],
  onFloats: (a: number, b: number) => number,
  onInts?: (a: Int, b: Int) => Int,
): Value {
  const { shape, size, operands, gaps } = broadcast(args);
  const [a, b] = operands;
  if (onInts && a.isInt && b.isInt) {
    const [left, right] = [integersOf(a), integersOf(b)];
    return itemGrid(shape, (at) =>
      gaps?.[at] ? MISSING : int(onInts(left[at * a.step], right[at * b.step])),
    );
  }
  const result = allocate(size);
  const [{ floats: left, step: leftStep }, { floats: right, step: rightStep }] = operands;
  for (let at = 0; at < size; at++) result[at] = onFloats(left[at * leftStep], right[at * rightStep]);
  return gridWithGaps(shape, result, gaps);
}

const areScalars = (args: readonly Argument[]): boolean =>
  !args.some(({ value }) => isArrayLike(value) || isMissing(value));

const numbersAt = ({ operands }: Broadcast, at: number): number[] =>
  operands.map(({ floats, step }) => floats[at * step]);

/** Applies a function of several numbers over any nesting of the first. If others are arrays too, all are broadcast. */
export function mapArguments(args: readonly Argument[], f: (...numbers: number[]) => number): Value {
  const [first, ...others] = args;
  if (areScalars(others)) {
    const fixed = others.map(numberOf);
    return mapNumbers(first, (x) => f(x, ...fixed));
  }
  const all = broadcast(args);
  return gridWithGaps(
    all.shape,
    tabulate(all.size, (at) => f(...numbersAt(all, at))),
    all.gaps,
  );
}

/** As `mapArguments`, for a function that gives the coordinates of a point, and so adds a level of nesting. */
export function mapToPoints(args: readonly Argument[], f: (...numbers: number[]) => number[]): Value {
  const [first, ...others] = args;
  if (areScalars(others)) {
    const fixed = others.map(numberOf);
    if (isArrayLike(first.value)) reserveShape([censusOf(first.value).leaves, args.length]);
    return mapItems(first, (x) => values.floatArray(f(x, ...fixed)));
  }
  const all = broadcast(args);
  reserveShape([...all.shape, args.length]);
  return itemGrid(all.shape, (at) =>
    all.gaps?.[at] ? MISSING : values.floatArray(f(...numbersAt(all, at))),
  );
}
