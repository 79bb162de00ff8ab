import type { Readable, Transform } from "node:stream";

export const ACCEPTED_ENCODINGS = "gzip, deflate, br";
/** Any other label, such as `binary` or `aws-chunked`, leaves the body as it came. */
const DECODED_ENCODINGS = ["gzip", "x-gzip", "deflate", "br"];

function decoderFor(encoding: string, firstByte: number): Transform {
  const zlib = process.getBuiltinModule("node:zlib");
  switch (encoding) {
    case "gzip":
    case "x-gzip":
      return zlib.createGunzip();
    case "deflate":
      // Some servers leave out zlib's header, whose low four bits are always 8.
      return (firstByte & 0x0f) === 8 ? zlib.createInflate() : zlib.createInflateRaw();
    default:
      return zlib.createBrotliDecompress();
  }
}

/** Enough to get past gzip's header and first code table. */
const PEEK_BYTES = 1024;

function holdsGzip(start: Uint8Array): boolean {
  const zlib = process.getBuiltinModule("node:zlib");
  try {
    const inner = zlib.gunzipSync(start.subarray(0, PEEK_BYTES), {
      finishFlush: zlib.constants.Z_SYNC_FLUSH,
    });
    return inner[0] === 0x1f && inner[1] === 0x8b;
  } catch {
    return false;
  }
}

async function* decode(
  source: AsyncIterable<Uint8Array>,
  encoding: string,
  isGzipFile: boolean,
): AsyncGenerator<Uint8Array> {
  const chunks = source[Symbol.asyncIterator]();
  let start: Uint8Array = new Uint8Array(0);
  while (start.length < (isGzipFile ? PEEK_BYTES : 1)) {
    const next = await chunks.next();
    if (next.done) break;
    start = Buffer.concat([start, next.value]);
  }
  // The answer to HEAD names an encoding, but has nothing to decode.
  if (start.length === 0) return;
  async function* whole(): AsyncGenerator<Uint8Array> {
    yield start;
    yield* { [Symbol.asyncIterator]: () => chunks };
  }
  // Some servers label a .gz file as gzip-encoded, and others really do compress it again.
  if (isGzipFile && encoding.endsWith("gzip") && !holdsGzip(start)) return yield* whole();
  // A failure reaches the reader through the decoder, so the callback has nothing to add.
  yield* process.getBuiltinModule("node:stream").pipeline(whole(), decoderFor(encoding, start[0]), () => {});
}

/** The body with its `Content-Encoding` undone. */
export function decodedBody(
  body: Readable,
  contentEncoding = "",
  { isGzipFile = false }: { isGzipFile?: boolean },
): AsyncIterable<Uint8Array> {
  return contentEncoding
    .toLowerCase()
    .split(/[\s,]+/)
    .filter((encoding) => DECODED_ENCODINGS.includes(encoding))
    .reduceRight<AsyncIterable<Uint8Array>>((source, encoding) => decode(source, encoding, isGzipFile), body);
}
