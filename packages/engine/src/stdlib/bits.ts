/** Integers as bit-fields. */
import { bitAnd, bitOr, bitXor, shiftLeft, shiftRight } from "../runtime/integers.ts";
import type { Int, Range } from "../values/scalars.ts";
import type { Receiver } from "../values/value.ts";
import type { Declaration } from "./declare.ts";
import { checkedPosition, outOfBounds, startAndCount, withSpan } from "./positions.ts";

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

export const BIT_FIELDS: Declaration[] = [
  {
    signature: "get_bit(int, bit: int) -> bool",
    doc: "Tells whether a bit is set. Bit 0 is the lowest, and bit -1 the highest.",
    example: "get_bit(0b100, 2) // => true",
    run: getBit,
  },
  {
    signature: "set_bit(&int, bit: int, on: bool)",
    doc: "Sets or clears a bit.",
    example: "let n = 0; n.set_bit(3, true); n // => 8",
    run: (target: Receiver<Int>, bit: Int, isOn: boolean) => target.set(withBit(target.value, bit, isOn)),
  },
  ...withSpan(
    {
      signature: "get_bits(int, SPAN) -> int",
      doc: "Gives a run of bits as an integer.",
      example: "get_bits(0xabc, 4, 4) // => 11",
      run: (n: Int, start, count) => getBits(n, start, count),
    },
    readBitRange,
  ),
  ...withSpan(
    {
      signature: "set_bits(&int, SPAN, value: int)",
      doc: "Replaces a run of bits with the low bits of a value.",
      example: "let n = 0; n.set_bits(4..8, 3); n // => 48",
      run: (target: Receiver<Int>, start, count, bits: Int) =>
        target.set(withBits(target.value, start, count, bits)),
    },
    readBitRange,
  ),
];
