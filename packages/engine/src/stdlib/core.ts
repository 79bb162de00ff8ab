/** Functions that take a value of any type. */

import { fail } from "../diagnostics/error.ts";
import type { Definition } from "../functions/definition.ts";
import type { Param } from "../functions/param.ts";
import { optional } from "../functions/param-kinds.ts";
import { Exit } from "../runtime/run.ts";
import { typeName } from "../runtime/type-names.ts";
import { HostObject } from "../values/host-object.ts";
import type { Int } from "../values/scalars.ts";
import { makeText } from "../values/string.ts";
import { type Receiver, share, Tagged, untag } from "../values/value.ts";
import type { BuiltIn } from "./built-in.ts";
import { builtIn } from "./built-in.ts";
import { parseJson } from "./json-reader.ts";
import { ANY, INDEX, INT, MAP, receiver, STRING, TEXT } from "./kinds.ts";

function setTag(target: Receiver, tag: Int): void {
  if (typeof tag !== "number" || tag !== (tag | 0)) {
    fail("Arithmetic", `a tag must fit in a signed 32-bit integer, and ${tag} does not`);
  }
  const value = untag(target.writable());
  target.set(tag === 0 ? value : new Tagged(value, tag));
}

const SET_TAG: Definition<{ value: Param<Receiver>; tag: typeof INT }> = {
  params: { value: receiver(ANY), tag: INT },
  doc: "Attaches a signed 32-bit number to a value.",
  example: 'let s = "text"; s.set_tag(7); s.tag // => 7',
  run: ({ value, tag }) => setTag(value, tag),
};

export const TYPE_OF: BuiltIn = builtIn("type_of", {
  params: { value: ANY },
  returns: TEXT,
  doc: "Gives the name of a value's type.",
  example: 'type_of(1.5) // => "f64"',
  // Only a host's type can have a name that is not plain.
  run: ({ value }) => (untag(value) instanceof HostObject ? makeText(typeName(value)) : typeName(value)),
});

export const CORE: BuiltIn[] = [
  builtIn("tag", {
    params: { value: ANY },
    returns: INDEX,
    property: "also",
    doc: "Gives the number that a value carries beside its contents, which is 0 until it is set.",
    example: '"text".tag // => 0',
    run: ({ value }) => (value instanceof Tagged ? value.tag : 0),
  }),
  builtIn("set_tag", SET_TAG),
  builtIn("tag", { ...SET_TAG, property: "setter" }),
  builtIn("take", {
    params: { value: receiver(ANY) },
    returns: ANY,
    doc: "Moves a value out of its place, and leaves `()` there.",
    example: "let a = [1]; let b = a.take(); [a, b] // => [(), [1]]",
    run({ value: target }) {
      const value = share(target.value);
      target.set(undefined);
      return value;
    },
  }),
  builtIn("exit", {
    params: { result: optional(ANY) },
    doc: "Ends the script at once with a result. No `catch` can stop it.",
    example: "exit(3); 4 // => 3",
    volatile: true,
    run({ result }) {
      throw new Exit(share(result));
    },
  }),
  builtIn("parse_json", {
    params: { text: STRING },
    returns: MAP,
    doc: "Reads a JSON object as a map, with `()` for `null`.",
    example: 'parse_json(`{"a": [1, null]}`) // => #{"a": [1, ()]}',
    run: ({ text }) => parseJson(text, { allowNull: true }),
  }),
];
