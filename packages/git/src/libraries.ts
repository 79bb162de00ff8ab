/** Loaded on first use: it takes 30 ms, which a script without git should not pay. */
export const simpleGitLibrary = (): typeof import("simple-git") => require("simple-git");
