import { Config } from "../queries/config.ts";
import { hasRef } from "../queries/revisions.ts";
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
}

/** The flags of `push --porcelain` for a ref that was moved, forced or created. */
const UPDATED_REF = /^[ +*]\t/m;

export function planPush({ remote, tags, forceWithLease }: PushOptions): Plan {
  checkName("remote", remote);
  const summary = [forceWithLease ? "force-push" : "push", tags && "with tags", remote && `to ${remote}`];
  return {
    summary: summary.filter(Boolean).join(" "),
    async perform(git) {
      const branch = await requireBranch(git);
      const config = await Config.of(git);
      const keys = [`branch.${branch}.pushremote`, "remote.pushdefault", `branch.${branch}.remote`];
      const destination = config.chooseRemote(remote, keys);
      const ref = `refs/heads/${branch}`;
      if (!(await hasRef(git, ref))) return false;

      const report = await git.run([
        "push",
        "--porcelain",
        ...(tags ? ["--tags", "--atomic"] : ["--no-follow-tags"]),
        forceWithLease && `--force-with-lease=${ref}`,
        config.get(`branch.${branch}.merge`) === undefined && "--set-upstream",
        "--",
        destination,
        // Spelled out, so that neither push.default nor a tag of the same name has a say.
        `${ref}:${ref}`,
      ]);
      return UPDATED_REF.test(report);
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
