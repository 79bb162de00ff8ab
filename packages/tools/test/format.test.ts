import { readFileSync } from "node:fs";
import { Engine, RhaiError } from "@rhaikit/engine";
import { describe, expect, test } from "vitest";
import { ProgramMaker } from "../../engine/test/properties/programs.ts";
import { difference } from "../src/format/same-script.ts";
import { formatScript } from "../src/index.ts";
import { CASES, property } from "./support.ts";

const engine = new Engine();
const parsing = CASES.map(({ script }) => script).filter(
  (script) => engine.parse(script).errors.length === 0,
);
const fixture = (name: string) => readFileSync(new URL(`fixtures/${name}`, import.meta.url), "utf8");

/** Made without the formatter's own comparison. */
function essence(text: string) {
  const { statements, comments, errors } = engine.parse(text);
  const plain = (key: string, value: unknown) =>
    key === "span" ? undefined : typeof value === "bigint" ? `${value}n` : value;
  return JSON.stringify([statements, comments, errors.length], plain);
}

function expectFaithful(text: string, width?: number) {
  const formatted = formatScript(text, { engine, width });
  expect(essence(formatted), text).toBe(essence(text));
  expect(formatScript(formatted, { engine, width }), text).toBe(formatted);
}

/** Text inside a template is left alone, since a comment there would be part of the string. */
function withBetweenTokens(script: string, filler: () => string): string {
  const { tokens } = engine.parse(script);
  const parts = tokens.map(({ kind, span }, index) => {
    const isInText = kind === "text" || tokens[index + 1]?.kind === "text";
    return script.slice(tokens[index - 1]?.span.end ?? 0, span.end) + (isInText ? "" : filler());
  });
  return parts.join("");
}

test("lays a script out", async () => {
  await expect(formatScript(fixture("untidy.rhai"))).toMatchFileSnapshot("fixtures/tidy.rhai");
});

describe("conformance scripts keep their trees and comments, and formatting twice changes nothing", () => {
  test("as they are", () => {
    expect(parsing.length).toBeGreaterThan(900);
    for (const script of parsing) expectFaithful(script);
  });

  test.for([" /* c */ ", " // c\n"])("with %j after every token", (comment) => {
    const texts = parsing.map((script) => withBetweenTokens(script, () => comment));
    // A gap after a minus sign makes a literal case of a `switch` an expression.
    const usable = texts.filter((text) => engine.parse(text).errors.length === 0);
    expect(usable.length).toBeGreaterThan(parsing.length - 20);
    for (const text of usable) expectFaithful(text);
  });

  property("with random comments and line breaks, at random widths", 400, (random) => {
    const fillers = [
      " /* a */",
      " // b\n",
      "\n// c\n",
      "\n\n/* d */\n\n",
      " /* e\n f */",
      "\n/* g */ ",
      " /// h\n",
      "\n",
      "\n\n",
    ];
    const script = random.chance(0.02) ? new ProgramMaker(random).program() : random.pick(parsing);
    const text = withBetweenTokens(script, () => (random.chance(0.25) ? random.pick(fillers) : ""));
    if (engine.parse(text).errors.length === 0) expectFaithful(text, 20 + random.below(100));
  });
});

test.for([
  ["", ""],
  [";;", ""],
  ["// only", "// only\n"],
  ["1 /* left open", "1 /* left open"],
  [
    "\ufeff#!/usr/bin/env rhaikit\r\nif a{b;c}",
    "\ufeff#!/usr/bin/env rhaikit\r\nif a {\r\n    b;\r\n    c\r\n}\r\n",
  ],
  ["- 3.abs()+-3.abs()- - -x", "- 3.abs() + -3.abs() - - -x\n"],
  ["6. .abs();1. ..2;! ..1", "6. .abs();\n1. ..2;\n! ..1\n"],
  ["f(`a ${ 1+1 }\n  b`,)", "f(`a ${ 1+1 }\n  b`)\n"],
  ['if a{f("😀","x\\\n             y")}', 'if a {\n    f("😀", "x\\\n             y")\n}\n'],
  ["1 . /* c */ abs();1 . abs()", "1 . /* c */ abs();\n1.abs()\n"],
  ["let f=| |1;let g=|a,b,|a", "let f = || 1;\nlet g = |a, b| a\n"],
])("%j", ([text, expected]) => {
  expect(formatScript(text)).toBe(expected);
});

