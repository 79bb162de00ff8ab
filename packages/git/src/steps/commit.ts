import { listNames } from "../errors.ts";
import { type Git, literal, nulTerminated } from "../process/git.ts";
import { unfinishedOperation } from "../queries/status.ts";
import { isClean, pathsOf, readWorkTree } from "../queries/work-tree.ts";
import { checkArgument, checkMessage, checkPath } from "../validate.ts";
import { detachedHead, refuseConflicts } from "./guards.ts";
import type { Plan } from "./plan.ts";

export interface Author {
  name: string;
  email: string;
}

export interface CommitOptions {
  /** False commits only what is already staged. */
  all?: boolean;
  /** Also the committer. */
  author?: Author;
  allowEmpty?: boolean;
}

/** The message goes through stdin, where length is no limit, and keeps its `#` lines and spacing. */
export const VERBATIM_MESSAGE = ["--cleanup=verbatim", "--file=-"];

/** Hooks append lines to a message, so it must end with a whole one. */
export function messageInput(message: string): string {
  return message.endsWith("\n") ? message : `${message}\n`;
}

export function identityVariables({ name, email }: Author): Record<string, string> {
  return {
    GIT_AUTHOR_NAME: name,
    GIT_AUTHOR_EMAIL: email,
    GIT_COMMITTER_NAME: name,
    GIT_COMMITTER_EMAIL: email,
  };
}

/** Tells whether it staged anything. */
export async function add(git: Git, pathspecs: readonly string[], ...flags: string[]): Promise<boolean> {
  const args = ["add", "--all", "--verbose", ...flags, "--pathspec-from-file=-", "--pathspec-file-nul"];
  return (await git.change(args, { input: nulTerminated(pathspecs) })) !== "";
}

async function hasStagedChanges(git: Git): Promise<boolean> {
  const nothingDiffers = [
    "diff",
    "--cached",
    "--quiet",
    "--no-ext-diff",
    "--no-textconv",
    "--ignore-submodules=none",
  ];
  return (await git.ask(nothingDiffers)) === undefined;
}

export function planStage(paths: readonly string[]): Plan {
  paths.forEach(checkPath);
  return {
    summary: `stage ${listNames(paths) || "nothing"}`,
    // With no path at all, git would stage everything.
    perform: async (git) => paths.length > 0 && add(git, paths.map(literal)),
  };
}

export function planCommit(message: string, { all = true, author, allowEmpty }: CommitOptions): Plan {
  checkMessage(message);
  if (author) {
    checkArgument("author's name", author.name);
    checkArgument("author's email", author.email);
  }
  return {
    summary: `commit ${JSON.stringify(message.trim().split("\n", 1)[0])}`,
    async perform(git) {
      const workTree = await readWorkTree(git);
      // Staging everything would mark them resolved, and commit the markers.
      refuseConflicts(pathsOf(workTree.changes.filter((change) => change.isConflicted)));
      if (workTree.branch === undefined) throw detachedHead();

      if (all && !isClean(workTree)) {
        // Git would record a nested repo as a submodule that nobody can fetch.
        const nestedRepos = workTree.untracked.filter((path) => path.endsWith("/"));
        await add(git, [".", ...nestedRepos.map((path) => `:(exclude,literal)${path.slice(0, -1)}`)]);
      }
      const concludesMerge = unfinishedOperation(git) === "merge";
      if (!allowEmpty && !concludesMerge && !(await hasStagedChanges(git))) return false;

      await git.change(["commit", ...VERBATIM_MESSAGE, allowEmpty && "--allow-empty"], {
        input: messageInput(message),
        env: author && identityVariables(author),
      });
      return true;
    },
  };
}
