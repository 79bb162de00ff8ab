import type { Git } from "../process/git.ts";
import { checkRevisions } from "../validate.ts";
import { emptyTree, findCommit, requireCommit } from "./revisions.ts";
import { pathsOf, readWorkTree } from "./work-tree.ts";

export interface FileStats {
  path: string;
  /** Present if the file was renamed. */
  oldPath: string | undefined;
  insertions: number;
  deletions: number;
  binary: boolean;
}

export interface DiffStats {
  insertions: number;
  deletions: number;
  files: FileStats[];
}

const NUMBERS_ONLY = ["--numstat", "-z", "--find-renames"];

function parseFiles(records: readonly string[]): FileStats[] {
  const files: FileStats[] = [];
  for (let at = 0; at < records.length; at++) {
    const [insertions, deletions, ...rest] = records[at].split("\t");
    // A rename has no path here; its two follow as records.
    const oldPath = rest.join("\t") === "" ? records[++at] : undefined;
    const binary = insertions === "-";
    files.push({
      path: oldPath === undefined ? rest.join("\t") : records[++at],
      oldPath,
      insertions: binary ? 0 : Number(insertions),
      deletions: binary ? 0 : Number(deletions),
      binary,
    });
  }
  return files;
}

function withTotals(files: FileStats[]): DiffStats {
  return {
    insertions: files.reduce((sum, file) => sum + file.insertions, 0),
    deletions: files.reduce((sum, file) => sum + file.deletions, 0),
    files,
  };
}

export async function diffCommits(git: Git, from: string, to: string): Promise<DiffStats> {
  checkRevisions(from, to);
  const commits = [await requireCommit(git, from), await requireCommit(git, to)];
  return withTotals(parseFiles(await git.records(["diff-tree", "-r", ...NUMBERS_ONLY, ...commits, "--"])));
}

/** `git diff` would rewrite the index. `diff-index` does not, but also lists files that were merely touched. */
export async function diffWorkTree(git: Git): Promise<DiffStats> {
  const { head, changes } = await readWorkTree(git, "--untracked-files=no");
  const changed = new Set(pathsOf(changes));
  const records = await git.records(["diff-index", ...NUMBERS_ONLY, head ?? (await emptyTree(git)), "--"]);
  return withTotals(parseFiles(records).filter((file) => changed.has(file.path)));
}

/** A unified diff between two revisions; without `from`, of the work tree's tracked files since HEAD. */
export async function readDiff(git: Git, from: string | undefined, to: string): Promise<string> {
  checkRevisions(from, to);
  const compared =
    from === undefined
      ? ["diff-index", (await findCommit(git, "HEAD")) ?? (await emptyTree(git))]
      : ["diff-tree", "-r", await requireCommit(git, from), await requireCommit(git, to)];
  const patch = await git.run([...compared, "--patch", "--find-renames", "--"]);
  if (patch.includes("\uFFFD")) git.warn("the diff has text that is not UTF-8, which is altered in it");
  return patch;
}
