import { dedent, nameFix, pathFix, prefix } from "../text/layout.ts";
import { Regex } from "../text/regex.ts";
import type { Library } from "./library.ts";
import { checked, PATH, TEXT } from "./parameters.ts";

export function declareText(library: Library): void {
  declareLayout(library);
  declareRegex(library);
}

function declareLayout(library: Library): void {
  library.fn(
    "dedent",
    {
      params: { text: TEXT },
      returns: "string",
      doc: "Removes the indentation that all lines share. Blank lines do not count, and a tab is four spaces.",
      example: 'dedent("  a\\n    b") // => "a\\n  b"',
    },
    ({ text }) => dedent(text),
  );

  library.fn(
    "prefix",
    {
      params: { text: TEXT, start: TEXT },
      returns: "string",
      doc: "Puts text before each line.",
      example: 'prefix("a\\nb", "> ") // => "> a\\n> b"',
    },
    ({ text, start }, { ctx }) => prefix(text, start, ctx),
  );

  library.fn(
    "name_fix",
    {
      params: { text: TEXT },
      returns: "string",
      doc: "A safe file name: lower-case ASCII, with `_` for each run of spaces and punctuation other than `.`.",
      example: 'name_fix("Q3 Report (final).PDF") // => "q3_report_final_.pdf"',
    },
    ({ text }) => nameFix(text),
  );

  library.fn(
    "path_fix",
    {
      params: { path: PATH },
      returns: "string",
      doc: "Applies `name_fix` to the last segment of a path.",
      example: 'path_fix("My Docs/Q3 Report.PDF") // => "My Docs/q3_report.pdf"',
    },
    ({ path }) => pathFix(path),
  );
}

function declareRegex(library: Library): void {
  const params = { text: TEXT, regex: checked(TEXT, (pattern) => Regex.compile(pattern as string)) };

  library.fn(
    "regex_test",
    {
      params,
      returns: "bool",
      doc: "Whether a regex matches anywhere in the text.",
      example: 'regex_test("Error 42", "(?i)^error") // => true',
    },
    ({ text, regex }) => regex.test(text),
  );

  library.fn(
    "regex_find",
    {
      params,
      doc: "The first match, or `()`.",
      example: 'regex_find("v1.25", "[0-9]+") // => "1"',
    },
    ({ text, regex }) => regex.find(text),
  );

  library.fn(
    "regex_find_all",
    {
      params,
      returns: "array",
      doc: "Every match, in order.",
      example: 'regex_find_all("v1.25", "[0-9]+") // => ["1", "25"]',
    },
    ({ text, regex }, { ctx }) => regex.findAll(text, ctx),
  );

  library.fn(
    "regex_captures",
    {
      params,
      doc: "The first match's groups as a map, keyed by number and by name, or `()`.",
      example: 'regex_captures("v1.25", "v(?P<major>[0-9]+)").major // => "1"',
    },
    ({ text, regex }) => regex.captures(text),
  );

  library.fn(
    "regex_replace",
    {
      params: { ...params, replacement: TEXT },
      returns: "string",
      doc: "Replaces every match. `$1` and `${name}` stand for groups, and `$$` for a dollar sign.",
      example: 'regex_replace("a=1", "(.)=(.)", "$2=$1") // => "1=a"',
    },
    ({ text, regex, replacement }, { ctx }) => regex.replace(text, replacement, ctx),
  );

  library.fn(
    "regex_split",
    {
      params,
      returns: "array",
      doc: "The pieces between matches.",
      example: 'regex_split("a, b;c", "[,;] *") // => ["a", "b", "c"]',
    },
    ({ text, regex }, { ctx }) => regex.split(text, ctx),
  );
}
