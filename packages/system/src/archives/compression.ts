// The compressions that are only read. The tar library undoes gzip itself.
import { HostError } from "@rhaikit/host";
import { ArchiveError } from "./entry.ts";

type Bits = ((count: number) => number) & { bytesRead: number };

interface Bzip2 {
  /** Gives the size of a block, in units of 100,000 bytes. */
  header(bits: Bits): number;
  /** Decodes one block, and gives the checksum so far, or null at the end of a stream. */
  decompress(
    bits: Bits,
    put: (byte: number) => void,
    scratch: Int32Array,
    size: number,
    sum: number,
  ): number | null;
}

const xz = (): typeof import("xz-decompress") => require("xz-decompress");
const zstd = (): typeof import("zstddec/stream") => require("zstddec/stream");
// Its own stream decodes all that it holds at once, which a small file can make gigabytes.
const bzip2 = (): Bzip2 => require("unbzip2-stream/lib/bzip2.js");
const bitReader = (): ((more: () => Uint8Array) => Bits) => require("unbzip2-stream/lib/bit_iterator.js");

const PIECE_BYTES = 64 * 1024;
const XZ_FAILURES: Readonly<Record<string, string>> = {
  6: "it uses a filter or a SHA-256 check, which is not supported",
  8: "it is cut short",
};

async function* fromXz(chunks: Iterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  try {
    yield* new (xz().XzReadableStream)(ReadableStream.from(chunks));
  } catch (error) {
    const [, code] = /error code (\d+)$/.exec((error as Error).message) ?? [];
    throw code === undefined
      ? error
      : new ArchiveError(XZ_FAILURES[code] ?? "it is damaged (its xz data is wrong)");
  }
}

async function* fromZstd(chunks: Iterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const decoder = new (zstd().ZSTDDecoder)();
  await decoder.init();
  // The library takes no notice of an error, and asks again without end. Each round that works uses a byte or more.
  let roundsLeft = 0;
  function* counted(): Generator<Uint8Array> {
    for (const chunk of chunks) {
      roundsLeft = chunk.length + 1;
      yield chunk;
    }
  }
  for (const piece of decoder.decodeStreaming(counted())) {
    if (piece.length > 0) yield piece;
    else if (--roundsLeft < 0)
      throw new ArchiveError("it is damaged, or needs a window of more than 128 MB (zstd)");
  }
}

function* fromBzip2(chunks: Iterable<Uint8Array>): Generator<Uint8Array> {
  const source = chunks[Symbol.iterator]();
  let ahead = source.next();
  let supplied = 0;
  const bits = bitReader()(() => {
    if (ahead.done) throw new ArchiveError("it is cut short");
    const chunk = ahead.value;
    supplied += chunk.length;
    ahead = source.next();
    return chunk;
  });
  let full: Uint8Array[] = [];
  let piece = new Uint8Array(PIECE_BYTES);
  let length = 0;
  const put = (byte: number) => {
    piece[length++] = byte;
    if (length < PIECE_BYTES) return;
    full.push(piece);
    piece = new Uint8Array(PIECE_BYTES);
    length = 0;
  };
  // Parallel compressors write several streams, one after another.
  while (!ahead.done || bits.bytesRead < supplied) {
    const scratch = new Int32Array(100_000 * bzip2().header(bits));
    for (let sum: number | null = 0; sum !== null; full = []) {
      sum = bzip2().decompress(bits, put, scratch, scratch.length, sum);
      yield* full;
    }
  }
  yield piece.subarray(0, length);
}

const DECODERS = [
  { name: "xz", start: /^fd377a585a00/, decode: fromXz },
  { name: "bzip2", start: /^425a683[1-9](314159265359|177245385090)/, decode: fromBzip2 },
  // The parallel compressor starts with a frame that is to be skipped.
  { name: "zstd", start: /^(28b52ffd|502a4d18)/, decode: fromZstd },
];

/** A tar archive's bytes, with the compression that its first chunk shows undone. */
export async function* decompressed(chunks: Generator<Uint8Array, void>): AsyncGenerator<Uint8Array> {
  try {
    const first = chunks.next();
    if (first.done) return;
    const whole = (function* () {
      yield first.value;
      yield* chunks;
    })();
    const start = Buffer.from(first.value.subarray(0, 10)).toString("hex");
    const decoder = DECODERS.find((each) => each.start.test(start));
    try {
      yield* decoder ? decoder.decode(whole) : whole;
    } catch (error) {
      if (!decoder || error instanceof ArchiveError || error instanceof HostError) throw error;
      throw new ArchiveError(`it is damaged or cut short (${decoder.name}: ${(error as Error).message})`);
    }
  } finally {
    chunks.return();
  }
}
