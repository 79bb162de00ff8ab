// The ways to come by a repo: opening, initializing and cloning.
import { basename, dirname, join } from "node:path";
import { Host } from "@rhaikit/host";
import { takeTurn } from "./concurrency.ts";
import { Context } from "./context.ts";
import { Problem } from "./errors.ts";
import { adoptClone, type CloneOptions } from "./existing-clone.ts";
import { enterRepo, type Place } from "./process/enter.ts";
import { Git } from "./process/git.ts";
import { rehearseClone, rehearseInit } from "./rehearse.ts";
import { GitRepo, type RepoOptions } from "./repo.ts";
import {
  checkRemoteAddress,
  type GitUrl,
  looksLikeUrl,
  splitUrl,
  withoutCredentials,
  withoutGitSuffix,
} from "./url.ts";
import { checkCount, checkName } from "./validate.ts";

export interface InitOptions {
  /** The first branch's name; git's default unless given. */
  branch?: string;
  bare?: boolean;
}

const confirmRepo = (git: Git) => git.confirmRepo();

export function parseGitUrl(url: string): GitUrl {
  return new Context({}).attempt("parse_git_url", withoutCredentials(url), () => splitUrl(url));
}

/** Rejects unless `dir` is itself a repo; a folder inside one is not. */
export async function openRepo(dir: string, options: RepoOptions = {}): Promise<GitRepo> {
  const repo = new GitRepo(dir, options);
  const context = new Context(repo.options);
  context.permit();
  if (context.host.wouldExist(repo.path) && !context.disk.files.info(repo.path)) return repo;
  await context.attemptAsync("open", repo.name, () => enterRepo(context, repo, confirmRepo));
  return repo;
}

/** The nearest repo at or above `path`. */
export async function findRepo(path: string, options: RepoOptions = {}): Promise<GitRepo> {
  const context = new Context(options);
  const folder = context.attempt("git_find", path, () => {
    const { files } = context.disk;
    const start = context.host.wouldExist(path) ? context.host.locate(path) : files.realPath(path);
    for (let place = start; ; place = dirname(place)) {
      if (files.info(join(context.locate(place), ".git"))) return place;
      if (dirname(place) === place) throw new Problem("not_a_repo", "no repo encloses it");
    }
  });
  return openRepo(folder, options);
}

/** Creates the folder if need be. A repo that is already there stays as it is. */
export async function initRepo(
  dir: string,
  { branch, bare, ...options }: InitOptions & RepoOptions = {},
): Promise<GitRepo> {
  const repo = new GitRepo(dir, options);
  const context = new Context(repo.options);
  await context.attemptAsync("init", repo.name, async () => {
    context.permit();
    checkName("branch", branch);
    const args = ["init", bare && "--bare", branch !== undefined && `--initial-branch=${branch}`];
    const init = (folder: string) => new Git(context, folder).run(args);
    if (context.skipsMaking(repo.path, `create a repo in ${repo.path}`))
      return rehearseInit(context, repo.path, init);

    const { files, tree } = context.disk;
    if (files.info(repo.path) === undefined) await tree.buildFolder(repo.path, init);
    else if (files.info(join(repo.path, ".git"))) await enterRepo(context, repo, confirmRepo);
    else await enterRepo(context, repo, (git) => git.run(args));
  });
  return repo;
}

/** Whether `path` already holds the clone. Anything else there is refused, and left alone. */
async function isCloned(context: Context, job: CloneJob): Promise<boolean> {
  const { path, source } = job;
  const { files } = context.disk;
  const folder = context.locate(path);
  const kind = files.info(folder)?.kind;
  if (kind === undefined || (kind === "folder" && files.list(folder).length === 0)) return false;
  if (files.info(join(folder, ".git")) === undefined) {
    throw new Problem("not_a_repo", `${path} exists and is not a repo`, {
      advice: "Move it away, or clone into another folder.",
    });
  }
  await enterRepo(context, job, (git) => adoptClone(git, source, job));
  return true;
}

interface CloneJob extends CloneOptions, Place {
  source: string;
  /** Keeps other users out, as a shared temporary folder would not. */
  isPrivate: boolean;
}

function cloneInto(
  context: Context,
  folder: string,
  { source, branch, depth, submodules }: CloneJob,
): Promise<string> {
  return new Git(context, dirname(folder)).run([
    "clone",
    branch !== undefined && `--branch=${branch}`,
    // From a plain path, git would ignore the depth.
    ...(depth === undefined ? [] : [`--depth=${depth}`, "--no-local"]),
    submodules && "--recurse-submodules",
    "--",
    source,
    folder,
  ]);
}

async function clone(context: Context, job: CloneJob): Promise<void> {
  const { source, path } = job;
  if (await isCloned(context, job)) return;
  if (context.skipsMaking(path, `clone ${source} into ${path}`))
    return rehearseClone(context, job, (folder) => cloneInto(context, folder, job));
  // The remains of a killed clone look like a valid empty repo, so it gets its name only when whole.
  await context.disk.tree.buildFolder(path, (staging) => {
    if (job.isPrivate) context.disk.tree.setMode(staging, 0o700);
    return cloneInto(context, staging, job);
  });
}

function temporaryRepo({ host }: Context, source: string, options: RepoOptions): GitRepo {
  const name = looksLikeUrl(source) ? splitUrl(source).name : basename(withoutGitSuffix(source));
  const path = join(host.env.tempFolder, `rhaikit-clone-${crypto.randomUUID()}`);
  return new GitRepo(path, { name, ...options });
}

/**
 * Clones a URL or a local path into `dir`, unless `dir` already holds that clone. Without `dir` it
 * uses a new temporary folder, which is left for the caller to remove.
 */
export async function cloneRepo(
  url: string,
  dir?: string,
  { branch, depth, submodules, host = new Host(), ...rest }: CloneOptions & RepoOptions = {},
): Promise<GitRepo> {
  const options = { ...rest, host };
  const context = new Context(options);
  return context.attemptAsync("clone", options.name ?? dir ?? withoutCredentials(url), async () => {
    context.permit();
    checkRemoteAddress(url);
    checkName("branch", branch);
    checkCount("the depth", depth, 1);

    const source = looksLikeUrl(url) ? url : host.resolve(url);
    const repo = dir === undefined ? temporaryRepo(context, source, options) : new GitRepo(dir, options);
    const job = {
      source,
      path: repo.path,
      name: repo.name,
      isPrivate: dir === undefined,
      branch,
      depth,
      submodules,
    };
    await takeTurn(`clone ${repo.path}`, () => clone(context, job));
    return repo;
  });
}
