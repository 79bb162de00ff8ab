import type { Zone } from "@rhaikit/dates";
import type { Datum } from "../core/datum.ts";
import {
  CodedColumn,
  type Column,
  cellsOf,
  columnOf,
  commonType,
  hasValues,
  inUtc,
  isNumberType,
  isTimeType,
  NumberColumn,
  numbersOf,
  TimeColumn,
  type TimeType,
} from "./column.ts";

function concatTimes(type: TimeType, parts: readonly Column[], length: number): TimeColumn {
  const times = new Float64Array(length).fill(Number.NaN);
  const spellings = new Uint8Array(length);
  const zones = new Set<Zone | undefined>();
  let offset = 0;
  for (const part of parts) {
    if (part instanceof TimeColumn && hasValues(part)) {
      times.set(part.times, offset);
      spellings.set(part.spellings, offset);
      zones.add(part.zone);
    }
    offset += part.length;
  }
  return new TimeColumn(type, times, spellings, zones.size === 1 ? [...zones][0] : undefined);
}

/** One column after another. A part with no values has no say in the type. */
export function concatColumns(parts: readonly Column[]): Column {
  if (parts.length === 1) return parts[0];
  const filled = parts.filter(hasValues);
  const type = filled.map((part) => part.type).reduce(commonType, (filled[0] ?? parts[0]).type);
  const length = parts.reduce((total, part) => total + part.length, 0);
  if (isNumberType(type) && filled.every((part) => part instanceof NumberColumn)) {
    const numbers = new Float64Array(length);
    let offset = 0;
    for (const part of parts) {
      numbers.set(numbersOf(part), offset);
      offset += part.length;
    }
    return new NumberColumn(type as "int" | "float", numbers);
  }
  if (isNumberType(type)) return columnOf(parts.flatMap(cellsOf));
  if (isTimeType(type) && filled.every((part) => part instanceof TimeColumn)) {
    return concatTimes(type, parts, length);
  }

  const codes = new Uint32Array(length);
  const entries: Datum[] = [undefined];
  let row = 0;
  for (const part of parts) {
    const coded =
      part instanceof CodedColumn
        ? part
        : CodedColumn.of(type, cellsOf(isTimeType(type) ? inUtc(part) : part));
    const shift = entries.length - 1;
    codes.set(
      coded.codes.map((code) => code && code + shift),
      row,
    );
    row += coded.length;
    for (let code = 1; code < coded.entries.length; code++) entries.push(coded.entries[code]);
  }
  return new CodedColumn(type, codes, entries);
}
