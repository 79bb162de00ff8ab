import { join } from "node:path";
import { type Git, literal } from "../process/git.ts";
import { pathsOf, readWorkTree } from "../queries/work-tree.ts";

async function displacedSubmodules(git: Git): Promise<string[]> {
  const { changes } = await readWorkTree(git, "--untracked-files=no", "--ignore-submodules=dirty");
  return pathsOf(changes.filter((change) => change.isDisplaced));
}

/**
 * Runs `moveHead`, and takes along the submodules that were at their recorded commit. Git leaves
 * them behind, where the next commit of everything would publish their rollback.
 */
export async function takingSubmodulesAlong(git: Git, moveHead: () => Promise<unknown>): Promise<void> {
  const hasSubmodules = git.disk.files.info(join(git.folder, ".gitmodules")) !== undefined;
  const movedByUser = new Set(hasSubmodules ? await displacedSubmodules(git) : []);
  await moveHead();
  if (!hasSubmodules) return;
  const leftBehind = (await displacedSubmodules(git)).filter((path) => !movedByUser.has(path));
  if (leftBehind.length === 0) return;
  await git.run(["submodule", "update", "--checkout", "--recursive", "--", ...leftBehind.map(literal)]);
}
