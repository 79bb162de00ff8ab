/** Runs the WebAssembly SIMD kernels, whose source is in the package's `kernels` folder. */
import { KERNELS_BASE64 } from "../generated/kernels.ts";
import { once } from "../libraries/libraries.ts";
import type { Backend, Factors, Workspace } from "./backend.ts";
import { type Matrix, rowOf } from "./matrix.ts";

type Address = number;
type Triangular = (
  t: Address,
  tStride: number,
  b: Address,
  stride: number,
  size: number,
  columns: number,
) => void;

export type PairwiseKernel = `${"add" | "subtract" | "multiply" | "divide"}Each`;
type Pairwise = Record<PairwiseKernel, (x: Address, y: Address, count: number) => void>;

interface Exports extends Pairwise, Pick<Workspace, "dot" | "subtractMultiple" | "rotate"> {
  memory: WebAssembly.Memory;
  FIRST_FREE: WebAssembly.Global;
  addProduct(
    c: Address,
    factor: number,
    a: Address,
    aStride: number,
    b: Address,
    stride: number,
    rows: number,
    depth: number,
    columns: number,
  ): void;
  factor(a: Address, rows: number, columns: number, swaps: Address): void;
  solveLower: Triangular;
  solveUpper: Triangular;
}

const ENTRY = Float64Array.BYTES_PER_ELEMENT;
const PAGE = 65536;

/** WebAssembly memory never shrinks, so an instance that has grown past this is dropped after use. */
const MOST_BYTES_KEPT = 64 * 1024 * 1024;

class Kernels implements Backend {
  #kept: Exports | undefined;

  constructor(private readonly module: WebAssembly.Module) {}

  withWorkspace<Result>(length: number, work: (space: Workspace) => Result): Result {
    const { exports, areas } = this.#prepare(length);
    const { memory, dot, subtractMultiple, rotate } = exports;
    const origin = areas[0].fill(0).byteOffset / ENTRY;
    // Whatever else runs meanwhile gets an instance of its own.
    const kept = this.#kept;
    this.#kept = undefined;
    try {
      return work({ cells: new Float64Array(memory.buffer), origin, dot, subtractMultiple, rotate });
    } finally {
      this.#kept = kept;
    }
  }

  /** For lists of one even length that fit the cache, where copying them costs far less than a plain loop. */
  pairwise(kernel: PairwiseKernel, out: Float64Array, a: Float64Array, b: Float64Array): void {
    const { exports, areas } = this.#prepare(out.length, out.length);
    const [left, right] = areas;
    left.set(a);
    right.set(b);
    exports[kernel](left.byteOffset, right.byteOffset, out.length);
    out.set(left);
  }

  multiply(a: Matrix, b: Matrix): Matrix {
    const { exports, areas } = this.#prepare(a.data.length, b.data.length, a.rows * b.columns);
    const [left, right, product] = areas;
    left.set(a.data);
    right.set(b.data);
    product.fill(0);
    exports.addProduct(
      product.byteOffset,
      1,
      left.byteOffset,
      a.columns * ENTRY,
      right.byteOffset,
      b.columns * ENTRY,
      a.rows,
      a.columns,
      b.columns,
    );
    return { rows: a.rows, columns: b.columns, data: product.slice() };
  }

  factor({ rows, columns, data }: Matrix): Factors {
    const steps = Math.min(rows, columns);
    const { exports, areas } = this.#prepare(data.length, steps);
    const [packed, log] = areas;
    packed.set(data);
    exports.factor(packed.byteOffset, rows, columns, log.byteOffset);
    const order = Int32Array.from({ length: rows }, (_, row) => row);
    for (const [row, other] of new Uint32Array(log.buffer, log.byteOffset, steps).entries()) {
      [order[row], order[other]] = [order[other], order[row]];
    }
    return { packed: { rows, columns, data: packed.slice() }, order };
  }

  solve({ packed, order }: Factors, b: Matrix): Matrix {
    const { rows, columns } = b;
    const { exports, areas } = this.#prepare(packed.data.length, b.data.length);
    const [factors, solution] = areas;
    factors.set(packed.data);
    for (let row = 0; row < rows; row++) solution.set(rowOf(b, order[row]), row * columns);
    for (const sweep of [exports.solveLower, exports.solveUpper]) {
      sweep(factors.byteOffset, rows * ENTRY, solution.byteOffset, columns * ENTRY, rows, columns);
    }
    return { rows, columns, data: solution.slice() };
  }

  /** An instance with room for arrays of these lengths, and a view of each. */
  #prepare(...lengths: number[]): { exports: Exports; areas: Float64Array[] } {
    const exports = this.#kept ?? (new WebAssembly.Instance(this.module).exports as unknown as Exports);
    let end: Address = exports.FIRST_FREE.value;
    const starts = lengths.map((length) => {
      const start = end;
      end += length * ENTRY;
      return start;
    });
    const { memory } = exports;
    if (end > memory.buffer.byteLength) memory.grow(Math.ceil((end - memory.buffer.byteLength) / PAGE));
    this.#kept = memory.buffer.byteLength <= MOST_BYTES_KEPT ? exports : undefined;
    return {
      exports,
      areas: lengths.map((length, index) => new Float64Array(memory.buffer, starts[index], length)),
    };
  }
}

/** Undefined where WebAssembly or its SIMD is missing, or a page's security policy forbids compiling it. */
export const loadKernels: () => Kernels | undefined = once(() => {
  try {
    const bytes = Uint8Array.from(atob(KERNELS_BASE64), (character) => character.charCodeAt(0));
    return new Kernels(new WebAssembly.Module(bytes));
  } catch {
    return undefined;
  }
});
