/**
 * Scripts call synchronously, yet most never need these libraries. So `#libraries` has two forms, chosen
 * in package.json: Node loads each on first use, and a bundler gets imports that it can follow.
 */
import type FFT from "fft.js";
import type { MathJsInstance } from "mathjs";
import type * as MlMatrix from "ml-matrix";
import type * as Stdlib from "#stdlib";

export interface Libraries {
  mlMatrix(): Pick<typeof MlMatrix, "Matrix" | "LU" | "EVD" | "CHO">;
  /** An instance of our own, so that the units we add are seen by no one else. */
  mathjs(): Pick<MathJsInstance, "unit" | "createUnit" | "expm" | "matrix">;
  stdlib(): typeof Stdlib;
  fft(): typeof FFT;
}

export function once<T>(make: () => T): () => T {
  let made: { value: T } | undefined;
  return () => {
    made ??= { value: make() };
    return made.value;
  };
}
