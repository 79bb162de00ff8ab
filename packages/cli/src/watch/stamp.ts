import { fs } from "../builtins.ts";
import { scriptsIn } from "../scripts/files.ts";

/** Text that differs whenever a file is written, replaced or removed, or a folder's scripts are. */
export function stampOf(target: string): string {
  try {
    const stats = fs.statSync(target, { bigint: true });
    if (stats.isDirectory())
      return scriptsIn(target)
        .map((file) => `${file} ${stampOf(file)}`)
        .join("\n");
    return [stats.ino, stats.size, stats.mtimeNs, stats.ctimeNs].join(" ");
  } catch {
    return "missing";
  }
}

/** The descriptor on which a watched run names each file that it depends on: a line `[path, stamp]`. */
export const REPORT_DESCRIPTOR = 3;
