import type { Module } from "@rhaikit/engine";
import { Context } from "../context.ts";
import { GitError } from "../errors.ts";
import type { GitRepo } from "../repo.ts";
import { declare, declareQuery, forEachHandle } from "./declare.ts";
import { NEW_REPO, ONE_COMMIT, TREE, WITH_REMOTE } from "./examples.ts";
import { flag, number, printable, readEach, type ScriptMap, snakeCase, text } from "./options.ts";
import { warnUnlessRead } from "./unread.ts";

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

function declareState(module: Module): void {
  declareQuery(
    module,
    {
      name: "has_changes",
      doc: "Whether anything is staged, edited or untracked.",
      example: `${NEW_REPO}\nrepo.has_changes() // => false`,
    },
    (repo) => repo.hasChanges(),
  );
  declareQuery(
    module,
    {
      name: "branch",
      doc: "The current branch, or `()` when HEAD is detached.",
      example: `${NEW_REPO}\nrepo.branch() // => "main"`,
    },
    (repo) => repo.branch(),
  );
  declareQuery(
    module,
    {
      name: "head",
      doc: "The current commit's hash, or `()` before the first commit.",
      example: `${ONE_COMMIT}\nrepo.head() == repo.log()[0].hash // => true`,
      leavesEmptyArrays: true,
    },
    (repo) => repo.head(),
  );
  declareQuery(
    module,
    {
      name: "status",
      doc: "A map of the branch, its distance from the upstream as last fetched, and the changed files.",
      example: `${WITH_REMOTE}\nrepo.commit("More", #{allow_empty: true}).status().ahead // => 1`,
    },
    status,
  );
  declare(
    module,
    {
      name: "statuses",
      doc: "Each repo's `status`, read concurrently; a broken repo gives `#{name, error}`.",
      example: `${TREE}\ntree.get("*").statuses().map(|status| status.clean) // => [true, true]`,
    },
    {
      isAsync: true,
      respond: (call) =>
        forEachHandle(call, "status", async ({ failure }, repo) =>
          failure ? { name: repo.name, error: failure.error.message } : statusOrError(repo),
        ),
    },
  );
}

function declareHistory(module: Module): void {
  declareQuery(
    module,
    {
      name: "log",
      options: { max: number, from: text, to: text, since: printable, path: printable },
      doc: "Commits as maps, newest first; takes `max`, `from`, `to`, `since` and `path`.",
      example: `${ONE_COMMIT}\nrepo.log(#{since: "2 weeks ago"})[0].subject // => "Start"`,
      leavesEmptyArrays: true,
    },
    (repo, options) => repo.log(options),
  );
  const diffDocs = {
    name: "diff_stats",
    doc: "Lines added and removed in each file between two revisions, or else in the work tree since HEAD.",
    example: `${ONE_COMMIT}\nrepo.diff_stats().insertions // => 0`,
  };
  declareQuery(module, diffDocs, (repo) => diffStats(repo));
  declareQuery(module, { ...diffDocs, params: { from: "string", to: "string" } }, (repo, { from, to }) =>
    diffStats(repo, from, to),
  );
}

function declareLists(module: Module): void {
  declareQuery(
    module,
    {
      name: "branches",
      options: { remote: flag },
      doc: "The names of the local branches, or with `remote` those of the remotes.",
      example: `${WITH_REMOTE}\nrepo.branches(#{remote: true}) // => ["origin/main"]`,
    },
    (repo, options) => repo.branches(options),
  );
  declareQuery(
    module,
    {
      name: "tags",
      doc: "The names of the tags, in version order.",
      example: `${ONE_COMMIT}\nrepo.create_tag("v10").create_tag("v9").tags() // => ["v9", "v10"]`,
    },
    (repo) => repo.tags(),
  );
  declareQuery(
    module,
    {
      name: "remotes",
      doc: "A map from each remote's name to its URL, with credentials masked.",
      example: `${WITH_REMOTE}\nrepo.remotes().keys() // => ["origin"]`,
    },
    (repo) => repo.remotes(),
  );
  declareQuery(
    module,
    {
      name: "stashes",
      doc: "The messages of the stashes, newest first.",
      example: `${ONE_COMMIT}\nrepo.stashes() // => []`,
    },
    (repo) => repo.stashes(),
  );
}

export function declareQueries(module: Module): void {
  declareState(module);
  declareHistory(module);
  declareLists(module);
  declareQuery(
    module,
    {
      name: "git",
      params: { args: "array" },
      options: { check: flag },
      doc: "Runs git with these arguments, and gives a `CommandResult` whatever the exit code, unless `check` is true; a dry run skips it.",
      example: `${ONE_COMMIT}\nrepo.git(["rev-list", "--count", "HEAD"]).text // => "1"`,
    },
    async (repo, { args, check }, ctx) => {
      const line = ctx.position?.line;
      const given = args.map((arg) => (number.read(arg) === undefined ? arg : String(arg)));
      const words = new Context(repo.options).attempt("git", repo.name, () =>
        readEach("args", printable, given),
      );
      const result = await repo.git(words, { check });
      return result.success ? result : warnUnlessRead(ctx, result, { repo, words, line });
    },
  );
}
