import { literalValue } from "../analysis/fold.ts";
import { guarded, resultValue, toJs } from "../bridge/conversion.ts";
import { reenter, reenterAsync, type Start } from "../bridge/reentry.ts";
import { type Position, positionOf } from "../diagnostics/source.ts";
import { guardedSteps } from "../functions/host-type.ts";
import { located } from "../runtime/dispatch.ts";
import type { CompiledInput, CustomHandler, Frame } from "../runtime/realm.ts";
import { type Steps, Suspension, waitFor } from "../runtime/suspension.ts";
import { isMarker } from "../syntax/custom.ts";
import type { CustomParse } from "../syntax/grammar.ts";
import { share, type Value } from "../values/value.ts";
import { EvalContext } from "./eval-context.ts";

/** What one marker of a custom syntax has matched. */
export class SyntaxInput {
  /** @internal */
  constructor(/** @internal */ readonly compiled: CompiledInput) {}

  /** As it is written; for a string, without its quotes. */
  get text(): string {
    return this.compiled.syntax.text;
  }

  /** Its value, if it is a literal. */
  get literal(): unknown {
    const { node } = this.compiled.syntax;
    return node.kind === "literal" ? toJs(literalValue(node)) : undefined;
  }

  get position(): Position {
    return positionOf(this.compiled.syntax.span);
  }
}

/** Runs the inputs of a custom syntax, each as often as its handler likes. */
export class SyntaxContext extends EvalContext {
  eval<T = unknown>(input: SyntaxInput): T {
    return toJs(this.evalValue(input)) as T;
  }

  evalValue(input: SyntaxInput): Value {
    return reenter(this.origin.run.realm, this.origin, starting(input), share);
  }

  async evalAsync<T = unknown>(input: SyntaxInput): Promise<T> {
    return reenterAsync(this.origin.run.realm, this.origin, starting(input), toJs) as Promise<T>;
  }

  /** For a handler that is a generator, and so serves both kinds of run: `yield* ctx.valueSteps(input)`. */
  *valueSteps(input: SyntaxInput): Steps<Value> {
    return share(yield* input.compiled.run());
  }
}

function starting({ compiled }: SyntaxInput): Start {
  return () => new Suspension(compiled.run());
}

/** Gives the value of the syntax: directly, as a promise, or as a generator of `Steps`. */
export type SyntaxHandler = (
  ctx: SyntaxContext,
  inputs: SyntaxInput[],
  state: Record<string, unknown>,
) => unknown;

export function handlerOf(keyword: string, handler: SyntaxHandler, changesScope: boolean): CustomHandler {
  if (typeof handler !== "function") throw new TypeError("a custom syntax needs a function to run it");
  return function* (frame: Frame, inputs, state) {
    const { length } = frame.scope.cells;
    const given = inputs.map((input) => new SyntaxInput(input));
    try {
      const result = yield* guardedSteps(() => handler(new SyntaxContext(keyword, frame), given, state));
      // A synchronous run fails without waiting, and must not leave a rejection behind.
      if (result instanceof Promise) result.catch(() => {});
      const settled = result instanceof Promise ? yield* guardedSteps(() => waitFor(() => result)) : result;
      return guarded(() => resultValue(settled));
    } catch (error) {
      throw located(error, frame.site);
    } finally {
      if (!changesScope) frame.scope.rewind(length);
    }
  };
}

/** The parser for a fixed list of symbols and markers. */
export function fixedParser(symbols: readonly string[]): CustomParse {
  const unknown = symbols.find((symbol) => /^\$\w+\$$/.test(symbol) && !isMarker(symbol));
  if (unknown) throw new RangeError(`\`${unknown}\` is not a marker`);
  return (seen) => symbols[seen.length];
}
