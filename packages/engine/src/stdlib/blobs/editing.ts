import { reserveArray, reserveBlob } from "../../runtime/limits.ts";
import { RhaiArray } from "../../values/array.ts";
import { RhaiBlob } from "../../values/blob.ts";
import { type Char, type Int, isInt } from "../../values/scalars.ts";
import { stringOf, type Text } from "../../values/string.ts";
import type { Declaration } from "../declare.ts";
import { equalityOperators } from "../operators/comparison.ts";
import { clamp, itemPosition, nearestPosition, spanWithin, withSpan } from "../positions.ts";
import { decodeUtf8, encodeUtf8, lowByte } from "./bytes.ts";

const NO_BYTES = new Uint8Array(0);

function replaceBytes(blob: RhaiBlob, start: number, end: number, replacement: Uint8Array): void {
  const { length } = blob;
  const newLength = length - (end - start) + replacement.length;
  if (newLength > length) reserveBlob(newLength);
  // The replacement may be a view of the very bytes that are about to move.
  const bytes = replacement.buffer === blob.buffer.buffer ? replacement.slice() : replacement;
  blob.resize(newLength);
  blob.buffer.copyWithin(start + bytes.length, end, length);
  blob.buffer.set(bytes, start);
}

function push(blob: RhaiBlob, byte: Int): void {
  reserveBlob(blob.length + 1);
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

export const BLOB_OPERATORS: Declaration[] = [
  {
    signature: "+(blob, blob | char) -> blob",
    doc: "Joins a blob with another, or with the UTF-8 bytes of a character.",
    example: "blob(1, 1) + 'A' // => [0141]",
    run(head: RhaiBlob, tail: RhaiBlob | Char) {
      const joined = head.copy();
      append(joined, tail);
      return joined;
    },
  },
  {
    signature: ["+=(&blob, blob | int | char | text)", "append(&blob, blob | int | char | text)"],
    doc: "Adds a blob, a byte, or the UTF-8 bytes of a string or character to the end.",
    example: 'let b = blob(); b += 1; b.append("hi"); b // => [016869]',
    run: append,
  },
  {
    signature: "contains(blob, byte: int) -> bool",
    doc: "Tells whether a byte occurs in a blob.",
    example: '65 in "AB".to_blob() // => true',
    run: (blob: RhaiBlob, byte: Int) => blob.bytes.includes(lowByte(byte)),
  },
  ...equalityOperators("blob", "blob(2, 7)"),
];

export const BLOB_EDITING: Declaration[] = [
  {
    signature: ["blob() -> blob", "blob(len: index) -> blob", "blob(len: index, byte: int) -> blob"],
    doc: "Makes a blob of `len` bytes, all zero unless `byte` is given.",
    example: "blob(3, 0xab) // => [ababab]",
    run(length = 0, byte: Int = 0) {
      reserveBlob(length);
      return new RhaiBlob(new Uint8Array(Math.max(length, 0)).fill(lowByte(byte)));
    },
  },
  {
    signature: "[.]len(blob) -> index",
    doc: "Counts the bytes of a blob.",
    example: "blob(3).len // => 3",
    run: (blob: RhaiBlob) => blob.length,
  },
  {
    signature: "[.]is_empty(blob) -> bool",
    doc: "Tells whether a blob has no bytes.",
    example: "blob().is_empty // => true",
    run: (blob: RhaiBlob) => blob.length === 0,
  },
  {
    signature: "get(blob, position: index) -> index",
    doc: "Gives the byte at a position, or 0 if there is none.",
    example: '"AB".to_blob().get(-1) // => 66',
    run(blob: RhaiBlob, index: number) {
      const position = itemPosition(blob.length, index);
      return position < 0 ? 0 : blob.buffer[position];
    },
  },
  {
    signature: "to_array(blob) -> array",
    doc: "Gives the bytes of a blob as an array of integers.",
    example: '"AB".to_blob().to_array() // => [65, 66]',
    run(blob: RhaiBlob) {
      reserveArray(blob.length);
      return RhaiArray.of(Array.from(blob.bytes));
    },
  },
  {
    signature: "as_string(blob) -> string",
    doc: "Reads a blob as UTF-8. Invalid bytes become U+FFFD.",
    example: 'blob(2, 65).as_string() // => "AA"',
    run: decodeUtf8,
  },
  {
    signature: "extract(blob, start: index) -> blob",
    doc: "Copies the bytes from a position to the end.",
    example: '"123".to_blob().extract(1) // => [3233]',
    run: extract,
  },
  ...withSpan({
    signature: "extract(blob, SPAN) -> blob",
    doc: "Copies a part of a blob.",
    example: '"123".to_blob().extract(0..2) // => [3132]',
    run: extract,
  }),
  {
    signature: "set(&blob, position: index, byte: int)",
    doc: "Replaces the byte at a position, if there is one.",
    example: "let b = blob(2); b.set(-1, 255); b // => [00ff]",
    run(blob: RhaiBlob, index: number, byte: Int) {
      const position = itemPosition(blob.length, index);
      if (position >= 0) blob.buffer[position] = lowByte(byte);
    },
  },
  {
    signature: "insert(&blob, position: index, byte: int)",
    doc: "Inserts a byte before a position, or at the nearest end.",
    example: "let b = blob(2); b.insert(1, 255); b // => [00ff00]",
    run(blob: RhaiBlob, index: number, byte: Int) {
      const position = nearestPosition(blob.length, index);
      replaceBytes(blob, position, position, Uint8Array.of(lowByte(byte)));
    },
  },
  {
    signature: "push(&blob, byte: int)",
    doc: "Adds the low 8 bits of an integer to the end.",
    example: "let b = blob(); b.push(0x1234); b // => [34]",
    run: push,
  },
  {
    signature: "pad(&blob, len: index, byte: int)",
    doc: "Adds a byte to the end until the blob has `len` bytes.",
    example: "let b = blob(1); b.pad(3, 255); b // => [00ffff]",
    run: pad,
  },
  {
    signature: "pop(&blob) -> index",
    doc: "Removes the last byte and gives it, or 0 if there is none.",
    example: 'let b = "AB".to_blob(); [b.pop(), b] // => [66, [41]]',
    run: (blob: RhaiBlob) => remove(blob, -1),
  },
  {
    signature: "shift(&blob) -> index",
    doc: "Removes the first byte and gives it, or 0 if there is none.",
    example: 'let b = "AB".to_blob(); [b.shift(), b] // => [65, [42]]',
    run: (blob: RhaiBlob) => remove(blob, 0),
  },
  {
    signature: "remove(&blob, position: index) -> index",
    doc: "Removes the byte at a position and gives it, or 0 if there is none.",
    example: 'let b = "ABC".to_blob(); [b.remove(1), b] // => [66, [4143]]',
    run: remove,
  },
  {
    signature: "clear(&blob)",
    doc: "Removes all bytes.",
    example: "let b = blob(4); b.clear(); b // => []",
    run: (blob: RhaiBlob) => blob.resize(0),
  },
  {
    signature: "reverse(&blob)",
    doc: "Reverses the order of the bytes.",
    example: 'let b = "123".to_blob(); b.reverse(); b // => [333231]',
    run: (blob: RhaiBlob) => blob.bytes.reverse(),
  },
  {
    signature: "truncate(&blob, len: index)",
    doc: "Keeps only the first `len` bytes.",
    example: 'let b = "123".to_blob(); b.truncate(2); b // => [3132]',
    run: (blob: RhaiBlob, length: number) => blob.resize(clamp(length, 0, blob.length)),
  },
  {
    signature: "chop(&blob, len: index)",
    doc: "Keeps only the last `len` bytes.",
    example: 'let b = "123".to_blob(); b.chop(2); b // => [3233]',
    run(blob: RhaiBlob, length: number) {
      replaceBytes(blob, 0, blob.length - clamp(length, 0, blob.length), NO_BYTES);
    },
  },
  ...withSpan({
    signature: "splice(&blob, SPAN, replacement: blob)",
    doc: "Replaces a part of a blob with another blob.",
    example: 'let b = "123".to_blob(); b.splice(1, 1, blob(2)); b // => [31000033]',
    run(blob: RhaiBlob, index, count, replacement: RhaiBlob) {
      const { start, end } = spanWithin(blob.length, index, count);
      replaceBytes(blob, start, end, replacement.bytes);
    },
  }),
  {
    signature: "split(&blob, position: index) -> blob",
    doc: "Removes the bytes from a position to the end, and gives them.",
    example: 'let b = "123".to_blob(); [b.split(1), b] // => [[3233], [31]]',
    run: drain,
  },
  ...withSpan({
    signature: "drain(&blob, SPAN) -> blob",
    doc: "Removes a part of a blob, and gives it.",
    example: 'let b = "123".to_blob(); [b.drain(1..2), b] // => [[32], [3133]]',
    run: drain,
  }),
  ...withSpan({
    signature: "retain(&blob, SPAN) -> blob",
    doc: "Keeps only a part of a blob, and gives the rest.",
    example: 'let b = "123".to_blob(); [b.retain(1..2), b] // => [[3133], [32]]',
    run(blob: RhaiBlob, index, count) {
      const rest = blob.copy();
      replaceBytes(blob, 0, blob.length, drain(rest, index, count).bytes);
      return rest;
    },
  }),
];
