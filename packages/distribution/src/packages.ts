import type { Package } from "@rhaikit/engine";

/** A package that `createEngine` registers. */
export interface BuiltInPackage {
  /** Its folder, and the path under which `rhaikit` exports it. */
  readonly name: string;
  /** Synchronous, since the engine asks for a package in the middle of compiling or running. */
  readonly load: () => new () => Package;
}

/** In order of registration: where two overloads are equally specific, the later package's is called. */
export const BUILT_IN_PACKAGES: readonly BuiltInPackage[] = [
  { name: "sci", load: () => require("@rhaikit/sci").SciPackage },
  { name: "data", load: () => require("@rhaikit/data").DataPackage },
  { name: "plot", load: () => require("@rhaikit/plot").PlotPackage },
  { name: "system", load: () => require("@rhaikit/system").SystemPackage },
  { name: "git", load: () => require("@rhaikit/git").GitPackage },
];
