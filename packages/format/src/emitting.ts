/** Joining text, choosing what to emit, and laying it out. */
import { type Module, param } from "@rhaikit/engine";
import { pageOf } from "./page.ts";
import { joined, repeated } from "./text.ts";

export function defineEmitting(module: Module): void {
  module.define("++", {
    params: { left: "value", right: "value" },
    returns: "string",
    doc: "Joins both sides as text, written as `~` would write them.",
    example: '"n = " ++ 2.0 // => "n = 2"',
    run: ({ left, right }, ctx) => joined(ctx, [left, right]),
  });
  module.define("then_emit", {
    params: { condition: "bool", value: "value" },
    returns: "value",
    doc: "Gives the value if the condition is true, and otherwise `()`.",
    example: '2 > 1 then_emit "yes" // => "yes"',
    run: ({ condition, value }) => (condition ? value : undefined),
  });
  module.define("or_emit", {
    params: { condition: "bool", value: "value" },
    returns: "value",
    doc: "Gives the value if the condition is false, and otherwise `()`.",
    example: '1 > 2 or_emit "no" // => "no"',
    run: ({ condition, value }) => (condition ? undefined : value),
  });
  defineLayout(module);
}

function defineLayout(module: Module): void {
  module.setVar("NL", "\n");
  module.define("NL", {
    params: { count: "int" },
    returns: "string",
    doc: "Gives a number of line feeds.",
    example: 'NL(2) // => "\\n\\n"',
    run: ({ count }, ctx) => repeated(ctx, "\n", count),
  });
  module.define("IND", {
    params: { count: "int" },
    returns: "string",
    doc: "Gives the indent a number of times.",
    example: "IND(2).len // => 8",
    run: ({ count }, ctx) => repeated(ctx, pageOf(ctx).indent, count),
  });
  module.define("SET_INDENT", {
    params: { count: "int" },
    returns: "unit",
    doc: "Sets the indent to a number of spaces.",
    example: 'SET_INDENT(2); IND // => "  "',
    run({ count }, ctx) {
      pageOf(ctx).indent = repeated(ctx, " ", count);
    },
  });
  module.define("SET_INDENT", {
    params: { text: "string", count: param.optional("int", 1) },
    returns: "unit",
    doc: "Sets the indent to a text, repeated.",
    example: 'SET_INDENT("-", 3); IND // => "---"',
    run({ text, count }, ctx) {
      pageOf(ctx).indent = repeated(ctx, text, count);
    },
  });
}
