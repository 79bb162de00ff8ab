/** Files of any size, read a batch at a time. */
import { runSteps } from "@rhaikit/engine";
import { DataError, quoted } from "../core/errors.ts";
import { constantColumn } from "../operations/columns.ts";
import { Stream } from "../table/stream.ts";
import { Table } from "../table/table.ts";
import { computedColumn, filterRows } from "./closures.ts";
import { type Call, callOf, rowValues } from "./convert.ts";
import type { Declarations } from "./declare.ts";
import { SCANNED } from "./examples.ts";
import { COLS, closure, count, datum, STREAM, string } from "./parameters.ts";
import { HEAD_ROWS } from "./table-rows.ts";
import { asRaw } from "./table-type.ts";

class Batches {
  constructor(readonly stream: Stream) {}
}

/** For a `for` loop, which cannot wait between its turns. */
function* batchesOf(stream: Stream, call: Call): Generator<Table> {
  const cursor = stream.open(call);
  try {
    for (let batch = runSteps(cursor.next()); batch; batch = runSteps(cursor.next())) yield batch;
  } finally {
    cursor.close();
  }
}

function* rowsOf(stream: Stream, call: Call): Generator<unknown> {
  for (const batch of batchesOf(stream, call)) yield* asRaw(rowValues(batch, call));
}

export function declareStreams(declare: Declarations): void {
  declare.module.registerType(Stream, {
    name: "Stream",
    doc: "Rows that are read as they are used, in constant memory. `for` gives each as a map.",
    toString: ({ name }) => `Stream(${quoted(name)})`,
    iterate: (stream, ctx) => rowsOf(stream, callOf(ctx)),
  });
  declare.module.registerType(Batches, {
    name: "Batches",
    doc: "A stream that `for` reads as tables.",
    iterate: ({ stream }, ctx) => batchesOf(stream, callOf(ctx)),
  });
  declareStages(declare);
  declareEnds(declare);
}

function declareStages(declare: Declarations): void {
  declare.fn(
    "select",
    {
      params: [STREAM, COLS],
      returns: Stream,
      doc: "Keeps these columns of a stream, in this order.",
      example: `${SCANNED} s.select("qty").collect().columns // => ["qty"]`,
    },
    ([stream, cols]) => stream.map((batch) => batch.select(cols)),
  );
  declare.fn(
    "filter",
    {
      params: [STREAM, closure("test")],
      returns: Stream,
      doc: "Keeps the rows of a stream for which the closure gives true.",
      example: `${SCANNED} s.filter(|row| row.qty > 3).collect()["qty"] // => [5, 4]`,
    },
    ([stream, test], call) => stream.mapSteps((batch, job) => filterRows(batch, test, { ...call, ...job })),
  );
  declare.fn(
    "with_column",
    {
      params: [STREAM, string("name"), closure("compute")],
      returns: Stream,
      doc: "Replaces or appends a column of a stream, with what the closure gives for each row.",
      example: `${SCANNED} s.with_column("twice", |row| row.qty * 2).collect()["twice"] // => [6, 10, 8]`,
    },
    ([stream, name, compute], call) =>
      stream.mapSteps(function* (batch, job) {
        return batch.with(name, yield* computedColumn(batch, compute, { ...call, ...job }));
      }),
  );
  declare.fn(
    "with_column",
    {
      params: [STREAM, string("name"), datum("value")],
      returns: Stream,
      doc: "Replaces or appends a column of a stream, with one value in every row.",
      example: `${SCANNED} s.with_column("year", 2025).collect()["year"] // => [2025, 2025, 2025]`,
    },
    ([stream, name, value]) => {
      if (Array.isArray(value)) {
        throw new DataError("a stream's length is unknown, so give a closure, not an array");
      }
      return stream.map((batch) => batch.with(name, constantColumn(value, batch.length)));
    },
  );
  declare.fn(
    "head",
    {
      params: [STREAM, HEAD_ROWS],
      returns: Stream,
      doc: "Ends a stream after `n` rows, or after 10.",
      example: `${SCANNED} s.head(2).collect().len // => 2`,
    },
    ([stream, rows]) => stream.head(rows),
  );
}

function declareEnds(declare: Declarations): void {
  declare.fn(
    "batches",
    {
      params: [STREAM, count("n", 1)],
      returns: Batches,
      doc: "Lets `for` read a stream as tables of `n` rows.",
      example: `${SCANNED} let sizes = []; for part in s.batches(2) { sizes.push(part.len); } sizes // => [2, 1]`,
    },
    ([stream, rows]) => new Batches(stream.regrouped(rows)),
  );
  declare.resumable(
    "collect",
    {
      params: [STREAM],
      returns: Table,
      waits: true,
      doc: "Reads a stream into a table.",
      example: `${SCANNED} s.collect() == t // => true`,
    },
    ([stream], call) => stream.collect(call),
  );
}
