import { literalValue } from "../../analysis/fold.ts";
import { type Position, positionOf } from "../../diagnostics/source.ts";
import { located } from "../../runtime/dispatch.ts";
import type { CompiledInput, CustomHandler, Frame } from "../../runtime/realm.ts";
import { type Steps, Suspension, waitFor } from "../../runtime/suspension.ts";
import { isMarker } from "../../syntax/custom.ts";
import type { CustomParse, Dialect } from "../../syntax/grammar.ts";
import {
  ACTIVE_SYMBOLS,
  FUNCTION_KEYWORDS,
  isIdentifier,
  KEYWORDS,
  RESERVED_SYMBOLS,
} from "../../syntax/vocabulary.ts";
import { share, type Value } from "../../values/value.ts";
import { guardedSteps } from "../functions/host-type.ts";
import { guarded, resultValue, toJs } from "../values/conversion.ts";
import { reenter, reenterAsync, type Start } from "../values/reentry.ts";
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

/** Refuses a word or symbol that cannot be given a new meaning. */
export function checkUnused(symbol: string, { disabled }: Dialect): void {
  if (typeof symbol !== "string") throw new TypeError("a symbol must be a string");
  if (ACTIVE_SYMBOLS.has(symbol) || KEYWORDS.has(symbol) || FUNCTION_KEYWORDS.has(symbol)) {
    if (!disabled.has(symbol))
      throw new RangeError(`\`${symbol}\` is in use; disable it first with \`disableSymbol\``);
  } else if (!isIdentifier(symbol) && !RESERVED_SYMBOLS.has(symbol)) {
    throw new RangeError(`\`${symbol}\` is neither a name nor one of ${[...RESERVED_SYMBOLS].join(" ")}`);
  }
}

/** The parser for a fixed list of symbols and markers. */
export function fixedParser(symbols: readonly string[]): CustomParse {
  const unknown = symbols.find((symbol) => /^\$\w+\$$/.test(symbol) && !isMarker(symbol));
  if (unknown) throw new RangeError(`\`${unknown}\` is not a marker`);
  return (seen) => symbols[seen.length];
}
