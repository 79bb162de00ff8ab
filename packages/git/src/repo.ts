import { basename } from "node:path";
import { CommandResult, describeCommand, Host } from "@rhaikit/host";
import { Context, type GitOptions } from "./context.ts";
import { noting, Problem } from "./errors.ts";
import type { RequestOptions } from "./forge/requests.ts";
import { diagnose } from "./process/diagnose.ts";
import { enterRepo } from "./process/enter.ts";
import { type Git, timedOut } from "./process/git.ts";
import { type DiffStats, diffCommits, diffWorkTree, readDiff } from "./queries/diff.ts";
import { type Commit, type LogOptions, readLog } from "./queries/log.ts";
import { listBranches, listRemotes, listStashes, listTags } from "./queries/refs.ts";
import { currentBranch, findCommit } from "./queries/revisions.ts";
import { hasChanges, readStatus, type Status } from "./queries/status.ts";
import { planReset, type ResetOptions } from "./reset/reset.ts";
import { planUndoReset } from "./reset/undo.ts";
import { type CheckoutOptions, planCheckout, planDeleteBranch } from "./steps/branch.ts";
import { planCherryPick } from "./steps/cherry-pick.ts";
import { type CommitOptions, planCommit, planStage } from "./steps/commit.ts";
import { planExec } from "./steps/exec.ts";
import { whereEditsAre } from "./steps/memory.ts";
import { planMerge } from "./steps/merge.ts";
import type { Outcome, Plan } from "./steps/plan.ts";
import { type FetchOptions, type PullOptions, planFetch, planPull } from "./steps/pull.ts";
import { planPullRequest } from "./steps/pull-request.ts";
import {
  type PushOptions,
  planDeleteRemoteBranch,
  planPush,
  planPushTag,
  planSetRemote,
} from "./steps/push.ts";
import { planStash, planStashPop } from "./steps/stash.ts";
import { planCreateTag, planDeleteTag, type TagOptions } from "./steps/tag.ts";
import { defaultBranchOf, planUseBranch } from "./steps/use-branch.ts";
import { maskedAddress } from "./url.ts";
import { invalid } from "./validate.ts";

export interface RepoOptions extends GitOptions {
  /** How errors name the repo; its folder's name unless given. */
  name?: string;
}

/**
 * One repository. Steps and queries reject with a
 * `GitError`. Calls on the same repo may overlap, and take turns.
 */
export class GitRepo {
  readonly path: string;
  readonly name: string;
  readonly options: Readonly<GitOptions>;

  /** Does not look at the disk; `openRepo` does. */
  constructor(path: string, { name, host = new Host(), ...options }: RepoOptions = {}) {
    this.path = host.resolve(path);
    this.name = name ?? basename(this.path);
    this.options = { ...options, host };
  }

  /** The same repo with some options changed. */
  with(options: GitOptions): GitRepo {
    return new GitRepo(this.path, { ...this.options, ...options, name: this.name });
  }

  pull(options: PullOptions = {}): Promise<Outcome> {
    return this.#step("pull", () => planPull(options));
  }

  fetch(options: FetchOptions = {}): Promise<Outcome> {
    return this.#step("fetch", () => planFetch(options));
  }

  /** Pushes the current branch, to the branch of the same name. */
  push(options: PushOptions = {}): Promise<Outcome> {
    return this.#step("push", () => planPush(options));
  }

  pushTag(name: string, options: Pick<PushOptions, "remote" | "noVerify"> = {}): Promise<Outcome> {
    return this.#step("push_tag", () => planPushTag(name, options));
  }

  deleteRemoteBranch(name: string, options: Pick<PushOptions, "remote"> = {}): Promise<Outcome> {
    return this.#step("delete_remote_branch", () => planDeleteRemoteBranch(name, options));
  }

  pullRequest(options: RequestOptions): Promise<Outcome> {
    return this.#step("pull_request", () => planPullRequest(options));
  }

  useBranch(name: string): Promise<Outcome> {
    return this.#step("use_branch", () => planUseBranch(name));
  }

  cherryPick(revision: string): Promise<Outcome> {
    return this.#step("cherry_pick", () => planCherryPick(revision));
  }

  exec(command: string | readonly string[]): Promise<Outcome> {
    return this.#step("exec", ({ host }) => planExec(command, () => host.processes.shell()));
  }

  /** Drops edits, untracked files and any unfinished merge or rebase, after saving them for `undoReset`. */
  reset(options: ResetOptions = {}): Promise<Outcome> {
    return this.#step("reset", () => planReset(options));
  }

  undoReset(): Promise<Outcome> {
    return this.#step("undo_reset", planUndoReset);
  }

  stage(paths: readonly string[]): Promise<Outcome> {
    return this.#step("stage", () => planStage(paths));
  }

  commit(message: string, options: CommitOptions = {}): Promise<Outcome> {
    return this.#step("commit", () => planCommit(message, options));
  }

  checkout(revision: string, options: CheckoutOptions = {}): Promise<Outcome> {
    return this.#step("checkout", () => planCheckout(revision, options));
  }

