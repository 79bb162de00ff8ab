// The host's dry run really makes new repos, in its scratch folder, so that the script can read and change them.
import { join } from "node:path";
import type { Context } from "./context.ts";
import { Problem } from "./errors.ts";
import { localPathOf } from "./url.ts";

type Fill = (folder: string) => Promise<unknown>;

/** The overlay throws the system's own errors, as when a file is in the way. */
function placing(path: string, work: () => void): void {
  try {
    work();
  } catch (error) {
    throw new Problem("failed", `cannot create the folder ${path}: ${(error as Error).message}`);
  }
}

/** A folder that really exists stays no repo. */
export async function rehearseInit(context: Context, path: string, init: Fill): Promise<void> {
  const { overlay } = context.host;
  if (overlay === undefined || context.isChainDry) return;
  placing(path, () => overlay.makeFolder(path));
  if (!overlay.owns(path) || overlay.entry(join(path, ".git"), false)) return;
  await init(context.locate(path));
  // Its remotes may well be pretended.
  context.rehearsals.set(path, { hasGaps: true });
}

export async function rehearseClone(
  context: Context,
  { source, path }: { source: string; path: string },
  clone: Fill,
): Promise<void> {
  const { overlay } = context.host;
  const local = localPathOf(source);
  const isSourcePretended =
    local !== undefined && context.host.wouldExist(local) && !context.disk.files.info(local);
  if (overlay === undefined || context.isChainDry || isSourcePretended) return;
  const folder = overlay.reserve();
  await clone(folder);
  placing(path, () => overlay.put(overlay.resolve(path), folder));
  context.rehearsals.set(path, { hasGaps: false });
}
