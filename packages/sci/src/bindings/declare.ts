/** Turns declarations into registered functions, which honour the engine's limits and raise its errors. */
import { type CallContext, type Module, RhaiError, type Steps, type Value } from "@rhaikit/engine";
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
  const [head, result = "any"] = declaration.signature.split(" -> ");
  const [name, ...params] = head.split(/\(|\)|, /).filter(Boolean);
  const names = params.map((param) => param.split(/[?:]/)[0]);
  const types = params.map((param) => TYPES[(param.split(": ")[1] ?? "any") as TypeName]);
  const named = (args: readonly Value[]): Argument[] => args.map((value, at) => ({ name: names[at], value }));

  for (let count = params.filter((param) => !param.includes("?")).length; count <= params.length; count++) {
    const { doc, example } = declaration;
    const options = { doc, example, paramNames: names.slice(0, count), returns: TYPES[result as TypeName] };
    if ("run" in declaration) {
      module.registerRawFn(
        name,
        types.slice(0, count),
        (ctx, args) => guarded(name, ctx, () => declaration.run(named(args), ctx)),
        { ...options, volatile: declaration.effect !== undefined, mutates: declaration.effect === "mutates" },
      );
    } else {
      module.registerResumableFn(
        name,
        types.slice(0, count),
        (ctx: CallContext, ...args: unknown[]) =>
          guardedSteps(name, ctx, declaration.steps(named(args as Value[]))),
        { ...options, context: true },
      );
    }
  }
}
