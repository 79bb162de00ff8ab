import { listed } from "../../core/errors.ts";
import { Report } from "../../core/job.ts";
import { endsLinesWithCr } from "../../core/text.ts";
import { cleanName } from "../../grid/names.ts";
import { existingFile, lacksLastNewline } from "../../io/existing.ts";
import { type Output, Sink } from "../../io/sink.ts";
import type { Source } from "../../io/source.ts";
import { openText } from "../../io/text-input.ts";
import type { Table } from "../../table/table.ts";
import { extensionOf, FORMATS_BY_EXTENSION } from "../names.ts";
import { openDelimited } from "./read.ts";
import { type CsvWriteOptions, CsvWriter } from "./write.ts";

/** A CSV file being written, a table at a time. */
export class CsvFile implements Output<Table> {
  #output: { sink: Sink; writer: CsvWriter; order: readonly string[] } | undefined;

  constructor(
    private readonly path: string,
    private readonly options: CsvWriteOptions,
    private readonly report: Report,
  ) {}

  write(table: Table): void {
    this.#output ??= this.#open(table.columns);
    const { sink, writer, order } = this.#output;
    sink.write(writer.lines(table.select(order)));
  }

  commit(): void {
    this.#output?.sink.commit();
  }

  abort(): void {
    this.#output?.sink.abort();
  }

  #open(columns: readonly string[]) {
    const { path, report } = this;
    const isTabbed = FORMATS_BY_EXTENSION.get(extensionOf(path)) === "tsv";
    const given = { ...(isTabbed && { delimiter: "\t" }), ...this.options };
    const existing =
      given.append && columns.length > 0 ? continuationOf(path, columns, given, report) : undefined;
    const options = existing?.options ?? given;
    const sink = new Sink(path, report, options);
    if (existing?.lacksNewline) sink.write([options.newline ?? "\n"]);
    return { sink, writer: new CsvWriter(options, report), order: existing?.order ?? columns };
  }
}

/** How to go on with a file that has content: in its encoding, its delimiter and its order of columns. */
function continuationOf(path: string, columns: readonly string[], options: CsvWriteOptions, report: Report) {
  const source = existingFile(path, report);
  if (!source) return undefined;
  const reading = new Report(report.job, path, true);
  const { encoding, delimiter } = options;
  const grid = openDelimited(source, "stream", { encoding, delimiter }, reading);
  let names: string[] = [];
  for (const [row] of grid.batches) {
    names = row?.cells.map(cleanName) ?? [];
    if (row) break;
  }
  const dialect = grid.describe();
  if (dialect.has("widths") || dialect.has("escape") || dialect.get("quote") === "'") {
    throw report.error("cannot append to a file that has fixed widths, escapes or single quotes");
  }
  const byCleanName = new Map(columns.map((name) => [cleanName(name), name]));
  const order = options.header === false ? columns : names.flatMap((name) => byCleanName.get(name) ?? []);
  if (names.length !== columns.length || new Set(order).size !== columns.length) {
    throw report.error(`cannot append ${listed(columns)} to a file whose columns are ${listed(names)}`);
  }
  const found = String(dialect.get("encoding"));
  const { newline, lacksNewline } = lineEndsOf(source, found, reading);
  const inherited = { encoding: found, delimiter: grid.delimiter, newline };
  return { order, lacksNewline, options: { ...inherited, ...options, header: false, bom: false } };
}

function lineEndsOf(source: Source, encoding: string, report: Report) {
  const [start = ""] = openText(source, "stream", report, encoding).pieces;
  const newline = endsLinesWithCr(start) ? "\r" : /^[^\n]*\r\n/.test(start) ? "\r\n" : "\n";
  return { newline, lacksNewline: lacksLastNewline(source, report, encoding) } as const;
}
