// Kinds of parameter that several subjects of this package take.
import { ArgumentError, type OptionsOf, type Param, type Params, param } from "@rhaikit/engine";
import { PathBuf, secondsParam } from "@rhaikit/host";

/** Options whose map must be given, since the call without it is another function, or none. */
export function givenOptions<const P extends Params>(members: P): Param<OptionsOf<P>> {
  const options = param.options(members);
  return param.kind("mapValue", { read: (map, name, ctx) => options.read(map, name, ctx), shownAs: options });
}

export const dataParam = param.kind(["string", "blob"], {});

/** One text or several. */
export const textsParam = param.kind(["string", param.listOf("string")], { read: (given) => [given].flat() });

/** A value that stands for its own text, as in a header. */
export const wordParam = param.kind(["string", "bigint", "float", "bool", PathBuf], {
  read: (given) => String(given),
});

export const finiteParam = param.kind("number", {
  read(given, name) {
    if (Number.isFinite(given)) return given;
    throw new ArgumentError(`\`${name}\` must be a number`);
  },
});

/** How long to wait for something that should happen soon. */
export const patienceParam = param.options({ timeout: param.optional(secondsParam, 60) });
