import { TextReplacer, TextReplacerBuilder } from "../text/replacer.ts";
import { readText, WITH_FILE } from "./files.ts";
import type { Call, Library } from "./library.ts";
import { BOOL, instance, PATH, TEXT } from "./parameters.ts";

export function declareReplacers(library: Library): void {
  declareReplacerBuilder(library);
  declareReplacer(library);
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
