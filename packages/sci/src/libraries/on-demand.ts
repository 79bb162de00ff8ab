// @ts-expect-error The package is checked without Node's types, so that no other file can use its APIs.
import { createRequire } from "node:module";
import { type Libraries, once } from "./libraries.ts";

const load = createRequire(import.meta.url);

export const libraries: Libraries = {
  mlMatrix: once(() => load("ml-matrix")),
  // The single-file build loads in a quarter of the time of the main entry.
  mathjs: once(() => load("mathjs/lib/browser/math.js").create()),
  stdlib: once(() => load("#stdlib")),
  fft: once(() => load("fft.js")),
};
