import { describeBytes, type Host } from "@rhaikit/host";
import type { Job, Report } from "../core/job.ts";
import { gunzip, isGzip } from "./gzip.ts";

/** Large enough to spread the cost of a read, and small enough to stay in the processor's cache. */
export const CHUNK_BYTES = 64 * 1024;

const BYTES_PER_OPERATION = 256;

/** The bytes of a file or a download, as they are stored. */
export interface Source {
  /** As the script gave it. */
  readonly name: string;
  /** 0 if unknown. */
  readonly size: number;
  chunks(): Iterable<Uint8Array>;
}

export function fileSource({ host }: Job, path: string): Source {
  if (path === "-") return { name: "stdin", size: 0, chunks: () => host.files.readChunks(path, CHUNK_BYTES) };
  const info = host.files.info(path);
  // Reading is what gives the host's own words for a path that is no file.
  if (info === undefined || info.kind === "folder") host.files.read(path);
  // A stream is read later, when the script may have changed its folder.
  const absolute = host.resolve(path);
  return { name: path, size: info?.size ?? 0, chunks: () => fileChunks(host, absolute) };
}

/** Stops where the file ended at the start, so that a stream that is appended to its own file ends too. */
function* fileChunks(host: Host, path: string): Generator<Uint8Array> {
  const info = host.files.info(path);
  let left = (info?.kind === "file" && info.size) || Number.POSITIVE_INFINITY;
  for (const chunk of host.files.readChunks(path, CHUNK_BYTES)) {
    yield chunk.subarray(0, Math.min(left, chunk.length));
    left -= chunk.length;
    if (left <= 0) return;
  }
}

export function bytesSource(name: string, bytes: Uint8Array): Source {
  return { name, size: bytes.length, chunks: () => slices(bytes, CHUNK_BYTES) };
}

export function* slices(bytes: Uint8Array, size: number): Generator<Uint8Array> {
  for (let offset = 0; offset < bytes.length; offset += size) yield bytes.subarray(offset, offset + size);
}

/** Regroups chunks so that the first has `size` bytes or more, unless it is also the last. */
export function* withHead(chunks: Iterable<Uint8Array>, size: number): Generator<Uint8Array> {
  let head: Uint8Array | undefined = new Uint8Array();
  for (const chunk of chunks) {
    const joined: Uint8Array = head?.length ? Buffer.concat([head, chunk]) : chunk;
    head = head && joined.length < size ? joined : undefined;
    if (!head) yield joined;
  }
  if (head?.length) yield head;
}

/** What the bytes are read as, which decides their limit. A stream has none. */
export type Purpose = "document" | "table" | "stream";

function limitOf(purpose: Purpose, { limits }: Report): number {
  if (purpose === "stream") return Number.POSITIVE_INFINITY;
  return purpose === "table" ? limits.tableBytes : limits.documentBytes;
}

export function checkSize(bytes: number, purpose: Purpose, report: Report): void {
  const limit = limitOf(purpose, report);
  if (bytes <= limit) return;
  const excess = `is larger than the limit of ${describeBytes(limit)}`;
  if (purpose === "document") throw report.overLimit(`the document ${excess}`);
  throw report.overLimit(`the data ${excess} for a table; scan_csv and scan_jsonl read files of any size`);
}

/** The source's content, inflated if it is gzip whatever its name, and within its limit. */
export function* contentOf(source: Source, purpose: Purpose, report: Report): Generator<Uint8Array> {
  checkSize(source.size, purpose, report);
  const taken = { bytes: 0 };
  let total = 0;
  let isMeasured = false;
  for (const chunk of inflated(withProgress(source, taken, report.job), report)) {
    total += chunk.length;
    checkSize(total, purpose, report);
    // Inflating alone is many times faster than parsing, so a file that looks too large is measured first.
    if (!isMeasured && (total / taken.bytes) * source.size > limitOf(purpose, report)) {
      checkInflatedSize(source, purpose, report);
      isMeasured = true;
    }
    report.job.tick(Math.ceil(chunk.length / BYTES_PER_OPERATION));
    yield chunk;
  }
}

function checkInflatedSize(source: Source, purpose: Purpose, report: Report): void {
  let total = 0;
  for (const chunk of inflated(source.chunks(), report)) {
    total += chunk.length;
    checkSize(total, purpose, report);
    report.job.tick(Math.ceil(chunk.length / BYTES_PER_OPERATION));
  }
}

export function wholeContentOf(source: Source, purpose: Purpose, report: Report): Uint8Array {
  return Buffer.concat([...contentOf(source, purpose, report)]);
}

const HEAD_BYTES = 4096;

/** The start of the content, and a source that still has all of it. */
export function peek(source: Source, report: Report): { head: Uint8Array; source: Source } {
  const chunks = withHead(source.chunks(), HEAD_BYTES);
  const first = chunks.next().value ?? new Uint8Array();
  const isRepeatable = source.size > 0;
  if (isRepeatable) chunks.return(undefined);
  const [head = first] = inflated([first], report);
  return { head, source: isRepeatable ? source : { ...source, chunks: () => prepend(first, chunks) } };
}

function* withProgress(source: Source, taken: { bytes: number }, { host }: Job): Generator<Uint8Array> {
  const progress = host.progress(`reading ${source.name}`, source.size, describeBytes);
  try {
    for (const chunk of source.chunks()) {
      taken.bytes += chunk.length;
      progress.update(taken.bytes);
      yield chunk;
    }
  } finally {
    progress.finish();
  }
}

function* inflated(stored: Iterable<Uint8Array>, report: Report): Generator<Uint8Array> {
  const chunks = withHead(stored, 4);
  const first = chunks.next();
  if (first.done) return;
  const all = prepend(first.value, chunks);
  if (!isGzip(first.value)) return yield* all;
  for (const piece of gunzip(all, report)) yield* slices(piece, CHUNK_BYTES);
}

/** Puts back what was taken from a generator, and closes the generator however the loop ends. */
export function* prepend<T>(first: T, rest: Generator<T>): Generator<T> {
  try {
    yield first;
    yield* rest;
  } finally {
    rest.return(undefined);
  }
}
