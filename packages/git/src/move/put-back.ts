// Git that dies while it writes the work tree leaves some files new, some gone, and HEAD where it was.
import { join } from "node:path";
import { listNames, Problem } from "../errors.ts";
import { type Git, nulTerminated } from "../process/git.ts";
import { unfinishedOperation } from "../queries/operation.ts";
import { emptyTree, findCommit } from "../queries/revisions.ts";
import { readWorkTree, SUBMODULE_MODE } from "../queries/work-tree.ts";
import type { Journal, Route } from "./journal.ts";
import { deleteFile, fileAt, lineageOf } from "./obstacles.ts";

/** A file that differs between the ends of a route. An object of zeros means that it is absent there. */
interface Rewrite {
  path: string;
  oldMode: string;
  oldObject: string;
  newObject: string;
}

export interface Remains {
  restored: string[];
  /** Changed since the step began, but to neither version. Someone may have edited them. */
  unknown: string[];
}

const isAbsent = (object: string) => /^0+$/.test(object);

async function rewritesAlong(git: Git, { from, to }: Route): Promise<Rewrite[]> {
  const records = await git.records([
    "diff-tree",
    "-r",
    "-z",
    "--no-renames",
    from ?? (await emptyTree(git)),
    to,
  ]);
  const rewrites: Rewrite[] = [];
  for (let at = 0; at < records.length; at += 2) {
    const [oldMode, newMode, oldObject, newObject] = records[at].slice(1).split(" ");
    if (oldMode === SUBMODULE_MODE || newMode === SUBMODULE_MODE) continue;
    rewrites.push({ path: records[at + 1], oldMode, oldObject, newObject });
  }
  return rewrites;
}

/** A file that is gone has the time of the nearest folder above it. */
function changedAt(git: Git, path: string): number {
  for (const place of [...lineageOf(path).reverse(), "."]) {
    const info = git.disk.files.info(join(git.folder, place), { follow: false });
    if (info) return info.modified;
  }
  return 0;
}

/** The rewrites whose file is no longer the old one, and became so after `since`. */
async function suspectsAmong(git: Git, rewrites: Rewrite[], since: number): Promise<Rewrite[]> {
  const { changes } = await readWorkTree(git, "--untracked-files=no", "--ignore-submodules=all");
  const changed = new Map(changes.map((change) => [change.path, change]));
  return rewrites.filter(({ path, oldObject, newObject }) => {
    const change = changed.get(path);
    if (change === undefined && !(isAbsent(oldObject) && fileAt(git, path))) return false;
    const stagesOwnWork = change?.index.some(({ object }) => object !== oldObject && object !== newObject);
    return !stagesOwnWork && changedAt(git, path) >= since;
  });
}

/** What `git add` would make of each of these files. */
async function objectsOf(git: Git, paths: readonly string[]): Promise<Map<string, string>> {
  const scratch = git.disk.tree.makeTemporaryFolder();
  try {
    const env = { GIT_INDEX_FILE: join(scratch.path, "index") };
    const input = nulTerminated(paths);
    await git.run(["update-index", "--add", "--info-only", "-z", "--stdin"], { env, input });
    const entries = await git.records(["ls-files", "--stage", "-z"], { env });
    return new Map(entries.map((entry) => [entry.slice(entry.indexOf("\t") + 1), entry.split(" ")[1]]));
  } finally {
    scratch.remove();
  }
}

async function restore(git: Git, rewrites: readonly Rewrite[]): Promise<void> {
  const added = rewrites.filter(({ oldObject }) => isAbsent(oldObject));
  const replaced = rewrites.filter(({ oldObject }) => !isAbsent(oldObject));
  // Removals come first, since a file may have taken the place of a folder.
  const entries = [...added, ...replaced].map(
    ({ path, oldMode, oldObject }) => `${oldMode} ${oldObject}\t${path}`,
  );
  await git.change(["update-index", "-z", "--index-info"], { input: nulTerminated(entries) });
  for (const { path } of rewrites) deleteFile(git, path);

  const paths = replaced.map(({ path }) => path);
  try {
    await git.change(["checkout-index", "--index", "-z", "--stdin"], { input: nulTerminated(paths) });
  } catch (error) {
    const missing = paths.filter((path) => !fileAt(git, path));
    if (!(error instanceof Problem) || missing.length === 0) throw error;
    const cause = `an interrupted step left ${listNames(missing)} missing, and git cannot write them again`;
    throw new Problem(error.kind, cause, { gitSaid: error.explanation.gitSaid });
  }
}

/**
 * Takes back what git wrote along a route that HEAD did not follow. It touches a file only if that is
 * gone or is the new version, which the repo still has; or if the caller knows all files that were `edited`.
 */
export async function putBack(
  git: Git,
  { since = 0, ...route }: NonNullable<Journal["writing"]>,
  edited?: readonly string[],
): Promise<Remains> {
  const isStranded = (await findCommit(git, "HEAD")) === route.from && !(await unfinishedOperation(git));
  const all = isStranded ? await suspectsAmong(git, await rewritesAlong(git, route), since) : [];
  const spared = new Set(edited);
  const suspects = all.filter(({ path }) => !spared.has(path));
  if (suspects.length === 0) return { restored: [], unknown: [] };

  const files = edited ? [] : suspects.map(({ path }) => path).filter((path) => fileAt(git, path));
  const objects = await objectsOf(git, files);
  const isGits = ({ path, newObject }: Rewrite) => !objects.has(path) || objects.get(path) === newObject;
  const written = suspects.filter(isGits);
  if (written.length > 0) await restore(git, written);
  return {
    restored: written.map(({ path }) => path),
    unknown: suspects.filter((rewrite) => !isGits(rewrite)).map(({ path }) => path),
  };
}

export function describeRemains({ restored, unknown }: Remains): string {
  const sentences = [
    restored.length > 0 && `What it had written was put back: ${listNames(restored)}.`,
    unknown.length > 0 && `These may be half written, and were left as they are: ${listNames(unknown)}.`,
  ];
  return sentences.filter(Boolean).join(" ");
}
