import { Problem } from "../errors.ts";
import { Config } from "../queries/config.ts";
import { currentBranch, hasRef } from "../queries/revisions.ts";
import { askRemote } from "../remote/fetch.ts";
import { pushRemoteOf, runPush } from "../remote/push.ts";
import { followBranch } from "../remote/refspecs.ts";
import { checkRemoteAddress } from "../url.ts";
import { checkName } from "../validate.ts";
import { requireBranch } from "./guards.ts";
import type { Plan } from "./plan.ts";

export interface PushOptions {
  remote?: string;
  /** Pushes every tag too, and then either all or nothing. */
  tags?: boolean;
  /** Overwrites the remote branch, unless it has moved since it was last fetched. */
  forceWithLease?: boolean;
  /** Skips the pre-push hook. */
  noVerify?: boolean;
}

export function planPush({ remote, tags, forceWithLease, noVerify }: PushOptions): Plan {
  checkName("remote", remote);
  const summary = [forceWithLease ? "force-push" : "push", tags && "with tags", remote && `to ${remote}`];
  return {
    summary: summary.filter(Boolean).join(" "),
    publishes: true,
    async perform(git) {
      const branch = await requireBranch(git);
      const config = await Config.of(git);
      const destination = pushRemoteOf(config, branch, remote);
      const ref = `refs/heads/${branch}`;
      if (!(await hasRef(git, ref))) return false;

      if (config.remotes.has(destination)) await followBranch(git, config, destination, branch);
      const flags = [
        ...(tags ? ["--tags", "--atomic"] : []),
        forceWithLease && `--force-with-lease=${ref}`,
        noVerify && "--no-verify",
        config.get(`branch.${branch}.merge`) === undefined && "--set-upstream",
      ];
      return runPush(git, config, { remote: destination, refspecs: [`${ref}:${ref}`], flags });
    },
  };
}

export function planPushTag(
  name: string,
  { remote, noVerify }: Pick<PushOptions, "remote" | "noVerify">,
): Plan {
  checkName("tag", name);
  checkName("remote", remote);
  return {
    summary: `push the tag ${name}`,
    publishes: true,
    async perform(git) {
      const ref = `refs/tags/${name}`;
      if (!(await hasRef(git, ref))) throw new Problem("not_found", `there is no tag ${name}`);
      const config = await Config.of(git);
      const destination = pushRemoteOf(config, await currentBranch(git), remote);
      return runPush(git, config, {
        remote: destination,
        refspecs: [`${ref}:${ref}`],
        flags: [noVerify && "--no-verify"],
      });
    },
  };
}

/** One that is gone already is a success, so that a script can run twice. */
export function planDeleteRemoteBranch(name: string, { remote }: Pick<PushOptions, "remote">): Plan {
  checkName("branch", name);
  checkName("remote", remote);
  return {
    summary: `delete the branch ${name} from ${remote ?? "the remote"}`,
    publishes: true,
    async perform(git) {
      await git.confirmRepo();
      const config = await Config.of(git);
      const destination = pushRemoteOf(config, name, remote);
      const ref = `refs/heads/${name}`;
      if (!(await askRemote(git, destination, ref)).has(ref)) return false;
      return runPush(git, config, { remote: destination, refspecs: [`:${ref}`] });
    },
  };
}

export function planSetRemote(name: string, url: string): Plan {
  checkName("remote", name);
  checkRemoteAddress(url);
  return {
    summary: `set the remote ${name} to ${url}`,
    async perform(git) {
      const current = (await Config.of(git)).remotes.get(name);
      if (current === url) return false;
      await git.run(["remote", current === undefined ? "add" : "set-url", "--", name, url]);
      return true;
    },
  };
}
