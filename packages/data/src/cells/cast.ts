import type { Datum } from "../core/datum.ts";
import type { Report } from "../core/job.ts";
import { cellText } from "../core/json-text.ts";
import { CodedColumn, type Column, type ColumnType, cellsOf, NumberColumn } from "../table/column.ts";
import { Collector } from "./collector.ts";
import { type CellType, type TypingOptions, Typist } from "./typist.ts";

export interface Cast extends Pick<TypingOptions, "decimal" | "dateOrder"> {
  readonly name: string;
  readonly type: ColumnType;
  placeOf(row: number): string;
}

/** Text is read as a CSV cell would be. The first cell that does not fit is an error. */
export function castColumn(
  column: Column,
  cast: Cast,
  report: Report,
  typist = new Typist(cast, report),
): Column {
  const { name, type, placeOf } = cast;
  if (type === column.type) return column;
  report.job.tick(column.length);
  if (type === "float" && column instanceof NumberColumn) return new NumberColumn(type, column.numbers);
  const cells = cellsOf(column);
  if (type === "any") return CodedColumn.of(type, cells);
  if (type === "string") {
    const texts = cells.map((cell) => (cell === undefined ? undefined : cellText(cell)));
    return CodedColumn.of(type, texts);
  }
  const raw = { name, cells: collected(cells, type), type, placeOf };
  return typist.type([raw])[0];
}

function collected(cells: readonly Datum[], type: CellType): Collector {
  const collector = new Collector({ clean: true, missing: undefined });
  for (const cell of cells) {
    // A float has no decimal mark to be in doubt about.
    if (typeof cell === "number") collector.addTyped(String(cell));
    else if (typeof cell === "boolean" && type !== "bool") collector.add(String(Number(cell)));
    else collector.add(cellText(cell));
  }
  return collector;
}
