import type { CallContext, JsType, Module, ParamType } from "@rhaikit/engine";

/** In order, by the names that the reference shows. Each type in a list gets an overload. */
type Parameters = Readonly<Record<string, ParamType | readonly ParamType[]>>;

type Arguments<P extends Parameters> = {
  [Name in keyof P]: JsType<P[Name] extends readonly ParamType[] ? P[Name][number] : P[Name]>;
};

interface Declaration<P extends Parameters> {
  readonly params: P;
  readonly returns: ParamType;
  readonly doc: string;
  readonly example: string;
}

function signaturesOf([first, ...rest]: readonly Parameters[string][]): ParamType[][] {
  if (first === undefined) return [[]];
  return [first].flat().flatMap((type) => signaturesOf(rest).map((tail) => [type, ...tail]));
}

export function declare<const P extends Parameters>(
  module: Module,
  name: string,
  { params, ...options }: Declaration<P>,
  code: (args: Arguments<P>, ctx: CallContext) => unknown,
): void {
  const paramNames = Object.keys(params);
  const call = (ctx: CallContext, ...given: unknown[]): unknown =>
    code(Object.fromEntries(paramNames.map((param, index) => [param, given[index]])) as Arguments<P>, ctx);
  for (const types of signaturesOf(Object.values(params))) {
    module.registerFn(name, types, call as never, { ...options, paramNames, context: true, global: true });
  }
}
