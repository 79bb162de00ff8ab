import { allocate } from "../core/floats.ts";
import { Complex } from "./complex.ts";
import { Items } from "./items.ts";
import { type Selection, type Shape, sizeOfShape } from "./layout.ts";

/** From the narrowest. All are held as doubles. "int" is for the indices and counts that functions give. */
const ITEM_TYPES = ["bool", "int", "float", "complex"] as const;
export type ItemType = (typeof ITEM_TYPES)[number];

export const widerType = (a: ItemType, b: ItemType): ItemType =>
  ITEM_TYPES.indexOf(a) > ITEM_TYPES.indexOf(b) ? a : b;

/** Packed numbers with a shape. Copies share their numbers until one is written to. */
export class Tensor {
  #type: ItemType;
  /** The real parts, followed by the imaginary ones if it is complex. */
  #parts: Items[];

  /** @internal */
  constructor(
    readonly shape: Shape,
    type: ItemType,
    parts: Items[],
  ) {
    this.#type = type;
    this.#parts = parts;
  }

  /** Takes over the numbers, which are in row-major order. With `imaginary`, it is complex. */
  static of(shape: Shape, data: Float64Array, imaginary?: Float64Array): Tensor {
    const parts = (imaginary ? [data, imaginary] : [data]).map((part) => new Items(part));
    if (parts.some(({ length }) => length !== sizeOfShape(shape))) {
      throw new RangeError(`a tensor of shape [${shape}] needs ${sizeOfShape(shape)} numbers`);
    }
    return new Tensor(shape, imaginary ? "complex" : "float", parts);
  }

  get type(): ItemType {
    return this.#type;
  }

  get size(): number {
    return this.#parts[0].length;
  }

  /** The numbers, or their real parts. They must not be changed. */
  get data(): Float64Array {
    return this.#parts[0].values;
  }

  get imaginary(): Float64Array | undefined {
    return this.#parts[1]?.values;
  }

  /** @internal */
  get parts(): readonly Items[] {
    return this.#parts;
  }

  /** @internal */
  complexAt(position: number): Complex {
    return new Complex(this.data[position], this.imaginary?.[position] ?? 0);
  }

  /** @internal A copy, which may see the same numbers in another shape, or some of their parts. */
  copy(
    shape: Shape = this.shape,
    type: ItemType = this.#type,
    parts: readonly Items[] = this.#parts,
  ): Tensor {
    for (const part of parts) part.isShared = true;
    return new Tensor(shape, type, [...parts]);
  }

  /** @internal */
  select({ shape, positions }: Selection): Tensor {
    const parts = this.#parts.map(({ values }) => {
      const chosen = allocate(positions.length);
      for (let at = 0; at < chosen.length; at++) chosen[at] = values[positions[at]];
      return new Items(chosen);
    });
    return new Tensor(shape, this.#type, parts);
  }

  /** @internal The common case in a script's loop. It declines if the tensor must first be copied or widened. */
  tryWrite(position: number, value: number): boolean {
    const part = this.#parts[0];
    if (this.#type !== "float" || part.isShared) return false;
    part.values[position] = value;
    return true;
  }

  /** @internal The source has an item for each position, or one for all. The type widens to hold them. */
  write(positions: ArrayLike<number>, source: Tensor): void {
    const sources = source.#parts.map(({ values }) => values);
    const step = source.size === 1 ? 0 : 1;
    this.#type = widerType(this.#type, source.#type);
    if (sources.length > this.#parts.length) this.#parts.push(new Items(allocate(this.size)));
    for (const [index, part] of this.#parts.entries()) {
      const from = sources[index];
      if (part.isShared || from === part.values) {
        this.#parts[index] = new Items(allocate(part.length));
        this.#parts[index].values.set(part.values);
      }
      const target = this.#parts[index].values;
      for (let at = 0; at < positions.length; at++) target[positions[at]] = from ? from[at * step] : 0;
    }
  }
}

export const typedTensor = (shape: Shape, type: ItemType, data: Float64Array): Tensor =>
  new Tensor(shape, type, [new Items(data)]);
