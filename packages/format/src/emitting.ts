/** Joining text, choosing what to emit, and laying it out. */
import type { Module } from "@rhaikit/engine";
import { pageOf } from "./page.ts";
import { joined, repeated } from "./text.ts";

export function declareEmitting(module: Module): void {
  module.registerFn("++", ["value", "value"], (ctx, left, right) => joined(ctx, [left, right]), {
    context: true,
    returns: "string",
    paramNames: ["left", "right"],
    doc: "Joins both sides as text, written as `~` would write them.",
    example: '"n = " ++ 2.0 // => "n = 2"',
  });
  module.registerFn("then_emit", ["bool", "value"], (isTrue, value) => (isTrue ? value : undefined), {
    returns: "value",
    paramNames: ["condition", "value"],
    doc: "Gives the value if the condition is true, and otherwise `()`.",
    example: '2 > 1 then_emit "yes" // => "yes"',
  });
  module.registerFn("or_emit", ["bool", "value"], (isTrue, value) => (isTrue ? undefined : value), {
    returns: "value",
    paramNames: ["condition", "value"],
    doc: "Gives the value if the condition is false, and otherwise `()`.",
    example: '1 > 2 or_emit "no" // => "no"',
  });
  declareLayout(module);
}

function declareLayout(module: Module): void {
  module.setVar("NL", "\n");
  module.registerFn("NL", ["int"], (ctx, count) => repeated(ctx, "\n", count), {
    context: true,
    returns: "string",
    paramNames: ["count"],
    doc: "Gives a number of line feeds.",
    example: 'NL(2) // => "\\n\\n"',
  });
  module.registerFn("IND", ["int"], (ctx, count) => repeated(ctx, pageOf(ctx).indent, count), {
    context: true,
    returns: "string",
    paramNames: ["count"],
    doc: "Gives the indent a number of times.",
    example: "IND(2).len // => 8",
  });
  module.registerFn(
    "SET_INDENT",
    ["string"],
    (ctx, text) => {
      pageOf(ctx).indent = text;
    },
    {
      context: true,
      returns: "unit",
      paramNames: ["text"],
      doc: "Sets the indent to a text.",
      example: 'SET_INDENT("> "); IND // => "> "',
    },
  );
  module.registerFn(
    "SET_INDENT",
    ["int"],
    (ctx, count) => {
      pageOf(ctx).indent = repeated(ctx, " ", count);
    },
    {
      context: true,
      returns: "unit",
      paramNames: ["count"],
      doc: "Sets the indent to a number of spaces.",
      example: 'SET_INDENT(2); IND // => "  "',
    },
  );
  module.registerFn(
    "SET_INDENT",
    ["string", "int"],
    (ctx, text, count) => {
      pageOf(ctx).indent = repeated(ctx, text, count);
    },
    {
      context: true,
      returns: "unit",
      paramNames: ["text", "count"],
      doc: "Sets the indent to a text, repeated.",
      example: 'SET_INDENT("-", 3); IND // => "---"',
    },
  );
}
