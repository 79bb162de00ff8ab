import { joinTexts } from "../../runtime/long-text.ts";
import { textValue } from "../../runtime/text.ts";
import { RhaiBlob } from "../../values/blob.ts";
import { makeText, type Text } from "../../values/string.ts";
import { untag, type Value } from "../../values/value.ts";
import { decodeUtf8 } from "../blobs/bytes.ts";
import type { BuiltIn } from "../built-in.ts";
import { builtIn } from "../built-in.ts";
import { ANY, CHAR, either, receiver, TEXT } from "../kinds.ts";

function operandText(operand: Value): Text {
  if (typeof operand === "string") return operand;
  const value = untag(operand);
  return value instanceof RhaiBlob ? makeText(decodeUtf8(value)) : textValue(value);
}

function join(a: Value, b: Value): Text {
  return joinTexts(operandText(a), operandText(b));
}

export const CONCATENATION: BuiltIn = builtIn("+", {
  params: { a: either(TEXT, CHAR), b: either(TEXT, CHAR) },
  returns: TEXT,
  doc: "Joins strings or characters into one string.",
  example: `"rha" + 'i' // => "rhai"`,
  run: ({ a, b }) => joinTexts(textValue(a), textValue(b)),
});

export const JOINING: BuiltIn[] = [
  ...[
    { left: TEXT, right: ANY },
    { left: ANY, right: TEXT },
  ].map((params) =>
    builtIn("+", {
      params,
      returns: TEXT,
      doc: "Joins a string with the text of any value. A blob is read as UTF-8.",
      example: '"row " + 7 // => "row 7"',
      run: ({ left, right }) => join(left, right),
    }),
  ),
  builtIn("append", {
    params: { text: receiver(TEXT), value: ANY },
    doc: "Adds the text of any value to the end of a string. A blob is read as UTF-8.",
    example: 'let s = "row "; s.append(7); s // => "row 7"',
    run: ({ text: target, value }) => target.set(join(target.value, value)),
  }),
];
