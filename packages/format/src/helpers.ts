/** Functions for lists, strings and absent values. */
import { type CallContext, type Module, RhaiError, type Value, values } from "@rhaikit/engine";
import { joined } from "./text.ts";

const TEXT_TYPES = ["string", "char"] as const;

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

function declareSplit(module: Module, name: string, standard: string, doc: string, result: string): void {
  const split = (ctx: CallContext, text: string, count: number, separator: string) =>
    count <= 0 ? [] : ctx.callNativeFn<string[]>(standard, [text, separator, count]);
  const options = { context: true, returns: "array", doc } as const;
  for (const type of TEXT_TYPES) {
    module.registerFn(name, ["string", "int", type], split, {
      ...options,
      paramNames: ["text", "count", "separator"],
      example: `"a=b=c".${name}(2, "=") // => ${result}`,
    });
    module.registerFn(
      name,
      ["string", type, "int"],
      (ctx, text, separator, count) => split(ctx, text, count, separator),
      {
        ...options,
        paramNames: ["text", "separator", "count"],
        example: `"a=b=c".${name}("=", 2) // => ${result}`,
      },
    );
  }
}

function declareAbsence(module: Module): void {
  const isSome = (value: Value) => values.kindOf(value) !== "unit";
  module.registerFn("is_some", ["value"], isSome, {
    returns: "bool",
    paramNames: ["value"],
    doc: "Tells whether a value is anything but `()`.",
    example: "#{}.name.is_some() // => false",
  });
  module.registerFn(
    "unwrap",
    ["value"],
    (value) => {
      if (isSome(value)) return value;
      throw new RhaiError("Runtime", "`unwrap` found no value", { hint: "give a default with `unwrap_or`" });
    },
    {
      returns: "value",
      paramNames: ["value"],
      doc: "Gives a value back, and throws if it is `()`.",
      example: "#{ n: 1 }.n.unwrap() // => 1",
    },
  );
  module.registerFn("unwrap_or", ["value", "value"], (value, other) => (isSome(value) ? value : other), {
    returns: "value",
    paramNames: ["value", "fallback"],
    doc: "Gives a value, or the fallback if it is `()`.",
    example: '#{}.name.unwrap_or("nobody") // => "nobody"',
  });
}

export function declareHelpers(module: Module): void {
  module.registerFn("zip", ["arrayValue", "arrayValue"], zip, {
    returns: "arrayValue",
    paramNames: ["left", "right"],
    doc: "Makes an array of pairs, as long as the shorter side.",
    example: '[1, 2, 3] zip ["a", "b"] // => [[1, "a"], [2, "b"]]',
  });
  for (const type of TEXT_TYPES) {
    module.registerFn(
      "join",
      ["arrayValue", type],
      (ctx, array, separator) => joined(ctx, values.itemsOf(array), separator),
      {
        context: true,
        returns: "string",
        paramNames: ["items", "separator"],
        doc: "Writes the items as `~` would, with a separator between them.",
        example: '[1, 2.0, "c"].join(", ") // => "1, 2, c"',
      },
    );
  }
  declareSplit(module, "splitn", "split", "Splits a string into at most `count` pieces.", '["a", "b=c"]');
  declareSplit(
    module,
    "rsplitn",
    "split_rev",
    "Splits a string from its end into at most `count` pieces, the last first.",
    '["c", "a=b"]',
  );
  module.registerFn("trim", ["string"], trimmed, {
    returns: "string",
    paramNames: ["text"],
    doc: "Gives a string without the white space at its ends, and leaves the original alone.",
    example: '" a ".trim() // => "a"',
  });
  module.registerFn("is_string", ["value"], (value) => values.kindOf(value) === "string", {
    returns: "bool",
    paramNames: ["value"],
    doc: "Tells whether a value is a string.",
    example: "is_string(1) // => false",
  });
  declareAbsence(module);
}
