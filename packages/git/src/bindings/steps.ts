import { type Define, param } from "@rhaikit/engine";
import { pathParam } from "@rhaikit/host";
import { PULL_MODES } from "../steps/pull.ts";
import { NEW_REPO, ONE_COMMIT, WITH_REMOTE } from "./examples.ts";
import { printable } from "./params.ts";
import { defineStep } from "./repo-functions.ts";

function defineExchanges(define: Define): void {
  defineStep(define, "pull", {
    params: { opts: param.options({ mode: param.oneOf(...PULL_MODES), remote: "string", branch: "string" }) },
    doc: 'Fetches and fast-forwards the current branch; with `mode` "rebase" or "merge", also when it has diverged. `remote` and `branch` name another source.',
    example: `${WITH_REMOTE}\nrepo.pull().changed // => false`,
    perform: (repo, { opts }) => repo.pull(opts),
  });
  defineStep(define, "fetch", {
    params: { opts: param.options({ remote: "string", prune: "bool", tags: "bool" }) },
    doc: "Fetches without touching any local branch.",
    example: `${WITH_REMOTE}\nrepo.fetch(#{prune: true}).is_ok() // => true`,
    perform: (repo, { opts }) => repo.fetch(opts),
  });
  defineStep(define, "push", {
    doc: "Pushes the current branch to the branch of the same name, and tracks it if it has no upstream.",
    example: `${WITH_REMOTE}\nrepo.checkout("fix", #{create: true}).push().status().upstream // => "origin/fix"`,
    perform: (repo) => repo.push(),
  });
  defineStep(define, "push_with", {
    params: {
      opts: param.options({ remote: "string", tags: "bool", forceWithLease: "bool", noVerify: "bool" }),
    },
    doc: "As `push`, with options.",
    example: `${WITH_REMOTE}\nrepo.create_tag("v1").push_with(#{tags: true}).changed // => true`,
    perform: (repo, { opts }) => repo.push(opts),
  });
  defineStep(define, "push_tag", {
    params: { name: "string", opts: param.options({ remote: "string", noVerify: "bool" }) },
    doc: "Pushes one tag, also from a detached HEAD.",
    example: `${WITH_REMOTE}\nrepo.create_tag("v1").push_tag("v1").changed // => true`,
    perform: (repo, { name, opts }) => repo.pushTag(name, opts),
  });
  defineStep(define, "delete_remote_branch", {
    params: { name: "string", opts: param.options({ remote: "string" }) },
    doc: "Deletes a branch from the remote, merged or not, if it is there.",
    example: `${WITH_REMOTE}\nrepo.use_branch("fix").push().delete_remote_branch("fix").changed // => true`,
    perform: (repo, { name, opts }) => repo.deleteRemoteBranch(name, opts),
  });
  defineStep(define, "set_remote", {
    params: { name: "string", url: pathParam },
    doc: "Adds a remote, or changes its URL.",
    example: `${NEW_REPO}\nrepo.set_remote("origin", "git@example.com:a/b").remotes().origin // => "git@example.com:a/b"`,
    perform: (repo, { name, url }) => repo.setRemote(name, url),
  });
}

