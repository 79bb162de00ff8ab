import type { Readable, Transform } from "node:stream";

export const ACCEPTED_ENCODINGS = "gzip, deflate, br";

function decoderFor(encoding: string, firstByte: number): Transform {
  const zlib = process.getBuiltinModule("node:zlib");
  switch (encoding) {
    case "gzip":
    case "x-gzip":
      return zlib.createGunzip();
    case "deflate":
      // Some servers leave out zlib's header, whose low four bits are always 8.
      return (firstByte & 0x0f) === 8 ? zlib.createInflate() : zlib.createInflateRaw();
    case "br":
      return zlib.createBrotliDecompress();
    default:
      throw new Error(`the response has the unknown encoding ${encoding}`);
  }
}

async function* decode(source: AsyncIterable<Uint8Array>, encoding: string): AsyncGenerator<Uint8Array> {
  const chunks = source[Symbol.asyncIterator]();
  const first = await chunks.next();
  // The answer to HEAD names an encoding, but has nothing to decode.
  if (first.done) return;
  async function* whole(): AsyncGenerator<Uint8Array> {
    yield first.value;
    yield* { [Symbol.asyncIterator]: () => chunks };
  }
  // A failure reaches the reader through the decoder, so the callback has nothing to add.
  yield* process
    .getBuiltinModule("node:stream")
    .pipeline(whole(), decoderFor(encoding, first.value[0]), () => {});
}

/** The body with its `Content-Encoding` undone. */
export function decodedBody(body: Readable, contentEncoding = ""): AsyncIterable<Uint8Array> {
  return contentEncoding
    .toLowerCase()
    .split(/[\s,]+/)
    .filter((encoding) => !["", "identity", "none", "utf-8"].includes(encoding))
    .reduceRight<AsyncIterable<Uint8Array>>(decode, body);
}
