/** `read_table` and `write_table`, whose options can be checked only once the format is known. */
import {
  type CallContext,
  type Define,
  type Params,
  param,
  type Steps,
  type Value,
  values,
} from "@rhaikit/engine";
import { pathParam } from "@rhaikit/host";
import { Report } from "../core/job.ts";
import { spelled } from "../core/kinds.ts";
import {
  extensionOf,
  FORMATS_BY_EXTENSION,
  formatOf,
  isTableFormat,
  OLDER_WORKBOOKS,
  TABLE_FORMATS,
} from "../formats/names.ts";
import { sniff } from "../formats/sniff.ts";
import { TABLE_READERS, TABLE_WRITERS, type TableWriter } from "../formats/tables.ts";
import { Table } from "../table/table.ts";
import { callOf } from "./convert.ts";
import { SALES } from "./examples.ts";
import { PARTS_OPTIONS, type PartReader, readParts } from "./parts.ts";
import { tableParam } from "./table-param.ts";

const format = spelled(`one of ${TABLE_FORMATS.join(", ")}`, (name) => {
  const named = FORMATS_BY_EXTENSION.get(name.toLowerCase());
  return isTableFormat(named) ? named : undefined;
});

/** The map as it was given. It is shown with the options of every format. */
function optionsOfAny(formats: Readonly<Record<string, { readonly options: Params }>>, common: Params = {}) {
  const all: Params = Object.assign(
    { format, ...common },
    ...Object.values(formats)
      .map(({ options }) => options)
      .reverse(),
  );
  return param.optional(param.kind("mapValue", { shownAs: param.options(all) }), values.map([]));
}

const optionIn = (given: Value, name: string): Value => new Map(values.entriesOf(given)).get(name);

function formatNamed(path: string, given: Value, ctx: CallContext) {
  const asked = optionIn(given, "format");
  const named =
    asked === undefined ? formatOf(path, new Report(callOf(ctx), path)) : format.read(asked, "format", ctx);
  return isTableFormat(named) ? named : undefined;
}

function optionsFor(options: Params, given: Value, ctx: CallContext) {
  return param.options({ ...options, format, quiet: "bool" }).read(given, "opts", ctx);
}

function readAnyTable(path: string, given: Value, ctx: CallContext): Steps<Table> {
  const call = callOf(ctx);
  const common = values.map(values.entriesOf(given).filter(([name]) => Object.hasOwn(PARTS_OPTIONS, name)));
  const readOne: PartReader = (unread, narrowed) => {
    const isDelimited = optionIn(given, "delimiter") !== undefined;
    const named = formatNamed(unread.name, given, ctx) ?? (isDelimited ? "csv" : undefined);
    const { format, source } = named
      ? { format: named, source: unread }
      : sniff(unread, new Report(call, unread.name));
    const { options, read } = TABLE_READERS[format];
    const chosen = optionsFor({ ...options, ...PARTS_OPTIONS }, given, ctx);
    return read(source, { ...chosen, ...narrowed }, new Report(call, source.name, chosen.quiet));
  };
  return readParts(path, param.options(PARTS_OPTIONS).read(common, "opts", ctx), readOne, call);
}

function writerFor(path: string, given: Value, ctx: CallContext): TableWriter {
  const asked = values.stringOf(optionIn(given, "format"))?.toLowerCase() ?? extensionOf(path);
  const named = formatNamed(path, given, ctx) ?? "csv";
  if (named !== "fixed" && !OLDER_WORKBOOKS.includes(asked)) return TABLE_WRITERS[named];
  throw new Report(callOf(ctx), path).error(`the format ${asked} can only be read; write xlsx or csv`);
}

export function defineAnyTable(define: Define): void {
  const example = `${SALES} write_table("sales.yaml", t); read_table("sales.yaml") == t // => true`;
  define("read_table", {
    params: { path: pathParam, opts: optionsOfAny(TABLE_READERS, PARTS_OPTIONS) },
    returns: Table,
    doc: "Reads a table from a file, a URL, a glob or a folder of parts, in the format that the name or the content shows.",
    example,
    waits: true,
    steps: ({ path, opts }, ctx) => readAnyTable(path, opts, ctx),
  });
  define("write_table", {
    params: { path: pathParam, t: tableParam, opts: optionsOfAny(TABLE_WRITERS) },
    returns: "unit",
    doc: "Writes a table atomically, in the format that the extension or `format` names.",
    example,
    run({ path, t, opts }, ctx) {
      const { options, write } = writerFor(path, opts, ctx);
      const chosen = optionsFor(options, opts, ctx);
      write(path, t, chosen, Report.onOutput(callOf(ctx), path, chosen.quiet));
    },
  });
}
