// A hook for Node's module loader, installed only when a package is loaded.
import type { ResolveHook } from "node:module";
import { fs } from "../builtins.ts";

const FROM_FOLDER = "rhaikit-package:";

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
  const [ours, name = "distribution"] = /^(?:rhaikit|@?rhaikit\/(\w+))$/.exec(specifier) ?? [];
  const running = new URL(`../../${name}/dist/index.js`, import.meta.url);
  return next(ours && fs.existsSync(running) ? running.href : specifier, context);
};
