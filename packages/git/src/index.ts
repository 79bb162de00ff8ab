export { GitError, type GitErrorKind } from "./errors.ts";
export { GitPackage } from "./package.ts";
