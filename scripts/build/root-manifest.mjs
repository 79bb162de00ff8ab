// The tarball holds the built packages without their manifests, so the root's must speak for them all.
import { isDeepStrictEqual } from "node:util";
import { isOurs, packages } from "../workspace.mjs";

const DEPENDENCY_FIELDS = [
  "dependencies",
  "optionalDependencies",
  "peerDependencies",
  "peerDependenciesMeta",
];

/** The first two are reached as `rhaikit` itself and as its command. The others serve only our own packages. */
const WITHOUT_SUBPATH = ["distribution", "cli", "dates", "regex"];

/** A target of `exports` or `imports`, with its paths as the root sees them. */
function fromRoot(target, name) {
  if (typeof target === "string") return target.replace(/^\.\//, `./packages/${name}/`);
  return Object.fromEntries(Object.entries(target).map(([key, inner]) => [key, fromRoot(inner, name)]));
}

/** What the packages say in one field, sorted as npm sorts it. */
function merged(field, workspaces) {
  const entries = new Map();
  for (const { name, manifest } of workspaces) {
    for (const [key, given] of Object.entries(manifest[field] ?? {})) {
      if (isOurs(key)) continue;
      const value = field === "imports" ? fromRoot(given, name) : given;
      const earlier = entries.get(key);
      if (earlier && !isDeepStrictEqual(earlier.value, value))
        throw new Error(`The packages ${earlier.name} and ${name} differ on ${key} in their "${field}".`);
      entries.set(key, { name, value });
    }
  }
  const keys = [...entries.keys()].sort((a, b) => a.localeCompare(b, "en"));
  return keys.length > 0 ? Object.fromEntries(keys.map((key) => [key, entries.get(key).value])) : undefined;
}

function exportsOf(workspaces) {
  const entryOf = ({ name, manifest }) => fromRoot(manifest.exports["."], name);
  const parts = workspaces.filter(({ name }) => !WITHOUT_SUBPATH.includes(name));
  return {
    ".": entryOf(workspaces.find(({ name }) => name === "distribution")),
    ...Object.fromEntries(parts.map((part) => [`./${part.name}`, entryOf(part)])),
    "./package.json": "./package.json",
  };
}

/**
 * The fields of the root's package.json that follow from those of the packages.
 * @param {Pick<import("../workspace.mjs").Workspace, "name" | "manifest">[]} workspaces
 * @returns {Record<string, object | undefined>}
 */
export function derivedFields(workspaces = packages) {
  return {
    sideEffects: workspaces.flatMap(({ name, manifest }) =>
      (manifest.sideEffects || []).map((file) => fromRoot(file, name)),
    ),
    exports: exportsOf(workspaces),
    ...Object.fromEntries(
      ["imports", ...DEPENDENCY_FIELDS].map((field) => [field, merged(field, workspaces)]),
    ),
  };
}

/**
 * @param {Record<string, unknown>} manifest The root's.
 * @returns {string[]} The names of the fields that are out of date.
 */
export function driftedFields(manifest) {
  return Object.entries(derivedFields())
    .filter(([field, value]) => !isDeepStrictEqual(manifest[field], value))
    .map(([field]) => field);
}
