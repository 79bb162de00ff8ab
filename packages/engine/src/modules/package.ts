import { Module } from "./module.ts";

const sharedModules = new WeakMap<object, Module>();

/** A set of functions and types that any number of engines can share. */
export abstract class Package {
  abstract init(module: Module): void;

  /** Built once and frozen. All instances of a class share it, unless they have fields or its constructor has parameters. */
  asSharedModule(): Module {
    const key = Object.keys(this).length + this.constructor.length === 0 ? this.constructor : this;
    let module = sharedModules.get(key);
    if (!module) {
      module = new Module();
      this.init(module);
      sharedModules.set(key, module.freeze());
    }
    return module;
  }
}
