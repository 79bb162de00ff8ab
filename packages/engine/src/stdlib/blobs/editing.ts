import { optional } from "../../functions/param-kinds.ts";
import { reserveArray, reserveBlob } from "../../runtime/limits.ts";
import { RhaiArray } from "../../values/array.ts";
import { RhaiBlob } from "../../values/blob.ts";
import { type Char, type Int, isInt } from "../../values/scalars.ts";
import { stringOf, type Text } from "../../values/string.ts";
import type { BuiltIn } from "../built-in.ts";
import { builtIn } from "../built-in.ts";
import { ARRAY, BLOB, BOOL, CHAR, either, INDEX, INT, STRING, TEXT, writable } from "../kinds.ts";
import { equalityOperators } from "../operators/comparison.ts";
import { clamp, itemPosition, nearestPosition, SPAN, spanWithin, withSpan } from "../positions.ts";
import { decodeUtf8, encodeUtf8, lowByte } from "./bytes.ts";

const NO_BYTES = new Uint8Array(0);

function replaceBytes(blob: RhaiBlob, start: number, end: number, replacement: Uint8Array): void {
  const { length } = blob;
  const newLength = length - (end - start) + replacement.length;
  if (newLength > length) reserveBlob(newLength, newLength - length);
  // The replacement may be a view of the very bytes that are about to move.
  const bytes = replacement.buffer === blob.buffer.buffer ? replacement.slice() : replacement;
  blob.resize(newLength);
  blob.buffer.copyWithin(start + bytes.length, end, length);
  blob.buffer.set(bytes, start);
}

function push(blob: RhaiBlob, byte: Int): void {
  reserveBlob(blob.length + 1, 1);
  blob.resize(blob.length + 1);
  blob.buffer[blob.length - 1] = lowByte(byte);
}

function append(blob: RhaiBlob, tail: RhaiBlob | Int | Char | Text): void {
  if (isInt(tail)) push(blob, tail);
  else
    replaceBytes(
      blob,
      blob.length,
      blob.length,
      tail instanceof RhaiBlob ? tail.bytes : encodeUtf8(stringOf(tail)),
    );
}

function pad(blob: RhaiBlob, length: number, byte: Int): void {
  const start = blob.length;
  if (length <= start) return;
  reserveBlob(length);
  blob.resize(length);
  blob.buffer.fill(lowByte(byte), start, length);
}

function extract(blob: RhaiBlob, index: number, count = blob.length): RhaiBlob {
  const { start, end } = spanWithin(blob.length, index, count);
  return new RhaiBlob(blob.buffer.slice(start, end));
}

function drain(blob: RhaiBlob, index: number, count = blob.length): RhaiBlob {
  const { start, end } = spanWithin(blob.length, index, count);
  const removed = extract(blob, index, count);
  replaceBytes(blob, start, end, NO_BYTES);
  return removed;
}

function remove(blob: RhaiBlob, index: number): number {
  const position = itemPosition(blob.length, index);
  if (position < 0) return 0;
  const byte = blob.buffer[position];
  blob.buffer.copyWithin(position, position + 1, blob.length);
  blob.resize(blob.length - 1);
  return byte;
}

export const BLOB_OPERATORS: BuiltIn[] = [
  builtIn("+", {
    params: { head: BLOB, tail: either(BLOB, CHAR) },
    returns: BLOB,
    doc: "Joins a blob with another, or with the UTF-8 bytes of a character.",
    example: "blob(1, 1) + 'A' // => [0141]",
    run({ head, tail }) {
      const joined = head.copy();
      append(joined, tail);
      return joined;
    },
  }),
  builtIn(["+=", "append"], {
    params: { blob: writable(BLOB), value: either(BLOB, INT, CHAR, TEXT) },
    doc: "Adds a blob, a byte, or the UTF-8 bytes of a string or character to the end.",
    example: 'let b = blob(); b += 1; b.append("hi"); b // => [016869]',
    run: ({ blob, value }) => append(blob, value),
  }),
  builtIn("contains", {
    params: { blob: BLOB, byte: INT },
    returns: BOOL,
    doc: "Tells whether a byte occurs in a blob.",
    example: '65 in "AB".to_blob() // => true',
    run: ({ blob, byte }) => blob.bytes.includes(lowByte(byte)),
  }),
  ...equalityOperators(BLOB, "blob(2, 7)"),
];

