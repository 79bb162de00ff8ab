import { type Native, parameterAt, takes } from "../runtime/native.ts";
import type { ModuleManifest } from "../runtime/registry.ts";
import { mayBe } from "../values/kind.ts";
import { type Module, namespaceOf } from "./module.ts";
import { operators, standardModule } from "./standard.ts";

function overlaps(native: Native, other: Native): boolean {
  if (!takes(native, other.params.length)) return false;
  return other.params.every(({ type }, index) => mayBe(type, parameterAt(native, index).type));
}

/** The names in a module, as plain data for `registerLazyModule`. Make it ahead of time, and store it as JSON. */
export function manifestOf(module: Module): ModuleManifest {
  const namespace = namespaceOf(module);
  const ownClasses = new Set(namespace.allTypes().map(([hostClass]) => hostClass));
  const scripted = namespace.scripts.flatMap((script) => script.headers.map(({ name }) => name));
  const names = [...namespace.variables.keys(), ...namespace.children.keys(), ...scripted];
  const fallbacks: string[] = [];
  const members: string[] = [];
  for (const name of namespace.allNames()) {
    const needsOwnType = ({ params }: Native) =>
      params.some(({ hostClass }) => hostClass && ownClasses.has(hostClass));
    const general = namespace.unqualified(name).filter((native) => !needsOwnType(native));
    const standard = [...operators.overloads(name), ...standardModule.namespace.overloads(name)];
    const hidesStandard = general.some((native) => standard.some((other) => overlaps(native, other)));
    if (general.length === 0) members.push(name);
    else if (standard.length === 0 || hidesStandard || general.some((native) => native.mutates))
      names.push(name);
    else fallbacks.push(name);
  }
  return { names, fallbacks, members };
}
