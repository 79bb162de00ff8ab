/** Indexing of strings, blobs and the bits of integers. Arrays and maps are indexed by the runtime. */
import { fail } from "../../diagnostics/error.ts";
import { textValue } from "../../runtime/text.ts";
import { typeName } from "../../runtime/type-names.ts";
import type { RhaiBlob } from "../../values/blob.ts";
import { Char, type Int, isInt, MAX_INT, type Range } from "../../values/scalars.ts";
import { charAt, sliceText, type Text, textOfChar } from "../../values/string.ts";
import { type Receiver, untag, type Value } from "../../values/value.ts";
import { getBit, getBits, INT_BITS, withBit, withBits } from "../bits.ts";
import { lowByte } from "../blobs/bytes.ts";
import type { Declaration } from "../declare.ts";
import { checkedPosition, clamp, nearestPosition, outOfBounds, type Span } from "../positions.ts";
import { spliceText } from "../strings/editing.ts";

function wrongItem(place: string, expected: string, value: Value): never {
  const actual = typeName(value);
  return fail("MismatchDataType", `${place} must be set to ${expected}, not ${actual}`, {
    fields: { requested: expected, actual },
  });
}

function intItem(place: string, value: Value): Int {
  const item = untag(value);
  return isInt(item) ? item : wrongItem(place, "i64", item);
}

/** Unlike in a function's range, a negative end here counts from the end of the string. */
function textSpan({ length }: Text, range: Range): Span {
  const start = nearestPosition(length, Number(range.start));
  const end = nearestPosition(length, Number(range.end)) + Number(range.inclusive);
  return { start, end: clamp(end, start, length) };
}

function bitSpan({ start, end, inclusive }: Range): Span {
  if (start < 0 || start >= INT_BITS) outOfBounds("BitFieldBounds", INT_BITS, start);
  const stop = end === MAX_INT ? INT_BITS : Number(end) + Number(inclusive);
  if (end < 0 || stop > INT_BITS) outOfBounds("BitFieldBounds", INT_BITS, end);
  return { start: Number(start), end: stop };
}

export const INDEXERS: Declaration[] = [
  {
    signature: "[](text, position: int) -> char",
    doc: "Gives the character at a position, which must exist.",
    example: '"rhai"[-1] // => i',
    run: (text: Text, index: Int) => charAt(text, checkedPosition("StringBounds", text.length, index)),
  },
  {
    signature: "[]=(&text, position: int, char: any)",
    doc: "Replaces the character at a position, which must exist.",
    example: `let s = "cat"; s[0] = 'b'; s // => "bat"`,
    run(target: Receiver<Text>, index: Int, value: Value) {
      const position = checkedPosition("StringBounds", target.value.length, index);
      const char = untag(value);
      if (!(char instanceof Char)) wrongItem("a character of a string", "char", char);
      target.set(spliceText(target.value, position, position + 1, textOfChar(char)));
    },
  },
  {
    signature: "[](text, span: range | range=) -> text",
    doc: "Gives the characters in a range of positions.",
    example: '"harbour"[1..4] // => "arb"',
    run(text: Text, range: Range) {
      const { start, end } = textSpan(text, range);
      return sliceText(text, start, end);
    },
  },
  {
    signature: "[]=(&text, span: range | range=, replacement: any)",
    doc: "Replaces the characters in a range of positions.",
    example: 'let s = "harbour"; s[0..4] = "col"; s // => "colour"',
    run(target: Receiver<Text>, range: Range, value: Value) {
      const { start, end } = textSpan(target.value, range);
      target.set(spliceText(target.value, start, end, textValue(value)));
    },
  },
  {
    signature: "[](blob, position: int) -> index",
    doc: "Gives the byte at a position, which must exist.",
    example: '"AB".to_blob()[1] // => 66',
    run: (blob: RhaiBlob, index: Int) => blob.buffer[checkedPosition("ArrayBounds", blob.length, index)],
  },
  {
    signature: "[]=(&blob, position: int, byte: any)",
    doc: "Sets the byte at a position, which must exist, to the low 8 bits of an integer.",
    example: "let b = blob(2); b[1] = 255; b // => [00ff]",
    run(blob: RhaiBlob, index: Int, value: Value) {
      const position = checkedPosition("ArrayBounds", blob.length, index);
      blob.buffer[position] = lowByte(intItem("a byte of a blob", value));
    },
  },
  {
    signature: "[](int, bit: int) -> bool",
    doc: "Tells whether a bit is set. Bit 0 is the lowest, and bit -1 the highest.",
    example: "let n = 0b100; n[2] // => true",
    run: getBit,
  },
  {
    signature: "[]=(&int, bit: int, on: any)",
    doc: "Sets or clears a bit.",
    example: "let n = 0; n[3] = true; n // => 8",
    run(target: Receiver<Int>, bit: Int, value: Value) {
      const isOn = untag(value);
      if (typeof isOn !== "boolean") wrongItem("a bit", "bool", isOn);
      target.set(withBit(target.value, bit, isOn));
    },
  },
  {
    signature: "[](int, bits: range | range=) -> int",
    doc: "Gives a range of bits as an integer.",
    example: "let n = 0xabc; n[4..8] // => 11",
    run(n: Int, range: Range) {
      const { start, end } = bitSpan(range);
      return getBits(n, start, end - start);
    },
  },
  {
    signature: "[]=(&int, bits: range | range=, value: any)",
    doc: "Replaces a range of bits with the low bits of an integer.",
    example: "let n = 0; n[4..8] = 3; n // => 48",
    run(target: Receiver<Int>, range: Range, value: Value) {
      const { start, end } = bitSpan(range);
      target.set(withBits(target.value, start, end - start, intItem("a range of bits", value)));
    },
  },
];
