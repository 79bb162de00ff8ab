import { type CallContext, type Define, type Module, param, waitFor } from "@rhaikit/engine";
import { pathParam } from "@rhaikit/host";
import { mapConcurrently } from "../concurrency.ts";
import { Context } from "../context.ts";
import { GitError } from "../errors.ts";
import type { CloneOptions } from "../existing-clone.ts";
import { hasWildcard, matching } from "../pattern.ts";
import { GitRepo } from "../repo.ts";
import { GitTree } from "../tree.ts";
import { looksLikeUrl, withoutCredentials } from "../url.ts";
import { ONE_COMMIT, TREE } from "./examples.ts";
import { optionsOfRun, RepoHandle } from "./handle.ts";
import { CLONE_OPTIONS, naming, place, SETTINGS } from "./params.ts";
import { outcomeRecorder } from "./repo-functions.ts";

const toHandles = (repos: readonly GitRepo[]) => repos.map((repo) => new RepoHandle(repo));

const tree = naming(
  param.kind(GitTree, { read: (given, _, ctx) => given.with(optionsOfRun(ctx)) }),
  ({ path }) => path,
);

/** `host:path` is a URL, unless it has a wildcard or a repo is really named so. */
function meansUrl(tree: GitTree, target: string): boolean {
  if (!looksLikeUrl(target)) return false;
  return target.includes("://") || (!hasWildcard(target) && matching(tree.list(), target).length === 0);
}

/** A URL that names no folder still needs a handle to carry its failure. */
function destinationOf(tree: GitTree, url: string): GitRepo {
  try {
    return tree.repoFor(url);
  } catch (error) {
    if (!(error instanceof GitError)) throw error;
    const name = withoutCredentials(url);
    return new GitRepo(`${tree.path}/${encodeURIComponent(name).replaceAll(".", "%2E") || "%"}`, {
      ...tree.options,
      name,
    });
  }
}

function cloneAll(
  tree: GitTree,
  urls: string[],
  options: CloneOptions,
  ctx: CallContext,
): Promise<RepoHandle[]> {
  const context = new Context(tree.options);
  const record = outcomeRecorder(ctx);
  return mapConcurrently(context, { label: "clone", items: urls, nameOf: withoutCredentials }, (url) =>
    record(
      new RepoHandle(destinationOf(tree, url)),
      tree.clone(url, options).then(() => ({ changed: false })),
    ),
  );
}

export function registerTreeType(module: Module): void {
  module.registerType(GitTree, {
    name: "GitTree",
    doc: "A folder of git repositories.",
    toString: (tree) => tree.path,
    toJson: (tree) => tree.path,
  });
}

export function defineTree(define: Define): void {
  define(["new", "git_tree_new"], {
    params: { dir: place, opts: param.options(SETTINGS) },
    returns: GitTree,
    doc: "The tree of repos in a folder, which is created if need be.",
    example: 'new("demos", #{jobs: 4}).list() // => []',
    run: ({ dir, opts }, ctx) => new GitTree(dir, { ...opts, ...optionsOfRun(ctx) }).create(),
  });
  define("path", {
    params: { tree },
    property: "also",
    returns: "string",
    doc: "The absolute path of the tree's folder.",
    example: 'new("demos").path.ends_with("demos") // => true',
    run: ({ tree }) => tree.path,
  });
  define("list", {
    params: { tree },
    returns: "array",
    doc: "The absolute paths of the tree's repos, sorted.",
    example: `${TREE}\ntree.list().len() // => 2`,
    run: ({ tree }) => tree.list(),
  });
  define("find", {
    params: { tree, pattern: "string" },
    returns: "array",
    doc: "As `get`, but a name that no repo has gives every repo whose path contains it.",
    example: `${TREE}\ntree.find("ap").map(|repo| repo.name) // => ["app", "team/api"]`,
    run: ({ tree, pattern }) => toHandles(tree.find(pattern)),
  });
  define("get", {
    params: { tree, pattern: pathParam, opts: param.options(CLONE_OPTIONS) },
    returns: "array",
    doc: "An array of the repos that match a name or wildcard; for a URL, of its clone, made if it is missing.",
    example: `${TREE}\ntree.get("team/*").map(|repo| repo.name) // => ["team/api"]`,
    waits: true,
    *steps({ tree, pattern, opts }) {
      if (!meansUrl(tree, pattern)) return toHandles(tree.get(pattern));
      return toHandles([yield* waitFor(() => tree.clone(pattern, opts))]);
    },
  });
  define("get", {
    params: { tree, urls: param.listOf("string"), opts: param.options(CLONE_OPTIONS) },
    returns: "array",
    doc: "Clones the URLs that are missing, concurrently; one that fails gives a failed repo.",
    example: `${ONE_COMMIT}\nnew("demos").get([\`file://\${repo.path}\`], #{depth: 1}).is_ok() // => true`,
    runAsync: ({ tree, urls, opts }, ctx) => cloneAll(tree, urls, opts, ctx),
  });
}
