import { type CallContext, type Module, type Steps, waitFor } from "@rhaikit/engine";
import { mapConcurrently } from "../concurrency.ts";
import { Context } from "../context.ts";
import { GitError } from "../errors.ts";
import type { CloneOptions } from "../existing-clone.ts";
import { hasWildcard, matching } from "../pattern.ts";
import { GitRepo } from "../repo.ts";
import { GitTree } from "../tree.ts";
import { looksLikeUrl, withoutCredentials } from "../url.ts";
import { outcomeRecorder } from "./declare.ts";
import { ONE_COMMIT, TREE } from "./examples.ts";
import { optionsOfRun, RepoHandle } from "./handle.ts";
import {
  CLONE_OPTIONS,
  PATH_TYPES,
  type Path,
  readEach,
  readOptions,
  type ScriptMap,
  SETTINGS,
  text,
} from "./options.ts";

const toHandles = (repos: readonly GitRepo[]) => repos.map((repo) => new RepoHandle(repo));

function newTree(ctx: CallContext, path: Path, opts?: ScriptMap): GitTree {
  const dir = String(path);
  const ofRun = optionsOfRun(ctx);
  const settings = new Context(ofRun).attempt("new", dir, () => readOptions(SETTINGS, opts));
  return new GitTree(dir, { ...settings, ...ofRun }).create();
}

function cloneOptions(tree: GitTree, opts: ScriptMap | undefined): CloneOptions {
  return new Context(tree.options).attempt("get", tree.path, () => readOptions(CLONE_OPTIONS, opts));
}

/** `host:path` is a URL, unless it has a wildcard or a repo is really named so. */
function meansUrl(tree: GitTree, target: string): boolean {
  if (!looksLikeUrl(target)) return false;
  return target.includes("://") || (!hasWildcard(target) && matching(tree.list(), target).length === 0);
}

function* getOne(ctx: CallContext, stored: GitTree, wanted: Path, opts?: ScriptMap): Steps<RepoHandle[]> {
  const target = String(wanted);
  const tree = stored.with(optionsOfRun(ctx));
  const options = cloneOptions(tree, opts);
  if (!meansUrl(tree, target)) return toHandles(tree.get(target));
  return toHandles([yield* waitFor(() => tree.clone(target, options))]);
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

async function getMany(
  ctx: CallContext,
  stored: GitTree,
  items: unknown[],
  opts?: ScriptMap,
): Promise<RepoHandle[]> {
  const tree = stored.with(optionsOfRun(ctx));
  const context = new Context(tree.options);
  const urls = context.attempt("get", tree.path, () => readEach("urls", text, items));
  const options = cloneOptions(tree, opts);
  const record = outcomeRecorder(ctx);
  return mapConcurrently(context, { label: "clone", items: urls, nameOf: withoutCredentials }, (url) =>
    record(
      destinationOf(tree, url),
      tree.clone(url, options).then(() => false),
    ),
  );
}

export function declareTree(module: Module): void {
  module.registerType(GitTree, {
    name: "GitTree",
    doc: "A folder of git repositories.",
    toString: (tree) => tree.path,
    toJson: (tree) => tree.path,
  });

  for (const name of ["new", "git_tree_new"]) {
    const docs = {
      context: true,
      returns: GitTree,
      doc: "The tree of repos in a folder, which is created if need be; takes `jobs`, `timeout` and `dry_run`.",
      example: `${name}("demos", #{jobs: 4}).list() // => []`,
    } as const;
    for (const dir of PATH_TYPES) {
      module.registerFn(name, [dir], newTree, { ...docs, paramNames: ["dir"] });
      module.registerFn(name, [dir, "map"], newTree, { ...docs, paramNames: ["dir", "opts"] });
    }
  }

  module.registerFn("path", [GitTree], (tree) => tree.path, {
    property: "also",
    returns: "string",
    paramNames: ["tree"],
    doc: "The absolute path of the tree's folder.",
    example: 'new("demos").path.ends_with("demos") // => true',
  });
  module.registerFn("list", [GitTree], (ctx, tree) => tree.with(optionsOfRun(ctx)).list(), {
    context: true,
    returns: "array",
    paramNames: ["tree"],
    doc: "The absolute paths of the tree's repos, sorted.",
    example: `${TREE}\ntree.list().len() // => 2`,
  });
  module.registerFn(
    "find",
    [GitTree, "string"],
    (ctx, tree, pattern) => toHandles(tree.with(optionsOfRun(ctx)).find(pattern)),
    {
      context: true,
      returns: "array",
      paramNames: ["tree", "pattern"],
      doc: "As `get`, but a name that no repo has gives every repo whose path contains it.",
      example: `${TREE}\ntree.find("ap").map(|repo| repo.name) // => ["app", "team/api"]`,
    },
  );

  const one = {
    context: true,
    waits: true,
    returns: "array",
    doc: "An array of the repos that match a name or wildcard; for a URL, of its clone, made if it is missing.",
    example: `${TREE}\ntree.get("team/*").map(|repo| repo.name) // => ["team/api"]`,
  } as const;
  for (const pattern of PATH_TYPES) {
    module.registerResumableFn("get", [GitTree, pattern], getOne, {
      ...one,
      paramNames: ["tree", "pattern"],
    });
  }
  module.registerResumableFn("get", [GitTree, "string", "map"], getOne, {
    ...one,
    paramNames: ["tree", "url", "opts"],
  });

  const many = {
    context: true,
    returns: "array",
    doc: "Clones the URLs that are missing, concurrently; one that fails gives a failed repo. Takes `branch`, `depth` and `submodules`.",
    example: `${ONE_COMMIT}\nnew("demos").get([\`file://\${repo.path}\`], #{depth: 1}).is_ok() // => true`,
  } as const;
  module.registerAsyncFn("get", [GitTree, "array"], getMany, { ...many, paramNames: ["tree", "urls"] });
  module.registerAsyncFn("get", [GitTree, "array", "map"], getMany, {
    ...many,
    paramNames: ["tree", "urls", "opts"],
  });
}
