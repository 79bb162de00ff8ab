import type { Git } from "../process/git.ts";
import { Config } from "./config.ts";

export interface Stash {
  commit: string;
  message: string;
}

/** Skips aliases such as `origin/HEAD`, by printing an empty line for them. */
const NAME_UNLESS_ALIAS = "--format=%(if)%(symref)%(then)%(else)%(refname:lstrip=2)%(end)";

export function listBranches(git: Git, { remote }: { remote?: boolean }): Promise<string[]> {
  return git.lines(["for-each-ref", NAME_UNLESS_ALIAS, remote ? "refs/remotes" : "refs/heads"]);
}

export function listTags(git: Git): Promise<string[]> {
  // Any suffix after a hyphen, such as -rc1, sorts before the release itself.
  const config = ["versionsort.suffix=-"];
  return git.lines(["for-each-ref", NAME_UNLESS_ALIAS, "--sort=version:refname", "refs/tags"], { config });
}

export async function listRemotes(git: Git): Promise<Map<string, string>> {
  // `git config` works outside a repo too, and would take a damaged one for one without remotes.
  await git.confirmRepo();
  const { remotes } = await Config.of(git);
  return new Map([...remotes].map(([name, url]) => [name, git.context.host.mask(url)]));
}

/** Newest first. */
export async function listStashes(git: Git): Promise<Stash[]> {
  const format = ["-z", "--format=%H %gs", "--encoding=UTF-8", "--no-show-signature"];
  return (await git.records(["stash", "list", ...format])).map((record) => ({
    commit: record.slice(0, record.indexOf(" ")),
    message: record.slice(record.indexOf(" ") + 1).replace(/^On [^:]*: /, ""),
  }));
}