  deleteBranch(name: string, options: { force?: boolean } = {}): Promise<Outcome> {
    return this.#step("delete_branch", () => planDeleteBranch(name, options));
  }

  merge(revision: string): Promise<Outcome> {
    return this.#step("merge", () => planMerge(revision));
  }

  createTag(name: string, options: TagOptions = {}): Promise<Outcome> {
    return this.#step("create_tag", () => planCreateTag(name, options));
  }

  deleteTag(name: string): Promise<Outcome> {
    return this.#step("delete_tag", () => planDeleteTag(name));
  }

  setRemote(name: string, url: string): Promise<Outcome> {
    return this.#step("set_remote", () => planSetRemote(name, url));
  }

  stash(options: { message?: string } = {}): Promise<Outcome> {
    return this.#step("stash", () => planStash(options));
  }

  /** Without an index, reverses this run's latest `stash`, even if that had nothing to save. */
  stashPop(index?: number): Promise<Outcome> {
    return this.#step("stash_pop", () => planStashPop(index));
  }

  hasChanges(): Promise<boolean> {
    return this.#query("has_changes", hasChanges);
  }

  /** Undefined when HEAD is detached. */
  branch(): Promise<string | undefined> {
    return this.#query("branch", currentBranch);
  }

  /** Undefined before the first commit. */
  head(): Promise<string | undefined> {
    return this.#query("head", (git) => findCommit(git, "HEAD"));
  }

  /** Never fetches. */
  status(): Promise<Status> {
    return this.#query("status", readStatus);
  }

  /** Newest first. */
  log(options: LogOptions = {}): Promise<Commit[]> {
    return this.#query("log", (git) => readLog(git, options));
  }

  /** Compares two revisions; without any, the work tree's tracked files with HEAD. */
  diffStats(from?: string, to = "HEAD"): Promise<DiffStats> {
    return this.#query("diff_stats", (git) =>
      from === undefined ? diffWorkTree(git) : diffCommits(git, from, to),
    );
  }

  diff(from?: string, to = "HEAD"): Promise<string> {
    return this.#query("diff", (git) => readDiff(git, from, to));
  }

  defaultBranch(): Promise<string> {
    return this.#query("default_branch", defaultBranchOf);
  }

  branches(options: { remote?: boolean } = {}): Promise<string[]> {
    return this.#query("branches", (git) => listBranches(git, options));
  }

  /** In version order. */
  tags(): Promise<string[]> {
    return this.#query("tags", listTags);
  }

  /** URLs by name, with credentials masked. */
  remotes(): Promise<Map<string, string>> {
    return this.#query("remotes", listRemotes);
  }

  /** Their messages, newest first. */
  stashes(): Promise<string[]> {
    return this.#query("stashes", async (git) => (await listStashes(git)).map((stash) => stash.message));
  }

  /** Runs any git command, and resolves whatever its exit code unless `check` is set. A dry run skips it. */
  git(args: readonly string[], { check = false } = {}): Promise<CommandResult> {
    return this.#attempt("git", async (context) => {
      if (args.length === 0) throw invalid("there are no arguments");
      if (args.some((arg) => arg.includes("\0"))) throw invalid("an argument holds a NUL character");
      const masked = args.find((arg) => arg.includes("://***@"));
      if (masked !== undefined) throw maskedAddress(masked);
      if (context.skips(`run ${describeCommand(["git", ...args])} in ${this.name}`)) {
        const rehearsal = context.rehearsalAt(this.path);
        if (rehearsal) rehearsal.hasGaps = true;
        return new CommandResult();
      }
      const result = await enterRepo(context, this, (git) => git.raw(args));
      if (!check || result.success) return result;
      throw result.timedOut ? timedOut(context, args[0], result) : diagnose(args[0], result);
    });
  }

  #step(step: string, prepare: (context: Context) => Plan): Promise<Outcome> {
    return this.#attempt(step, async (context) => {
      const { summary, publishes, perform } = prepare(context);
      const rehearsal = context.rehearsalAt(this.path);
      if (context.skips(`${summary} in ${this.name}`) && (publishes || !rehearsal)) {
        if (rehearsal) rehearsal.hasGaps = true;
        return { changed: false };
      }
      const note = () => (step === "stash_pop" ? "" : whereEditsAre(context, this.path));
      try {
        const result = await enterRepo(context, this, (git) => noting(note, () => perform(git)));
        return typeof result === "boolean" ? { changed: result } : result;
      } catch (error) {
        const mayBeUnfair = rehearsal && (rehearsal.hasGaps || context.host.processes.hasSkipped);
        if (!(error instanceof Problem && mayBeUnfair)) throw error;
        context.host.warn(
          `${this.name}: ${step} fails, perhaps for a step that the dry run skipped: ${error.message}`,
        );
        return { changed: false };
      }
    });
  }

  #query<T>(query: string, read: (git: Git) => Promise<T>): Promise<T> {
    return this.#attempt(query, (context) => enterRepo(context, this, read));
  }

  #attempt<T>(step: string, work: (context: Context) => Promise<T>): Promise<T> {
    const context = new Context(this.options);
    return context.attemptAsync(step, this.name, () => {
      context.permit();
      return work(context);
    });
  }
}
