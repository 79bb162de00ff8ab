// A hook for Node's module loader, installed only when a package is loaded.
import { createRequire, type ResolveHook } from "node:module";
import { pathToFileURL } from "node:url";

const FROM_FOLDER = "rhaikit-package:";

/** It depends on every package, so all can be found from there. */
const DISTRIBUTION = pathToFileURL(createRequire(import.meta.url).resolve("@rhaikit/distribution")).href;

/** A specifier that makes Node look for `spec` as an import in the module at `parentURL` would. */
export function specifierFrom(parentURL: string, spec: string): string {
  return FROM_FOLDER + JSON.stringify([parentURL, spec]);
}

/**
 * Gives every package the running rhaikit. Values and errors of a second copy would be foreign to the
 * engine, and a single file beside a script has no copy at all.
 */
export const resolve: ResolveHook = (specifier, context, next) => {
  if (specifier.startsWith(FROM_FOLDER)) {
    const [parentURL, spec] = JSON.parse(specifier.slice(FROM_FOLDER.length));
    return next(spec, { ...context, parentURL });
  }
  const ours = /^(?:rhaikit|@?rhaikit\/(engine|sci|format|host|data|plot|git|system|tools))$/.exec(specifier);
  if (!ours) return next(specifier, context);
  return next(`@rhaikit/${ours[1] ?? "distribution"}`, { ...context, parentURL: DISTRIBUTION });
};