function defineEdits(define: Define): void {
  defineStep(define, "stage", {
    params: { paths: [pathParam, param.listOf(printable)] },
    doc: "Stages the given files or folders; their names are never globs.",
    example: `${NEW_REPO}\nrepo.stage(["."]).changed // => false`,
    perform: (repo, { paths }) => repo.stage([paths].flat()),
  });
  defineStep(define, "commit", {
    params: {
      message: "string",
      opts: param.options({
        all: "bool",
        author: param.record({ name: "string", email: "string" }),
        allowEmpty: "bool",
        noVerify: "bool",
      }),
    },
    doc: "Stages everything, unless `all` is false, and commits it if there is anything.",
    example: `${NEW_REPO}\nrepo.commit("Start", #{allow_empty: true}).log()[0].subject // => "Start"`,
    perform: (repo, { message, opts }) => repo.commit(message, opts),
  });
  defineStep(define, "reset", {
    params: { opts: param.options({ keepUntracked: "bool", to: "string" }) },
    doc: "Drops edits, untracked files and any unfinished merge or rebase, after saving them for `undo_reset`.",
    example: `${ONE_COMMIT}\nrepo.commit("Oops", #{allow_empty: true}).reset(#{to: "HEAD~1"}).log().len() // => 1`,
    perform: (repo, { opts }) => repo.reset(opts),
  });
  defineStep(define, "undo_reset", {
    doc: "Brings back what the latest reset dropped, unless that would overwrite newer work.",
    example: `${ONE_COMMIT}\nrepo.commit("Keep", #{allow_empty: true}).reset(#{to: "HEAD~1"}).undo_reset().log().len() // => 2`,
    perform: (repo) => repo.undoReset(),
  });
  defineStep(define, "stash", {
    params: { opts: param.options({ message: "string" }) },
    doc: "Puts edits and untracked files aside.",
    example: `${ONE_COMMIT}\nrepo.stash().changed // => false`,
    perform: (repo, { opts }) => repo.stash(opts),
  });
  defineStep(define, "stash_pop", {
    params: { index: param.optional("int") },
    doc: "Brings back what this run's latest `stash` put aside, or the stash at an index.",
    example: `${ONE_COMMIT}\nrepo.stash().stash_pop().is_ok() // => true`,
    perform: (repo, { index }) => repo.stashPop(index),
  });
}

function defineRefSteps(define: Define): void {
  defineStep(define, "checkout", {
    params: { rev: "string", opts: param.options({ create: "bool", from: "string" }) },
    doc: "Switches to a branch, tag or commit; with `create`, to a new branch that starts at `from`.",
    example: `${ONE_COMMIT}\nrepo.checkout("fix", #{create: true}).branch() // => "fix"`,
    perform: (repo, { rev, opts }) => repo.checkout(rev, opts),
  });
  defineStep(define, "delete_branch", {
    params: { name: "string", opts: param.options({ force: "bool" }) },
    doc: "Deletes a local branch; one that is not merged needs `force`.",
    example: `${ONE_COMMIT}\nrepo.checkout("fix", #{create: true}).delete_branch("main").branches() // => ["fix"]`,
    perform: (repo, { name, opts }) => repo.deleteBranch(name, opts),
  });
  defineStep(define, "merge", {
    params: { rev: "string" },
    doc: "Merges a revision into the current branch; on a conflict it leaves everything as it was.",
    example: `${ONE_COMMIT}\nrepo.checkout("fix", #{create: true}).merge("main").changed // => false`,
    perform: (repo, { rev }) => repo.merge(rev),
  });
  defineStep(define, "cherry_pick", {
    params: { rev: "string" },
    doc: "Applies one commit, unless its changes are there; on a conflict it leaves everything as it was.",
    example: `${ONE_COMMIT}\nrepo.cherry_pick("HEAD").changed // => false`,
    perform: (repo, { rev }) => repo.cherryPick(rev),
  });
  defineStep(define, "create_tag", {
    params: { name: "string", opts: param.options({ message: "string", at: "string" }) },
    doc: "Tags HEAD, or the revision `at`; a `message` makes it an annotated tag.",
    example: `${ONE_COMMIT}\nrepo.create_tag("v1", #{message: "First release"}).tags() // => ["v1"]`,
    perform: (repo, { name, opts }) => repo.createTag(name, opts),
  });
  defineStep(define, "delete_tag", {
    params: { name: "string" },
    doc: "Deletes a local tag.",
    example: `${ONE_COMMIT}\nrepo.create_tag("v1").delete_tag("v1").tags() // => []`,
    perform: (repo, { name }) => repo.deleteTag(name),
  });
}

export function defineSteps(define: Define): void {
  defineExchanges(define);
  defineEdits(define);
  defineRefSteps(define);
}
