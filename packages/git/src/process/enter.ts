import { delimiter, dirname } from "node:path";
import { takeTurn } from "../concurrency.ts";
import type { Context } from "../context.ts";
import { Problem } from "../errors.ts";
import { Git } from "./git.ts";

export interface Place {
  path: string;
  name: string;
}

/** Does `work` in the repo at `path`, once no other work is going on in it or its linked worktrees. */
export function enterRepo<T>(
  context: Context,
  { path, name }: Place,
  work: (git: Git) => Promise<T>,
): Promise<T> {
  const folder = context.locate(path);
  if (context.disk.files.info(folder)?.kind !== "folder") {
    const advice = context.dryRun ? "A dry run does not create it, so it cannot be queried." : undefined;
    throw new Problem("not_a_repo", `there is no folder ${path}`, { advice });
  }
  const git = new Git(context, folder, name);
  return takeTurn(git.commonDir, async () => {
    await confirmTopLevel(git);
    return work(git);
  });
}

/** The ceiling that keeps git out of an enclosing repo is a list, which cannot hold such a path. */
async function confirmTopLevel(git: Git): Promise<void> {
  if (!dirname(git.folder).includes(delimiter)) return;
  if (await git.ask(["rev-parse", "--show-cdup"])) {
    throw new Problem("not_a_repo", "it is not a git repository, or its .git is damaged");
  }
}
