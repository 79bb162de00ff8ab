// A backup is a commit whose parent is the old HEAD, and whose tree holds:
//   files/         the edited and untracked files, byte for byte
//   operation/     the files in .git that make up an unfinished merge or rebase
//   staged/        the staged contents, named by their ids, so that they are not collected
//   manifest.json  a `Manifest`
import { join } from "node:path";
import type { Git } from "../process/git.ts";
import { MARKING_REFS } from "../queries/operation.ts";
import { findCommit, pathsBetween } from "../queries/revisions.ts";
import { type IndexEntry, SUBMODULE_MODE } from "../queries/work-tree.ts";
import { identityVariables } from "../steps/commit.ts";
import { VerbatimStore } from "./verbatim.ts";

/**
 * Its reflog is the stack of backups. It is outside `refs/`, so not even `push --mirror` publishes
 * it, and each worktree has its own.
 */
const BACKUP_REF = "RHAIKIT_RESET_HEAD";

export interface Manifest {
  /** The branch that the reset left HEAD on, and its commit before and after. */
  branch?: string;
  oldTip?: string;
  newTip?: string;
  /** Where HEAD was, if that was in the middle of a rebase. */
  rebaseHead?: string;
  hadOperation: boolean;
  /** The refs that belong to that operation. A backup without this has them among the operation's files. */
  operationRefs?: [ref: string, commit: string][];
  /** The permission bits of each saved file; git keeps only one of them. */
  saved: [path: string, mode: number][];
  /** Tracked paths at which there was no file. */
  deleted: string[];
  index: [path: string, entries: IndexEntry[]][];
  intended: string[];
}

export interface Backup {
  commit: string;
  manifest: Manifest;
}

const OPERATION_STATE = [
  "MERGE_HEAD",
  "MERGE_MODE",
  "MERGE_MSG",
  "rebase-apply",
  "rebase-merge",
  "sequencer",
];
export const OPERATION_REFS = [...MARKING_REFS, "REBASE_HEAD"];
/** A reset must work for someone who has no identity yet. */
const BACKUP_AUTHOR = { name: "rhaikit", email: "rhaikit@localhost" };

function stateFilesAt(git: Git, name: string): string[] {
  const kind = git.disk.files.info(join(git.gitDir, name))?.kind;
  if (kind !== "folder") return kind === undefined ? [] : [name];
  return git.disk.files
    .list(join(git.gitDir, name))
    .flatMap((entry) => stateFilesAt(git, `${name}/${entry.name}`));
}

async function makeTree(git: Git, entries: Iterable<string>): Promise<string> {
  return (await git.run(["mktree"], { input: [...entries].map((entry) => `${entry}\n`).join("") })).trim();
}

async function writeContents(git: Git, manifest: Manifest): Promise<string> {
  const savedPaths = manifest.saved.map(([path]) => path);
  const statePaths = OPERATION_STATE.flatMap((name) => stateFilesAt(git, name));
  const [files, operation] = await VerbatimStore.use(git, async (store) => [
    await store.save(git.folder, savedPaths),
    await store.save(git.gitDir, statePaths),
  ]);
  const blobs = manifest.index
    .flatMap(([, entries]) => entries)
    .filter(({ mode }) => mode !== SUBMODULE_MODE);
  const staged = await makeTree(git, new Set(blobs.map(({ object }) => `100644 blob ${object}\t${object}`)));
  const [json] = await git.lines(["hash-object", "-w", "--stdin"], { input: JSON.stringify(manifest) });
  return makeTree(git, [
    `040000 tree ${files}\tfiles`,
    `040000 tree ${operation}\toperation`,
    `040000 tree ${staged}\tstaged`,
    `100644 blob ${json}\tmanifest.json`,
  ]);
}

export async function pushBackup(git: Git, manifest: Manifest): Promise<void> {
  const tree = await writeContents(git, manifest);
  const head = manifest.rebaseHead ?? manifest.oldTip;
  const parents = head === undefined ? [] : ["-p", head];
  // The id makes it differ from an identical backup of the same second, which the reflog would drop.
  const message = `Before a reset\n\n${crypto.randomUUID()}`;
  const env = identityVariables(BACKUP_AUTHOR);
  const [commit] = await git.lines(["commit-tree", "--no-gpg-sign", ...parents, "-m", message, tree], {
    env,
  });
  await git.run(["update-ref", "--create-reflog", "-m", "reset", BACKUP_REF, commit], { env });
}

export async function latestBackup(git: Git): Promise<Backup | undefined> {
  const commit = await findCommit(git, BACKUP_REF);
  if (commit === undefined) return undefined;
  return { commit, manifest: JSON.parse(await git.run(["cat-file", "blob", `${commit}:manifest.json`])) };
}

export async function restoreContents(git: Git, { commit, manifest }: Backup): Promise<void> {
  await VerbatimStore.use(git, async (store) => {
    await store.restore(git.folder, `${commit}:files`);
    await store.restore(git.gitDir, `${commit}:operation`);
  });
  for (const [ref, target] of manifest.operationRefs ?? [])
    await git.run(["update-ref", "--no-deref", ref, target]);
}

/** Those of `paths` that are not, byte for byte, what the backup would write there. */
export async function differingFromBackup(
  git: Git,
  { commit, manifest }: Backup,
  paths: readonly string[],
): Promise<string[]> {
  const saved = new Set(manifest.saved.map(([path]) => path));
  const comparable = paths.filter((path) => saved.has(path));
  if (comparable.length === 0) return [...paths];
  const present = await VerbatimStore.use(git, (store) => store.save(git.folder, comparable));
  const changed = new Set(await pathsBetween(git, `${commit}:files`, present));
  return paths.filter((path) => !saved.has(path) || changed.has(path));
}

export async function dropLatestBackup(git: Git): Promise<void> {
  const stack = await git.lines(["rev-list", "--walk-reflogs", "--max-count=2", BACKUP_REF, "--"]);
  if (stack.length > 1) await git.run(["reflog", "delete", "--updateref", "--rewrite", `${BACKUP_REF}@{0}`]);
  else await git.run(["update-ref", "-d", BACKUP_REF]);
}
