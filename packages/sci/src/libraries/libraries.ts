// Most scripts never need these libraries, so each waits for its first use.
import { create } from "#mathjs";

/** The package is checked without Node's types, so that no other file can use its APIs. */
declare function require<Library>(name: string): Library;

export function once<T>(make: () => T): () => T {
  let made: { value: T } | undefined;
  return () => {
    made ??= { value: make() };
    return made.value;
  };
}

export const libraries = {
  mlMatrix: once(() => require<typeof import("ml-matrix")>("ml-matrix")),
  /** An instance of our own, so that the units we add are seen by no one else. */
  mathjs: once(() => create()),
  stdlib: once(() => require<typeof import("./stdlib.ts")>("#stdlib")),
  fft: once(() => require<typeof import("fft.js")>("fft.js")),
};
