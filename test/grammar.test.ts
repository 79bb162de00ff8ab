/** The grammar of the VS Code extension, read by the library that VS Code uses. */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { Engine } from "rhaikit";
import { expect, test } from "vitest";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";
import { CASES } from "../packages/tools/test/support.ts";
import { ROOT } from "./support/project.ts";

await oniguruma.loadWASM(
  readFileSync(createRequire(import.meta.url).resolve("vscode-oniguruma/release/onig.wasm")),
);
const file = join(ROOT, "editors", "vscode", "rhai.tmLanguage.json");
const grammar = await new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async () => textmate.parseRawGrammar(readFileSync(file, "utf8"), file),
}).loadGrammar("source.rhai");

/** The innermost scope of each UTF-16 unit. */
function scopesOf(script: string): string[] {
  let state = textmate.INITIAL;
  return script.split("\n").flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    const scopeAt = (at: number) => tokens.findLast(({ startIndex }) => startIndex <= at).scopes.at(-1);
    return Array.from({ length: line.length + 1 }, (_, at) => scopeAt(at).replace(/\.rhai$/, ""));
  });
}

/** `«` and `»` are around what has the scope. */
test.for([
  ["«#!/usr/bin/env rhaikit»", "comment.line.shebang"],
  ["«/// Adds.»", "comment.line.documentation"],
  ["«//// rule»", "comment.line.double-slash"],
  ["/* a /* b */\n«c» */", "comment.block"],
  ["/**/ «x»", "variable.other"],
  ['"a«\\n»"', "constant.character.escape"],
  ['"a«\\q»"', "invalid.illegal.escape"],
  ['"a\\\n«b"»', "string.quoted.double"],
  ['"open\n«x»', "variable.other"],
  ['«##"a "# \\q"##»', "string.quoted.raw"],
  ["`a ${ #{ k: 1 }.k + «x» } b`", "variable.other"],
  ["`a ${ `${1}` }« b`»", "string.template"],
  ["`\\${«x»}`", "string.template"],
  ["«1_0.5e-3»", "constant.numeric.float"],
  ["«1»..2", "constant.numeric.integer"],
  ["0..«n»", "variable.other"],
  ["1.«abs»()", "entity.name.function.member"],
  ["a?.«iffy»", "variable.other.property"],
  ["#{ «key»: 1 }", "variable.other.property"],
  ["fn «int».twice() {}", "entity.name.type"],
  ["private fn «area»(w) {}", "entity.name.function"],
  ["«f»!(1)", "entity.name.function"],
  ["«geo»::N", "entity.name.namespace"],
  ["const «K» = 1;", "variable.other.constant"],
  ["x «**=» 2", "keyword.operator.assignment"],
  ["x «<=» 2", "keyword.operator"],
  ["«if» (a) {}", "keyword.control"],
])("%j", ([marked, scope]) => {
  const scopes = scopesOf(marked.replace(/[«»]/g, "")).slice(marked.indexOf("«"), marked.indexOf("»") - 1);
  expect([...new Set(scopes)]).toEqual([scope]);
});

const SCOPES_BY_KIND = {
  string: /^string/,
  char: /^string/,
  text: /^(string|constant\.character)/,
  int: /^constant\.numeric\.integer/,
  float: /^constant\.numeric\.float/,
  word: /^(keyword|storage|variable|entity|support|constant\.language)/,
  comment: /^comment/,
};

test("it sees the same strings, numbers, words and comments as the engine, in every conformance script", () => {
  const engine = new Engine();
  const trees = CASES.map(({ script }) => ({ script, ...engine.parse(script) })).filter(
    ({ errors }) => errors.length === 0,
  );
  expect(trees.length).toBeGreaterThan(500);
  const misread = trees.flatMap(({ script, tokens, comments }) => {
    const scopes = scopesOf(script);
    return [...tokens, ...comments.map((comment) => ({ ...comment, kind: "comment" }))]
      .filter(({ kind, text }) => kind in SCOPES_BY_KIND && text !== "")
      .filter(
        ({ kind, span }) =>
          ![span.start, span.end - 1].every(
            (at) => script[at] === "\n" || SCOPES_BY_KIND[kind].test(scopes[at]),
          ),
      )
      .map(({ text }) => ({ text, script }));
  });
  expect(misread).toEqual([]);
});
