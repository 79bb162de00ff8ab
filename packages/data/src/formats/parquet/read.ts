import { type OptionsOf, RhaiError } from "@rhaikit/engine";
import type { ColumnChunk, DecodedArray, FileMetaData, RowGroup, SchemaTree } from "hyparquet";
import type { Datum } from "../../core/datum.ts";
import { DataError, messageOf, quoted, unknownName } from "../../core/errors.ts";
import { type Report, reserveTable } from "../../core/job.ts";
import {
  parquetAssemble,
  parquetCodecs,
  parquetColumn,
  parquetConvert,
  parquetMetadata,
} from "../../core/libraries.ts";
import type { TABLE_OPTIONS } from "../../grid/options.ts";
import { asBuffer } from "../../io/encodings.ts";
import { checkSize, type Source, wholeContentOf } from "../../io/source.ts";
import { type Column, columnOf, neverDate, typedColumn } from "../../table/column.ts";
import { concatColumns } from "../../table/concat-columns.ts";
import { Table } from "../../table/table.ts";
import { asTextIfAllAre, fromPlain, Held, type Leaf, leafOf } from "./leaves.ts";

const MAGIC = "PAR1";

const isFlat = (field: SchemaTree): boolean =>
  field.children.length === 0 && field.element.repetition_type !== "REPEATED";

const chunksOf = (group: RowGroup, field: SchemaTree): ColumnChunk[] =>
  group.columns.filter((chunk) => chunk.meta_data?.path_in_schema[0] === field.element.name);

class Reader {
  readonly metadata: FileMetaData;
  readonly root: SchemaTree;
  readonly #parsers = {
    ...parquetConvert().DEFAULT_PARSERS,
    timestampFromNanoseconds: (nanoseconds: bigint) => nanoseconds,
    stringFromBytes: (bytes: Uint8Array) => bytes && asBuffer(bytes).toString(),
  };

  constructor(
    private readonly buffer: ArrayBuffer,
    private readonly report: Report,
  ) {
    this.metadata = parquetMetadata().parquetMetadata(buffer);
    this.root = parquetMetadata().parquetSchema(this.metadata);
  }

  column(field: SchemaTree, groups: readonly RowGroup[]): Column {
    const type = isFlat(field) ? leafOf(field.element, this.report).type : "any";
    if (type === "any") {
      const cells = groups.flatMap((group) => this.#cells(field, group));
      const isBytes = field.element.type === "BYTE_ARRAY" && !field.element.logical_type;
      return columnOf(isBytes ? asTextIfAllAre(cells) : cells, neverDate);
    }
    // An integer past INT has become a string, and a year past 9999 is no date of ours.
    const isOdd = (cell: Datum) => typeof cell === "string" && type !== "string" && !/^\d{4}-/.test(cell);
    const columnFor = (cells: Datum[]) => (cells.some(isOdd) ? columnOf(cells) : typedColumn(type, cells));
    const parts = groups.map((group) => columnFor(this.#cells(field, group)));
    return concatColumns([typedColumn(type, []), ...parts]);
  }

  #cells(field: SchemaTree, group: RowGroup): Datum[] {
    const rows = Number(group.num_rows);
    const leaves = new Map(chunksOf(group, field).map((chunk) => this.#leaf(chunk, rows)));
    parquetAssemble().assembleNested(leaves, field, this.#parsers);
    const cells = leaves.get(field.path.join(".")) ?? [];
    if (cells.length !== rows) {
      throw new Error(`column ${field.element.name} has ${cells.length} of ${rows} rows`);
    }
    this.report.job.tick(rows);
    return (cells as unknown[]).map(fromPlain);
  }

  #leaf({ meta_data: meta, file_path: otherFile }: ColumnChunk, rows: number): [string, DecodedArray] {
    if (!meta || otherFile) throw new Error("a column is stored in another file");
    const schemaPath = [this.root];
    for (const name of meta.path_in_schema) {
      const child = schemaPath[schemaPath.length - 1].children.find(({ element }) => element.name === name);
      if (!child) throw new Error(`the schema has no ${name}`);
      schemaPath.push(child);
    }
    const leaf = leafOf(schemaPath[schemaPath.length - 1].element, this.report);
    const start = Number(meta.dictionary_page_offset || meta.data_page_offset);
    const view = new DataView(this.buffer.slice(start, start + Number(meta.total_compressed_size)));
    const { data } = parquetColumn().readColumn(
      { view, offset: 0 },
      { groupStart: 0, groupRows: rows, selectStart: 0, selectEnd: rows },
      {
        ...meta,
        pathInSchema: meta.path_in_schema,
        element: leaf.element,
        schemaPath,
        parsers: this.#parsers,
        compressors: parquetCodecs().compressors,
        utf8: false,
      },
    );
    const cells: unknown[] = [];
    for (const page of data) {
      for (let at = 0; at < page.length; at++) cells.push(converted(page[at], leaf));
    }
    return [meta.path_in_schema.join("."), cells];
  }
}

/** A value of a page, which is in an array for each list around it. */
function converted(stored: unknown, leaf: Leaf): unknown {
  if (stored === null || stored === undefined) return stored;
  if (Array.isArray(stored)) return stored.map((inner) => converted(inner, leaf));
  const datum = leaf.convert(stored);
  return Array.isArray(datum) || datum instanceof Map ? new Held(datum) : datum;
}

function tableOf(reader: Reader, { columns, limit }: OptionsOf<typeof TABLE_OPTIONS>, report: Report): Table {
  const names = reader.root.children.map(({ element }) => element.name);
  const fields = [...new Set(columns ?? names)].map((name) => {
    if (!names.includes(name)) throw report.error(unknownName("column", name, names).message);
    return reader.root.children[names.indexOf(name)];
  });
  let rows = 0;
  const groups = reader.metadata.row_groups.filter((group) => {
    const isNeeded = limit === undefined || rows < limit;
    if (isNeeded) rows += Number(group.num_rows);
    return isNeeded;
  });
  reserveTable(report.job, rows, fields.length);
  const chunks = groups.flatMap((group) => fields.flatMap((field) => chunksOf(group, field)));
  checkSize(
    chunks.reduce((sum, chunk) => sum + Number(chunk.meta_data?.total_uncompressed_size), 0),
    "table",
    report,
  );
  const table = new Table(
    fields.map((field) => {
      const { name } = field.element;
      return [name, explained(() => reader.column(field, groups), report, `column ${quoted(name)}`)];
    }),
  );
  return limit === undefined ? table : table.slice(0, limit);
}

export function readParquet(source: Source, options: OptionsOf<typeof TABLE_OPTIONS>, report: Report): Table {
  const bytes = asBuffer(wholeContentOf(source, "table", report));
  if (bytes.length === 0) throw report.error("the file is empty");
  if (bytes.toString("latin1", 0, MAGIC.length) !== MAGIC) throw report.error("the file is not Parquet");
  const buffer = bytes.buffer.slice(bytes.byteOffset, bytes.byteOffset + bytes.length) as ArrayBuffer;
  return explained(() => tableOf(new Reader(buffer, report), options, report), report);
}

function explained<T>(read: () => T, report: Report, column?: string): T {
  try {
    return read();
  } catch (error) {
    if (error instanceof DataError || error instanceof RhaiError) throw error;
    const message = "the Parquet file is damaged or cut off, or has a feature that is not supported";
    const advice = column ? "; `columns` reads the others" : "";
    throw report.error(`${message} (${messageOf(error)})${advice}`, column);
  }
}
