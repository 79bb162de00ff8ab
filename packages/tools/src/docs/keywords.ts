import type { Topic } from "./markdown.ts";

type Entry = readonly [words: string, signature: string, doc: string, example: string];

/** The words that are syntax, and so have no declaration in the engine. */
const ENTRIES: readonly Entry[] = [
  [
    "let",
    "let name = value;",
    "Defines a variable until the end of its block.",
    "let x = 1; x += 1; x // => 2",
  ],
  [
    "const",
    "const NAME = value;",
    "Defines a constant. Functions reach a top-level one as `global::NAME`.",
    "const K = 2; fn f() { global::K } f() // => 2",
  ],
  [
    "if else",
    "if condition { … } else { … }",
    "Runs one branch, and has its value. The condition must be a bool.",
    'if 1 > 2 { "a" } else { "b" } // => "b"',
  ],
  [
    "switch",
    "switch value { 1 | 2 => …, 3..10 if guard => …, _ => … }",
    "Runs the first case that has the same type and value, or the first range that holds it.",
    'switch 5 { 1 => "one", 2..10 => "few", _ => "many" } // => "few"',
  ],
  [
    "while",
    "while condition { … }",
    "Repeats as long as the condition holds.",
    "let n = 1; while n < 9 { n *= 2; } n // => 16",
  ],
  [
    "do until",
    "do { … } while condition;\ndo { … } until condition;",
    "Runs the block, and then tests whether to repeat it.",
    "let n = 0; do { n += 1; } until n == 3; n // => 3",
  ],
  ["loop", "loop { … }", "Repeats until `break`, whose value it has.", "loop { break 7; } // => 7"],
  [
    "for",
    "for item in items { … }\nfor (item, index) in items { … }",
    "Runs the block for each item of an array, range, string or other sequence.",
    "let sum = 0; for n in 1..=3 { sum += n; } sum // => 6",
  ],
  [
    "in",
    "item in container\nitem !in container",
    "Tests for an item, a substring or a key, by calling `contains`.",
    "2 in [1, 2] // => true",
  ],
  [
    "break",
    "break value;",
    "Leaves the innermost loop, which takes the value if there is one.",
    "for n in 1..9 { if n > 2 { break n; } } // => 3",
  ],
  [
    "continue",
    "continue;",
    "Starts the next turn of the innermost loop.",
    "let odd = 0; for n in 0..4 { if n % 2 == 0 { continue; } odd += 1; } odd // => 2",
  ],
  ["return", "return value;", "Leaves a function, or ends the script.", "fn f() { return 1; } f() // => 1"],
  [
    "try catch throw",
    "try { … } catch (error) { … }\nthrow value;",
    "Catches a thrown value as it is, and any other error as a map with a `message`.",
    'let got; try { throw "no"; } catch (e) { got = e; } got // => "no"',
  ],
  [
    "fn private",
    "fn name(a, b) { … }\nprivate fn name(a, b) { … }",
    "Defines a function, which sees no outside variable. Importers cannot call a private one.",
    "fn twice(x) { x * 2 } twice(4) // => 8",
  ],
  [
    "this",
    "this",
    "The receiver, in a function that is called as a method.",
    "fn bump() { this += 1; } let n = 1; n.bump(); n // => 2",
  ],
  [
    "import export as",
    'import "path" as name;\nexport const NAME = value;\nexport name as alias;',
    "Loads a module, whose functions and exported variables are then reached as `name::item`.",
    "",
  ],
  [
    "true false",
    "true\nfalse",
    "The two values of `bool`. No other value counts as either.",
    "!true // => false",
  ],
  [
    "Fn",
    "Fn(name: string) -> Fn",
    "Makes a pointer to the function of that name.",
    'Fn("abs").call(-2) // => 2',
  ],
  [
    "call",
    "call(f: Fn, ...args) -> any",
    "Calls a closure or a function pointer. `x.call(f)` binds `this` to `x`.",
    "let f = |x| x + 1; f.call(1) // => 2",
  ],
  [
    "curry",
    "curry(f: Fn, ...args) -> Fn",
    "Makes a pointer with its first arguments filled in.",
    "let add = |a, b| a + b; add.curry(1).call(2) // => 3",
  ],
  [
    "eval",
    "eval(script: string) -> any",
    "Runs text as code, with the variables of the current block.",
    'let x = 2; eval("x * 3") // => 6',
  ],
  [
    "is_def_fn",
    "is_def_fn(name: string, params: i64) -> bool",
    "Tests whether a script defines such a function.",
    'is_def_fn("nothing", 0) // => false',
  ],
  [
    "is_def_var",
    "is_def_var(name: string) -> bool",
    "Tests whether such a variable is in scope.",
    'let x = 1; is_def_var("x") // => true',
  ],
  [
    "is_shared",
    "is_shared(variable) -> bool",
    "Tests whether a closure has captured the variable.",
    "let x = 1; is_shared(x) // => false",
  ],
];

export const KEYWORD_TOPICS: ReadonlyMap<string, Topic> = new Map(
  ENTRIES.flatMap(([words, signature, doc, example]) =>
    words
      .split(" ")
      .map(
        (word) => [word, { signatures: signature.split("\n"), doc, example: example || undefined }] as const,
      ),
  ),
);
