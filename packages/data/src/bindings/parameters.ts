/** The kinds of parameter that the methods of tables and streams share. */
import { DATE_ORDERS } from "@rhaikit/dates";
import { param } from "@rhaikit/engine";
import { DECIMAL_MARKS } from "../cells/numbers.ts";
import { DataError, quoted } from "../core/errors.ts";
import { texts } from "../core/kinds.ts";
import { callOf, toDatum } from "./convert.ts";

export function distinct(list: string[], name: string): string[] {
  const seen = new Set<string>();
  const repeated = list.find((each) => seen.size === seen.add(each).size);
  if (repeated !== undefined) throw new DataError(`\`${name}\` has ${quoted(repeated)} twice`);
  return list;
}

/** A name, or an array of names. */
export const namesParam = param.kind(texts, { read: distinct });

/** Any value, as a cell holds it. */
export const cellParam = param.kind("value", { read: (given, _, ctx) => toDatum(given, callOf(ctx)) });

export const headRowsParam = param.optional(param.integer(0), 10);

export const CAST_OPTIONS = param.options({
  decimal: param.oneOf(...DECIMAL_MARKS),
  dateOrder: param.oneOf(...DATE_ORDERS),
});

export const placeOfRow = (row: number): string => `row ${row} (from 0)`;
