// The `GitRepo` type, and the functions that need no git: its properties, outcome and settings.
import type { Define, Module } from "@rhaikit/engine";
import type { GitSettings } from "../context.ts";
import { checkSettings } from "../validate.ts";
import { NEW_REPO, TREE } from "./examples.ts";
import { type Failure, raise } from "./failure.ts";
import { handlesIn, RepoHandle } from "./handle.ts";
import { defineOnRepos, onlyHandle, type Receiver } from "./repo-functions.ts";

function failuresOf(handles: readonly RepoHandle[]): Failure[] {
  return handles.flatMap((handle) => handle.failure ?? []);
}

function inspect(handles: readonly RepoHandle[]): Failure[] {
  const failures = failuresOf(handles);
  for (const failure of failures) failure.isInspected = true;
  return failures;
}

export function registerRepoType(module: Module): void {
  module.registerType(RepoHandle, {
    name: "GitRepo",
    doc: "A git repository, and the outcome of the last step on it.",
    toString: ({ repo }) => repo.path,
    toDebug: ({ repo }) => repo.path,
    toJson: ({ repo }) => repo.path,
    equals: (left, right) => left.repo.path === right.repo.path,
    onDiscard({ failure }, _ctx, discarded) {
      if (failure === undefined || failure.isInspected) return;
      raise(failuresOf(handlesIn(discarded)).filter(({ isInspected }) => !isInspected));
    },
  });
}

function defineProperties(define: Define): void {
  defineOnRepos(define, "path", {
    property: "also",
    returns: "string",
    doc: "The repo's absolute path.",
    example: `${NEW_REPO}\nrepo.path.ends_with("demo") // => true`,
    run: (receiver) => onlyHandle(receiver).repo.path,
  });
  defineOnRepos(define, "name", {
    property: "also",
    returns: "string",
    doc: "The repo's path below its tree, or else its folder's name.",
    example: `${TREE}\ntree.get("api").name // => "team/api"`,
    run: (receiver) => onlyHandle(receiver).repo.name,
  });
  defineOnRepos(define, "changed", {
    property: "also",
    returns: "bool",
    doc: "Whether the last step did anything.",
    example: `${NEW_REPO}\nrepo.commit("Nothing to commit").changed // => false`,
    run: (receiver) => onlyHandle(receiver).changed,
  });
}

function defineInspections(define: Define): void {
  defineOnRepos(define, "is_ok", {
    returns: "bool",
    doc: "Whether every step so far succeeded, in every repo.",
    example: `${NEW_REPO}\nrepo.pull().is_ok() // => false`,
    run: ({ handles }) => inspect(handles).length === 0,
  });
  defineOnRepos(define, "is_err", {
    returns: "bool",
    doc: "Whether a step failed, in any repo.",
    example: `${NEW_REPO}\nrepo.pull().is_err() // => true`,
    run: ({ handles }) => inspect(handles).length > 0,
  });
  defineOnRepos(define, "error", {
    property: "also",
    returns: ["string", "unit"],
    doc: "The failure's message, or `()`; for an array, one line for each failure.",
    example: `${NEW_REPO}\nrepo.pull().error.starts_with("Git error: pull failed in demo") // => true`,
    run({ handles, isArray }) {
      const messages = inspect(handles).map(({ error }) => error.message);
      const lines = isArray ? messages.map((message) => message.replace(/\n\s*/g, " | ")) : messages;
      return lines.length === 0 ? undefined : lines.join("\n");
    },
  });
  defineOnRepos(define, "error_kind", {
    property: "also",
    returns: ["string", "unit"],
    doc: "The kind of the first failure, such as `dirty` or `diverged`, or `()`.",
    example: `${NEW_REPO}\nrepo.pull().error_kind // => "no_remote"`,
    run: ({ handles }) => inspect(handles).at(0)?.error.kind,
  });
  defineOnRepos(define, "succeeded", {
    returns: "array",
    doc: "The repos in which every step succeeded.",
    example: `${TREE}\ntree.get("*").commit("Update").succeeded().len() // => 2`,
    run: ({ handles }) => handles.filter(({ failure }) => failure === undefined),
  });
  defineOnRepos(define, "failed", {
    returns: "array",
    doc: "The repos in which a step failed; this alone does not inspect them.",
    example: `${TREE}\ntree.get("*").pull().failed().map(|repo| repo.error_kind) // => ["no_remote", "no_remote"]`,
    run: ({ handles }) => handles.filter(({ failure }) => failure !== undefined),
  });
}

function eachHandle({ handles, isArray }: Receiver, change: (handle: RepoHandle) => RepoHandle): unknown {
  return isArray ? handles.map(change) : change(handles[0]);
}

function withSettings(receiver: Receiver, settings: GitSettings): unknown {
  checkSettings({ jobs: 1, timeout: 0, ...settings });
  return eachHandle(receiver, (handle) => new RepoHandle(handle.repo.with(settings), handle));
}

function defineSettings(define: Define): void {
  defineOnRepos(define, "timeout", {
    params: { seconds: "number" },
    chains: true,
    doc: "Limits each git command in the rest of the chain; 0 is no limit.",
    example: `${NEW_REPO}\nrepo.timeout(30).commit("Update").is_ok() // => true`,
    run: (receiver, { seconds }) => withSettings(receiver, { timeout: seconds }),
  });
  defineOnRepos(define, "dry_run", {
    params: { on: "bool" },
    chains: true,
    doc: "Makes the rest of the chain print its steps in place of taking them.",
    example: `${NEW_REPO}\nrepo.dry_run(true).commit("Start", #{allow_empty: true}).log() // => []`,
    run: (receiver, { on }) => withSettings(receiver, { dryRun: on }),
  });
  defineOnRepos(define, "jobs", {
    params: { count: "int" },
    chains: true,
    doc: "Limits how many repos the rest of the chain works on at once.",
    example: `${TREE}\ntree.get("*").jobs(1).commit("Update").is_ok() // => true`,
    run: (receiver, { count }) => withSettings(receiver, { jobs: count }),
  });
  defineOnRepos(define, "ignore_error", {
    chains: true,
    doc: "Accepts a failure, so that the chain goes on.",
    example: `${NEW_REPO}\nrepo.pull().ignore_error().branch() // => "main"`,
    run(receiver) {
      inspect(receiver.handles);
      return eachHandle(receiver, (handle) => handle.after({ changed: handle.changed }));
    },
  });
}

export function defineOutcomes(define: Define): void {
  defineProperties(define);
  defineInspections(define);
  defineSettings(define);
}
