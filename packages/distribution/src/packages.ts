/** A package that `createEngine` registers. */
export interface BuiltInPackage {
  /** It is published as `@rhaikit/NAME`, and exported as `rhaikit/NAME`. */
  readonly name: string;
  readonly className: string;
}

/** In order of registration: where two overloads are equally specific, the later package's is called. */
export const BUILT_IN_PACKAGES: readonly BuiltInPackage[] = [
  { name: "sci", className: "SciPackage" },
  { name: "data", className: "DataPackage" },
  { name: "plot", className: "PlotPackage" },
  { name: "system", className: "SystemPackage" },
  { name: "git", className: "GitPackage" },
];
