import { join } from "node:path";
import { type FolderEntry, type Host, HostError, isTemporaryName } from "@rhaikit/host";

export interface Found {
  path: string;
  /** Only a `repo` belongs to the tree. A `link` leads to one, or to a folder of them. */
  kind: "repo" | "bare" | "link";
}

/** The repos at or below `folder`. The search enters no repo, `node_modules`, link or unfinished clone. */
export function reposAt(disk: Host, folder: string): Found[] {
  const entries = readableEntries(disk, folder);
  const kind = kindOfRepo(entries);
  return kind ? [{ path: folder, kind }] : reposAmong(disk, folder, entries);
}

/** As `reposAt`, but `folder` itself is only searched, even if it is a repo. */
export function reposBelow(disk: Host, folder: string): Found[] {
  return reposAmong(disk, folder, disk.files.list(folder));
}

function kindOfRepo(entries: readonly FolderEntry[]): Found["kind"] | undefined {
  const has = (wanted: string) => entries.some(({ name }) => name === wanted);
  if (has(".git")) return "repo";
  return has("HEAD") && has("objects") && has("refs") ? "bare" : undefined;
}

function reposAmong(disk: Host, folder: string, entries: readonly FolderEntry[]): Found[] {
  return entries
    .filter(({ name }) => !isSkipped(name))
    .flatMap(({ kind, name }): Found[] => {
      const path = join(folder, name);
      if (kind === "link") return leadsToRepos(disk, path) ? [{ path, kind }] : [];
      return kind === "folder" ? reposAt(disk, path) : [];
    });
}

/** Looks one level down and no further, since a link may lead to the root or back here. */
function leadsToRepos(disk: Host, link: string): boolean {
  try {
    const entries = disk.files.list(link);
    const isRepo = ({ name }: FolderEntry) => disk.files.info(join(link, name, ".git")) !== undefined;
    return kindOfRepo(entries) !== undefined || entries.some(isRepo);
  } catch (error) {
    if (error instanceof HostError) return false;
    throw error;
  }
}

function isSkipped(name: string): boolean {
  return name === "node_modules" || name === ".git" || isTemporaryName(name);
}

function readableEntries(disk: Host, folder: string): FolderEntry[] {
  try {
    return disk.files.list(folder);
  } catch (error) {
    if (!(error instanceof HostError)) throw error;
    if (error.code !== "ENOENT") disk.warn(`${error.message}; any repos in it are left out`);
    return [];
  }
}
