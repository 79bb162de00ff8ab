import { isoKindOf } from "@rhaikit/dates";
import { Collector, type CollectorOptions } from "../cells/collector.ts";
import { datesByFormat } from "../cells/date-formats.ts";
import { type RawColumn, Typist } from "../cells/typist.ts";
import { counted, quoted, unknownName } from "../core/errors.ts";
import { type Report, reserveTable } from "../core/job.ts";
import type { Column } from "../table/column.ts";
import type { NamedColumn } from "../table/table.ts";
import { type Grid, type GridRow, isFilled, leadOf } from "./grid.ts";
import { uniqueNames } from "./names.ts";
import type { GridOptions } from "./options.ts";

/** A column that was not asked for is read this far, for what it shows of the file's conventions. */
const WITNESS_ROWS = 10_000;

/** The line of each row. Most follow the one before, so only the jumps are kept. */
class LineIndex {
  readonly #jumps: number[] = [];
  #next = -1;

  add(row: number, line: number): void {
    if (line !== this.#next) this.#jumps.push(row, line);
    this.#next = line + 1;
  }

  lineOf(row: number): number {
    let at = this.#jumps.length - 2;
    while (at > 0 && this.#jumps[at] > row) at -= 2;
    return this.#jumps[at + 1] + row - this.#jumps[at];
  }
}

/** Rows with the same fault, for one warning about them all. */
interface Faults {
  readonly first: GridRow;
  count: number;
}

/** Collects rows of data into typed columns, all at once or a batch at a time. */
export class Assembler {
  readonly typist: Typist;
  /** Rows since the last `take`. */
  length = 0;
  readonly #collecting: CollectorOptions;
  readonly #written: string[];
  /** A row with fewer cells is short. Empty cells at the end of the header do not count. */
  readonly #leastCells: number;
  #collectors: (Collector | undefined)[];
  /** The collectors that have been taken out of use, by position. */
  readonly #witnesses = new Map<number, Collector>();
  #lines = new LineIndex();
  /** The positions of the table's columns, once the first batch has shown which there are. */
  #kept: readonly number[] | undefined;
  #short: Faults | undefined;
  #long: Faults | undefined;

  constructor(
    names: readonly string[],
    private readonly grid: Omit<Grid, "batches">,
    private readonly options: GridOptions,
    private readonly report: Report,
  ) {
    report.checkColumns(names.length);
    const { clean = true, missing, decimal, date_order: dateOrder } = options;
    const { delimiter, isWorkbook } = grid;
    this.#written = [...names];
    this.#leastCells = isWorkbook ? 0 : names.findLastIndex(Boolean) + 1 || names.length;
    this.#collecting = { clean, missing: missing && new Set(missing) };
    this.#collectors = names.map(() => new Collector(this.#collecting));
    this.typist = new Typist({ decimal, dateOrder, delimiter, isWorkbook, hasOwnMarkers: !!missing }, report);
  }

  add(row: GridRow): void {
    const { cells, typed } = row;
    if (cells.length > this.#written.length && !this.#admitsExtraCells(row)) return;
    if (cells.length < this.#leastCells && cells.some(isFilled)) this.#short = withFault(this.#short, row);
    const collectors = this.#collectors;
    for (let index = 0; index < collectors.length; index++) {
      if (index >= cells.length) collectors[index]?.addEmpty();
      else if (typed?.[index]) collectors[index]?.addTyped(cells[index]);
      else collectors[index]?.add(cells[index]);
    }
    this.#lines.add(this.length++, row.line);
    if (this.length === WITNESS_ROWS && this.options.columns) this.#dismissWitnesses();
  }

  reserve(): void {
    reserveTable(this.report.job, this.length, this.options.columns?.length ?? this.#written.length);
  }

  /** The columns of the rows added since the last call. */
  take(): NamedColumn[] {
    this.reserve();
    const names = uniqueNames(this.#written);
    const all = this.#rawColumns(names);
    const kept = this.#kept ?? this.#choose(names, all);
    const isKept = new Set(kept);
    const others = all.filter((_, index) => !isKept.has(index));
    const late = this.options.columns ? undefined : others.find(({ cells }) => !cells.isEmpty);
    if (late) {
      const row = late.cells.forms.findIndex(Boolean);
      const message = `${quoted(late.cells.textAt(row))} is in a column that had no name and no values until here`;
      throw this.report.error(`${message}; give \`names\` for all columns`, late.placeOf(row));
    }
    const wanted = kept.map((index) => all[index]);
    const columns = this.typist.type(wanted, others);
    this.#kept = kept;
    this.#collectors = this.#written.map(() => new Collector(this.#collecting));
    this.#lines = new LineIndex();
    this.length = 0;
    return wanted.map((raw, index) => [raw.name, this.#formatted(raw, columns[index])]);
  }

  #formatted({ name, placeOf, cells }: RawColumn, column: Column): Column {
    const read = this.options.date_format?.get(name);
    const isStored = (text: string) => cells.hasTypedCell && isoKindOf(text) !== undefined;
    return read ? datesByFormat(column, { name, read, isStored, placeOf }, this.report) : column;
  }

  warnOfFaults(): void {
    const expected = counted(this.#leastCells, "cell");
    this.#warn(
      "short",
      this.#short,
      `had fewer than ${expected} and got missing values; \`footer\` leaves out notes`,
    );
    this.#warn(
      "long",
      this.#long,
      `had more than ${expected} and ${this.#long?.count === 1 ? "was" : "were"} skipped`,
    );
  }

  #warn(topic: string, faults: Faults | undefined, what: string): void {
    if (!faults) return;
    const rows = `${counted(faults.count, "row")}, starting with ${quoted(leadOf(faults.first))},`;
    this.report.warn(topic, `${rows} ${what}`, this.grid.placeOf(faults.first.line));
  }

  #admitsExtraCells(row: GridRow): boolean {
    const count = row.cells.findLastIndex(isFilled) + 1;
    if (count <= this.#written.length) return true;
    const ragged = this.options.ragged ?? (this.grid.isWorkbook ? "extend" : "error");
    const place = this.grid.placeOf(row.line);
    if (ragged === "error") {
      const mayHaveRowNames = this.length === 0 && !this.#kept && count === this.#written.length + 1;
      const ifNamed = mayHaveRowNames
        ? "if each row starts with its name, give `row_names: true`; otherwise "
        : "";
      throw this.report.error(
        `the row has ${counted(count, "cell")} where the table has ${this.#written.length}, ending with ` +
          `${quoted(row.cells[count - 1])}; ${ifNamed}quote a cell that holds the delimiter, ` +
          'or give `ragged: "skip"`, or `"extend"` if the last cells have no names',
        place,
      );
    }
    if (ragged === "skip") {
      this.#long = withFault(this.#long, row);
      return false;
    }
    this.report.checkColumns(count, place);
    while (this.#written.length < count) {
      const collector = new Collector(this.#collecting);
      collector.addEmpty(this.length);
      this.#written.push("");
      this.#collectors.push(collector);
    }
    return true;
  }

  #dismissWitnesses(): void {
    const wanted = new Set(this.options.columns);
    for (const [index, name] of uniqueNames(this.#written).entries()) {
      if (wanted.has(name)) continue;
      this.#witnesses.set(index, this.#collectors[index] as Collector);
      this.#collectors[index] = undefined;
    }
  }

  #rawColumns(names: readonly string[]): RawColumn[] {
    const { types, date_format: formats } = this.options;
    const lines = this.#lines;
    return names.map((name, index) => ({
      name,
      cells: this.#collectors[index] ?? (this.#witnesses.get(index) as Collector),
      type: formats?.has(name) ? "string" : types instanceof Map ? types.get(name) : types,
      placeOf: (row) => this.grid.placeOf(lines.lineOf(row), index),
    }));
  }

  #choose(names: readonly string[], all: readonly RawColumn[]): number[] {
    const positions = new Map(names.map((name, index) => [name, index]));
    const positionOf = (name: string) => {
      const position = positions.get(name);
      if (position === undefined) throw this.report.error(unknownName("column", name, names).message);
      return position;
    };
    const { types, decimal, date_format: formats, columns } = this.options;
    for (const option of [types, decimal, formats]) {
      if (option instanceof Map) for (const name of option.keys()) positionOf(name);
    }
    if (columns) return [...new Set(columns)].map(positionOf);
    return [...positions.values()].filter(
      (index) => this.#written[index] !== "" || !all[index].cells.isEmpty,
    );
  }
}

function withFault(faults: Faults | undefined, row: GridRow): Faults {
  return { first: faults?.first ?? row, count: (faults?.count ?? 0) + 1 };
}
