import { join } from "node:path";
import { listNames, noting, Problem } from "../errors.ts";
import { movingHead } from "../move/move-head.ts";
import { deleteFile, fileAt, lineageOf, refuseToOverwrite, untrackedInTheWay } from "../move/obstacles.ts";
import { type Git, literal, nulTerminated } from "../process/git.ts";
import { emptyTree, pathsBetween } from "../queries/revisions.ts";
import { pathsOf, readWorkTree, type WorkTree } from "../queries/work-tree.ts";
import { add } from "../steps/commit.ts";
import { refuseUnfinishedWork } from "../steps/guards.ts";
import { memoryOf } from "../steps/memory.ts";
import type { Plan } from "../steps/plan.ts";
import {
  type Backup,
  differingFromBackup,
  dropLatestBackup,
  latestBackup,
  type Manifest,
  restoreContents,
} from "./backup.ts";

/** Whether the reset took HEAD off its commit or out of an operation, as opposed to only dropping edits. */
function changedHistory({ oldTip, newTip, hadOperation }: Manifest): boolean {
  return oldTip !== newTip || hadOperation;
}

/** Picks the paths that are one of `paths`, or above or below one. */
function overlapping(paths: readonly string[]): (path: string) => boolean {
  const exact = new Set(paths);
  const withFolders = new Set(paths.flatMap(lineageOf));
  return (path) => withFolders.has(path) || lineageOf(path).some((folder) => exact.has(folder));
}

/** Undoing must not destroy anything done since. */
async function refuseNewerWork(git: Git, backup: Backup, now: WorkTree): Promise<void> {
  const { commit, manifest } = backup;
  const advice = `The saved files are in ${commit}:files, where \`git show\` can read them.`;
  const { branch, oldTip, newTip, rebaseHead, saved, deleted } = manifest;
  const written = [...saved.map(([path]) => path), ...deleted.filter((path) => fileAt(git, path))];

  if (changedHistory(manifest)) {
    if (now.head !== newTip || now.branch !== branch) {
      throw new Problem("diverged", "HEAD has moved since the reset", { advice });
    }
    for (const path of await pathsBetween(git, newTip, rebaseHead ?? oldTip)) written.push(path);
  }
  const isWritten = overlapping([...written, ...deleted]);
  const committed = (await pathsBetween(git, newTip, now.head)).filter(isWritten);
  if (committed.length > 0) {
    throw new Problem("conflict", `commits since the reset changed ${listNames(committed)}`, { advice });
  }
  const edited = pathsOf(now.changes.filter((change) => !change.isSubmodule)).filter(isWritten);
  // An ignored file may have been saved as a precaution, and then survived the reset.
  const untracked = await differingFromBackup(git, backup, await untrackedInTheWay(git, written));
  refuseToOverwrite([...edited, ...untracked]);
}

async function moveHeadBack(git: Git, { oldTip, newTip, rebaseHead }: Manifest): Promise<void> {
  const oldHead = rebaseHead ?? oldTip;
  if (newTip !== undefined && oldHead !== newTip) {
    // Unless the index is fresh, read-tree takes a touched file for an edited one.
    await git.attempt(["update-index", "-q", "--refresh"]);
    await git.change([
      "read-tree",
      "-m",
      "-u",
      "--no-recurse-submodules",
      newTip,
      oldHead ?? (await emptyTree(git)),
    ]);
  }
  const updateHead = ["update-ref", "-m", "undo reset"];
  if (oldTip !== newTip) await git.run([...updateHead, ...(oldTip ? ["HEAD", oldTip] : ["-d", "HEAD"])]);
  if (rebaseHead !== undefined) await git.run([...updateHead, "--no-deref", "HEAD", rebaseHead]);
}

async function restoreIndex(git: Git, { commit, manifest }: Backup): Promise<void> {
  // Mode 0 removes a path, which must precede its conflict stages and any file that replaces a folder.
  const removals = manifest.index.map(([path]) => `0 ${"0".repeat(commit.length)}\t${path}`);
  const additions = manifest.index.flatMap(([path, entries]) =>
    entries.map(({ mode, object, stage }) => `${mode} ${object} ${stage}\t${path}`),
  );
  await git.change(["update-index", "-z", "--index-info"], {
    input: nulTerminated([...removals, ...additions]),
  });
  if (manifest.intended.length > 0)
    await add(git, manifest.intended.map(literal), "--intent-to-add", "--force");
}

async function restore(git: Git, backup: Backup): Promise<void> {
  const { manifest } = backup;
  if (changedHistory(manifest)) await movingHead(git, {}, () => moveHeadBack(git, manifest));
  for (const path of manifest.deleted) deleteFile(git, path);
  await restoreContents(git, backup);
  for (const [path, mode] of manifest.saved) {
    const file = fileAt(git, path);
    if (file?.kind === "file" && file.mode !== mode) git.disk.tree.setMode(join(git.folder, path), mode);
  }
  await restoreIndex(git, backup);
}

async function undoReset(git: Git): Promise<boolean> {
  const memory = memoryOf(git);
  // This run's resets left nothing to undo, and an earlier run's backup is not what the script means.
  if (memory.savedResets === 0) return false;
  const backup = await latestBackup(git);
  if (backup === undefined) throw new Problem("not_found", "there is no reset to undo");

  await refuseUnfinishedWork(git);
  await git.waitForIndex();
  await refuseNewerWork(git, backup, await readWorkTree(git, "--untracked-files=no"));
  const note = () => `It may be half undone. The saved files are still in ${backup.commit}:files.`;
  await noting(note, () => restore(git, backup));
  await dropLatestBackup(git);
  if (memory.savedResets !== undefined) memory.savedResets--;
  return true;
}

export function planUndoReset(): Plan {
  return { summary: "undo the last reset", perform: undoReset };
}
