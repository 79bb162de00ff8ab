import type { FileWriter } from "@rhaikit/host";
import type { Job, Report } from "../core/job.ts";
import { fflate } from "../core/libraries.ts";
import { encode, UTF8 } from "./encodings.ts";
import { CHUNK_BYTES } from "./source.ts";

/** What a format's writer produces: text, or bytes. */
export type Piece = string | Uint8Array;

export interface SinkOptions {
  readonly encoding?: string;
  readonly append?: boolean;
}

/** A file being written in parts. The old file stays until `commit`. */
export interface Output<Part> {
  write(part: Part): void;
  commit(): void;
  /** Does nothing after `commit`. */
  abort(): void;
}

/** Encodes text, and compresses it if the file's name ends in `.gz`. */
export class Sink implements Output<Iterable<Piece>> {
  readonly #file: FileWriter;
  readonly #encoding: string;
  readonly #gzip: { push(bytes: Uint8Array, isLast?: boolean): void } | undefined;
  #text = "";

  constructor(
    path: string,
    private readonly report: Report,
    { encoding = UTF8, append }: SinkOptions = {},
  ) {
    const file = report.job.host.files.createWriter(path, { append });
    this.#file = file;
    this.#encoding = encoding;
    if (/\.gz$/i.test(path)) this.#gzip = new (fflate().Gzip)({ mtime: 0 }, (bytes) => file.write(bytes));
  }

  write(pieces: Iterable<Piece>): void {
    for (const piece of pieces) {
      if (typeof piece !== "string") this.#send(piece);
      else this.#text += piece;
      if (this.#text.length >= CHUNK_BYTES) this.#flush();
    }
  }

  commit(): void {
    this.#flush();
    this.#gzip?.push(new Uint8Array(), true);
    this.#file.commit();
  }

  abort(): void {
    this.#file.abort();
  }

  #flush(): void {
    if (this.#text !== "") this.#send(encode(this.#text, this.#encoding, this.report));
    this.#text = "";
  }

  #send(bytes: Uint8Array): void {
    if (this.#gzip) this.#gzip.push(bytes);
    else this.#file.write(bytes);
  }
}

export function writeWhole<Part>(output: Output<Part>, content: Part): void {
  try {
    output.write(content);
    output.commit();
  } finally {
    output.abort();
  }
}

export function writeFile(
  path: string,
  pieces: Iterable<Piece>,
  report: Report,
  options?: SinkOptions,
): void {
  writeWhole(new Sink(path, report, options), pieces);
}

/** The pieces as one string, refused as soon as it passes the engine's limit. */
export function joinText(pieces: Iterable<string>, job: Job): string {
  const parts: string[] = [];
  let length = 0;
  for (const piece of pieces) {
    length += piece.length;
    job.reserve({ string: length });
    parts.push(piece);
  }
  return parts.join("");
}
