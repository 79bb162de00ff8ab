import { type CallContext, type Module, type ParamType, RhaiError } from "@rhaikit/engine";
import { type Host, hostOf } from "@rhaikit/host";
import type { Parameter } from "./parameters.ts";

type Parameters = Readonly<Record<string, Parameter<unknown>>>;
export type Arguments<P extends Parameters> = {
  [Name in keyof P]: P[Name] extends Parameter<infer T> ? T : never;
};

export interface Call {
  readonly ctx: CallContext;
  readonly host: Host;
}

export interface Declaration<P extends Parameters> {
  /** In order, by the names that the reference shows. */
  params: P;
  returns?: ParamType;
  doc: string;
  example: string;
  aliases?: readonly string[];
  /** It changes its first argument. */
  mutates?: boolean;
  /** It is read as a property, and cannot be called. */
  isProperty?: boolean;
}

/** Every list of types that a call may have. */
function signaturesOf(parameters: readonly Parameter<unknown>[]): ParamType[][] {
  if (parameters.length === 0) return [[]];
  const [first, ...rest] = parameters;
  const tails = signaturesOf(rest);
  const given = first.types.flatMap((type) => tails.map((tail) => [type, ...tail]));
  return first.absent ? [[], ...given] : given;
}

/** What a script catches: the message alone, with secrets hidden. The engine's own errors pass. */
export function scriptError(host: Host, error: unknown): unknown {
  if (error instanceof RhaiError || !(error instanceof Error)) return error;
  const masked = host.mask(error.message);
  return masked === error.message ? error : new Error(masked);
}

/** Declares functions with named arguments, an overload for each type that those may have, and masked errors. */
export class Library {
  constructor(readonly module: Module) {}

  fn<P extends Parameters>(
    name: string,
    declaration: Declaration<P>,
    code: (args: Arguments<P>, call: Call) => unknown,
  ): void {
    this.#register("registerFn", name, declaration, (ctx, ...given) => {
      const host = hostOf(ctx.engine);
      try {
        return code(readArguments(declaration.params, given), { ctx, host });
      } catch (error) {
        throw scriptError(host, error);
      }
    });
  }

  /** For a function that waits, and so needs an asynchronous run. */
  waiting<P extends Parameters>(
    name: string,
    declaration: Declaration<P>,
    code: (args: Arguments<P>, call: Call) => Promise<unknown>,
  ): void {
    this.#register("registerAsyncFn", name, declaration, async (ctx, ...given) => {
      const host = hostOf(ctx.engine);
      try {
        return await code(readArguments(declaration.params, given), { ctx, host });
      } catch (error) {
        throw scriptError(host, error);
      }
    });
  }

  getter<P extends Parameters>(
    name: string,
    declaration: Declaration<P>,
    code: (args: Arguments<P>, call: Call) => unknown,
  ): void {
    this.fn(name, { ...declaration, isProperty: true }, code);
  }

  #register<P extends Parameters>(
    method: "registerFn" | "registerAsyncFn",
    name: string,
    { params, aliases = [], isProperty, ...rest }: Declaration<P>,
    code: (ctx: CallContext, ...given: unknown[]) => unknown,
  ): void {
    const names = Object.keys(params);
    for (const types of signaturesOf(Object.values(params))) {
      const settings = {
        ...rest,
        context: true,
        paramNames: names.slice(0, types.length),
        property: isProperty ? "only" : undefined,
      } as const;
      for (const alias of [name, ...aliases]) {
        if (method === "registerFn") this.module.registerFn(alias, types, code as never, settings);
        else this.module.registerAsyncFn(alias, types, code as never, settings);
      }
    }
  }
}

function readArguments<P extends Parameters>(params: P, given: readonly unknown[]): Arguments<P> {
  const args: Record<string, unknown> = {};
  let index = 0;
  for (const name in params) {
    args[name] =
      index < given.length ? params[name].read(given[index] as never, name) : params[name].absent?.();
    index++;
  }
  return args as Arguments<P>;
}
