/** The kinds of parameter that the methods of tables and streams share. */
import { DATE_ORDERS } from "@rhaikit/dates";
import { param } from "@rhaikit/engine";
import { DECIMAL_MARKS } from "../cells/numbers.ts";
import { DataError, quoted } from "../core/errors.ts";
import { texts } from "../core/kinds.ts";
import { COLLECT_FIRST } from "../expressions/evaluate.ts";
import { Stream } from "../table/stream.ts";
import { Table } from "../table/table.ts";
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

/** A table. A stream is taken too, in order to say why it will not do. */
export const wholeTableParam = param.kind([Table, Stream], {
  shownAs: Table,
  read(given) {
    if (given instanceof Table) return given;
    throw new DataError(`this needs all the rows, ${COLLECT_FIRST}`);
  },
});
