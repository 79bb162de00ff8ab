import { optional } from "../functions/param-kinds.ts";
import { active } from "../runtime/run.ts";
import { textValue, toDebug, toText } from "../runtime/text.ts";
import type { Int } from "../values/scalars.ts";
import type { BuiltIn } from "./built-in.ts";
import { builtIn } from "./built-in.ts";
import { ANY, INT, STRING, TEXT } from "./kinds.ts";

/** A negative integer is written as its 64 bits. */
function digits(n: Int, radix: number): string {
  return (n < 0 ? BigInt.asUintN(64, BigInt(n)) : n).toString(radix);
}

export const PRINTING: BuiltIn[] = [
  builtIn("print", {
    params: { value: optional(ANY) },
    doc: "Writes a value as a line of output.",
    example: 'print("hello") // => ()',
    volatile: true,
    run({ value }) {
      const text = toText(value);
      active.run.realm.hooks.print?.(text);
    },
  }),
  builtIn("debug", {
    params: { value: optional(ANY, null) },
    doc: "Writes a value as a line of debug output, with strings in quotes.",
    example: 'debug("hello") // => ()',
    volatile: true,
    run({ value }) {
      // Writing a host's object may call a native, which would replace the active site.
      const { site } = active;
      const text = value === null ? "" : toDebug(value);
      active.run.realm.hooks.debug?.(text, site);
    },
  }),
  builtIn("to_string", {
    params: { value: ANY },
    returns: TEXT,
    doc: "Gives the text that `print` would write.",
    example: 'to_string(2.5) // => "2.5"',
    run: ({ value }) => textValue(value),
  }),
  builtIn("to_debug", {
    params: { value: ANY },
    returns: STRING,
    doc: "Gives the text that `debug` would write.",
    example: 'to_debug(()) // => "()"',
    run: ({ value }) => toDebug(value),
  }),
  builtIn("to_hex", {
    params: { n: INT },
    returns: TEXT,
    doc: "Writes the bits of an integer in base 16.",
    example: 'to_hex(255) // => "ff"',
    run: ({ n }) => digits(n, 16),
  }),
  builtIn("to_octal", {
    params: { n: INT },
    returns: TEXT,
    doc: "Writes the bits of an integer in base 8.",
    example: 'to_octal(493) // => "755"',
    run: ({ n }) => digits(n, 8),
  }),
  builtIn("to_binary", {
    params: { n: INT },
    returns: TEXT,
    doc: "Writes the bits of an integer in base 2.",
    example: 'to_binary(10) // => "1010"',
    run: ({ n }) => digits(n, 2),
  }),
];