describe("a long concatenation", () => {
  const kept = 'let s = "name: " + name + ", "\n    + "age: " + age + ", "\n    + "town: " + town;\n';
  const split = 'let s = "name: "\n    + name\n    + ", and of the age: "\n    + age;\n';

  test.for([
    ["keeps its author's breaks", kept, kept],
    ["also those after an operator", kept.replaceAll("\n    +", " +\n"), kept],
    ["breaks everywhere if it had no breaks", split.replaceAll("\n   ", ""), split],
    ["stays broken everywhere", split, split],
    ["is joined if it fits", 'let s = "a"\n + b;', 'let s = "a" + b;\n'],
    [
      "breaks again a line that is too long",
      'let s = "a"\n + first_long_name + second_long_name + c;',
      'let s = "a"\n    + first_long_name\n    + second_long_name + c;\n',
    ],
  ])("%s", ([, script, expected]) => {
    expect(formatScript(script, { width: 36 })).toBe(expected);
  });
});

test.for([
  [2, "if a {\n  b();\n  if c {\n    d();\n    e();\n  }\n}\n"],
  ["tab", "if a {\n\tb();\n\tif c {\n\t\td();\n\t\te();\n\t}\n}\n"],
] as const)("an indent of %s", ([indent, expected]) => {
  expect(formatScript("if a { b(); if c { d(); e(); } }", { indent })).toBe(expected);
});

property("with any indent, a script keeps its tree, and formatting twice changes nothing", 200, (random) => {
  const options = { engine, indent: random.pick([1, 2, 8, "tab"] as const), width: random.pick([30, 100]) };
  const formatted = formatScript(random.pick(parsing), options);
  expect(formatScript(formatted, options)).toBe(formatted);
});

test("a custom operator is spaced, and custom syntax stays as it is", () => {
  const custom = new Engine()
    .registerCustomOperator("|>", 20)
    .registerCustomSyntax(["emit", "$expr$"], () => undefined);
  expect(formatScript("a|>b;emit  1+2", { engine: custom })).toBe("a |> b;\nemit  1+2\n");
});

test("a long script with a long chain and a long array is no trouble", () => {
  const text = `x${".f(1)".repeat(5000)};[${"1,".repeat(20000)}];${"f(1);".repeat(5000)}`;
  expect(
    Math.max(
      ...formatScript(text)
        .split("\n")
        .map((line) => line.length),
    ),
  ).toBeLessThanOrEqual(100);
});

describe("refusals", () => {
  test("a script that does not parse, with all its errors", () => {
    expect(() => formatScript("let = 1;\nlet = 2;", { source: "a.rhai" })).toThrow(
      expect.objectContaining({
        kind: "Parsing",
        source: "a.rhai",
        line: 1,
        others: [expect.any(RhaiError)],
      }),
    );
  });

  test("a layout that would change the script", () => {
    // The template is kept as it is, but moving it changes how much the string in it drops.
    const text = '\n        `${"a\\\n          b"}`';
    expect(() => formatScript(text)).toThrow(
      expect.objectContaining({ message: expect.stringMatching(/would change/), line: 2 }),
    );
  });

  test.for([
    ["1", "1.0"],
    ["0.0", "-0.0"],
    ["a; b", "a; b;"],
    ["f(a)", "f(a, b)"],
    ["a // c", "a"],
    ["a // c", "a // d"],
    ["a", "a; let"],
  ])("the comparison tells %j from %j", ([a, b]) => {
    expect(difference(engine.parse(a), engine.parse(b))).toBeDefined();
  });
});
