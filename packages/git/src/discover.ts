import { join } from "node:path";
import { type FolderEntry, type Host, HostError, isTemporaryName } from "@rhaikit/host";

/** The repos at or below `folder`. The search enters no repo, `node_modules`, link or unfinished clone. */
export function reposAt(disk: Host, folder: string): string[] {
  const entries = readableEntries(disk, folder);
  return entries.some(({ name }) => name === ".git") ? [folder] : reposAmong(disk, folder, entries);
}

/** As `reposAt`, but `folder` itself is only searched, even if it is a repo. */
export function reposBelow(disk: Host, folder: string): string[] {
  return reposAmong(disk, folder, disk.files.list(folder));
}

function reposAmong(disk: Host, folder: string, entries: readonly FolderEntry[]): string[] {
  return entries
    .filter(({ kind, name }) => kind === "folder" && !isSkipped(name))
    .flatMap(({ name }) => reposAt(disk, join(folder, name)));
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
