import type { Git } from "../process/git.ts";
import type { Config } from "../queries/config.ts";

export function refspecsOf(config: Config, remote: string): string[] {
  return config.getAll(`remote.${remote}.fetch`);
}

/** What the `*` of `pattern` stands for in `ref`, if it matches. */
function starIn(pattern: string, ref: string): string | undefined {
  const [before, after] = pattern.split("*");
  if (after === undefined) return pattern === ref ? "" : undefined;
  const fits = ref.length >= before.length + after.length && ref.startsWith(before) && ref.endsWith(after);
  return fits ? ref.slice(before.length, ref.length - after.length) : undefined;
}

/** Where a fetch stores the remote's `ref`, if it does. */
export function trackingRefOf(refspecs: readonly string[], ref: string): string | undefined {
  const isExcluded = refspecs.some(
    (spec) => spec.startsWith("^") && starIn(spec.slice(1), ref) !== undefined,
  );
  if (isExcluded) return undefined;
  for (const refspec of refspecs) {
    const [source, destination] = refspec.replace(/^\+/, "").split(":");
    const star = starIn(source, ref);
    if (destination && star !== undefined) return destination.split("*").join(star);
  }
  return undefined;
}

/**
 * Gives the ref that tracks a remote's branch. A shallow or single-branch clone keeps none for other
 * branches, so that they have no upstream and no lease; it is told to from now on.
 */
export async function followBranch(
  git: Git,
  config: Config,
  remote: string,
  branch: string,
): Promise<string> {
  const known = trackingRefOf(refspecsOf(config, remote), `refs/heads/${branch}`);
  if (known !== undefined) return known;
  const trackingRef = `refs/remotes/${remote}/${branch}`;
  // Without the `*`, every fetch would fail once the branch is deleted there.
  await config.add(git, `remote.${remote}.fetch`, `+refs/heads/${branch}*:${trackingRef}*`);
  return trackingRef;
}
