import { dirname, join } from "node:path";
import { describeBytes, type Host, isInside } from "@rhaikit/host";
import { ignoreMatcher } from "../files/glob.ts";
import type { Meter } from "../meter.ts";
import { ArchiveError, type Entry } from "./entry.ts";

export interface ExtractOptions {
  /** Globs, matched after `strip`. */
  ignore?: readonly string[];
  /** How many leading folders to drop from each name. */
  strip?: number;
}

export type Entries = Iterable<Entry> | AsyncIterable<Entry>;

const ENTRY = { follow: false } as const;

/** Unpacks into one folder, and never outside it. */
export class Extraction {
  readonly #root: string;
  readonly #strip: number;
  readonly #isIgnored: (route: string) => boolean;

  constructor(
    readonly host: Host,
    folder: string,
    { strip = 0, ignore }: ExtractOptions,
    readonly meter: Meter,
  ) {
    this.#root = host.locate(folder);
    this.#strip = strip;
    this.#isIgnored = ignoreMatcher(ignore);
  }

  /** Reads the whole archive and writes nothing, so that a bad one leaves the folder as it was. */
  async check(entries: Entries): Promise<void> {
    const limit = this.host.limits.archiveBytes;
    const kinds = new Map<string, Entry["kind"]>();
    const sizes = new Map<string | undefined, number>();
    let total = 0;
    for await (const entry of entries) {
      this.meter.tick();
      const path = this.#pathOf(entry.name);
      const size = entry.kind === "copy" ? sizes.get(this.#pathOf(entry.target ?? "")) : entry.size;
      total += size ?? 0;
      if (total > limit)
        throw new ArchiveError(`it unpacks to more than the limit of ${describeBytes(limit)}`);
      if (path === undefined) continue;
      if (size === undefined)
        throw new ArchiveError(`${entry.name} is a hard link to ${entry.target}, which is not unpacked`);
      this.#checkPlace(entry, path);
      kinds.set(path, entry.kind);
      if (entry.kind === "file") sizes.set(path, size);
      for await (const _ of entry.content()) this.meter.tick();
    }
    for (const path of kinds.keys()) {
      for (let folder = dirname(path); folder !== this.#root; folder = dirname(folder)) {
        const kind = kinds.get(folder) ?? "folder";
        if (kind !== "folder")
          throw new ArchiveError(`${path} would be written through the ${kind} ${folder}`);
      }
    }
  }

  async unpack(entries: Entries): Promise<void> {
    const { host } = this;
    const links = new Map<string, Entry>();
    const folders = new Map<string, Entry>();
    host.tree.makeFolder(this.#root);
    for await (const entry of entries) {
      const path = this.#pathOf(entry.name);
      if (path === undefined) continue;
      this.#checkPlace(entry, path);
      if (entry.kind === "link") links.set(path, entry);
      else if (entry.kind === "folder") {
        host.tree.makeFolder(path);
        folders.set(path, entry);
      } else if (entry.kind === "other")
        host.warn(`${entry.name} is not a file, folder or link, and was not unpacked`);
      else await this.#writeFile(entry, path);
    }
    // Links come after files, so that no file can go through one, however the system compares names.
    for (const [path, entry] of links) {
      this.#checkPlace(entry, path);
      if (host.files.outputInfo(path, ENTRY) !== undefined) host.tree.removeFile(path);
      host.tree.symlink(entry.target ?? "", path);
    }
    for (const [path, { mode }] of folders) {
      const isOurs = host.files.outputInfo(path, ENTRY)?.kind === "folder";
      if (mode !== undefined && isOurs) host.tree.setMode(path, (mode & 0o755) | 0o700);
    }
  }

  async #writeFile(entry: Entry, path: string): Promise<void> {
    const { files, tree } = this.host;
    const original = entry.kind === "copy" ? this.#pathOf(entry.target ?? "") : undefined;
    // An archive does not get to set the set-user-id bit, nor to let others write.
    const mode = entry.mode === undefined ? undefined : entry.mode & 0o755;
    const writer = files.createWriter(path, { mode, flush: false, replace: true });
    try {
      for await (const chunk of original === undefined ? entry.content() : files.readChunks(original))
        writer.write(chunk);
      writer.commit();
    } finally {
      writer.abort();
    }
    tree.setModified(path, entry.modified);
  }

  /** Where an entry lands, or undefined if it is left out. */
  #pathOf(name: string): string | undefined {
    if (/^([/\\]|[a-z]:)/i.test(name) || name.split(/[/\\]/).includes("..")) {
      throw new ArchiveError(`${name} would land outside the target folder`);
    }
    const route = name
      .split("/")
      .filter((segment) => segment !== "" && segment !== ".")
      .slice(this.#strip)
      .join("/");
    return route === "" || this.#isIgnored(route) ? undefined : join(this.#root, route);
  }

  /** A link that is already in the folder could lead out of it. */
  #checkPlace({ name, kind }: Entry, path: string): void {
    if (isInside(this.#root, this.host.locate(kind === "folder" ? path : dirname(path)))) return;
    throw new ArchiveError(`${name} would land outside the target folder, through a link`);
  }
}
