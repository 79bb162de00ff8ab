/** Declares a function once, and registers an overload for each way to call it. */
import type { CallContext, Module, ParamType, Steps } from "@rhaikit/engine";
import { type Call, callOf } from "./convert.ts";

/** An argument as scripts may give it, and as our code wants it. */
export interface Parameter<T> {
  readonly name: string;
  readonly types: readonly ParamType[];
  read(given: never, call: Call): T;
  /** Present if the argument may be left out. */
  absent?(): T;
}

type Parameters = readonly Parameter<unknown>[];

type Arguments<P extends Parameters> = {
  -readonly [Index in keyof P]: P[Index] extends Parameter<infer T> ? T : never;
};

export interface Declaration<P extends Parameters> {
  readonly params: P;
  /** `()` if absent. */
  readonly returns?: ParamType;
  readonly doc: string;
  readonly example: string;
  readonly property?: "only" | "also";
}

function typeLists([first, ...rest]: Parameters): ParamType[][] {
  if (!first) return [[]];
  const given = first.types.flatMap((type) => typeLists(rest).map((tail) => [type, ...tail]));
  return first.absent ? [[], ...given] : given;
}

export class Declarations {
  constructor(readonly module: Module) {}

  fn<const P extends Parameters>(
    name: string,
    declaration: Declaration<P>,
    code: (args: Arguments<P>, call: Call) => unknown,
  ): void {
    for (const { types, run, options } of overloadsOf(declaration, code)) {
      // Arrays and maps are converted at once, so none is kept.
      this.module.registerFn(name, types, run as never, { ...options, borrows: true });
    }
  }

  /** For a function that calls closures, or that `waits` for a download. */
  resumable<const P extends Parameters>(
    name: string,
    { waits, ...declaration }: Declaration<P> & { readonly waits?: boolean },
    code: (args: Arguments<P>, call: Call) => Steps<unknown>,
  ): void {
    for (const { types, run, options } of overloadsOf(declaration, code)) {
      this.module.registerResumableFn(name, types, run as never, { ...options, waits });
    }
  }
}

function overloadsOf<P extends Parameters>(
  { params, ...described }: Declaration<P>,
  code: (args: Arguments<P>, call: Call) => unknown,
) {
  const run = (ctx: CallContext, ...given: never[]) => {
    const call = callOf(ctx);
    const args = params.map((param, at) =>
      at < given.length ? param.read(given[at], call) : param.absent?.(),
    );
    return code(args as Arguments<P>, call);
  };
  return typeLists(params).map((types) => {
    const paramNames = types.map((_, at) => params[at].name);
    return { types, run, options: { returns: "unit", ...described, paramNames, context: true } as const };
  });
}
