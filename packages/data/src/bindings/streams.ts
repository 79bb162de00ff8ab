/** Files of any size, read a batch at a time. */
import { type Define, type Module, param, runSteps } from "@rhaikit/engine";
import { DataError, quoted } from "../core/errors.ts";
import { constantColumn } from "../operations/columns.ts";
import { Stream } from "../table/stream.ts";
import { Table } from "../table/table.ts";
import { computedColumn, filterRows } from "./closures.ts";
import { type Call, callOf, columnIn, toDatum } from "./convert.ts";
import { SCANNED } from "./examples.ts";
import { headRowsParam, namesParam } from "./parameters.ts";
import { rowValues } from "./rows.ts";
import { asRaw } from "./table-type.ts";
import { warnIfEmpty, warnIfSpelledExpr } from "./warnings.ts";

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

export function defineStreams(define: Define, module: Module): void {
  module.registerType(Stream, {
    name: "Stream",
    doc: "Rows that are read as they are used, in constant memory. `for` gives each as a map.",
    toString: ({ name }) => `Stream(${quoted(name)})`,
    iterate: (stream, ctx) => rowsOf(stream, callOf(ctx)),
  });
  module.registerType(Batches, {
    name: "Batches",
    doc: "A stream that `for` reads as tables.",
    iterate: ({ stream }, ctx) => batchesOf(stream, callOf(ctx)),
  });
  defineStages(define);
  defineEnds(define);
}

function defineStages(define: Define): void {
  define("select", {
    params: { s: Stream, cols: namesParam },
    returns: Stream,
    doc: "Keeps these columns of a stream, in this order.",
    example: `${SCANNED} s.select("qty").collect().columns // => ["qty"]`,
    run: ({ s, cols }) => s.map((batch) => batch.select(cols)),
  });
  define("filter", {
    params: { s: Stream, test: "Fn" },
    returns: Stream,
    doc: "Keeps the rows of a stream for which the closure gives true.",
    example: `${SCANNED} s.filter(|row| row.qty > 3).collect()["qty"] // => [5, 4]`,
    run: ({ s, test }, ctx) =>
      s.mapSteps((batch, job) => filterRows(batch, test, { ...callOf(ctx), ...job })),
  });
  define("with_column", {
    params: { s: Stream, name: "string", compute: "Fn" },
    returns: Stream,
    doc: "Replaces or appends a column of a stream, with what the closure gives for each row.",
    example: `${SCANNED} s.with_column("twice", |row| row.qty * 2).collect()["twice"] // => [6, 10, 8]`,
    run: ({ s, name, compute }, ctx) =>
      s.mapSteps(function* (batch, job, isFirst) {
        const call = { ...callOf(ctx), ...job };
        const column = yield* computedColumn(batch, compute, call);
        // A later batch that is all gaps is no surprise.
        if (isFirst) warnIfEmpty(name, column, ctx, call);
        return batch.with(name, column);
      }),
  });
  define("with_column", {
    params: { s: Stream, name: "string", value: "value" },
    returns: Stream,
    doc: "Replaces or appends a column of a stream, with one value in every row.",
    example: `${SCANNED} s.with_column("year", 2025).collect()["year"] // => [2025, 2025, 2025]`,
    run: ({ s, name, value }, ctx) => {
      const call = callOf(ctx);
      if (columnIn(value, call)) {
        throw new DataError("a stream's length is unknown, so give a closure, not an array");
      }
      warnIfSpelledExpr(value, ctx, call);
      const cell = toDatum(value, call);
      return s.map((batch) => batch.with(name, constantColumn(cell, batch.length)));
    },
  });
  define("head", {
    params: { s: Stream, n: headRowsParam },
    returns: Stream,
    doc: "Ends a stream after `n` rows, or after 10.",
    example: `${SCANNED} s.head(2).collect().len // => 2`,
    run: ({ s, n }) => s.head(n),
  });
}

function defineEnds(define: Define): void {
  define("batches", {
    params: { s: Stream, n: param.integer(1) },
    returns: Batches,
    doc: "Lets `for` read a stream as tables of `n` rows.",
    example: `${SCANNED} let sizes = []; for part in s.batches(2) { sizes.push(part.len); } sizes // => [2, 1]`,
    run: ({ s, n }) => new Batches(s.regrouped(n)),
  });
  define("collect", {
    params: { s: Stream },
    returns: Table,
    waits: true,
    doc: "Reads a stream into a table.",
    example: `${SCANNED} s.collect() == t // => true`,
    steps: ({ s }, ctx) => s.collect(callOf(ctx)),
  });
}
