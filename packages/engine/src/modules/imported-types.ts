import { TypeName } from "../functions/host-type.ts";
import { Namespace } from "../runtime/namespace.ts";
import type { Registry } from "../runtime/registry.ts";

/**
 * An object outlives the `import` that made it, and must still be named, copied, printed and walked. So
 * the types of imported modules become the engine's, unless it has its own word on them.
 */
export class ImportedTypes {
  #own: Namespace | undefined = undefined;

  adopt(module: Namespace, registry: Registry): void {
    for (const [hostClass, type] of module.types) {
      if (hostClass.prototype instanceof TypeName) continue;
      if (registry.types().some(([known]) => known === hostClass)) continue;
      const own = this.#own ?? new Namespace();
      if (!this.#own) registry.addGlobal(own);
      this.#own = own;
      own.types.set(hostClass, type);
      for (const native of module.natives()) {
        if (native.isDerived && native.params[0]?.hostClass === hostClass) own.add(native);
      }
      own.changed();
    }
    for (const child of module.children.values()) this.adopt(child, registry);
  }
}
