import type { Module } from "@rhaikit/engine";
import { Context } from "../context.ts";
import type { GitRepo } from "../repo.ts";
import { PULL_MODES } from "../steps/pull.ts";
import { declareStep } from "./declare.ts";
import { NEW_REPO, ONE_COMMIT, WITH_REMOTE } from "./examples.ts";
import { author, flag, oneOf, printable, readEach, text } from "./options.ts";

function declareExchanges(module: Module): void {
  declareStep(
    module,
    {
      name: "pull",
      options: { mode: oneOf(PULL_MODES), remote: text, branch: text },
      doc: 'Fetches and fast-forwards the current branch; with `mode` "rebase" or "merge", also when it has diverged. `remote` and `branch` name another source.',
      example: `${WITH_REMOTE}\nrepo.pull().changed // => false`,
    },
    (repo, options) => repo.pull(options),
  );
  declareStep(
    module,
    {
      name: "fetch",
      options: { remote: text, prune: flag, tags: flag },
      doc: "Fetches without touching any local branch; takes `remote`, `prune` and `tags`.",
      example: `${WITH_REMOTE}\nrepo.fetch(#{prune: true}).is_ok() // => true`,
    },
    (repo, options) => repo.fetch(options),
  );
  declareStep(
    module,
    {
      name: "push",
      doc: "Pushes the current branch to the branch of the same name, and tracks it if it has no upstream.",
      example: `${WITH_REMOTE}\nrepo.checkout("fix", #{create: true}).push().status().upstream // => "origin/fix"`,
    },
    (repo) => repo.push(),
  );
  declareStep(
    module,
    {
      name: "push_with",
      options: { remote: text, tags: flag, forceWithLease: flag, noVerify: flag },
      doc: "As `push`, with the options `remote`, `tags`, `force_with_lease` and `no_verify`.",
      example: `${WITH_REMOTE}\nrepo.create_tag("v1").push_with(#{tags: true}).changed // => true`,
    },
    (repo, options) => repo.push(options),
  );
  for (const type of ["string", "path"] as const) {
    declareStep(
      module,
      {
        name: "set_remote",
        params: { name: "string", url: type },
        doc: "Adds a remote, or changes its URL.",
        example: `${NEW_REPO}\nrepo.set_remote("origin", "git@example.com:a/b").remotes().origin // => "git@example.com:a/b"`,
      },
      (repo, { name, url }) => repo.setRemote(name, String(url)),
    );
  }
}

async function stage(repo: GitRepo, paths: unknown[]): Promise<boolean> {
  const read = () => readEach("paths", printable, paths);
  return repo.stage(new Context(repo.options).attempt("stage", repo.name, read));
}

function declareEdits(module: Module): void {
  const stageDocs = {
    name: "stage",
    doc: "Stages the given files or folders; their names are never globs.",
    example: `${NEW_REPO}\nrepo.stage(["."]).changed // => false`,
  };
  declareStep(module, { ...stageDocs, params: { paths: "array" } }, (repo, { paths }) => stage(repo, paths));
  for (const type of ["string", "path"] as const) {
    declareStep(module, { ...stageDocs, params: { path: type } }, (repo, { path }) =>
      repo.stage([String(path)]),
    );
  }
  declareStep(
    module,
    {
      name: "commit",
      params: { message: "string" },
      options: { all: flag, author, allowEmpty: flag, noVerify: flag },
      doc: "Stages everything, unless `all` is false, and commits it if there is anything; also takes `author`, `allow_empty` and `no_verify`.",
      example: `${NEW_REPO}\nrepo.commit("Start", #{allow_empty: true}).log()[0].subject // => "Start"`,
    },
    (repo, { message, ...options }) => repo.commit(message, options),
  );
  declareStep(
    module,
    {
      name: "reset",
      options: { keepUntracked: flag, to: text },
      doc: "Drops edits, untracked files and any unfinished merge or rebase, after saving them for `undo_reset`; takes `keep_untracked` and `to`.",
      example: `${ONE_COMMIT}\nrepo.commit("Oops", #{allow_empty: true}).reset(#{to: "HEAD~1"}).log().len() // => 1`,
    },
    (repo, options) => repo.reset(options),
  );
  declareStep(
    module,
    {
      name: "undo_reset",
      doc: "Brings back what the latest reset dropped, unless that would overwrite newer work.",
      example: `${ONE_COMMIT}\nrepo.commit("Keep", #{allow_empty: true}).reset(#{to: "HEAD~1"}).undo_reset().log().len() // => 2`,
    },
    (repo) => repo.undoReset(),
  );
  declareStep(
    module,
    {
      name: "stash",
      options: { message: text },
      doc: "Puts edits and untracked files aside; takes a `message`.",
      example: `${ONE_COMMIT}\nrepo.stash().changed // => false`,
    },
    (repo, options) => repo.stash(options),
  );
  const popDocs = {
    name: "stash_pop",
    doc: "Brings back what this run's latest `stash` put aside, or the stash at an index.",
    example: `${ONE_COMMIT}\nrepo.stash().stash_pop().is_ok() // => true`,
  };
  declareStep(module, popDocs, (repo) => repo.stashPop());
  declareStep(module, { ...popDocs, params: { index: "int" } }, (repo, { index }) => repo.stashPop(index));
}

function declareRefSteps(module: Module): void {
  declareStep(
    module,
    {
      name: "checkout",
      params: { rev: "string" },
      options: { create: flag, from: text },
      doc: "Switches to a branch, tag or commit; with `create`, to a new branch that starts at `from`.",
      example: `${ONE_COMMIT}\nrepo.checkout("fix", #{create: true}).branch() // => "fix"`,
    },
    (repo, { rev, ...options }) => repo.checkout(rev, options),
  );
  declareStep(
    module,
    {
      name: "delete_branch",
      params: { name: "string" },
      options: { force: flag },
      doc: "Deletes a local branch; one that is not merged needs `force`.",
      example: `${ONE_COMMIT}\nrepo.checkout("fix", #{create: true}).delete_branch("main").branches() // => ["fix"]`,
    },
    (repo, { name, ...options }) => repo.deleteBranch(name, options),
  );
  declareStep(
    module,
    {
      name: "merge",
      params: { rev: "string" },
      doc: "Merges a revision into the current branch; on a conflict it leaves everything as it was.",
      example: `${ONE_COMMIT}\nrepo.checkout("fix", #{create: true}).merge("main").changed // => false`,
    },
    (repo, { rev }) => repo.merge(rev),
  );
  declareStep(
    module,
    {
      name: "create_tag",
      params: { name: "string" },
      options: { message: text, at: text },
      doc: "Tags HEAD, or the revision `at`; a `message` makes it an annotated tag.",
      example: `${ONE_COMMIT}\nrepo.create_tag("v1", #{message: "First release"}).tags() // => ["v1"]`,
    },
    (repo, { name, ...options }) => repo.createTag(name, options),
  );
  declareStep(
    module,
    {
      name: "delete_tag",
      params: { name: "string" },
      doc: "Deletes a local tag.",
      example: `${ONE_COMMIT}\nrepo.create_tag("v1").delete_tag("v1").tags() // => []`,
    },
    (repo, { name }) => repo.deleteTag(name),
  );
}

export function declareSteps(module: Module): void {
  declareExchanges(module);
  declareEdits(module);
  declareRefSteps(module);
}
