/** What modules hold, as plain data. Signatures, JSON, definitions and the tools all start from it. */

import { type FunctionInfo, functionInfo } from "../functions/function-info.ts";
import type { FunctionHeader } from "../runtime/environment.ts";
import type { Namespace } from "../runtime/namespace.ts";
import type { Registry } from "../runtime/registry.ts";
import { describeType } from "../runtime/type-names.ts";
import { HostObject } from "../values/host-object.ts";
import { kindOf, untag, type Value } from "../values/value.ts";

export interface TypeInfo {
  readonly name: string;
  readonly className: string;
  readonly doc: string | undefined;
}

export interface VariableInfo {
  readonly name: string;
  /** As `type_of` spells it; `any` if it is not known. */
  readonly type: string;
  readonly isConstant: boolean;
}

export interface ModuleInfo {
  /** A sub-module's name, or a global module's `id`. */
  readonly name: string | undefined;
  readonly doc: string;
  /** Those that `isGlobal` need no path. */
  readonly functions: readonly (FunctionInfo & { readonly isGlobal: boolean })[];
  readonly scriptFunctions: readonly FunctionHeader[];
  readonly types: readonly TypeInfo[];
  readonly variables: readonly VariableInfo[];
  readonly modules: readonly ModuleInfo[];
}

export function typeOfValue(tagged: Value, registry: Registry): string {
  const value = untag(tagged);
  if (!(value instanceof HostObject)) return describeType(kindOf(value));
  return registry.hostType(value.object).name ?? value.className;
}

/** `name` is given for a module that is reached by a path. */
export function describeNamespace(namespace: Namespace, registry: Registry, name?: string): ModuleInfo {
  const natives = namespace.natives().filter((native) => !native.isDerived);
  return {
    name: name ?? namespace.id,
    doc: namespace.doc,
    functions: natives.map((native) =>
      Object.assign(functionInfo(native, registry), { isGlobal: name === undefined || native.isGlobal }),
    ),
    scriptFunctions: namespace.scripts
      .flatMap((script) => script.headers)
      .filter(({ access }) => access === "public"),
    types: [...namespace.types].map(([{ name: className }, type]) => ({
      name: type.name ?? className,
      className,
      doc: type.doc,
    })),
    variables: [...namespace.variables].map(([variable, value]) => ({
      name: variable,
      type: typeOfValue(value, registry),
      isConstant: true,
    })),
    modules: [...namespace.children].map(([path, child]) => describeNamespace(child, registry, path)),
  };
}
