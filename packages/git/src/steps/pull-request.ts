import { Problem } from "../errors.ts";
import { ensureRequest, type RequestOptions } from "../forge/requests.ts";
import { locate } from "../forge/server.ts";
import type { Git } from "../process/git.ts";
import { Config } from "../queries/config.ts";
import { pathsBetween, requireCommit } from "../queries/revisions.ts";
import { askForBranches, fetchRefs } from "../remote/fetch.ts";
import { pushRemoteOf } from "../remote/push.ts";
import { checkName, invalid } from "../validate.ts";
import { requireBranch } from "./guards.ts";
import type { Outcome, Plan } from "./plan.ts";

/** False too if `base` has the same changes by other commits, as after a squashed merge. */
async function addsAnything(git: Git, base: string, head: string): Promise<boolean> {
  const differing = new Set(await pathsBetween(git, base, head));
  // A shallow clone may not reach back to where they part.
  const start = (await git.ask(["merge-base", base, head])) ?? base;
  return (await pathsBetween(git, start, head)).some((path) => differing.has(path));
}

async function requestPull(git: Git, options: RequestOptions): Promise<Outcome> {
  const head = await requireBranch(git);
  const config = await Config.of(git);
  const remote = pushRemoteOf(config, head);
  // As it was given, or else as `insteadOf` rewrites it.
  const addresses = [
    config.remotes.get(remote) ?? remote,
    ...(await git.lines(["ls-remote", "--get-url", "--", remote])),
  ];
  const location = locate(git.context.host, addresses);

  const { defaultBranch, tips } = await askForBranches(git, remote, [head, options.base ?? head]);
  const base = options.base ?? defaultBranch;
  const baseTip = base === undefined ? undefined : tips.get(base);
  if (base === undefined || baseTip === undefined) {
    throw new Problem(
      "not_found",
      `${remote} has no ${base === undefined ? "default branch" : `branch ${base}`}`,
    );
  }
  if (base === head)
    throw invalid(`${head} is the branch to merge into`, "Start another one with use_branch(name).");

  const [local, pushed] = [await requireCommit(git, "HEAD"), tips.get(head)];
  await fetchRefs(
    git,
    remote,
    [base, ...(pushed ? [head] : [])].map((name) => `refs/heads/${name}`),
  );
  const isPushed =
    pushed !== undefined && (await git.ask(["merge-base", "--is-ancestor", local, pushed])) !== undefined;
  if (!(await addsAnything(git, baseTip, isPushed ? pushed : local))) return { changed: false };
  if (!isPushed)
    throw new Problem("no_upstream", `${head} has commits that ${remote} lacks`, {
      advice: "push() it first.",
    });
  return ensureRequest(git.context, location, { head, base }, options);
}

export function planPullRequest(options: RequestOptions): Plan {
  if (options.title.trim() === "") throw invalid("the title is empty");
  checkName("branch", options.base);
  return {
    summary: `open or update the pull request ${JSON.stringify(options.title)}`,
    publishes: true,
    perform: (git) => requestPull(git, options),
  };
}
