/** JSON Lines as a table, whole or in batches. */
import { type OptionsOf, param } from "@rhaikit/engine";
import { castColumn } from "../../cells/cast.ts";
import { dateFormatOption, withDateFormats } from "../../cells/date-formats.ts";
import { describeType } from "../../core/datum.ts";
import { quoted } from "../../core/errors.ts";
import type { Report } from "../../core/job.ts";
import { perColumn } from "../../core/kinds.ts";
import { TABLE_OPTIONS } from "../../grid/options.ts";
import { purposeOf } from "../../grid/read.ts";
import { encodingOption } from "../../io/encodings.ts";
import { type Input, openText } from "../../io/text-input.ts";
import {
  COLUMN_TYPES,
  type Column,
  type ColumnType,
  cellsOf,
  columnOf,
  countPresent,
  neverDate,
} from "../../table/column.ts";
import { RecordCollector } from "../../table/records.ts";
import { Table } from "../../table/table.ts";
import { asRecord } from "../document-table.ts";
import { jsonRows } from "./lines.ts";

export const JSONL_OPTIONS = {
  ...TABLE_OPTIONS,
  encoding: encodingOption,
  date_format: dateFormatOption,
  types: perColumn(param.oneOf(...COLUMN_TYPES)),
} as const;

type JsonlOptions = OptionsOf<typeof JSONL_OPTIONS>;

/** Holds each batch to the columns and types of those before it. */
class Shape {
  names: readonly string[] | undefined;
  readonly #types = new Map<string, ColumnType>();

  constructor(
    private readonly options: JsonlOptions,
    private readonly report: Report,
  ) {}

  fit(batch: Table, lines: readonly number[]): Table {
    const { columns, types } = this.options;
    const late = this.names && !columns ? batch.columns[this.names.length] : undefined;
    if (late !== undefined) {
      const row = Math.max(
        batch.values(late).findIndex((cell) => cell !== undefined),
        0,
      );
      const message = `the key ${quoted(late)} is in none of the rows before; name the keys to read in \`columns\``;
      throw this.report.error(message, `line ${lines[row]}`);
    }
    this.names = columns ? [...new Set(columns)] : batch.columns;
    if (types instanceof Map) this.report.naming(() => batch.select([...types.keys()]));
    const placeOf = (row: number) => `line ${lines[row]}`;
    const dated = withDateFormats(batch, this.options.date_format, placeOf, this.report);
    return new Table(this.names.map((name) => [name, this.#fitted(name, dated.column(name), placeOf)]));
  }

  #fitted(name: string, column: Column, placeOf: (row: number) => string): Column {
    const { types } = this.options;
    const asked = types instanceof Map ? types.get(name) : types;
    if (asked) return castColumn(column, { name, type: asked, placeOf }, this.report);
    if (countPresent(column) === 0) return column;
    const before = this.#types.get(name) ?? column.type;
    const type = before === "int" && column.type === "float" ? "float" : before;
    this.#types.set(name, type);
    if (type === column.type || type === "any" || (type === "float" && column.type === "int")) {
      return castColumn(column, { name, type, placeOf }, this.report);
    }
    const cells = cellsOf(column);
    const fits = (cell: (typeof cells)[number]) =>
      cell === undefined || columnOf([cell], neverDate).type === type;
    const row = cells.findIndex((cell) => !fits(cell));
    const message = `column ${quoted(name)} has ${describeType(cells[row])}, where the rows before are of type ${type}`;
    throw this.report.error(`${message}; give \`types\`, such as \`types: "any"\``, placeOf(row));
  }
}

export function* jsonlBatches(
  input: Input,
  options: JsonlOptions,
  report: Report,
  batchRows: number,
): Generator<Table> {
  const { pieces } = openText(input, purposeOf(batchRows, options), report, options.encoding);
  const shape = new Shape(options, report);
  let collector = new RecordCollector(report.job, options.columns);
  let lines: number[] = [];
  let count = 0;
  for (const { line, value } of jsonRows(pieces, report)) {
    if (count++ === options.limit) break;
    collector.add(asRecord(value, () => `line ${line}`, report));
    if (lines.push(line) < batchRows) continue;
    yield shape.fit(collector.finish(neverDate), lines);
    collector = new RecordCollector(report.job, shape.names);
    lines = [];
  }
  if (lines.length > 0 || !shape.names) yield shape.fit(collector.finish(neverDate), lines);
}