export const BLOB_EDITING: BuiltIn[] = [
  builtIn("blob", {
    params: { len: optional(INDEX, 0), byte: optional(INT, 0) },
    returns: BLOB,
    doc: "Makes a blob of `len` bytes, all zero unless `byte` is given.",
    example: "blob(3, 0xab) // => [ababab]",
    run({ len, byte }) {
      reserveBlob(len);
      return new RhaiBlob(new Uint8Array(Math.max(len, 0)).fill(lowByte(byte)));
    },
  }),
  builtIn("len", {
    params: { blob: BLOB },
    returns: INDEX,
    property: "also",
    doc: "Counts the bytes of a blob.",
    example: "blob(3).len // => 3",
    run: ({ blob }) => blob.length,
  }),
  builtIn("is_empty", {
    params: { blob: BLOB },
    returns: BOOL,
    property: "also",
    doc: "Tells whether a blob has no bytes.",
    example: "blob().is_empty // => true",
    run: ({ blob }) => blob.length === 0,
  }),
  builtIn("get", {
    params: { blob: BLOB, position: INDEX },
    returns: INDEX,
    doc: "Gives the byte at a position, or 0 if there is none.",
    example: '"AB".to_blob().get(-1) // => 66',
    run({ blob, position: index }) {
      const position = itemPosition(blob.length, index);
      return position < 0 ? 0 : blob.buffer[position];
    },
  }),
  builtIn("to_array", {
    params: { blob: BLOB },
    returns: ARRAY,
    doc: "Gives the bytes of a blob as an array of integers.",
    example: '"AB".to_blob().to_array() // => [65, 66]',
    run({ blob }) {
      reserveArray(blob.length);
      return RhaiArray.of(Array.from(blob.bytes));
    },
  }),
  builtIn("as_string", {
    params: { blob: BLOB },
    returns: STRING,
    doc: "Reads a blob as UTF-8. Invalid bytes become U+FFFD.",
    example: 'blob(2, 65).as_string() // => "AA"',
    run: ({ blob }) => decodeUtf8(blob),
  }),
  builtIn("extract", {
    params: { blob: BLOB, start: INDEX },
    returns: BLOB,
    doc: "Copies the bytes from a position to the end.",
    example: '"123".to_blob().extract(1) // => [3233]',
    run: ({ blob, start }) => extract(blob, start),
  }),
  ...withSpan("extract", {
    params: { blob: BLOB, ...SPAN },
    returns: BLOB,
    doc: "Copies a part of a blob.",
    example: '"123".to_blob().extract(0..2) // => [3132]',
    run: ({ blob, start, count }) => extract(blob, start, count),
  }),
  builtIn("set", {
    params: { blob: writable(BLOB), position: INDEX, byte: INT },
    doc: "Replaces the byte at a position, if there is one.",
    example: "let b = blob(2); b.set(-1, 255); b // => [00ff]",
    run({ blob, position: index, byte }) {
      const position = itemPosition(blob.length, index);
      if (position >= 0) blob.buffer[position] = lowByte(byte);
    },
  }),
  builtIn("insert", {
    params: { blob: writable(BLOB), position: INDEX, byte: INT },
    doc: "Inserts a byte before a position, or at the nearest end.",
    example: "let b = blob(2); b.insert(1, 255); b // => [00ff00]",
    run({ blob, position: index, byte }) {
      const position = nearestPosition(blob.length, index);
      replaceBytes(blob, position, position, Uint8Array.of(lowByte(byte)));
    },
  }),
  builtIn("push", {
    params: { blob: writable(BLOB), byte: INT },
    doc: "Adds the low 8 bits of an integer to the end.",
    example: "let b = blob(); b.push(0x1234); b // => [34]",
    run: ({ blob, byte }) => push(blob, byte),
  }),
  builtIn("pad", {
    params: { blob: writable(BLOB), len: INDEX, byte: INT },
    doc: "Adds a byte to the end until the blob has `len` bytes.",
    example: "let b = blob(1); b.pad(3, 255); b // => [00ffff]",
    run: ({ blob, len, byte }) => pad(blob, len, byte),
  }),
  builtIn("pop", {
    params: { blob: writable(BLOB) },
    returns: INDEX,
    doc: "Removes the last byte and gives it, or 0 if there is none.",
    example: 'let b = "AB".to_blob(); [b.pop(), b] // => [66, [41]]',
    run: ({ blob }) => remove(blob, -1),
  }),
  builtIn("shift", {
    params: { blob: writable(BLOB) },
    returns: INDEX,
    doc: "Removes the first byte and gives it, or 0 if there is none.",
    example: 'let b = "AB".to_blob(); [b.shift(), b] // => [65, [42]]',
    run: ({ blob }) => remove(blob, 0),
  }),
  builtIn("remove", {
    params: { blob: writable(BLOB), position: INDEX },
    returns: INDEX,
    doc: "Removes the byte at a position and gives it, or 0 if there is none.",
    example: 'let b = "ABC".to_blob(); [b.remove(1), b] // => [66, [4143]]',
    run: ({ blob, position }) => remove(blob, position),
  }),
  builtIn("clear", {
    params: { blob: writable(BLOB) },
    doc: "Removes all bytes.",
    example: "let b = blob(4); b.clear(); b // => []",
    run: ({ blob }) => blob.resize(0),
  }),
  builtIn("reverse", {
    params: { blob: writable(BLOB) },
    doc: "Reverses the order of the bytes.",
    example: 'let b = "123".to_blob(); b.reverse(); b // => [333231]',
    run: ({ blob }) => blob.bytes.reverse(),
  }),
  builtIn("truncate", {
    params: { blob: writable(BLOB), len: INDEX },
    doc: "Keeps only the first `len` bytes.",
    example: 'let b = "123".to_blob(); b.truncate(2); b // => [3132]',
    run: ({ blob, len }) => blob.resize(clamp(len, 0, blob.length)),
  }),
  builtIn("chop", {
    params: { blob: writable(BLOB), len: INDEX },
    doc: "Keeps only the last `len` bytes.",
    example: 'let b = "123".to_blob(); b.chop(2); b // => [3233]',
    run({ blob, len }) {
      replaceBytes(blob, 0, blob.length - clamp(len, 0, blob.length), NO_BYTES);
    },
  }),
  ...withSpan("splice", {
    params: { blob: writable(BLOB), ...SPAN, replacement: BLOB },
    doc: "Replaces a part of a blob with another blob.",
    example: 'let b = "123".to_blob(); b.splice(1, 1, blob(2)); b // => [31000033]',
    run({ blob, start: index, count, replacement }) {
      const { start, end } = spanWithin(blob.length, index, count);
      replaceBytes(blob, start, end, replacement.bytes);
    },
  }),
  builtIn("split", {
    params: { blob: writable(BLOB), position: INDEX },
    returns: BLOB,
    doc: "Removes the bytes from a position to the end, and gives them.",
    example: 'let b = "123".to_blob(); [b.split(1), b] // => [[3233], [31]]',
    run: ({ blob, position }) => drain(blob, position),
  }),
  ...withSpan("drain", {
    params: { blob: writable(BLOB), ...SPAN },
    returns: BLOB,
    doc: "Removes a part of a blob, and gives it.",
    example: 'let b = "123".to_blob(); [b.drain(1..2), b] // => [[32], [3133]]',
    run: ({ blob, start, count }) => drain(blob, start, count),
  }),
  ...withSpan("retain", {
    params: { blob: writable(BLOB), ...SPAN },
    returns: BLOB,
    doc: "Keeps only a part of a blob, and gives the rest.",
    example: 'let b = "123".to_blob(); [b.retain(1..2), b] // => [[3133], [32]]',
    run({ blob, start, count }) {
      const rest = blob.copy();
      replaceBytes(blob, 0, blob.length, drain(rest, start, count).bytes);
      return rest;
    },
  }),
];
