import { resolve } from "node:path";
import { isInside } from "@rhaikit/host";
import { listNames } from "../errors.ts";
import { tidyInterruptedMove } from "../move/move-head.ts";
import { laggingSubmodules } from "../move/submodules.ts";
import { type Git, literal, nulTerminated } from "../process/git.ts";
import { unfinishedOperation } from "../queries/operation.ts";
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
  /** Skips the pre-commit and commit-msg hooks. */
  noVerify?: boolean;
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

const excluding = (path: string) => `:(exclude,literal)${path}`;

/** Stages `paths`. A submodule that merely lags is staged only by its own name, as that rolls it back. */
async function stage(git: Git, paths: readonly string[], excluded: readonly string[] = []): Promise<boolean> {
  const named = paths.map((path) => resolve(git.folder, path));
  const lagging = (await laggingSubmodules(git)).filter((path) => {
    const folder = resolve(git.folder, path);
    return !named.includes(folder) && named.some((above) => isInside(above, folder));
  });
  for (const path of lagging) {
    git.warn(
      `the submodule ${path} lags behind, and is left out; stage(${JSON.stringify(path)}) rolls it back`,
    );
  }
  return add(git, [...paths.map(literal), ...[...excluded, ...lagging].map(excluding)]);
}

export async function hasStagedChanges(git: Git): Promise<boolean> {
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
    async perform(git) {
      await tidyInterruptedMove(git);
      // With no path at all, git would stage everything.
      return paths.length > 0 && stage(git, paths);
    },
  };
}

export function planCommit(
  message: string,
  { all = true, author, allowEmpty, noVerify }: CommitOptions,
): Plan {
  checkMessage(message);
  if (author) {
    checkArgument("author's name", author.name);
    checkArgument("author's email", author.email);
  }
  return {
    summary: `commit ${JSON.stringify(message.trim().split("\n", 1)[0])}`,
    async perform(git) {
      await tidyInterruptedMove(git);
      const workTree = await readWorkTree(git);
      // Staging everything would mark them resolved, and commit the markers.
      refuseConflicts(pathsOf(workTree.changes.filter((change) => change.isConflicted)));
      if (workTree.branch === undefined) throw detachedHead();

      if (all && !isClean(workTree)) {
        // Git would record a nested repo as a submodule that nobody can fetch.
        const nestedRepos = workTree.untracked.filter((path) => path.endsWith("/"));
        await stage(
          git,
          ["."],
          nestedRepos.map((path) => path.slice(0, -1)),
        );
      }
      const hasContent = allowEmpty || (await hasStagedChanges(git));
      if (!hasContent && (await unfinishedOperation(git)) !== "merge") return false;

      await git.change(
        ["commit", ...VERBATIM_MESSAGE, allowEmpty && "--allow-empty", noVerify && "--no-verify"],
        {
          input: messageInput(message),
          env: author && identityVariables(author),
        },
      );
      return true;
    },
  };
}
