import { Module, type Package } from "@rhaikit/engine";
import type { BuiltInPackage } from "./packages.ts";

const loaded = new Map<string, Module>();

/** Synchronous, since the engine asks for a package in the middle of compiling or running. */
function requirePackage(name: string): Record<string, new () => Package> {
  // The CLI's precompiled copy of this module brings a `require` that gives the other precompiled copies.
  const { require = process.getBuiltinModule("node:module").createRequire(import.meta.url) } =
    import.meta as {
      require?: NodeJS.Require;
    };
  return require(`@rhaikit/${name}`);
}

export function loadPackage({ name, className }: BuiltInPackage): Module {
  let module = loaded.get(name);
  if (!module) {
    const exports = requirePackage(name);
    // Not the package's shared module, which is frozen and so cannot be given the name that docs show.
    module = new Module();
    module.id = name;
    new exports[className]().init(module);
    loaded.set(name, module);
  }
  return module;
}
