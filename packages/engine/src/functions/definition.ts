/** What `define` is given. */
import type { Steps } from "../runtime/suspension.ts";
import type { CallContext } from "./context.ts";
import type { JsResult, ParamType } from "./forms.ts";
import type { Param, ParamSpec } from "./param.ts";
import type { ArgsOf, Params } from "./param-kinds.ts";

/** What the functions of a package may have in common. Each function can say otherwise. */
export interface DefinitionDefaults {
  /** Makes it callable without its module's name, as methods and operators must be. */
  readonly global?: boolean;
  /** If false, full optimization may make a call with constant arguments ahead of time. */
  readonly volatile?: boolean;
  /** A promise that `run` keeps no `Value` argument, so that the caller's next write needs no copy. */
  readonly borrows?: boolean;
  /** Surrounds each stretch of the function's work between two waits, the reading of arguments included. */
  readonly around?: <T>(work: () => T, ctx: CallContext) => T;
  /** Gives what to throw in place of an error, from the function or from reading its arguments. */
  readonly onError?: (error: unknown, ctx: CallContext) => unknown;
}

type ResultOf<Returns> = Returns extends ParamType
  ? JsResult<Returns>
  : Returns extends Param<infer T>
    ? T
    : unknown;

interface Description<P extends Params, Returns> extends DefinitionDefaults {
  /** In order. A method's receiver is the first. */
  readonly params?: P;
  /** One type is enforced. A list of them is only shown, and the result is converted as for `any`. */
  readonly returns?: Returns;
  readonly doc?: string;
  /** A script that shows the function. It may end in `// => ` and the debug form of its value. */
  readonly example?: string;
  /** It changes its first argument, in place or with `ctx.setReceiver`. */
  readonly mutates?: boolean;
  /** Makes a function of one argument a property too, or only that; or one of two a property's setter. */
  readonly property?: "also" | "only" | "setter";
}

type Code<P extends Params, Result> = NoInfer<(args: ArgsOf<P>, ctx: CallContext) => Result>;

type Behaviour<P extends Params, Result> =
  | { readonly run: Code<P, Result> }
  /** Scripts call it like any other, and the run waits. A synchronous run cannot. */
  | { readonly runAsync: Code<P, Result | PromiseLike<Result>> }
  /** A generator that calls back with `yield* f.steps(x)`. If it `waits` itself, by `waitFor`, it says so. */
  | { readonly steps: Code<P, Steps<Result>>; readonly waits?: boolean };

export type Definition<
  P extends Params = Params,
  Returns extends ParamSpec | undefined = ParamSpec | undefined,
> = Description<P, Returns> & Behaviour<P, ResultOf<Returns>>;

/** `name` may be an operator, `[]` or `[]=` for an indexer, or a list of names for the same function. */
export type Define = <
  const P extends Params = Record<never, never>,
  const Returns extends ParamSpec | undefined = undefined,
>(
  name: string | readonly string[],
  definition: Definition<P, Returns>,
) => void;
