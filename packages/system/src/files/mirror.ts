import { join } from "node:path";
import { type Host, isInside } from "@rhaikit/host";
import { type Meter, UNMETERED } from "../meter.ts";
import { destinationFor, TreeCopier } from "./copy.ts";
import { ignoreMatcher } from "./glob.ts";
import { walk } from "./walk.ts";

export interface MirrorOptions {
  /** Globs for what is neither copied nor deleted. */
  exclude?: readonly string[];
  /** False keeps what the source lacks. */
  delete?: boolean;
}

const ENTRY = { follow: false } as const;

/** Makes `destination` equal to `source`, deleting what `source` lacks. */
export function mirror(
  host: Host,
  source: string,
  destination: string,
  options: MirrorOptions = {},
  meter = UNMETERED,
): void {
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
  if (options.delete !== false) host.tree.checkExpendable(target, action);
  const isExcluded = ignoreMatcher(options.exclude);
  if (host.files.info(target) !== undefined) {
    for (const extra of extrasIn(
      host,
      { source: origin, target, isExcluded, deletes: options.delete ?? true },
      meter,
    ))
      host.tree.remove(extra);
  }
  copier.copyFolder(origin, target, info, isExcluded);
}

interface Comparison {
  source: string;
  target: string;
  isExcluded(route: string): boolean;
  deletes: boolean;
}

const parentOf = (route: string) => route.slice(0, Math.max(route.lastIndexOf("/"), 0));

/**
 * What must go from the target, without what lies inside those. That includes what has become another kind,
 * so that nothing is later written through a link. It is all found first, so that a refusal deletes nothing.
 */
function extrasIn(host: Host, { source, target, isExcluded, deletes }: Comparison, meter: Meter): string[] {
  /** By route: whether it is in the way of something else. */
  const extras = new Map<string, boolean>();
  const kept = new Set<string>();
  for (const { route, name, kind } of walk(host, target, {
    meter,
    enters: ({ route }) => !kept.has(route),
  })) {
    const isInExtra = extras.has(parentOf(route));
    const wanted = isInExtra ? undefined : host.files.info(join(source, route), ENTRY)?.kind;
    const isRepository = name === ".git" && wanted !== kind;
    if (isRepository && wanted !== undefined && !isExcluded(route))
      throw new Error(
        `cannot mirror ${source} to ${target}: it would replace the repository ${route}; exclude .git`,
      );
    if (isRepository || isExcluded(route) || (wanted === undefined && !deletes)) kept.add(route);
    else if (wanted !== kind) extras.set(route, wanted !== undefined);
  }
  for (const route of kept) {
    for (let folder = parentOf(route); extras.has(folder); folder = parentOf(folder)) {
      if (extras.get(folder))
        throw new Error(
          `cannot mirror ${source} to ${target}: ${folder} is no folder in the source, and holds ${route}, which must stay`,
        );
      extras.delete(folder);
    }
  }
  return [...extras.keys()]
    .filter((route) => !extras.has(parentOf(route)))
    .map((route) => join(target, route));
}
