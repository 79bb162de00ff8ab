/** An expression's functions on text. */
import { type Define, param } from "@rhaikit/engine";
import { Regex } from "@rhaikit/regex";
import { DataError } from "../../core/errors.ts";
import { Expr, type Kernel } from "../../expressions/expr.ts";
import { lengthOf, partsOf, replaced, subString, textFunction } from "../../expressions/text.ts";
import { sample } from "../examples.ts";
import { operandParam } from "./parameters.ts";

const onItem = (call: string, result: string): string =>
  sample('["Ink-40 "]', `col("x").${call}`, `[${result}]`);

/** Rhai's white space is Unicode's, which has U+0085 and lacks U+FEFF. */
const isSpace = (character: string): boolean => /\p{White_Space}/u.test(character);

function trimmed(text: string): string {
  let [start, end] = [0, text.length];
  while (start < end && isSpace(text[start])) start++;
  while (end > start && isSpace(text[end - 1])) end--;
  return text.slice(start, end);
}

const CHANGES: readonly [name: string, doc: string, change: (text: string) => string, result: string][] = [
  ["to_upper", "Each text in capitals.", (text) => text.toUpperCase(), '"INK-40 "'],
  ["to_lower", "Each text in small letters.", (text) => text.toLowerCase(), '"ink-40 "'],
  ["trimmed", "The same as `trim`, which here changes nothing either.", trimmed, '"Ink-40"'],
  ["trim", "Each text without the white space at its ends.", trimmed, '"Ink-40"'],
];

const TESTS = [
  ["contains", "has", "includes", true],
  ["starts_with", "starts with", "startsWith", false],
  ["ends_with", "ends with", "endsWith", false],
] as const;

const patternParam = param.kind("string", { read: (source) => ({ source, regex: Regex.compile(source) }) });

export function defineTextExprs(define: Define): void {
  for (const [name, doc, change, result] of CHANGES) {
    const compute = textFunction("string", ([text]) => change(text));
    define(name, {
      params: { text: Expr },
      returns: Expr,
      doc,
      example: onItem(`${name}()`, result),
      run: ({ text }) => Expr.cells(name, compute, [text]),
    });
  }
  for (const [name, verb, method, result] of TESTS) {
    const compute = textFunction("bool", ([text, part]) => text[method](part));
    define(name, {
      params: { text: Expr, part: operandParam },
      returns: Expr,
      doc: `Whether each text ${verb} this one.`,
      example: onItem(`${name}("-")`, String(result)),
      run: ({ text, part }) => Expr.cells(name, compute, [text, part]),
    });
  }
  define("len", {
    params: { text: Expr },
    property: "also",
    returns: Expr,
    doc: "The number of characters in each text.",
    example: onItem("len", "7"),
    run: ({ text }) =>
      Expr.cells(
        "len",
        textFunction("int", ([cell]) => BigInt(lengthOf(cell))),
        [text],
      ),
  });
  define(["replace", "replaced"], {
    params: { text: Expr, old: operandParam, replacement: operandParam },
    returns: Expr,
    doc: "Each text with every `old` replaced.",
    example: onItem('replace("-", "")', '"Ink40 "'),
    run: ({ text, old, replacement }) =>
      Expr.cells("replace", textFunction("string", replaced), [text, old, replacement]),
  });
  define("sub_string", {
    params: { text: Expr, start: "int", len: param.optional(param.integer(0)) },
    returns: Expr,
    doc: "`len` characters of each text, or all the rest. A negative start counts from the end.",
    example: onItem("sub_string(-3, 2)", '"40"'),
    run({ text, start, len }) {
      const compute = textFunction("string", ([cell]) => subString(cell, start, len ?? cell.length));
      return Expr.cells(
        "sub_string",
        compute,
        [text],
        (len === undefined ? [start] : [start, len]).map(BigInt),
      );
    },
  });
  define("split_part", {
    params: { text: Expr, separator: ["string", "char"], index: "int" },
    returns: Expr,
    doc: "One of the parts between separators, from 0, or missing if there are fewer. A negative index counts from the end.",
    example: onItem('split_part("-", 0)', '"Ink"'),
    run({ text, separator, index }) {
      const compute = textFunction("string", ([cell]) => partsOf(cell, separator).at(index));
      return Expr.cells("split_part", compute, [text], [separator, BigInt(index)]);
    },
  });
  defineRegexExprs(define);
}

function extracting(regex: Regex, group: string): Kernel {
  if (!regex.hasGroup(group)) throw new DataError(`the pattern has no group ${group}`);
  return textFunction("string", ([text]) => regex.captured(text, group));
}

function defineRegexExprs(define: Define): void {
  define("regex_test", {
    params: { text: Expr, pattern: patternParam },
    returns: Expr,
    doc: "Whether a regular expression matches somewhere in each text.",
    example: onItem("regex_test(`(?i)^ink`)", "true"),
    run: ({ text, pattern: { source, regex } }) =>
      Expr.cells(
        "regex_test",
        textFunction("bool", ([cell]) => regex.test(cell)),
        [text],
        [source],
      ),
  });
  define("regex_extract", {
    params: { text: Expr, pattern: patternParam, group: param.optional(["bigint", "string"], 0n) },
    returns: Expr,
    doc: "A group of the first match, by number or name, or else the whole match; missing if there is none.",
    example: onItem("regex_extract(`-(\\d+)`, 1)", '"40"'),
    run: ({ text, pattern: { source, regex }, group }) =>
      Expr.cells("regex_extract", extracting(regex, String(group)), [text], [source, group]),
  });
  define("regex_replace", {
    params: { text: Expr, pattern: patternParam, replacement: "string" },
    returns: Expr,
    doc: "Each text with every match replaced. `$1` and `$name` stand for groups.",
    example: onItem('regex_replace(`\\W`, "")', '"Ink40"'),
    run({ text, pattern: { source, regex }, replacement }) {
      const compute = textFunction("string", ([cell], job) => regex.replace(cell, replacement, job));
      return Expr.cells("regex_replace", compute, [text], [source, replacement]);
    },
  });
}
