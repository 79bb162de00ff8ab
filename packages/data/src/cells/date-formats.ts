/** Columns of dates whose spelling the script has given. */
import { atMidnight, formatReader, isoText, Spelling, shortestSpelling, withSeconds } from "@rhaikit/dates";
import { ArgumentError, param } from "@rhaikit/engine";
import type { Datum } from "../core/datum.ts";
import { messageOf, quoted } from "../core/errors.ts";
import type { Report } from "../core/job.ts";
import { type Column, cellsOf, typedColumn } from "../table/column.ts";
import type { Table } from "../table/table.ts";
import { isMissingMarker } from "./words.ts";

export type DateReader = ReturnType<typeof formatReader>;

/** A format for each column that it names. */
export const dateFormatOption = param.mapOf(
  param.kind("string", {
    read(format, name) {
      try {
        return formatReader(format);
      } catch (error) {
        throw new ArgumentError(`\`${name}\`: ${messageOf(error)}`);
      }
    },
  }),
);

export interface FormattedDates {
  readonly name: string;
  readonly read: DateReader;
  /** Whether a cell is a workbook's own date, which no format applies to. */
  readonly isStored?: (text: string) => boolean;
  placeOf(row: number): string;
}

export function datesByFormat(
  column: Column,
  { name, read, isStored, placeOf }: FormattedDates,
  report: Report,
): Column {
  const known = new Map<Datum, string | undefined>([[undefined, undefined]]);
  const isoOf = (text: string, row: number) => {
    if (isMissingMarker(text)) return undefined;
    if (isStored?.(text)) return text;
    try {
      const { time, zone, hasClock } = read(text);
      return isoText(
        time,
        hasClock ? withSeconds(shortestSpelling(time)) | (zone ? Spelling.Utc : 0) : Spelling.Date,
      );
    } catch (error) {
      throw report.error(`in column ${quoted(name)}, ${messageOf(error)}`, placeOf(row));
    }
  };
  const cells = cellsOf(column).map((cell, row) => {
    report.job.tick(1);
    if (!known.has(cell)) known.set(cell, isoOf(String(cell), row));
    return known.get(cell);
  });
  if (!cells.some((iso) => iso?.includes("T"))) return typedColumn("date", cells);
  return typedColumn(
    "datetime",
    cells.map((iso) => iso && atMidnight(iso)),
  );
}

export function withDateFormats(
  table: Table,
  formats: ReadonlyMap<string, DateReader> | undefined,
  placeOf: (row: number) => string,
  report: Report,
): Table {
  return [...(formats ?? [])].reduce((result, [name, read]) => {
    const column = report.naming(() => table.column(name));
    return result.with(name, datesByFormat(column, { name, read, placeOf }, report));
  }, table);
}
