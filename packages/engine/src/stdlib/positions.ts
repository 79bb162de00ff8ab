/** How functions read positions and lengths. A negative position counts from the end. */

import { fail } from "../diagnostics/error.ts";
import type { Definition } from "../functions/definition.ts";
import type { ParamSpec } from "../functions/param.ts";
import type { Params } from "../functions/param-kinds.ts";
import { subtract } from "../runtime/integers.ts";
import type { Int, Range } from "../values/scalars.ts";
import type { BuiltIn } from "./built-in.ts";
import { builtIn } from "./built-in.ts";
import { INDEX, RANGE } from "./kinds.ts";

export function clamp(value: number, lowest: number, highest: number): number {
  return Math.min(Math.max(value, lowest), highest);
}

/** The position of an item, or -1 if there is none there. */
export function itemPosition(length: number, index: number): number {
  const position = index < 0 ? length + index : index;
  return position >= 0 && position < length ? position : -1;
}

/** The nearest place from the start to the end, both included. */
export function nearestPosition(length: number, index: number): number {
  return clamp(index < 0 ? length + index : index, 0, length);
}

export interface Span {
  readonly start: number;
  readonly end: number;
}

/** The part of `count` items from `index` that exists. */
export function spanWithin(length: number, index: number, count: number): Span {
  const start = nearestPosition(length, index);
  return { start, end: clamp(start + count, start, length) };
}

const BOUNDS = {
  ArrayBounds: "a blob",
  BitFieldBounds: "the bits of an integer",
  StringBounds: "a string",
} as const;

export function outOfBounds(kind: keyof typeof BOUNDS, length: number, index: Int): never {
  return fail(kind, `index ${index} is out of bounds for ${BOUNDS[kind]} of length ${length}`, {
    hint: length > 0 ? `indexes run from 0 to ${length - 1}, or from -1 at the end` : undefined,
    fields: { index, length },
  });
}

/** The position of an item that must exist. */
export function checkedPosition(kind: keyof typeof BOUNDS, length: number, index: Int): number {
  const position = itemPosition(length, Number(index));
  return position >= 0 ? position : outOfBounds(kind, length, index);
}

/** A range as a start and a count. In a range, negative positions do not count from the end. */
export function startAndCount({ start, end, inclusive }: Range): [number, number] {
  const first = start < 0 ? 0 : start;
  return [Number(first), end < first ? 0 : Number(subtract(end, first)) + Number(inclusive)];
}

export const SPAN = { start: INDEX, count: INDEX };

/** Defines a function whose `SPAN` may also be given as a range. */
export function withSpan<const P extends Params, const Returns extends ParamSpec | undefined = undefined>(
  name: string,
  definition: Definition<P, Returns>,
  readRange = startAndCount,
): BuiltIn[] {
  const { params = {}, run } = definition as Extract<Definition, { run: unknown }>;
  const others = Object.entries(params).filter(([key]) => key !== "count");
  const ofRange: Definition = {
    ...(definition as Definition),
    params: Object.fromEntries(others.map((entry) => (entry[0] === "start" ? ["span", RANGE] : entry))),
    run(args, ctx) {
      [args.start, args.count] = readRange(args.span as Range);
      return run(args, ctx);
    },
  };
  return [builtIn(name, definition), builtIn(name, ofRange)];
}
