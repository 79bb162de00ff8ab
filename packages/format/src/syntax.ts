/** The grammar of the DSL. */
import type { Engine } from "@rhaikit/engine";
import { pageOf } from "./page.ts";
import { textOf } from "./text.ts";

const OPERATORS: readonly [precedence: number, ...symbols: string[]][] = [
  [15, "++"],
  [20, "then_emit", "or_emit"],
  [25, "contains", "equals", "require", "any", "all", "none"],
  [30, "or", "xor"],
  [60, "and", "to_be"],
  [65, "zip"],
];

const INDENT_CALL = ["IND", "(", "$expr$", ")"];

export function addSyntax(engine: Engine): void {
  for (const [precedence, ...symbols] of OPERATORS) {
    for (const symbol of symbols) engine.registerCustomOperator(symbol, precedence);
  }
  engine.registerCustomSyntax(["~", "$expr$"], function* (ctx, [expression]) {
    const text = textOf(ctx, yield* ctx.valueSteps(expression));
    pageOf(ctx).emit(ctx, text);
  });
  // `IND` changes as a script runs. As syntax, it leaves the `onVar` hook to the host.
  engine.registerCustomParser(
    "IND",
    (seen, lookAhead) => (seen.length === 1 && lookAhead !== "(" ? undefined : INDENT_CALL[seen.length]),
    function* (ctx, [count]) {
      return count ? ctx.callNativeFn("IND", [yield* ctx.valueSteps(count)]) : pageOf(ctx).indent;
    },
  );
}
