/** The columns of a matrix, kept where a backend's vector operations can reach them with no copying. */
import { spend } from "../core/budget.ts";
import { backendFor, type Workspace } from "./backend.ts";
import type { Reflection } from "./householder.ts";
import { type Matrix, zeros } from "./matrix.ts";

/** Lines are padded with zeros to a multiple of this, which keeps them aligned and spares `rotate` a tail. */
const PADDING = 4;

/** Room for a reflection's vector and for its image. */
const SPARE_LINES = 2;

/** So many lines stay in the cache while all the reflections pass over them. */
const BATCH = 64;

const strideFor = (length: number): number => Math.ceil(length / PADDING) * PADDING;

export class Lines {
  readonly #space: Workspace;
  readonly #origin: number;
  readonly #stride: number;

  constructor(
    space: Workspace,
    origin: number,
    readonly count: number,
    readonly length: number,
  ) {
    this.#space = space;
    this.#origin = origin;
    this.#stride = strideFor(length);
  }

  /** A view, through which the line can be changed. */
  line(index: number): Float64Array {
    return this.#space.cells.subarray(this.#at(index, 0), this.#at(index, this.length));
  }

  entry(index: number, item: number): number {
    return this.#space.cells[this.#at(index, item)];
  }

  /** Takes each row of the matrix as a line. */
  load({ data }: Matrix): void {
    for (let index = 0; index < this.count; index++) {
      this.line(index).set(data.subarray(index * this.length, (index + 1) * this.length));
    }
  }

  /** A copy, with a row for each line. */
  toMatrix(): Matrix {
    const result = zeros(this.count, this.length);
    for (let index = 0; index < this.count; index++) result.data.set(this.line(index), index * this.length);
    return result;
  }

  /** Becomes the first columns of the product of the reflections. */
  accumulate(reflections: readonly Reflection[]): void {
    for (let index = 0; index < this.count; index++) this.line(index).fill(0)[index] = 1;
    this.multiplyBy(reflections, (reflection) => reflection.start);
  }

  /** Multiplies each line by the product of the reflections, of which each may leave the first lines alone. */
  multiplyBy(
    reflections: readonly Reflection[],
    firstChanged: (reflection: Reflection) => number = () => 0,
  ): void {
    for (let first = 0; first < this.count; first += BATCH) {
      const end = Math.min(first + BATCH, this.count);
      for (const reflection of reflections.toReversed())
        this.reflectEach(reflection, Math.max(first, firstChanged(reflection)), end);
    }
  }

  reflectEach({ v, weight, start }: Reflection, first: number, end: number = this.count): void {
    if (weight === 0 || first >= end) return;
    const { dot, subtractMultiple } = this.#space;
    const length = this.length - start;
    spend(2 * length * (end - first));
    const vector = this.#spare(0, start, v);
    for (let index = first; index < end; index++) {
      const line = this.#at(index, start);
      subtractMultiple(line, weight * dot(vector, line, length), vector, length);
    }
  }

  /** Reflects what runs across the lines, for each item from `firstItem` on. */
  reflectAcross({ v, weight, start }: Reflection, firstItem: number): void {
    if (weight === 0) return;
    const { subtractMultiple } = this.#space;
    const length = this.length - firstItem;
    spend(2 * length * (this.count - start));
    const image = this.#spare(0, firstItem);
    for (let index = start; index < this.count; index++) {
      subtractMultiple(image, -v[index], this.#at(index, firstItem), length);
    }
    for (let index = start; index < this.count; index++) {
      subtractMultiple(this.#at(index, firstItem), weight * v[index], image, length);
    }
  }

  /** Reflects a symmetric matrix from both sides. Only each line's part from the diagonal on is used. */
  reflectSymmetric({ v, weight, start }: Reflection): void {
    if (weight === 0) return;
    const { cells, dot, subtractMultiple } = this.#space;
    const size = this.count;
    spend(2 * (size - start) ** 2);
    const vector = this.#spare(0, 0, v);
    const image = this.#spare(1, 0);
    for (let index = start; index < size; index++) {
      const diagonal = this.#at(index, index);
      cells[image + index] += weight * dot(diagonal, vector + index, size - index);
      subtractMultiple(image + index + 1, -weight * v[index], diagonal + 1, size - index - 1);
    }
    // With this part of v taken out, the change is v·imageᵀ + image·vᵀ.
    subtractMultiple(image, (weight / 2) * dot(image, vector, size), vector, size);
    for (let index = start; index < size; index++) {
      const diagonal = this.#at(index, index);
      subtractMultiple(diagonal, v[index], image + index, size - index);
      subtractMultiple(diagonal, cells[image + index], vector + index, size - index);
    }
  }

  /** Gives a line length 1, at right angles to the unit lines from `first` up to it. */
  orthonormalize(index: number, first: number): void {
    const { cells, dot, subtractMultiple } = this.#space;
    const { length } = this;
    const line = this.#at(index, 0);
    spend(2 * length * (index - first + 1));
    for (let other = this.#at(first, 0); other < line; other += this.#stride) {
      subtractMultiple(line, dot(line, other, length), other, length);
    }
    const shrink = 1 / Math.sqrt(dot(line, line, length));
    for (let at = line; at < line + length; at++) cells[at] *= shrink;
  }

  rotate(first: number, second: number, cos: number, sin: number): void {
    this.#space.rotate(this.#at(first, 0), this.#at(second, 0), cos, sin, this.#stride);
  }

  #at(index: number, item: number): number {
    return this.#origin + index * this.#stride + item;
  }

  /** Fills a spare line, with zeros by default, and gives the place of one of its items. */
  #spare(which: 0 | 1, item: number, contents?: Float64Array): number {
    const line = this.line(this.count + which);
    if (contents) line.set(contents);
    else line.fill(0);
    return this.#at(this.count + which, item);
  }
}

/** Lends sets of lines, all zero, each of a count and a length. They must not be kept. */
export function withLines<Result>(
  sizes: readonly (readonly [count: number, length: number])[],
  work: (lines: Lines[]) => Result,
): Result {
  const rooms = sizes.map(([count, length]) => (count + SPARE_LINES) * strideFor(length));
  const [[count, length]] = sizes;
  const total = rooms.reduce((sum, room) => sum + room);
  return backendFor(count * count * length).withWorkspace(total, (space) => {
    let origin = space.origin;
    const lines = sizes.map((size, index) => {
      origin += rooms[index];
      return new Lines(space, origin - rooms[index], ...size);
    });
    return work(lines);
  });
}
