/** Indexing of strings, blobs and the bits of integers. Arrays and maps are indexed by the runtime. */

import { fail } from "../../diagnostics/error.ts";
import { charIn, partOf } from "../../runtime/long-text.ts";
import { textValue } from "../../runtime/text.ts";
import { typeName } from "../../runtime/type-names.ts";
import { Char, type Int, isInt, MAX_INT, type Range } from "../../values/scalars.ts";
import { type Text, textOfChar } from "../../values/string.ts";
import { untag, type Value } from "../../values/value.ts";
import { getBit, getBits, INT_BITS, withBit, withBits } from "../bits.ts";
import { lowByte } from "../blobs/bytes.ts";
import type { BuiltIn } from "../built-in.ts";
import { builtIn } from "../built-in.ts";
import { ANY, BLOB, BOOL, CHAR, INDEX, INT, RANGE, receiver, TEXT, writable } from "../kinds.ts";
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

export const INDEXERS: BuiltIn[] = [
  builtIn("[]", {
    params: { text: TEXT, position: INT },
    returns: CHAR,
    doc: "Gives the character at a position, which must exist.",
    example: '"rhai"[-1] // => i',
    run: ({ text, position }) => charIn(text, checkedPosition("StringBounds", text.length, position)),
  }),
  builtIn("[]=", {
    params: { text: receiver(TEXT), position: INT, char: ANY },
    doc: "Replaces the character at a position, which must exist.",
    example: `let s = "cat"; s[0] = 'b'; s // => "bat"`,
    run({ text: target, position: index, char: value }) {
      const position = checkedPosition("StringBounds", target.value.length, index);
      const char = untag(value);
      if (!(char instanceof Char)) wrongItem("a character of a string", "char", char);
      target.set(spliceText(target.value, position, position + 1, textOfChar(char)));
    },
  }),
  builtIn("[]", {
    params: { text: TEXT, span: RANGE },
    returns: TEXT,
    doc: "Gives the characters in a range of positions.",
    example: '"harbour"[1..4] // => "arb"',
    run({ text, span }) {
      const { start, end } = textSpan(text, span);
      return partOf(text, start, end);
    },
  }),
  builtIn("[]=", {
    params: { text: receiver(TEXT), span: RANGE, replacement: ANY },
    doc: "Replaces the characters in a range of positions.",
    example: 'let s = "harbour"; s[0..4] = "col"; s // => "colour"',
    run({ text: target, span, replacement }) {
      const { start, end } = textSpan(target.value, span);
      target.set(spliceText(target.value, start, end, textValue(replacement)));
    },
  }),
  builtIn("[]", {
    params: { blob: BLOB, position: INT },
    returns: INDEX,
    doc: "Gives the byte at a position, which must exist.",
    example: '"AB".to_blob()[1] // => 66',
    run: ({ blob, position }) => blob.buffer[checkedPosition("ArrayBounds", blob.length, position)],
  }),
  builtIn("[]=", {
    params: { blob: writable(BLOB), position: INT, byte: ANY },
    doc: "Sets the byte at a position, which must exist, to the low 8 bits of an integer.",
    example: "let b = blob(2); b[1] = 255; b // => [00ff]",
    run({ blob, position: index, byte: value }) {
      const position = checkedPosition("ArrayBounds", blob.length, index);
      blob.buffer[position] = lowByte(intItem("a byte of a blob", value));
    },
  }),
  builtIn("[]", {
    params: { n: INT, bit: INT },
    returns: BOOL,
    doc: "Tells whether a bit is set. Bit 0 is the lowest, and bit -1 the highest.",
    example: "let n = 0b100; n[2] // => true",
    run: ({ n, bit }) => getBit(n, bit),
  }),
  builtIn("[]=", {
    params: { n: receiver(INT), bit: INT, on: ANY },
    doc: "Sets or clears a bit.",
    example: "let n = 0; n[3] = true; n // => 8",
    run({ n: target, bit, on }) {
      const isOn = untag(on);
      if (typeof isOn !== "boolean") wrongItem("a bit", "bool", isOn);
      target.set(withBit(target.value, bit, isOn));
    },
  }),
  builtIn("[]", {
    params: { n: INT, bits: RANGE },
    returns: INT,
    doc: "Gives a range of bits as an integer.",
    example: "let n = 0xabc; n[4..8] // => 11",
    run({ n, bits }) {
      const { start, end } = bitSpan(bits);
      return getBits(n, start, end - start);
    },
  }),
  builtIn("[]=", {
    params: { n: receiver(INT), bits: RANGE, value: ANY },
    doc: "Replaces a range of bits with the low bits of an integer.",
    example: "let n = 0; n[4..8] = 3; n // => 48",
    run({ n: target, bits: range, value }) {
      const { start, end } = bitSpan(range);
      target.set(withBits(target.value, start, end - start, intItem("a range of bits", value)));
    },
  }),
];
