import { listNames, Problem } from "../errors.ts";
import { catchUpSubmodules, movingHead, tidyInterruptedMove } from "../move/move-head.ts";
import { refuseToOverwrite, untrackedInTheWay } from "../move/obstacles.ts";
import type { Args, Git } from "../process/git.ts";
import { Config } from "../queries/config.ts";
import { unfinishedOperation } from "../queries/operation.ts";
import { currentBranch, findCommit, pathsBetween, requireCommit } from "../queries/revisions.ts";
import { conflictedPaths, pathsOf, readWorkTree } from "../queries/work-tree.ts";
import { checkRevisions } from "../validate.ts";
import { refuseUnfinishedWork } from "./guards.ts";
import type { Plan } from "./plan.ts";

export interface Divergence {
  ahead: number;
  behind: number;
}

/** A commit that is to come into HEAD. */
export interface Joining {
  commit: string;
  /** Absent before the first commit. */
  head: string | undefined;
  branch: string | undefined;
  config: Config;
}

/** Overrides any configuration that would stash edits, squash, or stop short of the commit. */
const MERGE = ["merge", "--no-autostash", "--no-overwrite-ignore", "--no-squash", "--commit", "--no-stat"];
const STRATEGY_OPTIONS = /(?:^|\s)(?:-[sX]\s*|--strategy(?:-option)?[=\s]+)\S+/g;

/** A configured strategy such as `ours` would drop one side's work unseen, even from a fast-forward. */
function withoutStrategies({ config, branch }: Pick<Joining, "config" | "branch">): string[] {
  const options = config.get(`branch.${branch}.mergeoptions`);
  return [
    ...(options ? [`branch.${branch}.mergeOptions=${options.replace(STRATEGY_OPTIONS, "").trim()}`] : []),
    ...(config.get("pull.twohead") === "ours" ? ["pull.twohead=recursive"] : []),
  ];
}

/** A rebase or cherry-pick heeds the first pull.twohead, so only a flag can override it. */
export function plainStrategy(config: Config): Args[number] {
  return config.getAll("pull.twohead").includes("ours") && "--strategy=recursive";
}

async function divergenceFrom(git: Git, commit: string): Promise<Divergence> {
  const counts = await git.run(["rev-list", "--left-right", "--count", `HEAD...${commit}`, "--"]);
  const [ahead, behind] = counts.split("\t").map(Number);
  return { ahead, behind };
}

/** False if HEAD has commits of its own. Git finds that out itself, which spares a process in the usual case. */
async function fastForward(git: Git, joining: Joining): Promise<boolean> {
  const { head, commit } = joining;
  if (head === undefined)
    refuseToOverwrite(await untrackedInTheWay(git, await pathsBetween(git, head, commit)));
  // It writes no objects, so the process that looks for some to pack can be spared.
  const config = [...withoutStrategies(joining), "maintenance.auto=false"];
  try {
    const report = await movingHead(git, { route: { from: head, to: commit } }, () =>
      git.change([...MERGE, "--ff-only", "--no-quiet", commit], { config }),
    );
    return !report.startsWith("Already up to date");
  } catch (error) {
    if (error instanceof Problem && error.kind === "diverged") return false;
    throw error;
  }
}

/** Fast-forwards, unless HEAD has commits of its own; then `reconcile` decides. Tells whether HEAD moved. */
export async function integrate(
  git: Git,
  joining: Joining,
  reconcile: (divergence: Divergence) => Promise<boolean>,
): Promise<boolean> {
  if (joining.head === joining.commit) return false;
  return (await fastForward(git, joining)) || reconcile(await divergenceFrom(git, joining.commit));
}

