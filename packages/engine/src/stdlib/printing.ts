import { active } from "../runtime/run.ts";
import { textValue, toDebug, toText } from "../runtime/text.ts";
import type { Int } from "../values/scalars.ts";
import type { Value } from "../values/value.ts";
import type { Declaration } from "./declare.ts";

/** A negative integer is written as its 64 bits. */
function digits(n: Int, radix: number): string {
  return (n < 0 ? BigInt.asUintN(64, BigInt(n)) : n).toString(radix);
}

export const PRINTING: Declaration[] = [
  {
    signature: ["print()", "print(any)"],
    doc: "Writes a value as a line of output.",
    example: 'print("hello") // => ()',
    volatile: true,
    run(value: Value) {
      const text = toText(value);
      active.run.realm.hooks.print?.(text);
    },
  },
  {
    signature: ["debug()", "debug(any)"],
    doc: "Writes a value as a line of debug output, with strings in quotes.",
    example: 'debug("hello") // => ()',
    volatile: true,
    run(...values: Value[]) {
      // Writing a host's object may call a native, which would replace the active site.
      const { site } = active;
      const text = values.length > 0 ? toDebug(values[0]) : "";
      active.run.realm.hooks.debug?.(text, site);
    },
  },
  {
    signature: "to_string(any) -> text",
    doc: "Gives the text that `print` would write.",
    example: 'to_string(2.5) // => "2.5"',
    run: textValue,
  },
  {
    signature: "to_debug(any) -> string",
    doc: "Gives the text that `debug` would write.",
    example: 'to_debug(()) // => "()"',
    run: toDebug,
  },
  {
    signature: "to_hex(int) -> text",
    doc: "Writes the bits of an integer in base 16.",
    example: 'to_hex(255) // => "ff"',
    run: (n: Int) => digits(n, 16),
  },
  {
    signature: "to_octal(int) -> text",
    doc: "Writes the bits of an integer in base 8.",
    example: 'to_octal(493) // => "755"',
    run: (n: Int) => digits(n, 8),
  },
  {
    signature: "to_binary(int) -> text",
    doc: "Writes the bits of an integer in base 2.",
    example: 'to_binary(10) // => "1010"',
    run: (n: Int) => digits(n, 2),
  },
];
