import { Module } from "@rhaikit/engine";
import type { BuiltInPackage } from "./packages.ts";

const loaded = new Map<string, Module>();

export function loadPackage({ name, load }: BuiltInPackage): Module {
  let module = loaded.get(name);
  if (!module) {
    // Not the package's shared module, which is frozen and so cannot be given the name that docs show.
    module = new Module();
    module.id = name;
    new (load())().init(module);
    loaded.set(name, module);
  }
  return module;
}
