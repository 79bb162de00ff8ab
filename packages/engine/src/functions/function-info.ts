import type { DeclaredFunction, TypeNames } from "../runtime/declared.ts";
import type { Native, Parameter } from "../runtime/native.ts";
import { describeParameter, type Role, roleOf } from "../runtime/type-names.ts";
import { Kind } from "../values/kind.ts";

export interface ParameterInfo {
  readonly name: string | undefined;
  /** As `type_of` spells it; or `number`, `any`, or several joined by ` | `. */
  readonly type: string;
}

/** One overload of a registered function, property or indexer. */
export interface FunctionInfo {
  readonly name: string;
  readonly role: Role;
  readonly params: readonly ParameterInfo[];
  readonly rest: ParameterInfo | undefined;
  /** Undefined if it is not declared. */
  readonly returns: string | undefined;
  readonly doc: string | undefined;
  readonly example: string | undefined;
  readonly mutates: boolean;
  readonly isAsync: boolean;
  /** The whole function of which this is one overload, if it was made by `define`. */
  readonly declared?: DeclaredFunction | undefined;
}

export function functionInfo(native: Native, names: TypeNames): FunctionInfo {
  const describe = (param: Parameter): ParameterInfo => ({
    name: param.name,
    type: describeParameter(param, names),
  });
  const { returns, doc, example } = native;
  let declared: DeclaredFunction | undefined;
  return {
    ...roleOf(native.name),
    params: native.params.map(describe),
    rest: native.rest && describe(native.rest),
    returns: returns.type === Kind.Any ? undefined : describeParameter(returns, names),
    doc,
    example,
    mutates: native.mutates && !native.takesConstants,
    isAsync: native.waits && !native.isBuiltIn,
    // Put off, since describing every option costs more than all the rest.
    get declared() {
      declared ??= native.declared?.(names);
      return declared;
    },
  };
}
