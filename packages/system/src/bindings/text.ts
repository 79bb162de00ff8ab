import { type Define, param } from "@rhaikit/engine";
import { pathParam } from "@rhaikit/host";
import { Regex } from "@rhaikit/regex";
import { dedent, nameFix, pathFix, prefix } from "../text/layout.ts";

export const regexParam = param.kind("string", { read: (pattern) => Regex.compile(pattern) });

export function declareText(define: Define): void {
  declareLayout(define);
  declareRegex(define);
}

function declareLayout(define: Define): void {
  define("dedent", {
    params: { text: "string" },
    returns: "string",
    doc: "Removes the indentation that all lines share. Blank lines do not count, and a tab is four spaces.",
    example: 'dedent("  a\\n    b") // => "a\\n  b"',
    run: ({ text }) => dedent(text),
  });

  define("prefix", {
    params: { text: "string", start: "string" },
    returns: "string",
    doc: "Puts text before each line.",
    example: 'prefix("a\\nb", "> ") // => "> a\\n> b"',
    run: ({ text, start }, ctx) => prefix(text, start, ctx),
  });

  define("name_fix", {
    params: { text: "string" },
    returns: "string",
    doc: "A safe file name: lower-case ASCII, with `_` for each run of spaces and punctuation other than `.`.",
    example: 'name_fix("Q3 Report (final).PDF") // => "q3_report_final_.pdf"',
    run: ({ text }) => nameFix(text),
  });

  define("path_fix", {
    params: { path: pathParam },
    returns: "string",
    doc: "Applies `name_fix` to the last segment of a path.",
    example: 'path_fix("My Docs/Q3 Report.PDF") // => "My Docs/q3_report.pdf"',
    run: ({ path }) => pathFix(path),
  });
}

function declareRegex(define: Define): void {
  const params = { text: "string", regex: regexParam } as const;

  define("regex_test", {
    params,
    returns: "bool",
    doc: "Whether a regex matches anywhere in the text.",
    example: 'regex_test("Error 42", "(?i)^error") // => true',
    run: ({ text, regex }) => regex.test(text),
  });

  define("regex_find", {
    params,
    doc: "The first match, or `()`.",
    example: 'regex_find("v1.25", "[0-9]+") // => "1"',
    run: ({ text, regex }) => regex.find(text),
  });

  define("regex_find_all", {
    params,
    returns: "array",
    doc: "Every match, in order.",
    example: 'regex_find_all("v1.25", "[0-9]+") // => ["1", "25"]',
    run: ({ text, regex }, ctx) => regex.findAll(text, ctx),
  });

  define("regex_captures", {
    params,
    doc: "The first match's groups as a map, keyed by number and by name, or `()`.",
    example: 'regex_captures("v1.25", "v(?P<major>[0-9]+)").major // => "1"',
    run: ({ text, regex }) => regex.captures(text),
  });

  define("regex_replace", {
    params: { ...params, replacement: "string" },
    returns: "string",
    doc: "Replaces every match. `$1` and `${name}` stand for groups, and `$$` for a dollar sign.",
    example: 'regex_replace("a=1", "(.)=(.)", "$2=$1") // => "1=a"',
    run: ({ text, regex, replacement }, ctx) => regex.replace(text, replacement, ctx),
  });

  define("regex_split", {
    params,
    returns: "array",
    doc: "The pieces between matches.",
    example: 'regex_split("a, b;c", "[,;] *") // => ["a", "b", "c"]',
    run: ({ text, regex }, ctx) => regex.split(text, ctx),
  });
}
