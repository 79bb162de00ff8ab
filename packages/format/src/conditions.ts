/** The operators that give a boolean. */
import { type CallContext, type Module, RhaiError, type Value, values } from "@rhaikit/engine";
import { deepEquals } from "./equality.ts";

/** What `n to_be v` makes for `require`. */
class Requirement {
  constructor(
    readonly count: number,
    readonly value: Value,
  ) {}
}

interface Quantifier {
  readonly name: string;
  readonly subject: string;
  readonly holds: (matches: number, total: number) => boolean;
}

const QUANTIFIERS: readonly Quantifier[] = [
  { name: "any", subject: "some item", holds: (matches) => matches > 0 },
  { name: "all", subject: "every item", holds: (matches, total) => matches === total },
  { name: "none", subject: "no item", holds: (matches) => matches === 0 },
];

const CONNECTIVES: readonly [name: string, subject: string, holds: (a: boolean, b: boolean) => boolean][] = [
  ["and", "both sides are", (a, b) => a && b],
  ["or", "either side is", (a, b) => a || b],
  ["xor", "exactly one side is", (a, b) => a !== b],
];

function countOf(ctx: CallContext, array: Value, wanted: Value): number {
  return values.itemsOf(array).filter((item) => deepEquals(ctx, item, wanted)).length;
}

function declareQuantifier(module: Module, { name, subject, holds }: Quantifier): void {
  const test = (ctx: CallContext, array: Value, wanted: Value) =>
    holds(countOf(ctx, array, wanted), values.lengthOf(array));
  const options = {
    context: true,
    returns: "bool",
    paramNames: ["items", "value"],
    doc: `Tells whether ${subject} equals a value.`,
    example: `["a", "b"] ${name} "a" // => ${holds(1, 2)}`,
  } as const;
  module.registerFn(name, ["arrayValue", "value"], test, options);
  // The standard `all` would take a string for the name of a function.
  module.registerFn(
    name,
    ["arrayValue", "string"],
    (ctx, array, text) => test(ctx, array, values.string(text)),
    options,
  );
  module.registerFn(name, ["arrayValue"], (ctx, array) => test(ctx, array, true), {
    ...options,
    doc: `Tells whether ${subject} is \`true\`.`,
    example: `${name}([true, false]) // => ${holds(1, 2)}`,
  });
  module.registerResumableFn(
    name,
    ["arrayValue", "Fn"],
    function* (array, passes) {
      let matches = 0;
      for (const item of values.itemsOf(array)) {
        if ((yield* passes.valueSteps(item)) === true) matches++;
      }
      return holds(matches, values.lengthOf(array));
    },
    {
      returns: "bool",
      paramNames: ["items", "test"],
      doc: `Tells whether ${subject} passes a test.`,
      example: `[1, 2].${name}(|n| n > 1) // => ${holds(1, 2)}`,
    },
  );
}

function declareRequirements(module: Module): void {
  module.registerType(Requirement, { name: "ToBe", doc: "How many items must equal a value." });
  module.registerFn("to_be", ["int", "value"], (count, value) => new Requirement(count, value), {
    returns: Requirement,
    paramNames: ["count", "value"],
    doc: "Pairs a count with a value, for `require`.",
    example: "[1, 1, 2] require 2 to_be 1 // => true",
  });
  module.registerFn(
    "require",
    ["arrayValue", Requirement],
    (ctx, array, { count, value }) => {
      const found = countOf(ctx, array, value);
      if (found === count) return true;
      throw RhaiError.runtime(
        `required ${count} of the items to be ${ctx.engine.toDebug(value)}, but found ${found}`,
      );
    },
    {
      context: true,
      returns: "bool",
      paramNames: ["items", "requirement"],
      doc: "Gives `true` if exactly that many items equal the value, and throws otherwise.",
      example: "[1, 1, 2] require 1 to_be 2 // => true",
    },
  );
}

export function declareConditions(module: Module): void {
  const options = { context: true, returns: "bool" } as const;
  module.registerFn("equals", ["value", "value"], deepEquals, {
    ...options,
    paramNames: ["left", "right"],
    doc: "Tells whether both sides have the same type and contents, all the way down.",
    example: "[1, #{ a: 2 }] equals [1, #{ a: 2.0 }] // => false",
  });
  module.registerFn(
    "contains",
    ["arrayValue", "value"],
    (ctx, array, wanted) => values.itemsOf(array).some((item) => deepEquals(ctx, item, wanted)),
    {
      ...options,
      paramNames: ["items", "value"],
      doc: "Tells whether some item equals a value, as `equals` sees it.",
      example: "[1, 2] contains 2 // => true",
    },
  );
  for (const [name, subject, holds] of CONNECTIVES) {
    module.registerFn(name, ["bool", "bool"], holds, {
      returns: "bool",
      paramNames: ["left", "right"],
      doc: `Tells whether ${subject} true. Both sides are always evaluated.`,
      example: `true ${name} false // => ${holds(true, false)}`,
    });
  }
  for (const quantifier of QUANTIFIERS) declareQuantifier(module, quantifier);
  declareRequirements(module);
}
