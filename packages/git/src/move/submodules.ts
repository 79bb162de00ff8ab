// Git leaves submodules behind when HEAD moves, and the next commit of everything would publish their rollback.
import { join } from "node:path";
import { Git, literal } from "../process/git.ts";
import { findCommit } from "../queries/revisions.ts";
import { pathsOf, readWorkTree, SUBMODULE_MODE } from "../queries/work-tree.ts";
import { type Journal, readJournal } from "./journal.ts";

function hasSubmodules(git: Git): boolean {
  return git.disk.files.info(join(git.folder, ".gitmodules")) !== undefined;
}

/** The commit that the index has for each submodule that is checked out. */
async function recordedCommits(git: Git): Promise<Map<string, string>> {
  const recorded = new Map<string, string>();
  for (const entry of await git.records(["ls-files", "--stage", "-z"])) {
    if (!entry.startsWith(SUBMODULE_MODE)) continue;
    const path = entry.slice(entry.indexOf("\t") + 1);
    if (git.disk.files.info(join(git.folder, path, ".git"))) recorded.set(path, entry.split(" ")[1]);
  }
  return recorded;
}

async function displacedSubmodules(git: Git): Promise<string[]> {
  const { changes } = await readWorkTree(git, "--untracked-files=no", "--ignore-submodules=dirty");
  return pathsOf(changes.filter((change) => change.isDisplaced));
}

function headOf(git: Git, submodule: string): Promise<string | undefined> {
  return findCommit(new Git(git.context, join(git.folder, submodule)), "HEAD");
}

/** Those at their recorded commit, and those that an earlier step left behind. */
export async function submodulesThatFollow(git: Git): Promise<Journal["submodules"]> {
  if (!hasSubmodules(git)) return [];
  const following = await recordedCommits(git);
  for (const path of await displacedSubmodules(git)) following.delete(path);
  return [...readJournal(git).submodules, ...following];
}

/** Moves each submodule to its recorded commit, unless someone has moved it elsewhere. Tells if any had to. */
export async function bringAlong(git: Git, following: Journal["submodules"]): Promise<boolean> {
  const recorded = await recordedCommits(git);
  const behind = new Set<string>();
  for (const [path, commit] of following) {
    if (!recorded.has(path) || recorded.get(path) === commit) continue;
    const head = await headOf(git, path);
    // One that has arrived may still have submodules of its own that have not.
    if (head === commit || head === recorded.get(path)) behind.add(path);
  }
  if (behind.size === 0) return false;
  await git.run(["submodule", "update", "--checkout", "--recursive", "--", ...[...behind].map(literal)]);
  return true;
}

/** Those that are still at a commit which the repo recorded earlier, whoever moved HEAD since. */
export async function laggingSubmodules(git: Git): Promise<string[]> {
  if (!hasSubmodules(git)) return [];
  const { submodules: leftBehind } = readJournal(git);
  const lagging: string[] = [];
  for (const path of await displacedSubmodules(git)) {
    const head = await headOf(git, path);
    const isLeftBehind = leftBehind.some(([place, commit]) => place === path && commit === head);
    if (isLeftBehind || (head !== undefined && (await wasRecorded(git, path, head)))) lagging.push(path);
  }
  return lagging;
}

async function wasRecorded(git: Git, path: string, commit: string): Promise<boolean> {
  const search = ["--max-count=1", "--format=%H", "--ignore-submodules=none", `--find-object=${commit}`];
  const args = ["log", ...search, "--ignore-missing", "HEAD", "--", literal(path)];
  return (await git.run(args, { config: ["log.follow=false"] })) !== "";
}
