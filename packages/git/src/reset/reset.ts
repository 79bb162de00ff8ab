import { join, relative, sep } from "node:path";
import { reposAt } from "../discover.ts";
import { listNames, noting, Problem } from "../errors.ts";
import { catchUpSubmodules, movingHead } from "../move/move-head.ts";
import { fileAt, lineageOf, refuseToOverwrite, untrackedInTheWay } from "../move/obstacles.ts";
import type { Git } from "../process/git.ts";
import { type Operation, operationMarkedBy } from "../queries/operation.ts";
import { findCommits, pathsBetween, requireCommit } from "../queries/revisions.ts";
import { type Change, pathsOf, readWorkTree, type WorkTree } from "../queries/work-tree.ts";
import { memoryOf } from "../steps/memory.ts";
import type { Plan } from "../steps/plan.ts";
import { checkRevisions } from "../validate.ts";
import { type Manifest, OPERATION_REFS, pushBackup } from "./backup.ts";
import { ignoreRuleFor, keepingFilesIgnored } from "./ignored.ts";

export interface ResetOptions {
  keepUntracked?: boolean;
  /** Moves the branch to this revision. */
  to?: string;
}

type Position = Pick<Manifest, "branch" | "oldTip" | "rebaseHead">;

/** In the middle of a rebase, what gets reset is the branch being rebased, and not the detached HEAD. */
function positionOf(git: Git, { branch, head }: WorkTree, operation: Operation | undefined): Position {
  if (operation !== "rebase") return { branch, oldTip: head };
  const state = git.hasState("rebase-merge") ? "rebase-merge" : "rebase-apply";
  return {
    branch: git.readState(`${state}/head-name`)?.match(/^refs\/heads\/(.+)/)?.[1],
    oldTip: git.readState(`${state}/orig-head`) ?? head,
    rebaseHead: head,
  };
}

/** Includes damaged ones, which git takes for ordinary folders and would delete with their history. */
async function nestedRepos(git: Git): Promise<string[]> {
  const untracked = await git.records(["ls-files", "--others", "--directory", "--exclude-standard", "-z"]);
  return untracked
    .filter((path) => path.endsWith("/"))
    .flatMap((path) => reposAt(git.disk, join(git.folder, path)))
    .filter(({ kind }) => kind !== "link")
    .map(({ path }) => relative(git.folder, path).split(sep).filter(Boolean).join("/"));
}

/** `git status` hides edits to these, but a reset drops them all the same. */
async function filesAssumedUnchanged(git: Git): Promise<string[]> {
  const entries = await git.records(["ls-files", "-v", "-z"]);
  return entries.filter((entry) => entry.startsWith("h ")).map((entry) => entry.slice(2));
}

function refuseUnreadableNames(paths: readonly string[]): void {
  const garbled = paths.filter((path) => path.includes("\uFFFD"));
  if (garbled.length === 0) return;
  throw new Problem("failed", `${listNames(garbled)} cannot be saved, as the name is not UTF-8`, {
    advice: "Rename or delete it first.",
  });
}

/** Sorts `paths` into the files to save and those that are missing. */
function takeStock(git: Git, paths: Iterable<string>): Pick<Manifest, "saved" | "deleted"> {
  const stock: Pick<Manifest, "saved" | "deleted"> = { saved: [], deleted: [] };
  for (const path of paths) {
    const file = fileAt(git, path);
    if (file) stock.saved.push([path, file.mode]);
    else stock.deleted.push(path);
  }
  return stock;
}

function indexOf(changes: readonly Change[]): Manifest["index"] {
  return changes
    .filter((change) => change.isStaged || change.isConflicted)
    .map(({ path, index }) => [path, index]);
}

interface Losses {
  manifest: Manifest;
  operation: Operation | undefined;
  /** Every path that the reset removes or rewrites. */
  touched: string[];
}

/** What the reset will destroy, if anything. */
async function survey(
  git: Git,
  workTree: WorkTree,
  untracked: readonly string[],
  to: string | undefined,
): Promise<Losses | undefined> {
  const refs = await findCommits(git, OPERATION_REFS);
  const operation = operationMarkedBy(git, refs);
  const position = positionOf(git, workTree, operation);
  const newTip = to === undefined ? position.oldTip : await requireCommit(git, to);
  const edited = pathsOf(workTree.changes.filter((change) => !change.isSubmodule));
  const rewritten = [...edited, ...(await pathsBetween(git, workTree.head, newTip))];
  const overwritten = await untrackedInTheWay(git, rewritten);
  // A whole repo in the way cannot be saved.
  refuseToOverwrite(overwritten.filter((path) => path.endsWith("/")));

  const lost = new Set([...edited, ...untracked, ...overwritten]);
  const hadOperation = operation !== undefined;
  const index = indexOf(workTree.changes);
  if (lost.size === 0 && index.length === 0 && !hadOperation && newTip === position.oldTip) return undefined;

  for (const path of await filesAssumedUnchanged(git)) lost.add(path);
  refuseUnreadableNames([...lost]);
  const intended = pathsOf(workTree.changes.filter((change) => change.isIntended));
  const manifest: Manifest = {
    ...position,
    newTip,
    hadOperation,
    operationRefs: [...refs],
    index,
    intended,
    ...takeStock(git, lost),
  };
  return { manifest, operation, touched: [...lost, ...rewritten] };
}

async function dropTrackedChanges(git: Git, { manifest, operation }: Losses): Promise<void> {
  const { branch, rebaseHead, newTip } = manifest;
  // Not --abort, which would bring back an autostash only for the reset to destroy it.
  if (operation !== undefined) await git.run([operation, "--quit"]);
  if (rebaseHead !== undefined && branch !== undefined) {
    await git.run(["symbolic-ref", "HEAD", `refs/heads/${branch}`]);
  }
  // Under submodule.recurse it would drop edits inside submodules, which are not saved.
  await git.change(["reset", "--hard", "--no-recurse-submodules", newTip, "--"]);
}

async function reset(git: Git, { keepUntracked, to }: ResetOptions): Promise<boolean> {
  await git.waitForIndex();
  const workTree = await readWorkTree(git);
  const spared = new Set(keepUntracked ? [] : await nestedRepos(git));
  const isRemoved = (path: string) =>
    !keepUntracked && !path.endsWith("/") && !lineageOf(path).some((folder) => spared.has(folder));
  const removeUntracked = async () => {
    const exceptions = [...spared].map((folder) => `--exclude=${ignoreRuleFor(folder)}`);
    if (!keepUntracked) await git.run(["clean", "--force", "-d", ...exceptions]);
  };

  const memory = memoryOf(git);
  memory.savedResets ??= 0;
  const losses = await survey(git, workTree, workTree.untracked.filter(isRemoved), to);
  if (losses === undefined) {
    // There can still be empty folders.
    await removeUntracked();
    await catchUpSubmodules(git);
    return false;
  }

  await pushBackup(git, losses.manifest);
  memory.savedResets++;
  const drop = async () => {
    // First, while the ignore rules are still those by which the backup was made.
    await removeUntracked();
    await movingHead(git, {}, () => dropTrackedChanges(git, losses));
  };
  const note = () =>
    "It may be half done. What it drops was saved first: see `git show RHAIKIT_RESET_HEAD:files`.";
  await noting(note, () => keepingFilesIgnored(git, losses.touched, drop));
  return true;
}

export function planReset(options: ResetOptions): Plan {
  checkRevisions(options.to);
  const summary = options.to === undefined ? "reset" : `reset to ${options.to}`;
  return { summary, perform: (git) => reset(git, options) };
}
