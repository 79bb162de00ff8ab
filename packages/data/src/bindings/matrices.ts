/** The science package's readers, which are here because that package does no I/O. */
import { type Define, param, RhaiError, type Value } from "@rhaikit/engine";
import { HostError, PermissionError, pathParam } from "@rhaikit/host";
import { DataError } from "../core/errors.ts";
import { Report } from "../core/job.ts";
import { MATRIX_OPTIONS, readMatrix } from "../formats/csv/matrix.ts";
import type { CsvOptions } from "../formats/csv/read.ts";
import type { Input } from "../io/text-input.ts";
import { type Call, callOf, matrixValue } from "./convert.ts";
import { openSource } from "./input.ts";

/** Scripts written for rhai-sci tell failures apart by these kinds. */
function withKind(error: unknown): unknown {
  if (error instanceof DataError) return new RhaiError("Arithmetic", error.message, { cause: error });
  const isIoFailure = error instanceof HostError && !(error instanceof PermissionError);
  return isIoFailure ? new RhaiError("System", error.message, { cause: error }) : error;
}

function matrixIn(input: Input, given: CsvOptions, call: Call): Value {
  const report = new Report(call, typeof input === "string" ? "parse_matrix" : input.name, given.quiet);
  return matrixValue(readMatrix(input, given, report), call);
}

export function defineMatrices(define: Define): void {
  define("read_matrix", {
    params: { path: pathParam, opts: param.options(MATRIX_OPTIONS) },
    returns: "arrayValue",
    doc: "Reads delimited numbers from a file or URL as rows of floats, leaving out a header and rows with gaps.",
    example: 'write_csv("m.csv", [#{x: 1, y: 2}]); read_matrix("m.csv") // => [[1.0, 2.0]]',
    onError: withKind,
    waits: true,
    *steps({ path, opts }, ctx) {
      return matrixIn(yield* openSource(path, callOf(ctx)), opts, callOf(ctx));
    },
  });
  define("parse_matrix", {
    params: { text: "string", opts: param.options(MATRIX_OPTIONS) },
    returns: "arrayValue",
    doc: "Reads rows of floats from text, as `read_matrix` does from a file.",
    example: 'parse_matrix("1 2\\n3 4") // => [[1.0, 2.0], [3.0, 4.0]]',
    onError: withKind,
    run: ({ text, opts }, ctx) => matrixIn(text, opts, callOf(ctx)),
  });
}
