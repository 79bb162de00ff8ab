import type { Package } from "@rhaikit/engine";

/** A package that `createEngine` registers. */
export interface BuiltInPackage {
  /** Its folder, and the path under which `rhaikit` exports it. */
  readonly name: string;
  /** Synchronous, since the engine asks for a package in the middle of compiling or running. */
  readonly load: () => new () => Package;
  /** It takes no call that another function would. */
  readonly yields?: boolean;
  /**
   * Names that other functions have too, and that most scripts use without this package. It is loaded when
   * such a call finds no other overload, and until then the compiler knows nothing of it. So its overloads
   * must change no argument, keep no closure, and give no type that the others cannot.
   */
  readonly lastResorts?: readonly string[];
}

/** In order of registration: where two overloads are equally specific, the later package's is called. */
export const BUILT_IN_PACKAGES: readonly BuiltInPackage[] = [
  {
    name: "everyday",
    load: () => require("@rhaikit/everyday").EverydayPackage,
    yields: true,
    lastResorts: ["map", "filter", "reduce", "some", "all", "to_array", "sum", "prod", "mean"],
  },
  { name: "sci", load: () => require("@rhaikit/sci").SciPackage },
  { name: "data", load: () => require("@rhaikit/data").DataPackage },
  { name: "sql", load: () => require("@rhaikit/sql").SqlPackage },
  { name: "plot", load: () => require("@rhaikit/plot").PlotPackage },
  { name: "system", load: () => require("@rhaikit/system").SystemPackage },
  { name: "git", load: () => require("@rhaikit/git").GitPackage },
];
