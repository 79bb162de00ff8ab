/** What a newcomer reads after each common mistake. The snapshot is the text to review. */
import { expect, test } from "vitest";
import { Engine, RhaiError, renderDiagnostic, SourceModuleResolver } from "../src/index.ts";

const MISTAKES = {
  var: "var total = 0;",
  null: "let missing = null;",
  undefined: "let x = undefined;",
  None: "let x = None;",
  True: "let done = True;",
  "triple equals": 'let x = 1;\nif x === 1 { print("one"); }',
  "single quotes": "print('hello');",
  "object literal": "let point = {x: 1, y: 2};",
  def: "def area(w, h):\n    return w * h",
  function: "function area(w, h) { return w * h; }",
  "arrow function": "let double = x => x * 2;",
  "arrow with parentheses": "[1, 2].map((x) => x * 2)",
  lambda: "let double = lambda x: x * 2;",
  increment: "let i = 0;\ni++;",
  "C-style for": "for (let i = 0; i < 3; i++) { print(i); }",
  "for of": "for (const x of [1, 2]) { print(x); }",
  elif: "let x = 1;\nif x > 1 { 1 } elif x < 1 { 2 }",
  and: "let x = 1;\nif x > 0 and x < 2 { print(x); }",
  not: "if not true { print(1); }",
  "hash comment": "# the total\nlet total = 0;",
  "percent comment": "% the total\nlet total = 0;",
  ternary: "let x = 1;\nlet sign = x < 0 ? -1 : 1;",
  "MATLAB matrix": "let m = [1 2; 3 4];",
  "MATLAB not equal": "let x = 1;\nif x ~= 2 { print(x); }",
  "MATLAB range": "for i in 1:10 { print(i); }",
  "MATLAB index": "let a = [1, 2, 3];\nprint(a(1));",
  power: "let area = 2.5 ^ 2;",
  slice: "let a = [1, 2, 3];\na[1:2]",
  "range index": "let a = [1, 2, 3];\na[0..2]",
  "type annotation": "let x: i64 = 1;",
  mut: "let mut x = 1;",
  "assignment in a condition": "let x = 1;\nif x = 2 { print(x); }",
  "missing semicolon": "let a = 1\nlet b = 2;",
  "missing brace": "fn f(x) {\n    if x { 1 } else { 2 }\n",
  "unclosed string": 'print("hello);\nprint(1);',
  "several syntax errors": "let a = ;\nlet b = [1, 2;\nlet c = 3 +;\nprint(c);",
  "no let": "total = 0;\nprint(total);",
  "misspelt variable": "let total = 0;\nprint(totl);",
  "misspelt function": 'let words = "a b".splti(" ");',
  length: "let a = [1, 2];\nprint(a.length);",
  "console.log": 'console.log("hello");',
  "Math.sqrt": "Math.sqrt(2.0)",
  "camel case": '"a".toUpperCase()',
  str: 'print("n = " + str(1));',
  println: 'println!("hello");',
  "print with two arguments": 'let n = 1;\nprint("n =", n);',
  "closure called as a function": "let double = |x| x * 2;\ndouble(4)",
  "outer variable in a function": "let rate = 0.2;\nfn tax(amount) { amount * rate }\ntax(100)",
  "outer constant in a function": "const RATE = 0.2;\nfn tax(amount) { amount * RATE }\ntax(100)",
  "function called as a method": "fn double(x) { x * 2 }\n4.double()",
  "wrong number of arguments": "fn area(w, h) { w * h }\narea(3)",
  "integer for a float": "sqrt(2)",
  "wrong argument types": '"abc".sub_string("1")',
  "method as a property": "let m = #{ a: 1 };\n[3, 1].sort",
  truthiness: "let items = [];\nif items { print(1); }",
  "missing key": 'let user = #{ name: "Ada" };\nuser.age + 1',
  "property of unit": "let user = #{};\nuser.address.city",
  "index past the end": "let a = [1, 2, 3];\na[3]",
  "float index": "let a = [1, 2, 3];\na[1.0]",
  "loop over a map": "for key in #{ a: 1 } { print(key); }",
  "string times": '"-" * 20',
  "array times": "[1, 2] * 2",
  overflow: "let n = 1;\nfor i in 1..30 { n *= i; }",
  "division by zero": "fn mean(a) { a.reduce(|s, x| s + x, 0) / a.len() }\nmean([])",
  "assignment to a constant": "const LIMIT = 3;\nLIMIT = 4;",
  "changing a constant": "const ITEMS = [1];\nITEMS.push(2);",
  "in-place method for its value": 'let name = " Ada ".trim();\nname.len()',
  "this outside a method": "fn grow() { this + 1 }\ngrow()",
  "endless recursion": "fn fact(n) { n * fact(n - 1) }\nfact(3)",
  "error in a closure": 'fn halve(a) { a.map(|x| x / 2) }\nhalve([4, "6"])',
  "uncaught throw": "throw #{ code: 404 };",
  "reserved word": "let new = 1;",
  "nested function": "fn outer() {\n    fn inner() { 1 }\n}",
  "error in a module": 'import "shapes" as shapes;\nshapes::area([2])',
  "missing module": 'import "shape" as shapes;',
  "import from": 'import { area } from "shapes";',
};

function complaint(script: string, options = {}): string {
  const shapes = "fn area(sides) {\n    sides[0] * sides[1]\n}";
  try {
    new Engine()
      .setModuleResolver(new SourceModuleResolver({ shapes }))
      .run(script, undefined, { source: "main.rhai" });
  } catch (error) {
    if (error instanceof RhaiError) return renderDiagnostic(error, script, options);
    throw error;
  }
  throw new Error(`this ran without an error: ${script}`);
}

test("common mistakes", async () => {
  const sections = Object.entries(MISTAKES).map(([name, script]) => `## ${name}\n${complaint(script)}\n`);
  await expect(sections.join("\n")).toMatchFileSnapshot("snapshots/mistakes.txt");
});

test("the underline stays under its word after tabs and wide characters", () => {
  expect(complaint('\tlet s = "日本😀" + nope;').split("\n").slice(3)).toEqual([
    ' 1 |     let s = "日本😀" + nope;',
    expect.stringMatching(/^ {3}\| {24}\^{4} /),
  ]);
});

test("of a very long line, only the part around the fault is shown", () => {
  const text = complaint(`let a = [${"1, ".repeat(5000)}nope${", 1".repeat(5000)}];`);
  const [code, underline] = text.split("\n").slice(3);
  expect(code.length).toBeLessThan(160);
  expect(code.indexOf("nope")).toBe(underline.indexOf("^^^^"));
});

test("a script's control characters do not reach the terminal, and colour comes only when asked for", () => {
  const script = 'throw "\u001b[2J";';
  expect(complaint(script)).not.toContain("\u001b");
  expect(complaint(script, { color: true })).toContain("\u001b[1;31merror");
  expect(complaint(script, { color: true })).not.toContain("\u001b[2J");
});
