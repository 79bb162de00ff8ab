/** Node aborts when its heap is full, which no script could catch. This stops the work just before. */
import { describeBytes } from "@rhaikit/host";
import { LimitError } from "./errors.ts";

const OPERATIONS_PER_CHECK = 50_000;
/** The young generation is counted in the limit, but holds nothing for long. */
const YOUNG_BYTES = 48 * 2 ** 20;
const FULLEST = 0.8;

let untilCheck = OPERATIONS_PER_CHECK;

export function watchMemory(operations: number): void {
  untilCheck -= operations;
  if (untilCheck > 0) return;
  untilCheck = OPERATIONS_PER_CHECK;
  checkRoom(0);
}

/** Before a library that cannot be stopped midway takes about this many bytes. */
export function reserveMemory(bytes: number): void {
  if (bytes > YOUNG_BYTES) checkRoom(bytes);
}

function checkRoom(bytes: number): void {
  const heap = process.getBuiltinModule("node:v8").getHeapStatistics();
  if (heap.used_heap_size + bytes < (heap.heap_size_limit - YOUNG_BYTES) * FULLEST) return;
  throw new LimitError(
    `the data needs more memory than Node's limit of ${describeBytes(heap.heap_size_limit)}; read it with ` +
      "scan_csv or scan_jsonl, or raise the limit with NODE_OPTIONS=--max-old-space-size=MEGABYTES",
  );
}
