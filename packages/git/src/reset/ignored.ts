import { join } from "node:path";
import { listNames } from "../errors.ts";
import { lineageOf } from "../move/obstacles.ts";
import type { Git } from "../process/git.ts";
import { readWorkTree } from "../queries/work-tree.ts";

/** An ignore rule for exactly `path`. A rule cannot hold a line end, so `?` stands for one. */
export function ignoreRuleFor(path: string): string {
  return `/${path.replace(/[\\*?[ ]/g, "\\$&").replace(/[\r\n]/g, "?")}`;
}

/**
 * Runs `rewrite`, which changes `paths`, so that ignored files stay ignored. When it drops the
 * .gitignore rule for a secret, the next commit would otherwise publish that secret.
 */
export async function keepingFilesIgnored(
  git: Git,
  paths: readonly string[],
  rewrite: () => Promise<void>,
): Promise<void> {
  if (!paths.some((path) => /(^|\/)\.gitignore$/.test(path))) return rewrite();
  const { ignored } = await readWorkTree(git, "--ignored=matching");
  // A failure leaves it unknown which are exposed, and the next run could not tell.
  let exposed = ignored;
  try {
    await rewrite();
    const visible = new Set((await readWorkTree(git)).untracked.flatMap(lineageOf));
    exposed = ignored.filter((path) => visible.has(path.replace(/\/$/, "")));
  } finally {
    if (exposed.length > 0) ignoreLocally(git, exposed);
  }
}

function ignoreLocally(git: Git, exposed: readonly string[]): void {
  const file = join(git.commonDir, "info", "exclude");
  const lines = ["", "# Ignored by .gitignore rules that a reset dropped", ...exposed.map(ignoreRuleFor), ""];
  git.disk.files.write(file, lines.join("\n"), { append: true });
  git.context.host.warn(`the reset dropped the rules that ignored ${listNames(exposed)}; ${file} now does`);
}
