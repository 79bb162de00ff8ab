import type { Module, Package } from "@rhaikit/engine";
import type { BuiltInPackage } from "./packages.ts";

/** Synchronous, since the engine asks for a package in the middle of compiling or running. */
export function loadPackage({ name, className }: BuiltInPackage): Module {
  const require = process.getBuiltinModule("node:module").createRequire(import.meta.url);
  const exports: Record<string, new () => Package> = require(`@rhaikit/${name}`);
  const module = new exports[className]().asSharedModule();
  module.id ??= name;
  return module;
}
