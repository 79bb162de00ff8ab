import type { Readable } from "node:stream";
import { type Host, HostError, type OpenFile } from "@rhaikit/host";
import type { Entry as ZipEntry, ZipFile } from "yauzl";
import { streams, yauzl, yazl, zlib } from "../libraries.ts";
import { ArchiveError, type Entry } from "./entry.ts";

const CHUNK_BYTES = 64 * 1024;
const MADE_ON_UNIX = 3;
const TYPE_MASK = 0o170000;
const TYPE_BITS = { file: 0o100000, folder: 0o040000, link: 0o120000 } as const;
const MAX_LINK_BYTES = 4096;

function damaged(error: unknown): Error {
  if (error instanceof HostError || error instanceof ArchiveError) return error;
  return new ArchiveError(`it is damaged or not a zip archive (${(error as Error).message})`);
}

function openZip(file: OpenFile): Promise<ZipFile> {
  function* range(start: number, end: number): Generator<Uint8Array> {
    for (let at = start; at < end; at += CHUNK_BYTES) yield file.read(at, Math.min(CHUNK_BYTES, end - at));
  }
  class Reader extends yauzl().RandomAccessReader {
    override _readStreamForRange(start: number, end: number): Readable {
      return streams().Readable.from(range(start, end), { objectMode: false });
    }
  }
  return yauzl().fromRandomAccessReaderPromise(new Reader(), file.size(), {
    decodeStrings: false,
    autoClose: false,
  });
}

/** Many tools write UTF-8 without setting the flag that says so, so that is tried first. */
function nameOf({ fileNameRaw, generalPurposeBitFlag, extraFields }: ZipEntry): string {
  const isUtf8 = process.getBuiltinModule("node:buffer").isUtf8(fileNameRaw);
  const name = isUtf8
    ? fileNameRaw.toString()
    : yauzl().getFileNameLowLevel(generalPurposeBitFlag, fileNameRaw, extraFields, false);
  return name.replaceAll("\\", "/");
}

/** The library leaves checksums to its caller. */
async function* checkedContent(zip: ZipFile, entry: ZipEntry): AsyncGenerator<Uint8Array> {
  if (entry.isEncrypted()) throw new ArchiveError(`${nameOf(entry)} is encrypted`);
  let checksum = 0;
  try {
    for await (const chunk of await zip.openReadStreamPromise(entry)) {
      checksum = zlib().crc32(chunk, checksum);
      yield chunk;
    }
  } catch (error) {
    throw damaged(error);
  }
  if (checksum !== entry.crc32) throw new ArchiveError(`${nameOf(entry)} is damaged (its checksum is wrong)`);
}

async function describe(zip: ZipFile, entry: ZipEntry): Promise<Entry> {
  const name = nameOf(entry);
  const unixMode = entry.versionMadeBy >> 8 === MADE_ON_UNIX ? entry.externalFileAttributes >>> 16 : 0;
  const described: Entry = {
    name,
    kind: name.endsWith("/") ? "folder" : "file",
    mode: unixMode & 0o777 || undefined,
    modified: entry.getLastModDate().getTime(),
    size: entry.uncompressedSize,
    content: () => checkedContent(zip, entry),
  };
  if ((unixMode & TYPE_MASK) !== TYPE_BITS.link || described.size > MAX_LINK_BYTES) return described;
  const target = await process.getBuiltinModule("node:stream/consumers").text(checkedContent(zip, entry));
  return { ...described, kind: "link", target };
}

export async function* readZip(host: Host, path: string): AsyncGenerator<Entry> {
  const file = host.files.open(path, { read: true });
  try {
    const zip = await openZip(file);
    for await (const entry of zip.eachEntry()) yield await describe(zip, entry);
  } catch (error) {
    throw damaged(error);
  } finally {
    file.close();
  }
}

export function writeZip(entries: Iterable<Entry>): AsyncIterable<Uint8Array> {
  const zip = new (yazl().ZipFile)();
  const output = zip.outputStream as Readable;
  const fail = (error: Error) => output.destroy(error);
  zip.on("error", fail);
  for (const { name, kind, mode = 0o644, modified, size, target = "", content } of entries) {
    const options = (type: number) => ({ mode: type | mode, mtime: new Date(modified) });
    if (kind === "folder") zip.addEmptyDirectory(name, options(TYPE_BITS.folder));
    else if (kind === "link")
      zip.addBuffer(Buffer.from(target), name, { ...options(TYPE_BITS.link), compress: false });
    else {
      zip.addReadStreamLazy(name, { ...options(TYPE_BITS.file), size }, (deliver) =>
        deliver(null, streams().Readable.from(content(), { objectMode: false }).on("error", fail)),
      );
    }
  }
  zip.end();
  return output;
}
