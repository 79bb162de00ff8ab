import type * as SimpleGit from "simple-git";

let library: typeof SimpleGit | undefined;

/** Loaded on first use: it takes 30 ms, which a script without git should not pay. */
export function simpleGitLibrary(): typeof SimpleGit {
  library ??= process.getBuiltinModule("node:module").createRequire(import.meta.url)("simple-git");
  return library as typeof SimpleGit;
}
