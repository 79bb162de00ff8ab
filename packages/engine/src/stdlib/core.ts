/** Functions that take a value of any type. */
import { fail } from "../diagnostics/error.ts";
import { Exit } from "../runtime/run.ts";
import { typeName } from "../runtime/type-names.ts";
import { HostObject } from "../values/host-object.ts";
import type { Int } from "../values/scalars.ts";
import { makeText } from "../values/string.ts";
import { type Receiver, share, Tagged, untag, type Value } from "../values/value.ts";
import type { Declaration } from "./declare.ts";
import { parseJson } from "./json-reader.ts";

function setTag(target: Receiver, tag: Int): void {
  if (typeof tag !== "number" || tag !== (tag | 0)) {
    fail("Arithmetic", `a tag must fit in a signed 32-bit integer, and ${tag} does not`);
  }
  const value = untag(target.writable());
  target.set(tag === 0 ? value : new Tagged(value, tag));
}

export const TYPE_OF: Declaration = {
  signature: "type_of(any) -> text",
  doc: "Gives the name of a value's type.",
  example: 'type_of(1.5) // => "f64"',
  // Only a host's type can have a name that is not plain.
  run: (value: Value) => (untag(value) instanceof HostObject ? makeText(typeName(value)) : typeName(value)),
};

export const CORE: Declaration[] = [
  {
    signature: "[.]tag(any) -> index",
    doc: "Gives the number that a value carries beside its contents, which is 0 until it is set.",
    example: '"text".tag // => 0',
    run: (value: Value) => (value instanceof Tagged ? value.tag : 0),
  },
  {
    signature: ["set_tag(&any, tag: int)", ".tag=(&any, tag: int)"],
    doc: "Attaches a signed 32-bit number to a value.",
    example: 'let s = "text"; s.set_tag(7); s.tag // => 7',
    run: setTag,
  },
  {
    signature: "take(&any) -> any",
    doc: "Moves a value out of its place, and leaves `()` there.",
    example: "let a = [1]; let b = a.take(); [a, b] // => [(), [1]]",
    run(target: Receiver) {
      const value = share(target.value);
      target.set(undefined);
      return value;
    },
  },
  {
    signature: ["exit()", "exit(result: any)"],
    doc: "Ends the script at once with a result. No `catch` can stop it.",
    example: "exit(3); 4 // => 3",
    volatile: true,
    run(result: Value) {
      throw new Exit(share(result));
    },
  },
  {
    signature: "parse_json(string) -> map",
    doc: "Reads a JSON object as a map, with `()` for `null`.",
    example: 'parse_json(`{"a": [1, null]}`) // => #{"a": [1, ()]}',
    run: (text: string) => parseJson(text, { allowNull: true }),
  },
];
