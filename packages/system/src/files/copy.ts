import { basename, join, sep } from "node:path";
import { type FileInfo, type Host, isInside } from "@rhaikit/host";
import { type Meter, UNMETERED } from "../meter.ts";
import { glob, hasWildcard } from "./glob.ts";
import { walk } from "./walk.ts";

const CHUNK_BYTES = 2 ** 20;
const ENTRY = { follow: false } as const;

/** Copies an entry as what it is. Both paths are absolute. */
class TreeCopier {
  constructor(
    readonly host: Host,
    readonly meter: Meter,
    /** A mirror keeps times, skips what is unchanged, and replaces whatever is in its way. */
    readonly mirrors: boolean,
  ) {}

  copyFolder(source: string, target: string, { mode }: FileInfo): void {
    const { host, meter } = this;
    host.tree.makeFolder(target);
    const folders = [{ path: target, mode }];
    for (const { path, route } of walk(host, source, { meter })) {
      const info = host.files.info(path, ENTRY);
      if (info === undefined) continue;
      const copy = join(target, route);
      this.#copyEntry(path, copy, info);
      if (info.kind === "folder") folders.push({ path: copy, mode: info.mode });
    }
    // Last, and innermost first, since a folder's mode may forbid writing into it.
    for (const folder of folders.reverse()) {
      if (!host.dryRun && this.#existing(folder.path)?.mode !== folder.mode)
        host.tree.setMode(folder.path, folder.mode);
    }
  }

  copyFile(source: string, target: string, { mode, size, modified }: FileInfo): void {
    const { host, mirrors } = this;
    const old = mirrors ? this.#existing(target) : undefined;
    // Setting a time rounds it, by up to a millisecond.
    if (old?.size === size && old.mode === mode && Math.abs(old.modified - modified) < 1) return;
    const content = host.dryRun ? [] : host.files.readChunks(source, Math.min(size + 1024, CHUNK_BYTES));
    host.files.write(target, content, { mode: mode & 0o777, flush: false, replace: mirrors });
    if (mirrors && !host.dryRun) host.tree.setModified(target, modified);
  }

  #copyEntry(source: string, target: string, info: FileInfo): void {
    const { host } = this;
    if (info.kind === "other") host.warn(`${source} is not a file, folder or link, and was not copied`);
    else if (info.kind === "link") this.#copyLink(source, target);
    else if (info.kind === "folder") host.tree.makeFolder(target);
    else this.copyFile(source, target, info);
  }

  #copyLink(source: string, target: string): void {
    const { files, tree } = this.host;
    const destination = files.readLink(source);
    const old = this.#existing(target);
    if (old?.kind === "link" && files.readLink(target) === destination) return;
    if (old !== undefined) tree.removeFile(target);
    tree.symlink(destination, target);
  }

  #existing(target: string): FileInfo | undefined {
    return this.host.files.outputInfo(target, ENTRY);
  }
}

const endsInSlash = (path: string) => path.endsWith("/") || path.endsWith(sep);

/** As with `cp` and `mv`, a folder receives the source inside it. */
function destinationFor(
  host: Host,
  source: string,
  destination: string,
  { intoFolder = false } = {},
): string {
  const isFolder =
    intoFolder || endsInSlash(destination) || host.files.outputInfo(destination)?.kind === "folder";
  return isFolder ? join(host.resolve(destination), basename(source)) : host.resolve(destination);
}

function copyOne(host: Host, source: string, target: string, meter: Meter): void {
  const action = `copy ${source} to ${target}`;
  const info = host.files.info(source);
  host.writable(target);
  if (info === undefined && !host.wouldExist(source))
    throw new Error(`cannot ${action}: no such file or folder`);
  if (isInside(host.locate(source), host.locate(target))) {
    throw new Error(
      `cannot ${action}: that is ${info?.kind === "folder" ? "inside itself" : "the same file"}`,
    );
  }
  if (host.skips(action, { creates: target }) || info === undefined) return;
  const copier = new TreeCopier(host, meter, false);
  if (info.kind === "folder") copier.copyFolder(host.resolve(source), target, info);
  else copier.copyFile(host.resolve(source), target, info);
}

/** Copies a file or a folder, or else everything that `source` matches as a glob. Gives how many. */
export function copy(host: Host, source: string, destination: string, meter = UNMETERED): number {
  if (!hasWildcard(source) || host.files.info(source, ENTRY) !== undefined) {
    copyOne(host, source, destinationFor(host, source, destination), meter);
    return 1;
  }
  const sources = glob(host, source, { dirs: true }, meter);
  const action = `copy ${source} to ${destination}`;
  if (sources.length === 0 && !(host.wouldExist(source) && host.skips(action, { creates: destination }))) {
    throw new Error(`cannot ${action}: nothing matches`);
  }
  const sourcesByTarget = new Map<string, string>();
  for (const path of sources) {
    const target = destinationFor(host, path, destination, { intoFolder: true });
    const rival = sourcesByTarget.get(target);
    if (rival !== undefined) throw new Error(`cannot ${action}: ${rival} and ${path} have the same name`);
    sourcesByTarget.set(target, path);
  }
  for (const [target, path] of sourcesByTarget) copyOne(host, path, target, meter);
  return sources.length;
}

export function move(host: Host, source: string, destination: string): void {
  host.tree.move(source, destinationFor(host, host.resolve(source), destination));
}

/** Makes `destination` equal to `source`, deleting what `source` lacks. */
export function mirror(host: Host, source: string, destination: string, meter = UNMETERED): void {
  const action = `mirror ${source} to ${destination}`;
  const info = host.files.info(source);
  const target = host.locate(host.writable(destination));
  if (info === undefined) {
    if (host.wouldExist(source) && host.skips(action, { creates: target })) return;
    throw new Error(`cannot ${action}: no such file or folder`);
  }
  const origin = host.locate(source);
  const copier = new TreeCopier(host, meter, true);
  if (info.kind !== "folder") {
    copier.copyFile(origin, destinationFor(host, source, destination), info);
    return;
  }
  if (isInside(origin, target) || isInside(target, origin))
    throw new Error(`cannot ${action}: one holds the other`);
  host.tree.checkExpendable(target, action);
  if (host.files.info(target) !== undefined) removeExtras(host, origin, target, meter);
  copier.copyFolder(origin, target, info);
}

/** Also removes what has become another kind, so that nothing is later written through a link. */
function removeExtras(host: Host, source: string, target: string, meter: Meter): void {
  const removed = new Set<string>();
  for (const { path, route, kind } of walk(host, target, {
    meter,
    enters: ({ path }) => !removed.has(path),
  })) {
    if (host.files.info(join(source, route), ENTRY)?.kind === kind) continue;
    host.tree.remove(path);
    removed.add(path);
  }
}
