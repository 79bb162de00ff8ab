/** Reading and writing files of any size, a batch at a time. */
import { type Define, param, type Steps } from "@rhaikit/engine";
import { pathParam } from "@rhaikit/host";
import { type Job, Report } from "../core/job.ts";
import { CsvFile } from "../formats/csv/file.ts";
import { CSV_OPTIONS, csvBatches } from "../formats/csv/read.ts";
import { CSV_FILE_OPTIONS } from "../formats/csv/write.ts";
import { JSONL_FILE_OPTIONS } from "../formats/documents.ts";
import { jsonlFile } from "../formats/json/file.ts";
import { JSONL_OPTIONS, jsonlBatches } from "../formats/json/table.ts";
import type { Output } from "../io/sink.ts";
import type { Source } from "../io/source.ts";
import { BATCH_ROWS, Stream } from "../table/stream.ts";
import type { Table } from "../table/table.ts";
import { callOf } from "./convert.ts";
import { SCANNED } from "./examples.ts";
import { openSource } from "./input.ts";

type BatchReader<Options> = (
  source: Source,
  options: Options,
  report: Report,
  rows: number,
) => Generator<Table>;

function scan<Options extends { quiet?: boolean }>(
  source: Source,
  read: BatchReader<Options>,
  opts: Options,
): Stream {
  return Stream.of(source.name, (job) =>
    read(source, opts, new Report(job, source.name, opts.quiet), BATCH_ROWS),
  );
}

function* writeStream(stream: Stream, output: Output<Table>, job: Job): Steps<void> {
  try {
    yield* stream.forEach(job, (batch) => output.write(batch));
    output.commit();
  } finally {
    output.abort();
  }
}

export function defineStreamFiles(define: Define): void {
  define("scan_csv", {
    params: { path: pathParam, opts: param.options(CSV_OPTIONS) },
    returns: Stream,
    doc: "Opens delimited text of any size as a stream; its first 10,000 rows decide the types.",
    example: `${SCANNED} let total = 0; for row in s { total += row.qty; } total // => 12`,
    waits: true,
    *steps({ path, opts }, ctx) {
      return scan(yield* openSource(path, callOf(ctx)), csvBatches, opts);
    },
  });
  define("scan_jsonl", {
    params: { path: pathParam, opts: param.options(JSONL_OPTIONS) },
    returns: Stream,
    doc: "Opens JSON Lines of any size as a stream; its first 10,000 rows decide the columns and types.",
    example:
      'write_jsonl("log.jsonl", [#{ms: 3}, #{ms: 8}]); scan_jsonl("log.jsonl").collect()["ms"] // => [3, 8]',
    waits: true,
    *steps({ path, opts }, ctx) {
      return scan(yield* openSource(path, callOf(ctx)), jsonlBatches, opts);
    },
  });
  define("write_csv", {
    params: { path: pathParam, s: Stream, opts: param.options(CSV_FILE_OPTIONS) },
    returns: "unit",
    doc: "Writes a stream as CSV, atomically, so it may replace the file that it reads.",
    example: `${SCANNED} write_csv("sales.csv", s.head(1)); read_csv("sales.csv").len // => 1`,
    waits: true,
    steps({ path, s, opts }, ctx) {
      const report = Report.onOutput(callOf(ctx), path, opts.quiet);
      return writeStream(s, new CsvFile(path, opts, report), report.job);
    },
  });
  define("write_jsonl", {
    params: { path: pathParam, s: Stream, opts: param.options(JSONL_FILE_OPTIONS) },
    returns: "unit",
    doc: "Writes a stream as JSON Lines.",
    example: `${SCANNED} write_jsonl("sales.jsonl", s); read_jsonl("sales.jsonl").len() // => 3`,
    waits: true,
    steps({ path, s, opts }, ctx) {
      const report = Report.onOutput(callOf(ctx), path, opts.quiet);
      return writeStream(s, jsonlFile(path, opts, report), report.job);
    },
  });
}
