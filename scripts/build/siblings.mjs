// Built packages reach each other by relative paths. So they work wherever their folders lie side by side,
// in a clone, in the tarball or in node_modules/@rhaikit, and no installer looks for their names.
import { join, relative, sep } from "node:path";
import { packages } from "../workspace.mjs";

/**
 * @param {string} specifier Such as `@rhaikit/distribution/packages`.
 * @param {string} from The folder of the file that imports it.
 * @param {"default" | "types"} condition
 * @returns {string}
 */
export function pathToSibling(specifier, from, condition) {
  const [, name, ...subpath] = specifier.split("/");
  const sibling = packages.find((candidate) => candidate.name === name);
  const target = sibling?.manifest.exports[[".", ...subpath].join("/")]?.[condition];
  if (target === undefined) throw new Error(`No package in the workspaces exports ${specifier}.`);
  return relative(from, join(sibling.folder, target)).replaceAll(sep, "/");
}
