// Git treats ignored files as expendable, and in a merge, rebase or reset overwrites them unasked.
import { join } from "node:path";
import type { FileInfo } from "@rhaikit/host";
import { listNames, Problem } from "../errors.ts";
import { DIRTY_ADVICE } from "../process/diagnose.ts";
import { type Git, literal } from "../process/git.ts";

/** Few enough for the command line of any system. */
const PATHS_PER_COMMAND = 100;

/** `a`, `a/b` and `a/b/c`, for `a/b/c`. */
export function lineageOf(path: string): string[] {
  const segments = path.split("/").filter((segment) => segment !== "");
  return segments.map((_, index) => segments.slice(0, index + 1).join("/"));
}

/** What is at `path` in the work tree, or else the file or link that stands where a folder above it would. */
function occupantOf(git: Git, path: string): (FileInfo & { path: string }) | undefined {
  for (const place of lineageOf(path)) {
    const info = git.disk.files.info(join(git.folder, place), { follow: false });
    if (info === undefined) return undefined;
    if (info.kind !== "folder" || place === path) return { ...info, path: place };
  }
  return undefined;
}

/** The file or link at `path` in the work tree. Like git, it does not look through linked folders. */
export function fileAt(git: Git, path: string): FileInfo | undefined {
  const occupant = occupantOf(git, path);
  return occupant?.path === path && occupant.kind !== "folder" ? occupant : undefined;
}

/** As git does, also removes the folders that this leaves empty. */
export function deleteFile(git: Git, path: string): void {
  if (!fileAt(git, path)) return;
  const [file, ...folders] = lineageOf(path)
    .map((place) => join(git.folder, place))
    .reverse();
  git.disk.tree.removeFile(file);
  for (const folder of folders) {
    if (git.disk.files.list(folder).length > 0) return;
    git.disk.tree.removeEmptyFolder(folder);
  }
}

/** The untracked files, ignored ones included, that writing `paths` would destroy. */
export async function untrackedInTheWay(git: Git, paths: readonly string[]): Promise<string[]> {
  const occupied = [...new Set(paths.flatMap((path) => occupantOf(git, path)?.path ?? []))];
  const untracked = new Set<string>();
  for (let at = 0; at < occupied.length; at += PATHS_PER_COMMAND) {
    const batch = occupied.slice(at, at + PATHS_PER_COMMAND).map(literal);
    for (const path of await git.records(["ls-files", "--others", "-z", "--", ...batch])) untracked.add(path);
  }
  return [...untracked];
}

export function refuseToOverwrite(paths: readonly string[]): void {
  if (paths.length === 0) return;
  const cause = `it would overwrite local changes to ${listNames(paths)}`;
  throw new Problem("dirty", cause, { advice: DIRTY_ADVICE });
}
