// A repo function takes a repo or an array of them. It is a step, a query, or needs no git at all.
import {
  type ArgsOf,
  type CallContext,
  type Define,
  type Definition,
  type Params,
  param,
  type Steps,
} from "@rhaikit/engine";
import { mapConcurrently } from "../concurrency.ts";
import { Context } from "../context.ts";
import { GitError, listNames, Problem } from "../errors.ts";
import type { GitRepo } from "../repo.ts";
import type { Outcome } from "../steps/plan.ts";
import { Ledger, raise } from "./failure.ts";
import { handlesIn, isRepoArray, optionsOfRun, RepoHandle } from "./handle.ts";
import { naming } from "./params.ts";

/** What a repo function is called on. */
export interface Receiver {
  handles: RepoHandle[];
  isArray: boolean;
}

export type Docs = Pick<Definition, "doc" | "example" | "property" | "returns"> & {
  /** For a name that other packages use on arrays too, so that an empty array stays theirs. */
  leavesEmptyArrays?: boolean;
};

/** `params` are those after the repo. */
type RepoFunction<P extends Params> = Docs & { params?: P };
type Code<Subject, P extends Params, Result> = NoInfer<
  (subject: Subject, args: ArgsOf<P>, ctx: CallContext) => Result
>;

const placeOf = ({ handles }: Receiver) =>
  listNames(handles.map(({ repo }) => repo.name)) || "an empty array";

/** A function that `chains` gives a handle for each that it got, as a lone one or as an array. */
export function defineOnRepos<const P extends Params>(
  define: Define,
  name: string,
  {
    params,
    leavesEmptyArrays,
    chains,
    ...definition
  }: RepoFunction<P> & { chains?: boolean } & (
      | { run: Code<Receiver, P, unknown> }
      | { runAsync: Code<Receiver, P, Promise<unknown>> }
      | { steps: Code<Receiver, P, Steps<unknown>> }
    ),
): void {
  const one = param.kind(RepoHandle, { read: (handle): Receiver => ({ handles: [handle], isArray: false }) });
  const many = param.kind("arrayValue", {
    label: "[GitRepo]",
    when: (array) => isRepoArray(array) && !(leavesEmptyArrays && handlesIn(array).length === 0),
    read: (array): Receiver => ({ handles: handlesIn(array), isArray: true }),
  });
  for (const [key, kind, chained] of [
    ["repo", one, RepoHandle],
    ["repos", many, "array"],
  ] as const) {
    const bind =
      <Result>(code: Code<Receiver, P, Result>) =>
      (args: ArgsOf<Params>, ctx: CallContext) =>
        code(args[key] as Receiver, args as ArgsOf<P>, ctx);
    const described = {
      params: { [key]: naming(kind, placeOf), ...params } as Params,
      returns: chains ? chained : definition.returns,
    };
    if ("run" in definition) define(name, { ...definition, ...described, run: bind(definition.run) });
    else if ("steps" in definition)
      define(name, { ...definition, ...described, steps: bind(definition.steps) });
    else define(name, { ...definition, ...described, runAsync: bind(definition.runAsync) });
  }
}

/** Allows as many jobs as the most cautious of the handles does. */
export function contextOfBatch(handles: readonly RepoHandle[], ctx: CallContext): Context {
  const ofRun = optionsOfRun(ctx);
  const contexts = handles.map(({ repo }) => new Context({ ...repo.options, ...ofRun }));
  return new Context({
    ...ofRun,
    jobs: contexts.reduce((least, { jobs }) => Math.min(least, jobs), handles.length),
    dryRun: contexts.some(({ dryRun }) => dryRun),
  });
}

export function forEachHandle<Result>(
  handles: readonly RepoHandle[],
  ctx: CallContext,
  work: (handle: RepoHandle, repo: GitRepo) => Promise<Result>,
): Promise<Result[]> {
  const batch = { label: ctx.fnName, items: handles, nameOf: (handle: RepoHandle) => handle.repo.name };
  return mapConcurrently(contextOfBatch(handles, ctx), batch, (handle) =>
    work(handle, handle.repo.with(optionsOfRun(ctx))),
  );
}

/** Gives a function that turns the outcome of a step at `ctx` into the next handle. */
export function outcomeRecorder(
  ctx: CallContext,
): (handle: RepoHandle, step: Promise<Outcome>) => Promise<RepoHandle> {
  const ledger = Ledger.of(ctx);
  return async (handle, step) => {
    try {
      return handle.after(await step, ctx.fnName);
    } catch (error) {
      if (!(error instanceof GitError)) throw error;
      return handle.after({ failure: ledger.record(error, ctx) });
    }
  };
}

/** A step applies to each repo that has not failed, and gives new handles. */
export function defineStep<const P extends Params>(
  define: Define,
  name: string,
  { perform, ...definition }: RepoFunction<P> & { perform: Code<GitRepo, P, Promise<Outcome>> },
): void {
  defineOnRepos<P>(define, name, {
    ...definition,
    chains: true,
    async runAsync({ handles, isArray }, args, ctx) {
      const record = outcomeRecorder(ctx);
      const results = await forEachHandle(handles, ctx, async (handle, repo) =>
        handle.failure ? handle : record(handle, perform(repo, args, ctx)),
      );
      return isArray ? results : results[0];
    },
  });
}

export function onlyHandle({ handles }: Receiver): RepoHandle {
  if (handles.length === 1) return handles[0];
  if (handles.length === 0) throw new Problem("not_found", "there is no repo to ask");
  throw new Problem("ambiguous", `it needs one repo, not ${handles.length}`, {
    advice: "Pick one by its index, or loop over them.",
  });
}

/** A query needs exactly one repo, and throws that repo's failure if it has one. */
export function defineQuery<const P extends Params>(
  define: Define,
  name: string,
  { read, ...definition }: RepoFunction<P> & { read: Code<GitRepo, P, Promise<unknown>> },
): void {
  defineOnRepos<P>(define, name, {
    ...definition,
    async runAsync(receiver, args, ctx) {
      const { repo, failure } = onlyHandle(receiver);
      if (failure) raise([failure]);
      return read(repo.with(optionsOfRun(ctx)), args, ctx);
    },
  });
}
