/** Integers as bit-fields. */

import { bitAnd, bitOr, bitXor, shiftLeft, shiftRight } from "../runtime/integers.ts";
import type { Int, Range } from "../values/scalars.ts";
import type { BuiltIn } from "./built-in.ts";
import { builtIn } from "./built-in.ts";
import { BOOL, INT, receiver } from "./kinds.ts";
import { checkedPosition, outOfBounds, SPAN, startAndCount, withSpan } from "./positions.ts";

export const INT_BITS = 64;

export function bitPosition(bit: Int): number {
  return checkedPosition("BitFieldBounds", INT_BITS, bit);
}

function lowMask(count: number): Int {
  return bitXor(shiftLeft(-1, count), -1);
}

export function getBits(n: Int, start: Int, count: number): Int {
  if (count <= 0) return 0;
  const position = bitPosition(start);
  return bitAnd(shiftRight(n, position), lowMask(Math.min(count, INT_BITS - position)));
}

export function withBits(n: Int, start: Int, count: number, bits: Int): Int {
  if (count <= 0) return n;
  const position = bitPosition(start);
  const mask = shiftLeft(lowMask(count), position);
  return bitOr(bitAnd(n, bitXor(mask, -1)), bitAnd(shiftLeft(bits, position), mask));
}

export function getBit(n: Int, bit: Int): boolean {
  return bitAnd(shiftRight(n, bitPosition(bit)), 1) === 1;
}

export function withBit(n: Int, bit: Int, isOn: boolean): Int {
  return withBits(n, bit, 1, Number(isOn));
}

/** An inclusive range names its last bit, so that bit must exist. */
function readBitRange(range: Range): [number, number] {
  if (range.inclusive && range.end >= INT_BITS) outOfBounds("BitFieldBounds", INT_BITS, range.end);
  return startAndCount(range);
}

export const BIT_FIELDS: BuiltIn[] = [
  builtIn("get_bit", {
    params: { n: INT, bit: INT },
    returns: BOOL,
    doc: "Tells whether a bit is set. Bit 0 is the lowest, and bit -1 the highest.",
    example: "get_bit(0b100, 2) // => true",
    run: ({ n, bit }) => getBit(n, bit),
  }),
  builtIn("set_bit", {
    params: { n: receiver(INT), bit: INT, on: BOOL },
    doc: "Sets or clears a bit.",
    example: "let n = 0; n.set_bit(3, true); n // => 8",
    run: ({ n: target, bit, on }) => target.set(withBit(target.value, bit, on)),
  }),
  ...withSpan(
    "get_bits",
    {
      params: { n: INT, ...SPAN },
      returns: INT,
      doc: "Gives a run of bits as an integer.",
      example: "get_bits(0xabc, 4, 4) // => 11",
      run: ({ n, start, count }) => getBits(n, start, count),
    },
    readBitRange,
  ),
  ...withSpan(
    "set_bits",
    {
      params: { n: receiver(INT), ...SPAN, value: INT },
      doc: "Replaces a run of bits with the low bits of a value.",
      example: "let n = 0; n.set_bits(4..8, 3); n // => 48",
      run: ({ n: target, start, count, value }) => target.set(withBits(target.value, start, count, value)),
    },
    readBitRange,
  ),
];
