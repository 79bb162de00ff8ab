import { dedent, nameFix, pathFix, prefix } from "../text/layout.ts";
import { Regex } from "../text/regex.ts";
import { TextReplacer, TextReplacerBuilder } from "../text/replacer.ts";
import { readText, WITH_FILE } from "./files.ts";
import type { Call, Library } from "./library.ts";
import { BOOL, checked, instance, PATH, TEXT } from "./parameters.ts";

export function declareText(library: Library): void {
  declareLayout(library);
  declareRegex(library);
  declareReplacerBuilder(library);
  declareReplacer(library);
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

function declareReplacerBuilder(library: Library): void {
  library.module.registerType(TextReplacerBuilder, {
    name: "TextReplacerBuilder",
    doc: "The rules of a replacer so far.",
  });
  const builder = instance(TextReplacerBuilder);
  const returns = TextReplacerBuilder;
  const rule = 'text_replacer_new().pattern("a").replacement("o")';
  const example = `${rule}.build().replace("cat") // => "cot"`;

  library.fn(
    "text_replacer_new",
    {
      params: {},
      returns,
      example,
      aliases: ["text_replacer_builder"],
      doc: "Starts a replacer, whose rules apply in order, each to every match.",
    },
    () => new TextReplacerBuilder(),
  );

  library.fn(
    "pattern",
    {
      params: { builder, pattern: TEXT },
      returns,
      example,
      doc: "Sets what the current rule looks for. It is plain text unless `regex(true)` is used.",
    },
    ({ builder, pattern }) => builder.with({ pattern }),
  );

  library.fn(
    "replacement",
    {
      params: { builder, replacement: TEXT },
      returns,
      example,
      doc: "Sets what the current rule puts in place of each match.",
    },
    ({ builder, replacement }) => builder.with({ replacement }),
  );

  library.fn(
    "regex",
    {
      params: { builder, on: BOOL },
      returns,
      doc: "Makes the current rule's pattern a regex, whose groups the replacement can use.",
      example:
        'text_replacer_new().pattern("[0-9]+").regex(true).replacement("<$0>").build().replace("a12") // => "a<12>"',
    },
    ({ builder, on }) => builder.with({ isRegex: on }),
  );

  library.fn(
    "case_insensitive",
    {
      params: { builder, on: BOOL },
      returns,
      doc: "Makes the current rule ignore letter case.",
      example: `${rule}.case_insensitive(true).build().replace("CAT") // => "CoT"`,
    },
    ({ builder, on }) => builder.with({ ignoreCase: on }),
  );

  library.fn(
    "and",
    {
      params: { builder },
      returns,
      doc: "Ends the current rule and starts the next.",
      example: `${rule}.and().pattern("t").replacement("w").build().replace("cat") // => "cow"`,
    },
    ({ builder }) => builder.and(),
  );

  library.fn(
    "build",
    {
      params: { builder },
      returns: TextReplacer,
      example,
      doc: "Makes the replacer. A bad regex throws here.",
    },
    ({ builder }) => builder.build(),
  );
}

function declareReplacer(library: Library): void {
  library.module.registerType(TextReplacer, {
    name: "TextReplacer",
    doc: "Applies replacement rules to text and files.",
  });
  const replacer = instance(TextReplacer);
  const start = 'let r = text_replacer_new().pattern("h").replacement("j").build();\n';
  const replaced = (rules: TextReplacer, file: string, call: Call) =>
    rules.replaceInFileText(readText(file, call), call.ctx);

  library.fn(
    "replace",
    {
      params: { replacer, text: TEXT },
      returns: "string",
      doc: "The text with the replacer's rules applied.",
      example: `${start}r.replace("hello") // => "jello"`,
    },
    ({ replacer, text }, { ctx }) => replacer.replace(text, ctx),
  );

  library.fn(
    "replace_file",
    {
      params: { replacer, path: PATH },
      returns: "string",
      doc: "A file's text with the rules applied. The file is not changed.",
      example: `${WITH_FILE}${start}r.replace_file(p) // => "jello"`,
    },
    ({ replacer, path }, call) => replaced(replacer, path, call),
  );

  library.fn(
    "replace_file_in_place",
    {
      params: { replacer, path: PATH },
      returns: "unit",
      doc: "Applies the rules to a file, atomically. A file without a match is not touched.",
      example: `${WITH_FILE}${start}r.replace_file_in_place(p);\nfile_read(p) // => "jello"`,
    },
    ({ replacer, path }, call) => {
      const before = readText(path, call);
      const after = replacer.replaceInFileText(before, call.ctx);
      if (after !== before || path === "-") call.host.files.write(path, after);
    },
  );

  library.fn(
    "replace_file_to",
    {
      params: { replacer, path: PATH, output: PATH },
      returns: "unit",
      doc: "Writes a file's text, with the rules applied, to another file.",
      example: `${WITH_FILE}${start}r.replace_file_to(p, dir + "/b.txt");\nfile_read(dir + "/b.txt") // => "jello"`,
    },
    ({ replacer, path, output }, call) => call.host.files.write(output, replaced(replacer, path, call)),
  );
}
