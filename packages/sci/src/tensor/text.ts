/** A tensor in aligned columns, to six digits. Of a large one, only the edges are shown. */
import { type Shape, shapeText, stridesOf } from "./layout.ts";
import type { Tensor } from "./tensor.ts";

const MOST_ITEMS_SHOWN = 200;
const EDGE = 3;
const DIGITS = 6;
const LINE_WIDTH = 100;

/** The indices that are shown along an axis. Undefined stands for those left out. */
type Shown = (number | undefined)[];

function shownAlong(length: number, edge: number): Shown {
  const run = (start: number, count: number): number[] =>
    Array.from({ length: count }, (_, at) => start + at);
  return length > 2 * edge ? [...run(0, edge), undefined, ...run(length - edge, edge)] : run(0, length);
}

function positionsOf(axes: readonly Shown[], strides: Shape): number[] {
  return axes.reduce<number[]>(
    (starts, indices, axis) =>
      starts.flatMap((start) =>
        indices.flatMap((at) => (at === undefined ? [] : [start + at * strides[axis]])),
      ),
    [0],
  );
}

/** One notation for all the numbers, so that their points line up. */
function notationFor(numbers: readonly number[]): (number: number) => string {
  const sizes = numbers.map(Math.abs).filter((size) => size > 0 && size < Infinity);
  const isWide = sizes.some((size) => size >= 1e9 || size < 1e-4);
  const decimalsOf = (size: number): number => {
    const short = Number(size.toPrecision(DIGITS));
    return (isWide ? short.toExponential() : String(short)).match(/\.(\d+)/)?.[1].length ?? 0;
  };
  const decimals = sizes.reduce((most, size) => Math.max(most, decimalsOf(size)), 1);
  return (number) => {
    if (!Number.isFinite(number)) return String(number).replace("Infinity", "inf");
    return isWide ? number.toExponential(decimals) : number.toFixed(Math.min(decimals, DIGITS));
  };
}

function itemTexts({ type, data, imaginary }: Tensor, positions: readonly number[]): string[] {
  if (type === "bool") return positions.map((at) => String(data[at] === 1));
  if (type === "int") return positions.map((at) => String(data[at]));
  const write = notationFor(positions.flatMap((at) => (imaginary ? [data[at], imaginary[at]] : [data[at]])));
  if (!imaginary) return positions.map((at) => write(data[at]));
  return positions.map(
    (at) => `${write(data[at])}${imaginary[at] < 0 ? "-" : "+"}${write(Math.abs(imaginary[at]))}i`,
  );
}

export function tensorText(tensor: Tensor): string {
  const { shape, size } = tensor;
  if (size === 0) return shape.length === 1 ? "[]" : `[] (${shapeText(shape)})`;
  const isCut = size > MOST_ITEMS_SHOWN;
  const axes = shape.map((length, axis) => {
    if (!isCut) return shownAlong(length, length);
    // Of many dimensions, the first show only their first block.
    return axis < shape.length - 3 && length > 1 ? [0, undefined] : shownAlong(length, EDGE);
  });
  const texts = itemTexts(tensor, positionsOf(axes, stridesOf(shape)));
  const width = texts.reduce((most, text) => Math.max(most, text.length), 0);
  const perLine = shape.length === 1 ? Math.max(1, Math.floor(LINE_WIDTH / (width + 2))) : Infinity;

  let next = 0;
  const block = (axis: number): string => {
    const isRow = axis === shape.length - 1;
    const lineBreak = `${"\n".repeat(Math.max(1, shape.length - 1 - axis))}${" ".repeat(axis + 1)}`;
    const parts = axes[axis].map((index, at) => {
      const gap = isRow && at % perLine !== 0 ? "  " : lineBreak;
      const content = (): string => (isRow ? texts[next++].padStart(width) : block(axis + 1));
      return (at === 0 ? "" : gap) + (index === undefined ? "…" : content());
    });
    return `[${parts.join("")}]`;
  };
  return isCut ? `${block(0)} (${shape.length === 1 ? `${size} items` : shapeText(shape)})` : block(0);
}
