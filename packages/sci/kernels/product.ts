// AssemblyScript. A matrix is the address of its first entry and a stride: the bytes from one row to the next.
//
// The product is cut into slabs that fit the caches. Each slab is copied into the order in which the
// innermost loop reads it, and that loop keeps a whole tile of the result in SIMD registers.

export const ENTRY: usize = 8;

// Ten sums, two operands and a product: as many as x64's sixteen registers hold without spilling.
const TILE_ROWS: usize = 5;
const TILE_COLUMNS: usize = 4;

const SLAB_DEPTH: usize = 256;
const SLAB_COLUMNS: usize = 256;

const LEFT_STRIP: usize = 1024;
const RIGHT_SLAB: usize = LEFT_STRIP + TILE_ROWS * SLAB_DEPTH * 16;
const EDGE_TILE: usize = RIGHT_SLAB + SLAB_DEPTH * SLAB_COLUMNS * ENTRY;

/** Memory below this address belongs to the kernels. */
export const FIRST_FREE: usize = EDGE_TILE + 1024;

/** Copies a strip of rows column by column, each entry in both lanes of a vector. Absent rows are zero. */
function packLeft(a: usize, stride: usize, rows: usize, depth: usize, factor: f64): void {
  const factors = f64x2.splat(factor);
  for (let row: usize = 0; row < TILE_ROWS; row++) {
    let target = LEFT_STRIP + row * 16;
    let source = a + row * stride;
    for (let step: usize = 0; step < depth; step++) {
      v128.store(target, row < rows ? f64x2.mul(v128.load64_splat(source), factors) : f64x2.splat(0));
      source += ENTRY;
      target += TILE_ROWS * 16;
    }
  }
}

/** Copies a slab into strips one tile wide. Absent columns are zero. */
function packRight(b: usize, stride: usize, depth: usize, columns: usize): void {
  let target = RIGHT_SLAB;
  for (let first: usize = 0; first < columns; first += TILE_COLUMNS) {
    const width = min(TILE_COLUMNS, columns - first);
    let source = b + first * ENTRY;
    for (let step: usize = 0; step < depth; step++) {
      if (width === TILE_COLUMNS) {
        v128.store(target, v128.load(source));
        v128.store(target, v128.load(source, 16), 16);
      } else {
        for (let column: usize = 0; column < TILE_COLUMNS; column++) {
          store<f64>(target + column * ENTRY, column < width ? load<f64>(source + column * ENTRY) : 0);
        }
      }
      source += stride;
      target += TILE_COLUMNS * ENTRY;
    }
  }
}

function addToRow(row: usize, front: v128, back: v128): void {
  v128.store(row, f64x2.add(v128.load(row), front));
  v128.store(row, f64x2.add(v128.load(row, 16), back), 16);
}

/** Adds the product of the left strip and one right strip to a tile. */
function addTile(strip: usize, depth: usize, tile: usize, stride: usize): void {
  const zero = f64x2.splat(0);
  let front0 = zero;
  let front1 = zero;
  let front2 = zero;
  let front3 = zero;
  let front4 = zero;
  let back0 = zero;
  let back1 = zero;
  let back2 = zero;
  let back3 = zero;
  let back4 = zero;
  let left = LEFT_STRIP;
  let right = strip;
  const end = strip + depth * TILE_COLUMNS * ENTRY;
  do {
    const front = v128.load(right);
    const back = v128.load(right, 16);
    let entry = v128.load(left);
    front0 = f64x2.add(front0, f64x2.mul(entry, front));
    back0 = f64x2.add(back0, f64x2.mul(entry, back));
    entry = v128.load(left, 16);
    front1 = f64x2.add(front1, f64x2.mul(entry, front));
    back1 = f64x2.add(back1, f64x2.mul(entry, back));
    entry = v128.load(left, 32);
    front2 = f64x2.add(front2, f64x2.mul(entry, front));
    back2 = f64x2.add(back2, f64x2.mul(entry, back));
    entry = v128.load(left, 48);
    front3 = f64x2.add(front3, f64x2.mul(entry, front));
    back3 = f64x2.add(back3, f64x2.mul(entry, back));
    entry = v128.load(left, 64);
    front4 = f64x2.add(front4, f64x2.mul(entry, front));
    back4 = f64x2.add(back4, f64x2.mul(entry, back));
    left += TILE_ROWS * 16;
    right += TILE_COLUMNS * ENTRY;
  } while (right < end);
  addToRow(tile, front0, back0);
  addToRow(tile + stride, front1, back1);
  addToRow(tile + 2 * stride, front2, back2);
  addToRow(tile + 3 * stride, front3, back3);
  addToRow(tile + 4 * stride, front4, back4);
}

/** A tile that overhangs the matrix is computed aside, and only its real part is added. */
function addEdgeTile(
  strip: usize,
  depth: usize,
  tile: usize,
  stride: usize,
  rows: usize,
  columns: usize,
): void {
  memory.fill(EDGE_TILE, 0, TILE_ROWS * TILE_COLUMNS * ENTRY);
  addTile(strip, depth, EDGE_TILE, TILE_COLUMNS * ENTRY);
  for (let row: usize = 0; row < rows; row++) {
    for (let column: usize = 0; column < columns; column++) {
      const target = tile + row * stride + column * ENTRY;
      store<f64>(target, load<f64>(target) + load<f64>(EDGE_TILE + (row * TILE_COLUMNS + column) * ENTRY));
    }
  }
}

function addStrip(c: usize, stride: usize, rows: usize, depth: usize, columns: usize): void {
  for (let first: usize = 0; first < columns; first += TILE_COLUMNS) {
    const strip = RIGHT_SLAB + first * depth * ENTRY;
    const tile = c + first * ENTRY;
    const width = min(TILE_COLUMNS, columns - first);
    if (rows === TILE_ROWS && width === TILE_COLUMNS) addTile(strip, depth, tile, stride);
    else addEdgeTile(strip, depth, tile, stride, rows, width);
  }
}

/** C += factor · A · B, where A is rows × depth and B is depth × columns. B and C share a stride. */
export function addProduct(
  c: usize,
  factor: f64,
  a: usize,
  aStride: usize,
  b: usize,
  stride: usize,
  rows: usize,
  depth: usize,
  columns: usize,
): void {
  for (let column: usize = 0; column < columns; column += SLAB_COLUMNS) {
    const width = min(SLAB_COLUMNS, columns - column);
    for (let step: usize = 0; step < depth; step += SLAB_DEPTH) {
      const thickness = min(SLAB_DEPTH, depth - step);
      packRight(b + step * stride + column * ENTRY, stride, thickness, width);
      for (let row: usize = 0; row < rows; row += TILE_ROWS) {
        const height = min(TILE_ROWS, rows - row);
        packLeft(a + row * aStride + step * ENTRY, aStride, height, thickness, factor);
        addStrip(c + row * stride + column * ENTRY, stride, height, thickness, width);
      }
    }
  }
}
