import type { Host } from "@rhaikit/host";
import type { ReadEntry } from "tar";
import { tar } from "../libraries.ts";
import { decompressed } from "./compression.ts";
import { ArchiveError, type Entry } from "./entry.ts";

const BLOCK_BYTES = 512;
/** Small, because a compressed chunk can grow a thousandfold. */
const CHUNK_BYTES = 16 * 1024;

const KINDS: Readonly<Record<string, Entry["kind"]>> = {
  File: "file",
  OldFile: "file",
  ContiguousFile: "file",
  Directory: "folder",
  SymbolicLink: "link",
  Link: "copy",
};

/** The archive as a flat run of headers, each followed by its bytes. */
async function* parse(host: Host, file: string): AsyncGenerator<ReadEntry | Uint8Array, void> {
  let ready: (ReadEntry | Uint8Array)[] = [];
  let failure: Error | undefined;
  let sawEnd = false;
  // Without `strict`, the library skips what it cannot read and reports success.
  const parser = new (tar().Parser)({ strict: true, maxDecompressionRatio: Number.POSITIVE_INFINITY });
  parser.on("error", (error: Error & { tarCode?: string; code?: string }) => {
    // An archive of an empty folder is only its end marker, which the library takes for garbage.
    if (!sawEnd || error.tarCode !== "TAR_BAD_ARCHIVE") failure ??= error;
  });
  parser.on("eof", () => {
    sawEnd = true;
  });
  parser.on("ignoredEntry", (entry: ReadEntry) => ready.push(entry));
  parser.on("entry", (entry: ReadEntry) => {
    ready.push(entry);
    entry.on("data", (chunk) => ready.push(chunk));
  });

  function* drain(): Generator<ReadEntry | Uint8Array> {
    if (failure) throw new ArchiveError(`it is damaged or not a tar archive (${failure.message})`);
    const pieces = ready;
    ready = [];
    yield* pieces;
  }
  for await (const chunk of decompressed(host.files.readChunks(file, CHUNK_BYTES))) {
    parser.write(Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length));
    yield* drain();
  }
  parser.end();
  yield* drain();
}

/** Reads a tar archive, whether it is compressed or not. */
export async function* readTar(host: Host, file: string): AsyncGenerator<Entry> {
  const pieces = parse(host, file);
  try {
    let next = await pieces.next();
    const content = async function* (): AsyncGenerator<Uint8Array> {
      for (; next.value instanceof Uint8Array; next = await pieces.next()) yield next.value;
    };
    while (!next.done) {
      const header = next.value;
      next = await pieces.next();
      if (header instanceof Uint8Array) continue;
      const { path: name, type, mode, mtime, size, linkpath: target } = header;
      if (type === "SparseFile" || name.includes("GNUSparseFile.")) {
        throw new ArchiveError(`${name} is stored as a sparse file, which is not supported`);
      }
      yield {
        name,
        kind: KINDS[type] ?? "other",
        mode,
        modified: mtime?.getTime() ?? 0,
        size,
        target,
        content,
      };
    }
  } finally {
    await pieces.return();
  }
}

function* headerBlocks({ name, kind, mode, modified, size, target }: Entry): Generator<Uint8Array> {
  const { Header, Pax } = tar();
  const type = kind === "folder" ? "Directory" : kind === "link" ? "SymbolicLink" : "File";
  const fields = { path: kind === "folder" ? `${name}/` : name, linkpath: target, size };
  const header = new Header({ ...fields, type, mode, uid: 0, gid: 0, mtime: new Date(modified) });
  const block = Buffer.alloc(BLOCK_BYTES);
  // Long and non-ASCII names do not fit the old header, and go into one that precedes it.
  if (header.encode(block)) yield new Pax(fields).encode();
  yield block;
}

export async function* writeTar(entries: Iterable<Entry>): AsyncGenerator<Uint8Array> {
  for (const entry of entries) {
    yield* headerBlocks(entry);
    let written = 0;
    for await (const chunk of entry.content()) {
      written += chunk.length;
      yield chunk;
    }
    if (written !== entry.size) throw new ArchiveError(`${entry.name} changed while it was read`);
    if (written % BLOCK_BYTES > 0) yield Buffer.alloc(BLOCK_BYTES - (written % BLOCK_BYTES));
  }
  yield Buffer.alloc(2 * BLOCK_BYTES);
}
