import { type FunctionInfo, functionInfo } from "../functions/function-info.ts";
import { operators, standardModule } from "../modules/standard.ts";
import { EngineExtensions } from "./extensions.ts";

/** What an engine can say about itself. */
export abstract class EngineReflection extends EngineExtensions {
  /** Every overload that scripts can call without a path; those of the standard library only if asked for. */
  functions({ standard = false }: { readonly standard?: boolean } = {}): FunctionInfo[] {
    const { registry } = this.realm;
    registry.load();
    const namespaces = [...registry.namespaces, operators].filter(
      (namespace) => standard || (namespace !== operators && namespace !== standardModule.namespace),
    );
    const natives = namespaces.flatMap((namespace) => namespace.natives());
    return natives.flatMap((native) => (native.isDerived ? [] : [functionInfo(native, registry)]));
  }
}
