/** Node aborts when its heap is full, which no script could catch. This stops the work just before. */
import { describeBytes } from "@rhaikit/host";
import { LimitError } from "./errors.ts";

const OPERATIONS_PER_CHECK = 50_000;
/** The young generation is counted in the limit, but holds nothing for long. */
const YOUNG_BYTES = 48 * 2 ** 20;
/** Shares of the heap. The gap between them keeps collections from following each other. */
const COLLECT_AT = 0.85;
const REFUSE_AT = 0.75;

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

const v8 = () => process.getBuiltinModule("node:v8");

let collector: (() => void) | undefined;

/** Node offers `gc` only to contexts that are made while its flag is set. */
function collectGarbage(): void {
  collector ??= globalThis.gc;
  if (!collector) {
    v8().setFlagsFromString("--expose-gc");
    collector = process.getBuiltinModule("node:vm").runInNewContext("gc") as () => void;
    v8().setFlagsFromString("--no-expose-gc");
  }
  collector();
}

function checkRoom(bytes: number): void {
  const limit = v8().getHeapStatistics().heap_size_limit;
  const share = () => (v8().getHeapStatistics().used_heap_size + bytes) / (limit - YOUNG_BYTES);
  if (share() < COLLECT_AT) return;
  // What is in use includes garbage, such as the batches that a stream has finished with.
  collectGarbage();
  if (share() < REFUSE_AT) return;
  throw new LimitError(
    `the data needs more memory than Node's limit of ${describeBytes(limit)}; read it with ` +
      "scan_csv or scan_jsonl, or raise the limit with NODE_OPTIONS=--max-old-space-size=MEGABYTES",
  );
}
