import type { Host } from "@rhaikit/host";
import { ignoreMatcher } from "../files/glob.ts";
import { walk } from "../files/walk.ts";
import { streams, zlib } from "../libraries.ts";
import { type Meter, UNMETERED } from "../meter.ts";
import { ArchiveError, type Entry, type Format, formatOf } from "./entry.ts";
import { type Entries, Extraction, type ExtractOptions } from "./extract.ts";
import { readTar, writeTar } from "./tar.ts";
import { readZip, writeZip } from "./zip.ts";

const CHUNK_BYTES = 256 * 1024;

/** An archive to read. Its file may be a temporary one, under another name. */
export interface Source {
  host: Host;
  file: string;
  format: Format;
}

/** Runs `work`, and names the action in whatever is wrong with the archive. */
export async function naming<T>(action: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof ArchiveError ? new Error(`cannot ${action}: ${error.message}`) : error;
  }
}

function writableFormat(file: string): Format {
  const format = formatOf(file);
  if (format === undefined) throw new ArchiveError("the name must end in .tar, .tar.gz, .tgz or .zip");
  return format;
}

function readableFormat(file: string): Format {
  const format = /\.(tar\.(xz|bz2|zst)|txz|tbz2?|tzst)$/i.test(file) ? "tar" : formatOf(file);
  if (format === undefined)
    throw new ArchiveError("the name must end in .tar, .tar.gz, .tgz, .tar.xz, .tar.bz2, .tar.zst or .zip");
  return format;
}

const entriesOf = ({ host, file, format }: Source): Entries =>
  (format === "zip" ? readZip : readTar)(host, file);

export async function unpack(source: Source, extraction: Extraction): Promise<void> {
  await extraction.check(entriesOf(source));
  await extraction.unpack(entriesOf(source));
}

/** Checks the whole archive first: one that is damaged, or that reaches outside `folder`, writes nothing. */
export function extractArchive(
  host: Host,
  file: string,
  folder: string,
  options: ExtractOptions = {},
  meter = UNMETERED,
): Promise<void> {
  const action = `extract ${file} to ${folder}`;
  return naming(action, async () => {
    host.readable(file);
    host.writable(folder);
    const source = { host, file, format: readableFormat(file) };
    const extraction = new Extraction(host, folder, options, meter);
    if (!host.dryRun) return unpack(source, extraction);
    if (!host.wouldExist(file)) await extraction.check(entriesOf(source));
    host.skips(action, { creates: folder });
  });
}

/** Sorted names. A folder's ends in `/`. */
export function listArchive(host: Host, file: string, meter = UNMETERED): Promise<string[]> {
  return naming(`list ${file}`, async () => {
    host.readable(file);
    const names: string[] = [];
    for await (const { name, kind } of entriesOf({ host, file, format: readableFormat(file) })) {
      meter.tick();
      meter.reserve({ array: names.length + 1 });
      names.push(kind === "folder" && !name.endsWith("/") ? `${name}/` : name);
    }
    return names.sort();
  });
}

function* entriesBelow(
  host: Host,
  folder: string,
  isLeftOut: (route: string, path: string) => boolean,
  meter: Meter,
): Generator<Entry> {
  for (const { route, path } of walk(host, folder, {
    meter,
    enters: (found) => !isLeftOut(found.route, found.path),
  })) {
    const info = isLeftOut(route, path) ? undefined : host.files.info(path, { follow: false });
    if (info === undefined) continue;
    if (info.kind === "other") {
      host.warn(`${path} is not a file, folder or link, and was not packed`);
      continue;
    }
    const size = info.kind === "file" ? info.size : 0;
    const target = info.kind === "link" ? host.files.readLink(path) : undefined;
    const content = () => (size > 0 ? host.files.readChunks(path, Math.min(size, CHUNK_BYTES)) : []);
    yield { ...info, name: route, size, target, content };
  }
}

function encode(entries: Entry[], format: Format): AsyncIterable<Uint8Array> {
  if (format === "zip") return writeZip(entries);
  if (format === "tar") return writeTar(entries);
  // A failure reaches the reader through the last stream, so the callback has nothing to add.
  return streams().pipeline(writeTar(entries), zlib().createGzip(), () => {});
}

/** Packs what `folder` holds, with names relative to it. */
export function createArchive(
  host: Host,
  file: string,
  folder: string,
  { ignore }: Pick<ExtractOptions, "ignore"> = {},
  meter = UNMETERED,
): Promise<void> {
  const action = `pack ${folder} into ${file}`;
  return naming(action, async () => {
    const itself = host.locate(host.writable(file));
    const root = host.locate(host.readable(folder));
    const format = writableFormat(file);
    const isIgnored = ignoreMatcher(ignore);
    const isLeftOut = (route: string, path: string) => path === itself || isIgnored(route);
    // Listed before the archive's own temporary file appears, perhaps in this very folder.
    const entries = host.wouldExist(root) ? [] : [...entriesBelow(host, root, isLeftOut, meter)];
    if (host.skips(action, { creates: file })) return;
    const writer = host.files.createWriter(file);
    try {
      for await (const chunk of encode(entries, format)) {
        meter.tick();
        writer.write(chunk);
      }
      writer.commit();
    } finally {
      writer.abort();
    }
  });
}
