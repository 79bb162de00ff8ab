import { messageOf } from "../core/errors.ts";
import type { Report } from "../core/job.ts";
import { fflate, zlib } from "../core/libraries.ts";

/** Deflate expands at most about 1,000 times, so this bounds what one step can produce. */
const STEP_BYTES = 8 * 1024;
/** A CRC-32 and a length end each member of a gzip file. */
const TRAILER_BYTES = 8;

export const isGzip = (bytes: Uint8Array): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;

/** Node's zlib streams only asynchronously. fflate can, but leaves the checksums to us. */
export function* gunzip(chunks: Iterable<Uint8Array>, report: Report): Generator<Uint8Array> {
  const output: Uint8Array[] = [];
  let checksum = 0;
  let recent = Buffer.alloc(0);
  let consumed = 0;

  const endMember = (end: number) => {
    const trailer = recent.length - (consumed - end) - TRAILER_BYTES;
    if (trailer < 0 || recent.readUInt32LE(trailer) !== checksum) throw new Error("its checksum is wrong");
    checksum = 0;
  };
  const inflater = new (fflate().Gunzip)((piece) => {
    if (piece.length > 0) checksum = zlib().crc32(piece, checksum);
    output.push(piece);
  });
  inflater.onmember = endMember;

  const push = (step: Uint8Array, isLast: boolean): Uint8Array[] => {
    recent = Buffer.concat([recent.subarray(-STEP_BYTES), step]);
    consumed += step.length;
    try {
      inflater.push(step, isLast);
      if (isLast) endMember(consumed);
    } catch (error) {
      throw report.error(`the gzip data is damaged or cut off (${messageOf(error)})`);
    }
    return output.splice(0);
  };

  for (const chunk of chunks) {
    for (let at = 0; at < chunk.length; at += STEP_BYTES) {
      yield* push(chunk.subarray(at, at + STEP_BYTES), false);
    }
  }
  yield* push(new Uint8Array(), true);
}
