// The `GitRepo` type, and the functions that need no git: its properties, outcome and settings.
import type { Module } from "@rhaikit/engine";
import { Context, type GitSettings } from "../context.ts";
import { type Call, type Declaration, declare, onlyHandle, placeOf } from "./declare.ts";
import { NEW_REPO, TREE } from "./examples.ts";
import { type Failure, raise } from "./failure.ts";
import { handlesIn, optionsOfRun, RepoHandle } from "./handle.ts";

type Docs = Omit<Declaration<never, never>, "params" | "options">;

function failuresOf(handles: readonly RepoHandle[]): Failure[] {
  return handles.flatMap((handle) => handle.failure ?? []);
}

function inspect(handles: readonly RepoHandle[]): Failure[] {
  const failures = failuresOf(handles);
  for (const failure of failures) failure.isInspected = true;
  return failures;
}

function declareType(module: Module): void {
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

function declareProperties(module: Module): void {
  const property = (docs: Docs, read: (handle: RepoHandle) => unknown) =>
    declare(module, { property: "also", ...docs }, { respond: (call) => read(onlyHandle(docs.name, call)) });

  property(
    {
      name: "path",
      doc: "The repo's absolute path.",
      example: `${NEW_REPO}\nrepo.path.ends_with("demo") // => true`,
    },
    ({ repo }) => repo.path,
  );
  property(
    {
      name: "name",
      doc: "The repo's path below its tree, or else its folder's name.",
      example: `${TREE}\ntree.get("api").name // => "team/api"`,
    },
    ({ repo }) => repo.name,
  );
  property(
    {
      name: "changed",
      doc: "Whether the last step did anything.",
      example: `${NEW_REPO}\nrepo.commit("Nothing to commit").changed // => false`,
    },
    ({ changed }) => changed,
  );
}

function declareInspections(module: Module): void {
  const inspection = (docs: Docs, read: (failures: Failure[], call: Call<unknown>) => unknown) =>
    declare(module, docs, { respond: (call) => read(inspect(call.handles), call) });

  inspection(
    {
      name: "is_ok",
      doc: "Whether every step so far succeeded, in every repo.",
      example: `${NEW_REPO}\nrepo.pull().is_ok() // => false`,
    },
    (failures) => failures.length === 0,
  );
  inspection(
    {
      name: "is_err",
      doc: "Whether a step failed, in any repo.",
      example: `${NEW_REPO}\nrepo.pull().is_err() // => true`,
    },
    (failures) => failures.length > 0,
  );
  inspection(
    {
      name: "error",
      property: "also",
      doc: "The failure's message, or `()`; for an array, one line for each failure.",
      example: `${NEW_REPO}\nrepo.pull().error.starts_with("Git error: pull failed in demo") // => true`,
    },
    (failures, { isArray }) => {
      const messages = failures.map(({ error }) => error.message);
      const lines = isArray ? messages.map((message) => message.replace(/\n\s*/g, " | ")) : messages;
      return lines.length === 0 ? undefined : lines.join("\n");
    },
  );
  inspection(
    {
      name: "error_kind",
      property: "also",
      doc: "The kind of the first failure, such as `dirty` or `diverged`, or `()`.",
      example: `${NEW_REPO}\nrepo.pull().error_kind // => "no_remote"`,
    },
    (failures) => failures.at(0)?.error.kind,
  );
}

function declareFilters(module: Module): void {
  declare(
    module,
    {
      name: "succeeded",
      doc: "The repos in which every step succeeded.",
      example: `${TREE}\ntree.get("*").commit("Update").succeeded().len() // => 2`,
    },
    { respond: ({ handles }) => handles.filter(({ failure }) => failure === undefined) },
  );
  declare(
    module,
    {
      name: "failed",
      doc: "The repos in which a step failed; this alone does not inspect them.",
      example: `${TREE}\ntree.get("*").pull().failed().map(|repo| repo.error_kind) // => ["no_remote", "no_remote"]`,
    },
    { respond: ({ handles }) => handles.filter(({ failure }) => failure !== undefined) },
  );
}

function eachHandle(
  { handles, isArray }: Call<unknown>,
  change: (handle: RepoHandle) => RepoHandle,
): unknown {
  return isArray ? handles.map(change) : change(handles[0]);
}

function withSettings(name: string, call: Call<unknown>, settings: GitSettings): unknown {
  const context = new Context({ ...optionsOfRun(call.ctx), ...settings });
  return context.attempt(name, placeOf(call.handles), () =>
    eachHandle(call, (handle) => new RepoHandle(handle.repo.with(settings), handle)),
  );
}

function declareSettings(module: Module): void {
  declare(
    module,
    {
      name: "timeout",
      params: { seconds: "number" },
      doc: "Limits each git command in the rest of the chain; 0 is no limit.",
      example: `${NEW_REPO}\nrepo.timeout(30).commit("Update").is_ok() // => true`,
    },
    {
      returnsReceiver: true,
      respond: (call) => withSettings("timeout", call, { timeout: call.input.seconds }),
    },
  );
  declare(
    module,
    {
      name: "dry_run",
      params: { on: "bool" },
      doc: "Makes the rest of the chain print its steps in place of taking them.",
      example: `${NEW_REPO}\nrepo.dry_run(true).commit("Start", #{allow_empty: true}).log() // => []`,
    },
    { returnsReceiver: true, respond: (call) => withSettings("dry_run", call, { dryRun: call.input.on }) },
  );
  declare(
    module,
    {
      name: "jobs",
      params: { count: "int" },
      doc: "Limits how many repos the rest of the chain works on at once.",
      example: `${TREE}\ntree.get("*").jobs(1).commit("Update").is_ok() // => true`,
    },
    { returnsReceiver: true, respond: (call) => withSettings("jobs", call, { jobs: call.input.count }) },
  );
  declare(
    module,
    {
      name: "ignore_error",
      doc: "Accepts a failure, so that the chain goes on.",
      example: `${NEW_REPO}\nrepo.pull().ignore_error().branch() // => "main"`,
    },
    {
      returnsReceiver: true,
      respond(call) {
        inspect(call.handles);
        return eachHandle(call, ({ repo, changed }) => new RepoHandle(repo, { changed }));
      },
    },
  );
}

export function declareOutcomes(module: Module): void {
  declareType(module);
  declareProperties(module);
  declareInspections(module);
  declareFilters(module);
  declareSettings(module);
}
