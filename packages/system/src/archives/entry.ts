export interface Entry {
  /** With `/` between segments. */
  name: string;
  /** A `copy` is a hard link: a second name for the earlier entry `target`. */
  kind: "file" | "folder" | "link" | "copy" | "other";
  /** Permission bits, if the archive has them. */
  mode: number | undefined;
  /** Milliseconds since 1970. */
  modified: number;
  size: number;
  target?: string;
  /** A file's bytes. They can be read only until the next entry is asked for. */
  content(): Iterable<Uint8Array> | AsyncIterable<Uint8Array>;
}

export type Format = "tar" | "tar.gz" | "zip";

export function formatOf(name: string): Format | undefined {
  if (/\.(tar\.gz|tgz)$/i.test(name)) return "tar.gz";
  if (/\.tar$/i.test(name)) return "tar";
  return /\.zip$/i.test(name) ? "zip" : undefined;
}

/** What is wrong with an archive, or with one of its entries. The caller names the archive. */
export class ArchiveError extends Error {}
