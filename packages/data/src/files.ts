/** Data files for programs, with the same rules and options as scripts have. */

import { Engine, RhaiError, Scope, type Value } from "@rhaikit/engine";
import { attachHost, Host, hostOf } from "@rhaikit/host";
import { toValue } from "./bindings/convert.ts";
import { rowsValue } from "./bindings/rows.ts";
import type { Datum } from "./core/datum.ts";
import { unknownName } from "./core/errors.ts";
import { type Job, plainJob, Report } from "./core/job.ts";
import { DOCUMENT_FORMATS, type DocumentFormat, type DocumentFormatName } from "./formats/documents.ts";
import { FORMATS_BY_EXTENSION, type Format, formatOf } from "./formats/names.ts";
import { sniff } from "./formats/sniff.ts";
import { TABLE_READERS } from "./formats/tables.ts";
import { fileSource, type Source } from "./io/source.ts";
import { DataPackage } from "./package.ts";
import type { Table } from "./table/table.ts";

/** The options of `read_table` or `write_table`, under the same names. */
export type TableOptions = Readonly<Record<string, unknown>>;

/** Errors are thrown as they were raised, since the caller has written no script. */
function callAsScript<T>(call: string, variables: Record<string, unknown>, host: Host): T {
  const engine = Engine.raw().registerGlobalModule(new DataPackage().asSharedModule());
  attachHost(engine, host);
  try {
    return engine.eval<T>(call, new Scope(variables));
  } catch (error) {
    throw error instanceof RhaiError ? (error.cause ?? error) : error;
  }
}

/** As `read_table`, for a file or `-`. */
export function readTable(path: string, options: TableOptions = {}, host = new Host()): Table {
  return callAsScript("read_table(path, options)", { path, options }, host);
}

/** As `write_table`. */
export function writeTable(path: string, table: Table, options: TableOptions = {}, host = new Host()): void {
  callAsScript("write_table(path, table, options)", { path, table, options }, host);
}

/** For a name that says nothing. Unlike a table, the value may be any array. */
function sniffed(unread: Source, report: Report): [Format, Source] {
  const { format, text, source } = sniff(unread, report);
  if (format !== "csv") return [format, source];
  if (/^\s*[{[]/.test(text)) return ["json", source];
  return [/^\s*</.test(text) ? "xml" : "csv", source];
}

const isDocumentFormat = (format: string): format is DocumentFormatName =>
  Object.hasOwn(DOCUMENT_FORMATS, format);

function valueIn(format: Format, source: Source, job: Job): Value {
  const report = new Report(job, source.name);
  if (!isDocumentFormat(format)) {
    return rowsValue(TABLE_READERS[format].read(source, {}, report), job);
  }
  const { read }: DocumentFormat = DOCUMENT_FORMATS[format === "yaml" ? "yaml_all" : format];
  if (format !== "yaml") return toValue(read(source, report), job);
  const documents = read(source, report) as Datum[];
  return toValue(documents.length > 1 ? documents : documents[0], job);
}

/**
 * A file of any supported format, or `-`, as plain values that need no package: a document as its
 * `read_x` gives it, several YAML documents as an array, and a table as an array of maps. `format`
 * is an extension, and overrides the file's own. With neither, the content tells the format.
 */
export function readData(engine: Engine, path: string, { format }: { format?: string } = {}): Value {
  const job = plainJob(hostOf(engine));
  const source = fileSource(job, path);
  const report = new Report(job, source.name);
  const named = format ? FORMATS_BY_EXTENSION.get(format) : formatOf(path, report);
  if (format && !named) throw unknownName("format", format, [...FORMATS_BY_EXTENSION.keys()]);
  return named ? valueIn(named, source, job) : valueIn(...sniffed(source, report), job);
}
