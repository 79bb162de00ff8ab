import type { CallContext, Define, Module } from "@rhaikit/engine";
import { hostOf, pathParam } from "@rhaikit/host";
import { TextReplacer, TextReplacerBuilder } from "../text/replacer.ts";
import { readText, WITH_FILE } from "./files.ts";

export function declareReplacers(define: Define, module: Module): void {
  declareReplacerBuilder(define, module);
  declareReplacer(define, module);
}

function declareReplacerBuilder(define: Define, module: Module): void {
  module.registerType(TextReplacerBuilder, {
    name: "TextReplacerBuilder",
    doc: "The rules of a replacer so far.",
  });
  const builder = TextReplacerBuilder;
  const returns = TextReplacerBuilder;
  const rule = 'text_replacer_new().pattern("a").replacement("o")';
  const example = `${rule}.build().replace("cat") // => "cot"`;

  define(["text_replacer_new", "text_replacer_builder"], {
    returns,
    example,
    doc: "Starts a replacer, whose rules apply in order, each to every match.",
    run: () => new TextReplacerBuilder(),
  });

  define("pattern", {
    params: { builder, pattern: "string" },
    returns,
    example,
    doc: "Sets what the current rule looks for. It is plain text unless `regex(true)` is used.",
    run: ({ builder, pattern }) => builder.with({ pattern }),
  });

  define("replacement", {
    params: { builder, replacement: "string" },
    returns,
    example,
    doc: "Sets what the current rule puts in place of each match.",
    run: ({ builder, replacement }) => builder.with({ replacement }),
  });

  define("regex", {
    params: { builder, on: "bool" },
    returns,
    doc: "Makes the current rule's pattern a regex, whose groups the replacement can use.",
    example:
      'text_replacer_new().pattern("[0-9]+").regex(true).replacement("<$0>").build().replace("a12") // => "a<12>"',
    run: ({ builder, on }) => builder.with({ isRegex: on }),
  });

  define("case_insensitive", {
    params: { builder, on: "bool" },
    returns,
    doc: "Makes the current rule ignore letter case.",
    example: `${rule}.case_insensitive(true).build().replace("CAT") // => "CoT"`,
    run: ({ builder, on }) => builder.with({ ignoreCase: on }),
  });

  define("and", {
    params: { builder },
    returns,
    doc: "Ends the current rule and starts the next.",
    example: `${rule}.and().pattern("t").replacement("w").build().replace("cat") // => "cow"`,
    run: ({ builder }) => builder.and(),
  });

  define("build", {
    params: { builder },
    returns: TextReplacer,
    example,
    doc: "Makes the replacer. A bad regex throws here.",
    run: ({ builder }) => builder.build(),
  });
}

function declareReplacer(define: Define, module: Module): void {
  module.registerType(TextReplacer, {
    name: "TextReplacer",
    doc: "Applies replacement rules to text and files.",
  });
  const replacer = TextReplacer;
  const start = 'let r = text_replacer_new().pattern("h").replacement("j").build();\n';
  const replaced = (rules: TextReplacer, file: string, ctx: CallContext) =>
    rules.replaceInFileText(readText(file, ctx), ctx);

  define("replace", {
    params: { replacer, text: "string" },
    returns: "string",
    doc: "The text with the replacer's rules applied.",
    example: `${start}r.replace("hello") // => "jello"`,
    run: ({ replacer, text }, ctx) => replacer.replace(text, ctx),
  });

  define("replace_file", {
    params: { replacer, path: pathParam },
    returns: "string",
    doc: "A file's text with the rules applied. The file is not changed.",
    example: `${WITH_FILE}${start}r.replace_file(p) // => "jello"`,
    run: ({ replacer, path }, ctx) => replaced(replacer, path, ctx),
  });

  define("replace_file_in_place", {
    params: { replacer, path: pathParam },
    returns: "unit",
    doc: "Applies the rules to a file, atomically. A file without a match is not touched.",
    example: `${WITH_FILE}${start}r.replace_file_in_place(p);\nfile_read(p) // => "jello"`,
    run({ replacer, path }, ctx) {
      const before = readText(path, ctx);
      const after = replacer.replaceInFileText(before, ctx);
      if (after !== before || path === "-") hostOf(ctx.engine).files.write(path, after);
    },
  });

  define("replace_file_to", {
    params: { replacer, path: pathParam, output: pathParam },
    returns: "unit",
    doc: "Writes a file's text, with the rules applied, to another file.",
    example: `${WITH_FILE}${start}r.replace_file_to(p, dir + "/b.txt");\nfile_read(dir + "/b.txt") // => "jello"`,
    run: ({ replacer, path, output }, ctx) =>
      hostOf(ctx.engine).files.write(output, replaced(replacer, path, ctx)),
  });
}
