import { type Define, param } from "@rhaikit/engine";
import { GitError } from "../errors.ts";
import type { GitRepo } from "../repo.ts";
import { NEW_REPO, ONE_COMMIT, TREE, WITH_REMOTE } from "./examples.ts";
import { printable } from "./params.ts";
import { defineOnRepos, defineQuery, forEachHandle } from "./repo-functions.ts";

type ScriptMap = Record<string, unknown>;

const snakeCase = (name: string) => name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);

function withScriptKeys(record: object): ScriptMap {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [snakeCase(key), value]));
}

async function status(repo: GitRepo): Promise<ScriptMap> {
  return { name: repo.name, ...withScriptKeys(await repo.status()) };
}

async function statusOrError(repo: GitRepo): Promise<ScriptMap> {
  try {
    return await status(repo);
  } catch (error) {
    if (!(error instanceof GitError)) throw error;
    return { name: repo.name, error: error.message };
  }
}

async function diffStats(repo: GitRepo, from?: string, to?: string): Promise<ScriptMap> {
  const stats = await repo.diffStats(from, to);
  return { ...stats, files: stats.files.map(withScriptKeys) };
}

function defineState(define: Define): void {
  defineQuery(define, "has_changes", {
    returns: "bool",
    doc: "Whether anything is staged, edited or untracked.",
    example: `${NEW_REPO}\nrepo.has_changes() // => false`,
    read: (repo) => repo.hasChanges(),
  });
  defineQuery(define, "branch", {
    returns: ["string", "unit"],
    doc: "The current branch, or `()` when HEAD is detached.",
    example: `${NEW_REPO}\nrepo.branch() // => "main"`,
    read: (repo) => repo.branch(),
  });
  defineQuery(define, "head", {
    returns: ["string", "unit"],
    doc: "The current commit's hash, or `()` before the first commit.",
    example: `${ONE_COMMIT}\nrepo.head() == repo.log()[0].hash // => true`,
    leavesEmptyArrays: true,
    read: (repo) => repo.head(),
  });
  defineQuery(define, "status", {
    returns: "map",
    doc: "A map of the branch, its distance from the upstream as last fetched, and the changed files.",
    example: `${WITH_REMOTE}\nrepo.commit("More", #{allow_empty: true}).status().ahead // => 1`,
    read: status,
  });
  defineOnRepos(define, "statuses", {
    returns: "array",
    doc: "Each repo's `status`, read concurrently; a broken repo gives `#{name, error}`.",
    example: `${TREE}\ntree.get("*").statuses().map(|status| status.clean) // => [true, true]`,
    runAsync: ({ handles }, _, ctx) =>
      forEachHandle(handles, ctx, async ({ failure }, repo) =>
        failure ? { name: repo.name, error: failure.error.message } : statusOrError(repo),
      ),
  });
}

function defineHistory(define: Define): void {
  defineQuery(define, "log", {
    params: {
      opts: param.options({ max: "number", from: "string", to: "string", since: printable, path: printable }),
    },
    returns: "array",
    doc: "Commits as maps, newest first.",
    example: `${ONE_COMMIT}\nrepo.log(#{since: "2 weeks ago"})[0].subject // => "Start"`,
    leavesEmptyArrays: true,
    read: (repo, { opts }) => repo.log(opts),
  });
  defineQuery(define, "diff", {
    params: { from: param.optional("string"), to: param.optional("string") },
    returns: "string",
    doc: "A unified diff from one revision to another or to HEAD, or else of the tracked files since HEAD.",
    example: `${ONE_COMMIT}\nrepo.diff() // => ""`,
    leavesEmptyArrays: true,
    read: (repo, { from, to }) => repo.diff(from, to),
  });
  defineQuery(define, "diff_stats", {
    params: { from: param.optional("string"), to: param.optional("string") },
    returns: "map",
    doc: "Lines added and removed in each file from one revision to another or to HEAD, or else in the work tree since HEAD.",
    example: `${ONE_COMMIT}\nrepo.diff_stats().insertions // => 0`,
    read: (repo, { from, to }) => diffStats(repo, from, to),
  });
}

function defineLists(define: Define): void {
  defineQuery(define, "branches", {
    params: { opts: param.options({ remote: "bool" }) },
    returns: "array",
    doc: "The names of the local branches, or with `remote` those of the remotes.",
    example: `${WITH_REMOTE}\nrepo.branches(#{remote: true}) // => ["origin/main"]`,
    read: (repo, { opts }) => repo.branches(opts),
  });
  defineQuery(define, "tags", {
    returns: "array",
    doc: "The names of the tags, in version order.",
    example: `${ONE_COMMIT}\nrepo.create_tag("v10").create_tag("v9").tags() // => ["v9", "v10"]`,
    read: (repo) => repo.tags(),
  });
  defineQuery(define, "remotes", {
    returns: "map",
    doc: "A map from each remote's name to its URL, with credentials masked.",
    example: `${WITH_REMOTE}\nrepo.remotes().keys() // => ["origin"]`,
    read: (repo) => repo.remotes(),
  });
  defineQuery(define, "stashes", {
    returns: "array",
    doc: "The messages of the stashes, newest first.",
    example: `${ONE_COMMIT}\nrepo.stashes() // => []`,
    read: (repo) => repo.stashes(),
  });
}

export function defineQueries(define: Define): void {
  defineState(define);
  defineHistory(define);
  defineLists(define);
}
