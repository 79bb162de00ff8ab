import { join } from "node:path";
import { type FileKind, type Host, HostError, PermissionError } from "@rhaikit/host";
import type { Meter } from "../meter.ts";

export interface Found {
  /** Below the root, with `/` between segments on every system. */
  route: string;
  /** Absolute. */
  path: string;
  name: string;
  kind: FileKind;
  /** 1 for the root's own entries. */
  depth: number;
}

export interface WalkOptions {
  meter: Meter;
  enters?: (folder: Found) => boolean;
  /** Warns of a folder that cannot be listed and goes on. Otherwise that throws. */
  skipsUnreadable?: boolean;
}

/** A name that is not UTF-8 is listed with U+FFFD in it, and cannot be found again. */
function isGarbled(host: Host, { name, path }: Found): boolean {
  return name.includes("\uFFFD") && host.files.info(path, { follow: false }) === undefined;
}

/** Everything below `root`, a folder before its content. Links are never followed, so it always ends. */
export function* walk(host: Host, root: string, options: WalkOptions): Generator<Found> {
  const { meter, enters = () => true, skipsUnreadable = false } = options;
  const entriesOf = (folder: string, prefix: string, depth: number): Found[] =>
    host.files
      .list(folder)
      .map(({ name, kind }) => ({
        route: prefix + name,
        path: join(host.resolve(folder), name),
        name,
        kind,
        depth,
      }))
      .reverse();

  const waiting = entriesOf(root, "", 1);
  for (let found = waiting.pop(); found !== undefined; found = waiting.pop()) {
    meter.tick();
    if (isGarbled(host, found)) {
      const message = `cannot read ${found.path}: its name is not UTF-8`;
      if (!skipsUnreadable) throw new Error(message);
      host.warn(message);
      continue;
    }
    yield found;
    if (found.kind !== "folder" || !enters(found)) continue;
    try {
      for (const entry of entriesOf(found.path, `${found.route}/`, found.depth + 1)) waiting.push(entry);
    } catch (error) {
      if (!skipsUnreadable || !(error instanceof HostError)) throw error;
      host.warn(error.message);
    }
  }
}

/** What an entry leads to. Undefined for a link that dangles or leaves the sandbox. */
export function finalKind(host: Host, { kind, path }: Found): FileKind | undefined {
  try {
    return kind === "link" ? host.files.info(path)?.kind : kind;
  } catch (error) {
    if (error instanceof PermissionError) return undefined;
    throw error;
  }
}
