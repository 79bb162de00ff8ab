/** The kinds of option that several formats have. */
import { ArgumentError, type Param, type ParamSpec, param } from "@rhaikit/engine";
import { quoted } from "./errors.ts";

/** A list, for which a single item may stand. */
export function oneOrMore<T>(item: Param<T>): Param<T[]> {
  return param.kind([item, param.listOf(item)], { read: (given) => [given].flat() as T[] });
}

export const texts = oneOrMore(param.kind("string", {}));

/** One value for every column, or a map with one for each column that it names. */
export const perColumn = <const Spec extends Exclude<ParamSpec, readonly unknown[]>>(item: Spec) =>
  [item, param.mapOf(item)] as const;

/** A string that `parse` takes. Any other is an error that says what is `wanted`. */
export function spelled<T>(wanted: string, parse: (text: string) => T | undefined): Param<T> {
  return param.kind("string", {
    read(text, name) {
      const parsed = parse(text);
      if (parsed === undefined) throw new ArgumentError(`\`${name}\` must be ${wanted}, not ${quoted(text)}`);
      return parsed;
    },
  });
}
