/** Functions for lists, strings and absent values. */
import { type Module, RhaiError, type Value, values } from "@rhaikit/engine";
import { joined } from "./text.ts";

const TEXT = ["string", "char"] as const;

function zip(left: Value, right: Value): Value {
  const length = Math.min(values.lengthOf(left), values.lengthOf(right));
  const pairAt = (index: number) => values.array([values.itemAt(left, index), values.itemAt(right, index)]);
  return values.array(Array.from({ length }, (_, index) => pairAt(index)));
}

function trimmed(text: string): string {
  // JavaScript's `trim` has another idea of white space than Unicode and Rhai.
  const isSpace = (offset: number) => /\p{White_Space}/u.test(text[offset]);
  let start = 0;
  let end = text.length;
  while (start < end && isSpace(start)) start++;
  while (start < end && isSpace(end - 1)) end--;
  return text.slice(start, end);
}

function defineSplit(module: Module, name: string, standard: string, doc: string, result: string): void {
  for (const [params, args] of [
    [{ text: "string", count: "int", separator: TEXT }, '2, "="'],
    [{ text: "string", separator: TEXT, count: "int" }, '"=", 2'],
  ] as const) {
    module.define(name, {
      params,
      returns: "array",
      doc,
      example: `"a=b=c".${name}(${args}) // => ${result}`,
      run: ({ text, separator, count }, ctx) =>
        count <= 0 ? [] : ctx.callNativeFn<string[]>(standard, [text, separator, count]),
    });
  }
}

const isSome = (value: Value): boolean => values.kindOf(value) !== "unit";

function defineAbsence(module: Module): void {
  module.define("is_some", {
    params: { value: "value" },
    returns: "bool",
    doc: "Tells whether a value is anything but `()`.",
    example: "#{}.name.is_some() // => false",
    run: ({ value }) => isSome(value),
  });
  module.define("unwrap", {
    params: { value: "value" },
    returns: "value",
    doc: "Gives a value back, and throws if it is `()`.",
    example: "#{ n: 1 }.n.unwrap() // => 1",
    run({ value }) {
      if (isSome(value)) return value;
      throw new RhaiError("Runtime", "`unwrap` found no value", { hint: "give a default with `unwrap_or`" });
    },
  });
  module.define("unwrap_or", {
    params: { value: "value", fallback: "value" },
    returns: "value",
    doc: "Gives a value, or the fallback if it is `()`.",
    example: '#{}.name.unwrap_or("nobody") // => "nobody"',
    run: ({ value, fallback }) => (isSome(value) ? value : fallback),
  });
}

export function defineHelpers(module: Module): void {
  module.define("zip", {
    params: { left: "arrayValue", right: "arrayValue" },
    returns: "arrayValue",
    doc: "Makes an array of pairs, as long as the shorter side.",
    example: '[1, 2, 3] zip ["a", "b"] // => [[1, "a"], [2, "b"]]',
    run: ({ left, right }) => zip(left, right),
  });
  module.define("join", {
    params: { items: "arrayValue", separator: TEXT },
    returns: "string",
    doc: "Writes the items as `~` would, with a separator between them.",
    example: '[1, 2.0, "c"].join(", ") // => "1, 2, c"',
    run: ({ items, separator }, ctx) => joined(ctx, values.itemsOf(items), separator),
  });
  defineSplit(module, "splitn", "split", "Splits a string into at most `count` pieces.", '["a", "b=c"]');
  defineSplit(
    module,
    "rsplitn",
    "split_rev",
    "Splits a string from its end into at most `count` pieces, the last first.",
    '["c", "a=b"]',
  );
  module.define("trim", {
    params: { text: "string" },
    returns: "string",
    doc: "Gives a string without the white space at its ends, and leaves the original alone.",
    example: '" a ".trim() // => "a"',
    run: ({ text }) => trimmed(text),
  });
  module.define("is_string", {
    params: { value: "value" },
    returns: "bool",
    doc: "Tells whether a value is a string.",
    example: "is_string(1) // => false",
    run: ({ value }) => values.kindOf(value) === "string",
  });
  defineAbsence(module);
}
