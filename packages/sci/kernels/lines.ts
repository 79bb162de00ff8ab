// AssemblyScript. Operations on runs of entries, each named by the index of its first entry in the whole memory.
import { ENTRY } from "./product";

const PAIR: usize = 2 * ENTRY;

/** Four sums side by side, since each addition must wait for the one before it. */
export function dot(first: usize, second: usize, count: usize): f64 {
  let x = first * ENTRY;
  let y = second * ENTRY;
  const end = x + count * ENTRY;
  let sum0 = f64x2.splat(0);
  let sum1 = sum0;
  let sum2 = sum0;
  let sum3 = sum0;
  for (; x + 4 * PAIR <= end; x += 4 * PAIR, y += 4 * PAIR) {
    sum0 = f64x2.add(sum0, f64x2.mul(v128.load(x), v128.load(y)));
    sum1 = f64x2.add(sum1, f64x2.mul(v128.load(x, 16), v128.load(y, 16)));
    sum2 = f64x2.add(sum2, f64x2.mul(v128.load(x, 32), v128.load(y, 32)));
    sum3 = f64x2.add(sum3, f64x2.mul(v128.load(x, 48), v128.load(y, 48)));
  }
  const sums = f64x2.add(f64x2.add(sum0, sum1), f64x2.add(sum2, sum3));
  let total = f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1);
  for (; x < end; x += ENTRY, y += ENTRY) total += load<f64>(x) * load<f64>(y);
  return total;
}

export function subtractMultiple(target: usize, factor: f64, source: usize, count: usize): void {
  let x = target * ENTRY;
  let y = source * ENTRY;
  const end = x + count * ENTRY;
  const factors = f64x2.splat(factor);
  for (; x + 4 * PAIR <= end; x += 4 * PAIR, y += 4 * PAIR) {
    v128.store(x, f64x2.sub(v128.load(x), f64x2.mul(factors, v128.load(y))));
    v128.store(x, f64x2.sub(v128.load(x, 16), f64x2.mul(factors, v128.load(y, 16))), 16);
    v128.store(x, f64x2.sub(v128.load(x, 32), f64x2.mul(factors, v128.load(y, 32))), 32);
    v128.store(x, f64x2.sub(v128.load(x, 48), f64x2.mul(factors, v128.load(y, 48))), 48);
  }
  for (; x < end; x += ENTRY, y += ENTRY) store<f64>(x, load<f64>(x) - factor * load<f64>(y));
}

/** The count must be a multiple of four. */
export function rotate(first: usize, second: usize, cos: f64, sin: f64, count: usize): void {
  const cosines = f64x2.splat(cos);
  const sines = f64x2.splat(sin);
  let x = first * ENTRY;
  let y = second * ENTRY;
  for (const end = x + count * ENTRY; x < end; x += 2 * PAIR, y += 2 * PAIR) {
    const p0 = v128.load(x);
    const q0 = v128.load(y);
    const p1 = v128.load(x, 16);
    const q1 = v128.load(y, 16);
    v128.store(x, f64x2.add(f64x2.mul(cosines, p0), f64x2.mul(sines, q0)));
    v128.store(x, f64x2.add(f64x2.mul(cosines, p1), f64x2.mul(sines, q1)), 16);
    v128.store(y, f64x2.sub(f64x2.mul(cosines, q0), f64x2.mul(sines, p0)));
    v128.store(y, f64x2.sub(f64x2.mul(cosines, q1), f64x2.mul(sines, p1)), 16);
  }
}
