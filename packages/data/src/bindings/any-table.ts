/** `read_table` and `write_table`, whose options can be checked only once the format is known. */
import { type CallContext, type Define, type Params, param, type Value, values } from "@rhaikit/engine";
import { pathParam } from "@rhaikit/host";
import { Report } from "../core/job.ts";
import { spelled } from "../core/kinds.ts";
import { FORMATS_BY_EXTENSION, formatOf, isTableFormat, TABLE_FORMATS } from "../formats/names.ts";
import { sniff } from "../formats/sniff.ts";
import { TABLE_READERS, TABLE_WRITERS } from "../formats/tables.ts";
import type { Source } from "../io/source.ts";
import { Table } from "../table/table.ts";
import { callOf } from "./convert.ts";
import { SALES } from "./examples.ts";
import { openSource } from "./input.ts";
import { tableParam } from "./table-param.ts";

const format = spelled(`one of ${TABLE_FORMATS.join(", ")}`, (name) => {
  const named = FORMATS_BY_EXTENSION.get(name.toLowerCase());
  return isTableFormat(named) ? named : undefined;
});

/** The map as it was given. It is shown with the options of every format. */
function optionsOfAny(formats: Readonly<Record<string, { readonly options: Params }>>) {
  const all: Params = Object.assign(
    { format },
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

function readAnyTable(unread: Source, given: Value, ctx: CallContext): Table {
  const named =
    formatNamed(unread.name, given, ctx) ?? (optionIn(given, "delimiter") === undefined ? undefined : "csv");
  const { format, source } = named
    ? { format: named, source: unread }
    : sniff(unread, new Report(callOf(ctx), unread.name));
  const { options, read } = TABLE_READERS[format];
  const chosen = optionsFor(options, given, ctx);
  return read(source, chosen, new Report(callOf(ctx), source.name, chosen.quiet));
}

export function defineAnyTable(define: Define): void {
  const example = `${SALES} write_table("sales.yaml", t); read_table("sales.yaml") == t // => true`;
  define("read_table", {
    params: { path: pathParam, opts: optionsOfAny(TABLE_READERS) },
    returns: Table,
    doc: "Reads a table from a file or URL, in the format that its extension or `format` names.",
    example,
    waits: true,
    *steps({ path, opts }, ctx) {
      return readAnyTable(yield* openSource(path, callOf(ctx)), opts, ctx);
    },
  });
  define("write_table", {
    params: { path: pathParam, t: tableParam, opts: optionsOfAny(TABLE_WRITERS) },
    returns: "unit",
    doc: "Writes a table atomically, in the format that the extension or `format` names.",
    example,
    run({ path, t, opts }, ctx) {
      const { options, write } = TABLE_WRITERS[formatNamed(path, opts, ctx) ?? "csv"];
      const chosen = optionsFor(options, opts, ctx);
      write(path, t, chosen, Report.onOutput(callOf(ctx), path, chosen.quiet));
    },
  });
}
