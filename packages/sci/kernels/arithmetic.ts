// AssemblyScript. Each replaces the entries at x by their result with those at y. The count must be even.
import { ENTRY } from "./product";

export function addEach(x: usize, y: usize, count: usize): void {
  for (let at: usize = 0; at < count * ENTRY; at += 2 * ENTRY)
    v128.store(x + at, f64x2.add(v128.load(x + at), v128.load(y + at)));
}

export function subtractEach(x: usize, y: usize, count: usize): void {
  for (let at: usize = 0; at < count * ENTRY; at += 2 * ENTRY)
    v128.store(x + at, f64x2.sub(v128.load(x + at), v128.load(y + at)));
}

export function multiplyEach(x: usize, y: usize, count: usize): void {
  for (let at: usize = 0; at < count * ENTRY; at += 2 * ENTRY)
    v128.store(x + at, f64x2.mul(v128.load(x + at), v128.load(y + at)));
}

export function divideEach(x: usize, y: usize, count: usize): void {
  for (let at: usize = 0; at < count * ENTRY; at += 2 * ENTRY)
    v128.store(x + at, f64x2.div(v128.load(x + at), v128.load(y + at)));
}
