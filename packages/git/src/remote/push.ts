import { diagnose, wordsOf } from "../process/diagnose.ts";
import type { Args, Git } from "../process/git.ts";
import type { Config } from "../queries/config.ts";

/** The flags of `push --porcelain` for a ref that was moved, forced, created or deleted. */
const UPDATED_REF = /^[ +*-]\t/m;
const SAID_BY_REMOTE = /^remote: *(\S.*)/gm;

/** The remote of a branch's upstream counts only if that has the same name: a fork's branch starts upstream. */
export function pushRemoteOf(config: Config, branch: string | undefined, wanted?: string): string {
  const followsNamesake = config.get(`branch.${branch}.merge`) === `refs/heads/${branch}`;
  return config.chooseRemote(wanted, [
    `branch.${branch}.pushremote`,
    "remote.pushdefault",
    ...(followsNamesake ? [`branch.${branch}.remote`] : []),
  ]);
}

/** Settings that would push the submodules too, or only them, become a check that they are pushed. */
function submoduleFlag(config: Config): string {
  const setting = config.get("push.recursesubmodules") ?? config.get("submodule.recurse") ?? "no";
  return `--recurse-submodules=${/^(no|false|off|0)$/i.test(setting) ? "no" : "check"}`;
}

export interface Push {
  remote: string;
  /** Spelled out, so that neither push.default nor a tag of the same name has a say. */
  refspecs: readonly string[];
  flags?: Args;
}

/** Pushes just what is named, passes on what the remote says, and tells whether a ref changed. */
export async function runPush(
  git: Git,
  config: Config,
  { remote, refspecs, flags = [] }: Push,
): Promise<boolean> {
  const args = ["push", "--porcelain", "--no-follow-tags", submoduleFlag(config), ...flags, "--", remote];
  const mirror = `remote.${remote}.mirror`;
  const result = await git.attempt([...args, ...refspecs], {
    config: config.get(mirror) === undefined ? [] : [`${mirror}=false`],
  });
  if (!result.success) throw diagnose("push", result);
  // A hook that fails after the push, such as a deployment, shows only here.
  const words = [...wordsOf(result).matchAll(SAID_BY_REMOTE)].map(([, line]) => `\n  ${line}`);
  if (words.length > 0) git.warn(`${remote} said:${words.join("")}`);
  return UPDATED_REF.test(result.stdout);
}
