// What one change across many repos needs beside the usual steps.
import {
  attempt,
  type CallContext,
  type Define,
  type FnPtr,
  overlap,
  param,
  type Steps,
  values,
} from "@rhaikit/engine";
import { PermissionError } from "@rhaikit/host";
import { Context } from "../context.ts";
import { GitError, Problem } from "../errors.ts";
import { listRepos } from "../forge/requests.ts";
import { whereEditsAre } from "../steps/memory.ts";
import { withoutCredentials } from "../url.ts";
import { NEW_REPO, TREE, WITH_REMOTE } from "./examples.ts";
import { Ledger } from "./failure.ts";
import { handlesIn, optionsOfRun, RepoHandle } from "./handle.ts";
import { naming, words } from "./params.ts";
import { contextOfBatch, defineOnRepos, defineQuery, defineStep } from "./repo-functions.ts";

function* callOn(handle: RepoHandle, work: FnPtr, ctx: CallContext): Steps<RepoHandle> {
  const { repo } = handle;
  const context = new Context({ ...repo.options, ...optionsOfRun(ctx) });
  // Only the host's own dry run can keep a closure from writing.
  if (context.isChainDry && context.skips(`call a closure in ${repo.name}`)) return handle.after({});
  const outcome = yield* attempt(work.valueSteps(values.from(new RepoHandle(repo))));
  if ("value" in outcome)
    return handle.after({ failure: handlesIn(outcome.value).find(({ failure }) => failure)?.failure });

  const { cause, message, line } = outcome.error;
  if (cause instanceof PermissionError) throw outcome.error;
  const problem = new Problem("failed", `${message}${line === undefined ? "" : ` (line ${line})`}`);
  const error =
    cause instanceof GitError
      ? cause
      : (context.explain(problem.withNote(whereEditsAre(context, repo.path)), "each", repo.name) as GitError);
  return handle.after({ failure: Ledger.of(ctx).record(error, ctx) });
}

function* callOnEach(handles: readonly RepoHandle[], work: FnPtr, ctx: CallContext): Steps<RepoHandle[]> {
  const results = [...handles];
  let started = 0;
  function* worker(): Steps<void> {
    while (started < handles.length) {
      const index = started++;
      if (!handles[index].failure) results[index] = yield* callOn(handles[index], work, ctx);
    }
  }
  yield* overlap(Array.from({ length: contextOfBatch(handles, ctx).jobs }, worker));
  return results;
}

function lineFor({ repo, failure, done, pullRequest }: RepoHandle, ctx: CallContext): string {
  if (failure)
    return failure.error.message.split("\n", 1)[0].replace(/^Git error: (\w+ failed) in .*?: /, "$1: ");
  if (new Context({ ...repo.options, ...optionsOfRun(ctx) }).dryRun) return "dry run";
  return [done.join(", ") || "unchanged", pullRequest].filter(Boolean).join("  ");
}

function report(handles: readonly RepoHandle[], ctx: CallContext): object[] {
  const width = handles.reduce((most, { repo }) => Math.max(most, repo.name.length), 0);
  return handles.map((handle) => {
    const { repo, failure, done, pullRequest } = handle;
    ctx.print(`${repo.name.padEnd(width)}  ${lineFor(handle, ctx)}`);
    if (failure) failure.isListed = true;
    const { message, kind } = failure?.error ?? {};
    return {
      name: repo.name,
      ok: !failure,
      steps: done,
      pull_request: pullRequest,
      error: message,
      error_kind: kind,
    };
  });
}

const names = param.optional(param.listOf("string"));

export function defineCampaign(define: Define): void {
  defineStep(define, "use_branch", {
    params: { name: "string" },
    doc: "Switches to a branch, here or on the remote, or creates it from the remote's default branch.",
    example: `${WITH_REMOTE}\nrepo.use_branch("fix").use_branch("fix").branch() // => "fix"`,
    perform: (repo, { name }) => repo.useBranch(name),
  });
  defineQuery(define, "default_branch", {
    returns: "string",
    doc: "Asks the remote for its default branch.",
    example: `${WITH_REMOTE}\nrepo.default_branch() // => "main"`,
    read: (repo) => repo.defaultBranch(),
  });
  defineOnRepos(define, "each", {
    params: { work: "Fn" },
    chains: true,
    doc: "A step that calls a closure with each repo, `jobs` at a time. What it throws is that repo's failure.",
    example: `${TREE}\ntree.get("*").each(|repo| if repo.name == "app" { throw "no" }).map(|repo| repo.is_ok()) // => [false, true]`,
    *steps({ handles, isArray }, { work }, ctx) {
      const results = yield* callOnEach(handles, work, ctx);
      return isArray ? results : results[0];
    },
  });
  defineStep(define, "exec", {
    params: { command: ["string", words] },
    doc: "A step that runs a command in each repo: text in a shell, or an array as it is. Its output is marked with the repo's name.",
    example: `${NEW_REPO}\nrepo.exec(["git", "switch", "--quiet", "--create", "fix"]).branch() // => "fix"`,
    perform: (repo, { command }) => repo.exec(command),
  });
  defineStep(define, "pull_request", {
    params: {
      request: param.record({
        title: "string",
        body: param.optional("string"),
        base: param.optional("string"),
        draft: param.optional("bool"),
        labels: names,
        reviewers: names,
      }),
    },
    doc: "Opens a pull request for the current branch on GitHub, GitLab or Gitea, or updates the open one. A branch that adds nothing gets none.",
    example: `${NEW_REPO}\nrepo.dry_run(true).push().pull_request(#{title: "Fix", labels: ["bug"]}).is_ok() // => true`,
    perform: (repo, { request }) => repo.pullRequest(request),
  });
  defineOnRepos(define, "report", {
    returns: "array",
    doc: "Prints a line for each repo, and gives maps of `name`, `ok`, `steps`, `pull_request`, `error` and `error_kind`. A failure still fails the run at its end.",
    example: `${NEW_REPO}\nrepo.commit("Start", #{allow_empty: true}).report()[0].steps // => ["commit"]`,
    run: ({ handles }, _, ctx) => report(handles, ctx),
  });
  define("forge_repos", {
    params: {
      url: naming(param.kind("string", { read: (url) => url }), withoutCredentials),
      opts: param.options({ ssh: "bool", archived: param.optional("bool", true) }),
    },
    returns: "array",
    doc: "The clone URLs of an organization, group or user on GitHub, GitLab or Gitea, for a tree's `get`.",
    example:
      'let urls = [];\ntry { urls = forge_repos("https://git.example.com/team"); } catch (error) { print(error); }\nnew("code").get(urls) // => []',
    runAsync: ({ url, opts }, ctx) => listRepos(new Context(optionsOfRun(ctx)), url, opts),
  });
}
