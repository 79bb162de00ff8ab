import { basename, join, sep } from "node:path";
import { type FileInfo, type Host, isInside } from "@rhaikit/host";
import { type Meter, UNMETERED } from "../meter.ts";
import { glob, hasWildcard } from "./glob.ts";
import { remotePlace } from "./remote-place.ts";
import { walk } from "./walk.ts";

const CHUNK_BYTES = 2 ** 20;
const ENTRY = { follow: false } as const;

/** Copies an entry as what it is. Both paths are absolute. */
export class TreeCopier {
  constructor(
    readonly host: Host,
    readonly meter: Meter,
    /** A mirror keeps times, skips what is unchanged, and replaces whatever is in its way. */
    readonly mirrors: boolean,
  ) {}

  copyFolder(
    source: string,
    target: string,
    { mode }: FileInfo,
    isLeftOut = (_route: string) => false,
  ): void {
    const { host, meter } = this;
    host.tree.makeFolder(target);
    const folders = [{ path: target, mode }];
    for (const { path, route } of walk(host, source, { meter, enters: ({ route }) => !isLeftOut(route) })) {
      const info = isLeftOut(route) ? undefined : host.files.info(path, ENTRY);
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
    if (host.tree.skipsCopying(source, target, `write ${target}`)) return;
    const content = host.files.readChunks(source, Math.min(size + 1024, CHUNK_BYTES));
    host.files.write(target, content, { mode: mode & 0o777, flush: false, replace: mirrors });
    if (mirrors) host.tree.setModified(target, modified);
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
export function destinationFor(
  host: Host,
  source: string,
  destination: string,
  { intoFolder = false } = {},
): string {
  if (remotePlace(destination)?.isCertain)
    throw new Error(`${destination} is on another machine; use rsync, or ssh(host).upload`);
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
  if (host.tree.skipsCopying(source, target, action) || info === undefined) return;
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