/** Runs a merge, rebase or cherry-pick, and aborts it if it stops halfway. */
async function completeOrAbort(git: Git, args: Args, config: readonly string[]): Promise<void> {
  try {
    await git.change(args, { config });
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    const operation = await unfinishedOperation(git);
    if (operation === undefined) throw error;
    const conflicts = await conflictedPaths(git);
    try {
      await git.change([operation, "--abort"]);
    } catch (second) {
      if (!(second instanceof Problem)) throw second;
      throw error.withNote(
        `The ${operation} could not be undone, and is unfinished. Give it up with reset().`,
      );
    }
    if (conflicts.length === 0) throw error;
    throw new Problem("conflict", `both sides changed ${listNames(conflicts)}`, {
      gitSaid: error.explanation.gitSaid?.match(/^CONFLICT.*/gm)?.join("\n"),
      advice: `The ${operation} was undone. Run it by hand to resolve the conflicts.`,
    });
  }
}

/** Runs `args`, which applies to HEAD what changed between `base` and the joining commit. */
export async function applyChanges(
  git: Git,
  joining: Joining,
  base: string | undefined,
  args: Args,
): Promise<void> {
  const { head, commit } = joining;
  const { changes } = await readWorkTree(git, "--untracked-files=no");
  // An abort would drop what is staged.
  refuseToOverwrite(pathsOf(changes.filter((change) => change.isStaged || change.isConflicted)));
  refuseToOverwrite(await untrackedInTheWay(git, await pathsBetween(git, base, commit)));
  // A file that only this side stopped tracking is on the route, though the merge leaves it alone.
  const untracked = await untrackedInTheWay(git, await pathsBetween(git, head, commit));
  await movingHead(
    git,
    { route: { from: head, to: commit }, edited: [...pathsOf(changes), ...untracked] },
    () => completeOrAbort(git, args, withoutStrategies(joining)),
  );
}

/** `naming` is the last arguments, which name the commit and so give the merge its message. */
export async function mergeCommit(git: Git, joining: Joining, naming: readonly string[]): Promise<void> {
  const base = await git.ask(["merge-base", "HEAD", joining.commit]);
  await applyChanges(git, joining, base, [
    ...MERGE,
    "--ff",
    "--no-edit",
    "--no-rerere-autoupdate",
    ...naming,
  ]);
}

/** Replays the commits after `forkPoint`. */
export async function rebaseOnto(git: Git, joining: Joining, forkPoint = joining.commit): Promise<void> {
  const { head, commit } = joining;
  const { changes } = await readWorkTree(git, "--untracked-files=no", "--ignore-submodules=all");
  if (changes.length > 0) {
    throw new Problem("dirty", `a rebase needs a clean tree, but ${listNames(pathsOf(changes))} changed`, {
      advice: 'Commit or stash first, or pull with `mode: "merge"`.',
    });
  }
  // It checks out `commit` and then each local commit, so a file that one of those had is at risk too.
  const names = ["--format=", "--name-only", "--no-renames", "--no-show-signature", "-z"];
  const replayed = await git.records(["log", ...names, `${forkPoint}..HEAD`, "--"]);
  refuseToOverwrite(await untrackedInTheWay(git, [...(await pathsBetween(git, head, commit)), ...replayed]));

  const plainly = ["--no-autostash", "--no-autosquash", "--no-rerere-autoupdate", "--no-fork-point"];
  const strategy = plainStrategy(joining.config);
  // Under rebase.updateRefs it would move other branches too.
  const config = ["rebase.updateRefs=false"];
  await movingHead(git, { route: { from: head, to: commit }, edited: [] }, () =>
    completeOrAbort(git, ["rebase", ...plainly, strategy, `--onto=${commit}`, forkPoint], config),
  );
}

export async function joiningOf(git: Git, revision: string): Promise<Joining> {
  return {
    commit: await requireCommit(git, revision),
    head: await findCommit(git, "HEAD"),
    branch: await currentBranch(git),
    config: await Config.of(git),
  };
}

export function planMerge(revision: string): Plan {
  checkRevisions(revision);
  return {
    summary: `merge ${revision}`,
    async perform(git) {
      await tidyInterruptedMove(git);
      await refuseUnfinishedWork(git);
      const joining = await joiningOf(git, revision);
      const changed = await integrate(git, joining, async ({ behind }) => {
        if (behind > 0) await mergeCommit(git, joining, [revision]);
        return behind > 0;
      });
      return (await catchUpSubmodules(git)) || changed;
    },
  };
}
