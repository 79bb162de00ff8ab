// Each repo function is declared once, and registered for a repo and for an array of repos, with
// and without its options.
import type { CallContext, FunctionOptions, Module, ParamType, Value } from "@rhaikit/engine";
import { PathBuf } from "@rhaikit/host";
import { mapConcurrently } from "../concurrency.ts";
import { Context } from "../context.ts";
import { GitError, listNames, Problem } from "../errors.ts";
import type { GitRepo } from "../repo.ts";
import { Ledger, raise } from "./failure.ts";
import { handlesIn, isRepoArray, optionsOfRun, RepoHandle } from "./handle.ts";
import { type OptionReaders, readOptions, type ScriptMap } from "./options.ts";

interface ParamTypes {
  path: PathBuf;
  string: string;
  int: number;
  number: number;
  bool: boolean;
  array: unknown[];
}

type Params = Record<string, keyof ParamTypes>;
type Arguments<P extends Params> = { [Name in keyof P]: ParamTypes[P[Name]] };

export interface Declaration<P extends Params, Options> {
  name: string;
  doc: string;
  example: string;
  /** Those after the repo, in order. */
  params?: P;
  /** Allows a map of options as the last argument. */
  options?: OptionReaders<Options>;
  property?: "only" | "also";
  /** For a name that other packages use on arrays too, so that an empty array stays theirs. */
  leavesEmptyArrays?: boolean;
}

/** One call of a repo function. */
export interface Call<Input> {
  ctx: CallContext;
  handles: RepoHandle[];
  /** Whether the receiver was an array, and not a lone repo. */
  isArray: boolean;
  /** The arguments and options, by name. */
  input: Input;
}

interface Behaviour<Input> {
  isAsync?: boolean;
  /** The result is a handle for a lone repo, and an array of them for an array. */
  returnsReceiver?: boolean;
  respond(call: Call<Input>): unknown;
}

/** How errors name a call's receiver. */
export function placeOf(handles: readonly RepoHandle[]): string {
  return listNames(handles.map((handle) => handle.repo.name)) || "an empty array";
}

export function declare<P extends Params, Options>(
  module: Module,
  declaration: Declaration<P, Options>,
  { isAsync, returnsReceiver, respond }: Behaviour<Arguments<P> & Options>,
): void {
  const { name, doc, example, params = {}, options, property, leavesEmptyArrays } = declaration;
  const paramNames = Object.keys(params);
  const paramTypes = Object.values<keyof ParamTypes>(params).map((type) =>
    type === "path" ? PathBuf : type,
  );

  function answer(ctx: CallContext, receiver: unknown, ...args: unknown[]): unknown {
    const isArray = !(receiver instanceof RepoHandle);
    const handles = isArray ? handlesIn(receiver as Value) : [receiver];
    const given = new Context(optionsOfRun(ctx)).attempt(name, placeOf(handles), () =>
      options ? readOptions(options, args[paramNames.length] as ScriptMap | undefined) : {},
    );
    const named = Object.fromEntries(paramNames.map((param, index) => [param, args[index]]));
    return respond({ ctx, handles, isArray, input: { ...given, ...named } as Arguments<P> & Options });
  }

  const register = (types: ParamType[], settings: FunctionOptions) =>
    isAsync
      ? module.registerAsyncFn(name, types, answer as never, settings)
      : module.registerFn(name, types, answer as never, settings);
  for (const tail of options ? [[], ["map" as const]] : [[]]) {
    const types = [...paramTypes, ...tail];
    const names = [...paramNames, ...tail.map(() => "opts")];
    const shared = { doc, example, property, context: true } as const;
    register([RepoHandle, ...types], {
      ...shared,
      paramNames: ["repo", ...names],
      returns: returnsReceiver ? RepoHandle : undefined,
    });
    register(["arrayValue", ...types], {
      ...shared,
      paramNames: ["repos", ...names],
      returns: returnsReceiver ? "array" : undefined,
      when: ([array]) => isRepoArray(array) && !(leavesEmptyArrays && handlesIn(array).length === 0),
    });
  }
}

/** Does `work` for each handle, as many at once as the most cautious of them allows. */
export function forEachHandle<Result>(
  { ctx, handles }: Call<unknown>,
  label: string,
  work: (handle: RepoHandle, repo: GitRepo) => Promise<Result>,
): Promise<Result[]> {
  const ofRun = optionsOfRun(ctx);
  const contexts = handles.map(({ repo }) => new Context({ ...repo.options, ...ofRun }));
  const context = new Context({
    ...ofRun,
    jobs: contexts.reduce((least, { jobs }) => Math.min(least, jobs), handles.length),
    dryRun: contexts.some(({ dryRun }) => dryRun),
  });
  const batch = { label, items: handles, nameOf: (handle: RepoHandle) => handle.repo.name };
  return mapConcurrently(context, batch, (handle) => work(handle, handle.repo.with(ofRun)));
}

/** Gives a function that turns the outcome of a step at `ctx` into a handle. */
export function outcomeRecorder(
  ctx: CallContext,
): (repo: GitRepo, step: Promise<boolean>) => Promise<RepoHandle> {
  const ledger = Ledger.of(ctx);
  const origin = { source: ctx.source, position: ctx.position };
  return async (repo, step) => {
    try {
      return new RepoHandle(repo, { changed: await step });
    } catch (error) {
      if (!(error instanceof GitError)) throw error;
      return new RepoHandle(repo, { failure: ledger.record(error, origin) });
    }
  };
}

/** A step applies to each repo that has not failed, and gives new handles. */
export function declareStep<P extends Params, Options>(
  module: Module,
  declaration: Declaration<P, Options>,
  perform: (repo: GitRepo, input: Arguments<P> & Options) => Promise<boolean>,
): void {
  declare(module, declaration, {
    isAsync: true,
    returnsReceiver: true,
    async respond(call) {
      const record = outcomeRecorder(call.ctx);
      const results = await forEachHandle(call, declaration.name, async (handle, repo) =>
        handle.failure ? handle : record(handle.repo, perform(repo, call.input)),
      );
      return call.isArray ? results : results[0];
    },
  });
}

export function onlyHandle(name: string, { ctx, handles }: Call<unknown>): RepoHandle {
  if (handles.length === 1) return handles[0];
  const problem =
    handles.length === 0
      ? new Problem("not_found", "there is no repo to ask")
      : new Problem("ambiguous", `it needs one repo, not ${handles.length}`, {
          advice: "Pick one by its index, or loop over them.",
        });
  throw new Context(optionsOfRun(ctx)).explain(problem, name, placeOf(handles));
}

/** A query needs exactly one repo, and throws that repo's failure if it has one. */
export function declareQuery<P extends Params, Options>(
  module: Module,
  declaration: Declaration<P, Options>,
  read: (repo: GitRepo, input: Arguments<P> & Options, ctx: CallContext) => Promise<unknown>,
): void {
  declare(module, declaration, {
    isAsync: true,
    async respond(call) {
      const { repo, failure } = onlyHandle(declaration.name, call);
      if (failure) raise([failure]);
      return read(repo.with(optionsOfRun(call.ctx)), call.input, call.ctx);
    },
  });
}
