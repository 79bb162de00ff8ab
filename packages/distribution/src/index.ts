// package.json says that this file has side effects. Otherwise esbuild leaves what `export *` passes on
// undefined, if a library loader also reaches it.
export { DataPackage, Table } from "@rhaikit/data";
export * from "@rhaikit/engine";
export { EverydayPackage } from "@rhaikit/everyday";
export * from "@rhaikit/format";
export { GitPackage } from "@rhaikit/git";
export {
  type Allow,
  attachHost,
  FileModuleResolver,
  type FileModuleResolverOptions,
  Host,
  HostError,
  type HostOptions,
  hostOf,
  nodeFiles,
  PermissionError,
} from "@rhaikit/host";
export { Plot, PlotPackage } from "@rhaikit/plot";
export { SciPackage } from "@rhaikit/sci";
export { SqlPackage } from "@rhaikit/sql";
export { SystemPackage } from "@rhaikit/system";
export * from "@rhaikit/tools";
export { createEngine } from "./create-engine.ts";
export { type ScriptWatcher, type WatchOptions, watchScripts } from "./watch-scripts.ts";
