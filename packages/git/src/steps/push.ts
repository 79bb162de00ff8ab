import { Config } from "../queries/config.ts";
import { hasRef } from "../queries/revisions.ts";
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
