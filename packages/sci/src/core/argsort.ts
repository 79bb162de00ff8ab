import { spend } from "./budget.ts";
import type { Floats } from "./floats.ts";

/** Numbers in order, each with the index that it came from. */
interface Keyed {
  readonly keys: Float64Array;
  readonly indices: Int32Array;
}

/** Merges each pair of neighbouring runs. The keys travel with their indices, so that memory is read in order. */
function mergeRuns({ keys, indices }: Keyed, target: Keyed, count: number, width: number): void {
  spend(4 * count);
  const { keys: mergedKeys, indices: mergedIndices } = target;
  for (let start = 0; start < count; start += 2 * width) {
    const middle = Math.min(start + width, count);
    const end = Math.min(middle + width, count);
    for (let at = start, left = start, right = middle; at < end; at++) {
      const from = right === end || (left < middle && keys[left] <= keys[right]) ? left++ : right++;
      mergedKeys[at] = keys[from];
      mergedIndices[at] = indices[from];
    }
  }
}

/** The indices that put x in ascending order, with NaN last. Equal values keep their order. */
export function argsort(x: Floats): Int32Array {
  let [current, spare] = [0, 1].map(
    (): Keyed => ({ keys: new Float64Array(x.length), indices: new Int32Array(x.length) }),
  );
  const unordered: number[] = [];
  let count = 0;
  for (let index = 0; index < x.length; index++) {
    if (Number.isNaN(x[index])) {
      unordered.push(index);
    } else {
      current.keys[count] = x[index];
      current.indices[count++] = index;
    }
  }
  for (let width = 1; width < count; width *= 2) {
    mergeRuns(current, spare, count, width);
    [current, spare] = [spare, current];
  }
  current.indices.set(unordered, count);
  return current.indices;
}
