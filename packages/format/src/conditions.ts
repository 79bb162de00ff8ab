/** The operators that give a boolean. */
import { type CallContext, type Module, param, RhaiError, type Value, values } from "@rhaikit/engine";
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

/** The standard `all` would take a string for the name of a function, so strings have an overload of their own. */
const sought = ["value", param.kind("string", { read: (text) => values.string(text) })] as const;

function defineQuantifier(module: Module, { name, subject, holds }: Quantifier): void {
  module.define(name, {
    params: { items: "arrayValue", value: param.optional(sought, true) },
    returns: "bool",
    doc: `Tells whether ${subject} equals a value.`,
    example: `["a", "b"] ${name} "a" // => ${holds(1, 2)}`,
    run: ({ items, value }, ctx) => holds(countOf(ctx, items, value), values.lengthOf(items)),
  });
  module.define(name, {
    params: { items: "arrayValue", test: "Fn" },
    returns: "bool",
    doc: `Tells whether ${subject} passes a test.`,
    example: `[1, 2].${name}(|n| n > 1) // => ${holds(1, 2)}`,
    *steps({ items, test }) {
      let matches = 0;
      for (const item of values.itemsOf(items)) {
        if ((yield* test.valueSteps(item)) === true) matches++;
      }
      return holds(matches, values.lengthOf(items));
    },
  });
}

function defineRequirements(module: Module): void {
  module.registerType(Requirement, { name: "ToBe", doc: "How many items must equal a value." });
  module.define("to_be", {
    params: { count: "int", value: "value" },
    returns: Requirement,
    doc: "Pairs a count with a value, for `require`.",
    example: "[1, 1, 2] require 2 to_be 1 // => true",
    run: ({ count, value }) => new Requirement(count, value),
  });
  module.define("require", {
    params: { items: "arrayValue", requirement: Requirement },
    returns: "bool",
    doc: "Gives `true` if exactly that many items equal the value, and throws otherwise.",
    example: "[1, 1, 2] require 1 to_be 2 // => true",
    run({ items, requirement: { count, value } }, ctx) {
      const found = countOf(ctx, items, value);
      if (found === count) return true;
      throw RhaiError.runtime(
        `required ${count} of the items to be ${ctx.engine.toDebug(value)}, but found ${found}`,
      );
    },
  });
}

export function defineConditions(module: Module): void {
  module.define("equals", {
    params: { left: "value", right: "value" },
    returns: "bool",
    doc: "Tells whether both sides have the same type and contents, all the way down.",
    example: "[1, #{ a: 2 }] equals [1, #{ a: 2.0 }] // => false",
    run: ({ left, right }, ctx) => deepEquals(ctx, left, right),
  });
  module.define("contains", {
    params: { items: "arrayValue", value: "value" },
    returns: "bool",
    doc: "Tells whether some item equals a value, as `equals` sees it.",
    example: "[1, 2] contains 2 // => true",
    run: ({ items, value }, ctx) => values.itemsOf(items).some((item) => deepEquals(ctx, item, value)),
  });
  for (const [name, subject, holds] of CONNECTIVES) {
    module.define(name, {
      params: { left: "bool", right: "bool" },
      returns: "bool",
      doc: `Tells whether ${subject} true. Both sides are always evaluated.`,
      example: `true ${name} false // => ${holds(true, false)}`,
      run: ({ left, right }) => holds(left, right),
    });
  }
  for (const quantifier of QUANTIFIERS) defineQuantifier(module, quantifier);
  defineRequirements(module);
}
