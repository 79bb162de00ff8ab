/** One table from a file, a URL, a glob or a folder of parts. */
import { type OptionsOf, param, type Steps } from "@rhaikit/engine";
import { listed, quoted } from "../core/errors.ts";
import { Report } from "../core/job.ts";
import { texts } from "../core/kinds.ts";
import { extensionOf, FORMATS_BY_EXTENSION } from "../formats/names.ts";
import { type Part, partsAt } from "../io/parts.ts";
import { fileSource, type Source } from "../io/source.ts";
import { columnOf, hasValues, isNumberType, isTimeType } from "../table/column.ts";
import { concatTables } from "../table/concat.ts";
import type { Table } from "../table/table.ts";
import type { Call } from "./convert.ts";
import { openSource } from "./input.ts";

export const PARTS_OPTIONS = {
  source_column: "string",
  columns: texts,
  limit: param.integer(0),
  quiet: "bool",
} as const;

type PartsOptions = OptionsOf<typeof PARTS_OPTIONS>;

/** Reads one file. `narrowed` takes the place of the script's options of the same names. */
export type PartReader = (source: Source, narrowed: Pick<PartsOptions, "columns" | "limit">) => Table;

/** A folder may also hold a README, or the same data in another format. */
function ofOneFormat(parts: readonly Part[], report: Report): readonly Part[] {
  const formatOf = ({ path }: Part) => FORMATS_BY_EXTENSION.get(extensionOf(path));
  const known = parts.filter(formatOf);
  const extensions = [...new Set(known.map(({ path }) => extensionOf(path)))];
  if (new Set(known.map(formatOf)).size > 1 || (extensions.length > 1 && extensions.includes("txt"))) {
    const glob = quoted(`${report.name.replace(/\/*$/, "")}/*.${extensions[0]}`);
    throw report.error(
      `the folder has files of several formats (${listed(extensions)}); choose with a glob such as ${glob}`,
    );
  }
  const others = known.length > 0 ? parts.filter((part) => !formatOf(part)) : [];
  if (others.length > 0)
    report.warn("others", `skipped ${listed(others.map(({ path }) => path))}, of no known format`);
  return known.length > 0 ? known : parts;
}

/** Each part finds its own columns and types, which may not be those of the others. */
function warnOfDifferences(tables: readonly (readonly [path: string, table: Table])[], report: Report): void {
  const kindOf = (type: ReturnType<Table["typeOf"]>) =>
    isNumberType(type) ? "numbers" : isTimeType(type) ? "dates" : type;
  const seen = new Map<string, { path: string; kind: string }>();
  const [[firstPath, first]] = tables;
  for (const [path, table] of tables) {
    const odd =
      table.columns.find((name) => !first.has(name)) ?? first.columns.find((name) => !table.has(name));
    if (odd !== undefined && table.length > 0) {
      report.warn(
        "columns",
        `only one of ${firstPath} and ${path} has the column ${quoted(odd)}, so it has missing cells`,
      );
    }
    for (const [name, column] of table.entries().filter(([, each]) => hasValues(each))) {
      const before = seen.get(name) ?? { path, kind: kindOf(column.type) };
      seen.set(name, before);
      if (before.kind === kindOf(column.type)) continue;
      const message = `column ${quoted(name)} has ${before.kind} in ${before.path}, but ${kindOf(column.type)} in ${path}`;
      report.warn(`type ${name}`, `${message}; \`types\` makes them one`);
    }
  }
}

/** A key of the folders' names holds integers if it does in every part, and text otherwise. */
function partitionCells(parts: readonly Part[]): (part: Part) => [string, string | bigint | undefined][] {
  const textual = new Set<string>();
  for (const [key, text] of parts.flatMap(({ partition }) => [...partition])) {
    if (text !== undefined && !/^(?:0|-?[1-9]\d{0,17})$/.test(text)) textual.add(key);
  }
  return ({ partition }) =>
    Array.from(partition, ([key, text]) => [
      key,
      text === undefined || textual.has(key) ? text : BigInt(text),
    ]);
}

function withConstants(
  table: Table,
  cells: readonly (readonly [string, string | bigint | undefined])[],
): Table {
  return cells.reduce(
    (result, [name, cell]) => result.with(name, columnOf([cell]).take(new Int32Array(table.length))),
    table,
  );
}

export function* readParts(path: string, options: PartsOptions, read: PartReader, call: Call): Steps<Table> {
  const { source_column: sourceColumn, columns, limit } = options;
  const report = new Report(call, path, options.quiet);
  const named = (table: Table, name: string) => {
    if (sourceColumn === undefined) return table;
    if (table.has(sourceColumn))
      throw report.error(`\`source_column\` is ${quoted(sourceColumn)}, which ${name} has already`);
    return withConstants(table, [[sourceColumn, name]]);
  };
  const found = partsAt(path, report);
  if (!found) {
    const source = yield* openSource(path, call);
    return named(read(source, { columns, limit }), source.name);
  }

  const parts = call.host.files.info(path)?.kind === "folder" ? ofOneFormat(found, report) : found;
  const cellsOf = partitionCells(parts);
  const tables: [string, Table][] = [];
  let rows = 0;
  for (const part of parts) {
    if (tables.length > 0 && rows === limit) break;
    const source = fileSource(call, part.path);
    if (source.size === 0) {
      report.warn("empty", `skipped ${part.path}, which is empty`);
      continue;
    }
    const own = columns?.filter((name) => !part.partition.has(name));
    const table = read(source, {
      columns: own?.length === 0 ? undefined : own,
      limit: limit && limit - rows,
    });
    const whole = withConstants(
      table,
      cellsOf(part).filter(([name]) => !table.has(name)),
    );
    tables.push([part.path, named(columns ? whole.select([...new Set(columns)]) : whole, part.path)]);
    rows += table.length;
  }
  if (tables.length === 0) throw report.error("every file is empty");
  warnOfDifferences(tables, report);
  return concatTables(
    tables.map(([, table]) => table),
    call,
  );
}
