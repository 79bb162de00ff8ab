/** Numbers and text at positions in a blob. None of these changes a blob's length. */

import type { RhaiBlob } from "../../values/blob.ts";
import { Float, type Int, normalizeInt } from "../../values/scalars.ts";
import type { BuiltIn } from "../built-in.ts";
import { BLOB, FLOAT, INT, INT_OR_FLOAT, STRING, writable } from "../kinds.ts";
import { SPAN, spanWithin, withSpan } from "../positions.ts";
import { encodeUtf8 } from "./bytes.ts";

const WORD_BYTES = 8;
const wordBytes = new Uint8Array(WORD_BYTES);
const word = new DataView(wordBytes.buffer);

/** The first 8 bytes of a span, with zeros after them if it is shorter. */
function readWord(blob: RhaiBlob, index: number, count: number): DataView {
  const { start, end } = spanWithin(blob.length, index, Math.min(count, WORD_BYTES));
  wordBytes.fill(0).set(blob.buffer.subarray(start, end));
  return word;
}

function overwrite(blob: RhaiBlob, index: number, count: number, bytes: Uint8Array): void {
  const { start, end } = spanWithin(blob.length, index, count);
  blob.buffer.set(bytes.subarray(0, end - start), start);
}

function bytesOf(number: Int | Float, order: "little" | "big"): Uint8Array {
  if (number instanceof Float) word.setFloat64(0, number.value, order === "little");
  else word.setBigInt64(0, BigInt(number), order === "little");
  return wordBytes;
}

export const BINARY: BuiltIn[] = [
  ...withSpan("parse_le_int", {
    params: { blob: BLOB, ...SPAN },
    returns: INT,
    doc: "Reads up to 8 bytes as a little-endian integer. Missing bytes count as zeros at the end.",
    example: "blob(2, 1).parse_le_int(0, 2) // => 257",
    run: ({ blob, start, count }) => normalizeInt(readWord(blob, start, count).getBigInt64(0, true)),
  }),
  ...withSpan("parse_be_int", {
    params: { blob: BLOB, ...SPAN },
    returns: INT,
    doc: "Reads up to 8 bytes as a big-endian integer. Missing bytes count as zeros at the end.",
    example: "let b = blob(8); b[6] = 1; b.parse_be_int(0..8) // => 256",
    run: ({ blob, start, count }) => normalizeInt(readWord(blob, start, count).getBigInt64(0)),
  }),
  ...withSpan("parse_le_float", {
    params: { blob: BLOB, ...SPAN },
    returns: FLOAT,
    doc: "Reads up to 8 bytes as a little-endian float. Missing bytes count as zeros at the end.",
    example: "let b = blob(8); b[7] = 0x40; b.parse_le_float(0..8) // => 2.0",
    run: ({ blob, start, count }) => readWord(blob, start, count).getFloat64(0, true),
  }),
  ...withSpan("parse_be_float", {
    params: { blob: BLOB, ...SPAN },
    returns: FLOAT,
    doc: "Reads up to 8 bytes as a big-endian float. Missing bytes count as zeros at the end.",
    example: "blob(1, 0x40).parse_be_float(0, 1) // => 2.0",
    run: ({ blob, start, count }) => readWord(blob, start, count).getFloat64(0),
  }),
  ...withSpan("write_le", {
    params: { blob: writable(BLOB), ...SPAN, value: INT_OR_FLOAT },
    doc: "Writes as many of a number's 8 bytes as fit in a span, lowest first.",
    example: "let b = blob(3); b.write_le(0, 2, 0x1234); b // => [341200]",
    run: ({ blob, start, count, value }) => overwrite(blob, start, count, bytesOf(value, "little")),
  }),
  ...withSpan("write_be", {
    params: { blob: writable(BLOB), ...SPAN, value: INT_OR_FLOAT },
    doc: "Writes as many of a number's 8 bytes as fit in a span, highest first.",
    example: "let b = blob(8); b.write_be(0..8, 0x1234); b // => [0000000000001234]",
    run: ({ blob, start, count, value }) => overwrite(blob, start, count, bytesOf(value, "big")),
  }),
  ...withSpan("write_utf8", {
    params: { blob: writable(BLOB), ...SPAN, text: STRING },
    doc: "Writes as many of a string's UTF-8 bytes as fit in a span.",
    example: 'let b = blob(3); b.write_utf8(0..3, "é"); b // => [c3a900]',
    run: ({ blob, start, count, text }) => overwrite(blob, start, count, encodeUtf8(text)),
  }),
  ...withSpan("write_ascii", {
    params: { blob: writable(BLOB), ...SPAN, text: STRING },
    doc: "Writes as many of a string's ASCII characters as fit in a span, and skips the others.",
    example: 'let b = blob(3); b.write_ascii(0..3, "AéB"); b // => [414200]',
    run({ blob, start, count, text }) {
      const ascii = encodeUtf8(text).filter((byte) => byte < 0x80);
      overwrite(blob, start, count, ascii);
    },
  }),
];
