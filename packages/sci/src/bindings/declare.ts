/** Turns declarations into registered functions, which honour the engine's limits and raise its errors. */
import {
  type CallContext,
  type Module,
  type ParamType,
  RhaiError,
  type Steps,
  type Value,
  values,
} from "@rhaikit/engine";
import { swapBudget } from "../core/budget.ts";
import { SciError } from "../core/error.ts";

/** A value with the name of its parameter, for messages. */
export interface Argument {
  readonly name: string;
  readonly value: Value;
}

/** An optional argument that was not given is undefined. */
type Arguments = readonly Argument[];

interface Described {
  /**
   * Such as `mean(x: array, dim?) -> float`. Only arrays and counts are given a type: any other bad argument
   * must reach the function, to be refused as an `Arithmetic` error. Each `?` adds an overload.
   */
  readonly signature: string;
  readonly doc: string;
  readonly example: string;
}

interface PlainDeclaration extends Described {
  /** Without an effect, a call on constants may be replaced by its result. */
  readonly effect?: "volatile" | "mutates";
  /** Set if the array that it returns has no part of an argument, which is then not copied at its next write. */
  readonly keepsNothing?: boolean;
  run(args: Arguments, ctx: CallContext): Value;
}

/** A function that calls the script back, and so may have to wait. */
interface ResumableDeclaration extends Described {
  steps(args: Arguments): Steps<Value>;
}

export type Declaration = PlainDeclaration | ResumableDeclaration;

const TYPES = {
  any: "value",
  array: "arrayValue",
  map: "mapValue",
  int: "bigint",
  float: "float",
  bool: "bool",
  string: "string",
  unit: "unit",
} as const;

type TypeName = keyof typeof TYPES;

function guarded<T>(name: string, ctx: CallContext, work: () => T): T {
  const outer = swapBudget(ctx);
  try {
    return work();
  } catch (error) {
    throw error instanceof SciError ? new RhaiError("Arithmetic", `${name}: ${error.message}`) : error;
  } finally {
    swapBudget(outer);
  }
}

/** Guards each stretch between two waits apart, since another run may take its turn during a wait. */
function guardedSteps(name: string, ctx: CallContext, steps: Steps<Value>): Steps<Value> {
  const wrapper: Steps<Value> = {
    next: (...answer) => guarded(name, ctx, () => steps.next(...answer)),
    throw: (error) => guarded(name, ctx, () => steps.throw(error)),
    return: (value) => steps.return(value),
    [Symbol.iterator]: () => wrapper,
  };
  return wrapper;
}

export function declare(module: Module, declaration: Declaration): void {
  const { signature, doc, example } = declaration;
  const [head, result = "any"] = signature.split(" -> ");
  const [name, ...params] = head.split(/\(|\)|, /).filter(Boolean);
  const names = params.map((param) => param.split(/[?:]/)[0]);
  const allTypes = params.map((param) => TYPES[(param.split(": ")[1] ?? "any") as TypeName]);
  const isConverted = allTypes.map((type) => !/value$/i.test(type));
  const named = (args: readonly unknown[]): Argument[] =>
    args.map((arg, at) => ({ name: names[at], value: isConverted[at] ? values.from(arg) : (arg as Value) }));

  for (let count = params.filter((param) => !param.includes("?")).length; count <= params.length; count++) {
    const types: ParamType[] = allTypes.slice(0, count);
    const returns: ParamType = TYPES[result as TypeName];
    const options = { doc, example, paramNames: names.slice(0, count), returns, context: true } as const;
    if ("run" in declaration) {
      const { run, effect } = declaration;
      module.registerFn(name, types, (ctx, ...args) => guarded(name, ctx, () => run(named(args), ctx)), {
        ...options,
        volatile: effect !== undefined,
        mutates: effect === "mutates",
        // An array that is returned may hold the very list of floats that was passed.
        borrows: declaration.keepsNothing ?? !/value$/i.test(TYPES[result as TypeName]),
      });
    } else {
      const { steps } = declaration;
      module.registerResumableFn(
        name,
        types,
        (ctx, ...args) => guardedSteps(name, ctx, steps(named(args))),
        options,
      );
    }
  }
}
