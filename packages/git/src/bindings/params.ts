// The kinds of parameter that only this package has, and how it words a wrong argument.
import { ArgumentError, type CallContext, type Param, param } from "@rhaikit/engine";
import { pathParam } from "@rhaikit/host";
import { Context } from "../context.ts";
import { withoutCredentials } from "../url.ts";
import { invalid } from "../validate.ts";
import { optionsOfRun } from "./handle.ts";

const places = new WeakMap<CallContext, string>();

/** A first parameter, by which errors in the later ones name their place. */
export function naming<T>(kind: Param<T>, placeOf: (given: T) => string): Param<T> {
  return param.kind(kind, {
    read(given, _name, ctx) {
      places.set(ctx, placeOf(given));
      return given;
    },
  });
}

export function asGitError(error: unknown, ctx: CallContext): unknown {
  const problem = error instanceof ArgumentError ? invalid(error.message) : error;
  return new Context(optionsOfRun(ctx)).explain(
    problem,
    ctx.fnName.replace("get$", ""),
    places.get(ctx) ?? "the script",
  );
}

/** A folder or a URL. */
export const place = naming(pathParam, withoutCredentials);

/** A string, or a path or date of another package, which prints as what it stands for. */
export const printable = param.kind("any", {
  shownAs: "string",
  read(value, name): string {
    const prototype = value instanceof Object && !Array.isArray(value) && Object.getPrototypeOf(value);
    const printsItself = prototype && prototype !== Object.prototype && Object.hasOwn(prototype, "toString");
    if (typeof value === "string" || printsItself) return String(value);
    throw new ArgumentError(`\`${name}\` must be a string`);
  },
});

export const words = param.listOf([
  param.kind(["bigint", "float"], { read: (given) => String(given) }),
  printable,
]);

export const SETTINGS = { jobs: "number", timeout: "number", dryRun: "bool" } as const;
export const CLONE_OPTIONS = { branch: "string", depth: "number", submodules: "bool" } as const;
