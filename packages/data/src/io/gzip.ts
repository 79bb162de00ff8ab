import { messageOf } from "../core/errors.ts";
import type { Report } from "../core/job.ts";
import { minizlib } from "../core/libraries.ts";
import { asBuffer } from "./encodings.ts";

/** Deflate expands at most about 1,000 times, so this bounds what one step can produce. */
const STEP_BYTES = 8 * 1024;

export const isGzip = (bytes: Uint8Array): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;

/** Node's zlib streams only asynchronously; minizlib drives it in step with its caller. */
export function* gunzip(chunks: Iterable<Uint8Array>, report: Report): Generator<Uint8Array> {
  const output: Uint8Array[] = [];
  let failure: string | undefined;
  const inflater = new (minizlib().Gunzip)({});
  inflater.on("data", (piece) => output.push(piece));
  inflater.on("error", (error) => {
    failure = messageOf((error as Error).cause);
  });

  const taken = (): Uint8Array[] => {
    if (failure) throw report.error(`the gzip data is damaged or cut off (${failure})`);
    return output.splice(0);
  };

  try {
    for (const chunk of chunks) {
      for (let at = 0; at < chunk.length; at += STEP_BYTES) {
        const step = asBuffer(chunk.subarray(at, at + STEP_BYTES));
        inflater.write(step);
        // zlib takes a zero after a member for padding, and skips the rest of the step unseen.
        const skipped = step.subarray(inflater.handle?.bytesWritten ?? step.length);
        if (skipped.some((byte) => byte !== 0)) failure ??= "more data follows its padding";
        yield* taken();
      }
    }
    inflater.end();
    yield* taken();
  } finally {
    inflater.close();
  }
}
