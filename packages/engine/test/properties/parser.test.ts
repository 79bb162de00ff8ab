import { expect } from "vitest";
import { Engine, RhaiError } from "../../src/index.ts";
import { OPERATORS, PARTS } from "../../src/stdlib/index.ts";
import {
  ACTIVE_SYMBOLS,
  FUNCTION_KEYWORDS,
  KEYWORDS,
  RESERVED_SYMBOLS,
  RESERVED_WORDS,
} from "../../src/syntax/vocabulary.ts";
import { property, type Random } from "./fuzzing.ts";
import { LEVELS } from "./outcome.ts";

const STATEMENTS = [
  'import "tools" as tools; tools::run(tools::LIMIT, global::N);',
  "export const N = 0x1f; export let ratio = 1_000.5e-3; export ratio as r;",
  "/// Doubles.\nprivate fn int.twice(n) { this *= 2; return this + n; }",
  "let i = 0; do { i += 1; if i == 2 { continue; } } until i >= 3; while i > 0 { i -= 1; }",
  'let v = loop { break 1 << 2; }; for (c, n) in "a\\u00e9\\n" { print(`${n}: ${ `${c}` }`); }',
  'switch 3 { 1 | 2 => "low", 3..9 if true => { "mid" } [1, #{ a: () }] => 0, _ => () }',
  "try { throw #{ \"code\": 'x', list: [1, 2,] }; } catch (e) { e?.list?[0] ?? e.code }",
  "let k = 2; let f = |a, b| a ** -b + k; f.curry(1).call(2) !in ..=5; /* one /* two */ */",
  'fn peek() { k } let k = #"raw "text""#; peek!(); eval("let z = k;"); is_def_var("z")',
];
const EXAMPLES = [...OPERATORS, ...Object.values(PARTS).flat()].map(
  ({ definition }) => definition.example.split("// =>")[0],
);
const FRAGMENTS = [
  ...[KEYWORDS, FUNCTION_KEYWORDS, RESERVED_WORDS, ACTIVE_SYMBOLS, RESERVED_SYMBOLS].flatMap((words) => [
    ...words,
  ]),
  ...'a b f 0 1 9223372036854775808 0x 0b2 1e 1. 1.5 " \' "s" \'c\' \\ \\u12 ${ /* */ // #" "# é 🦀'.split(
    " ",
  ),
  ...["\n", "\r", "\0", "\u2028", "\ud800", "\ufeff"],
];

function mutated(random: Random, text: string): string {
  const pieces = random.chance(0.3) ? text.split("") : (text.match(/\w+|\s+|./gs) ?? []);
  const start = random.below(pieces.length + 1);
  const from = random.below(pieces.length + 1);
  const insertion = random.pick([[], [random.pick(FRAGMENTS)], pieces.slice(from, from + random.below(8))]);
  pieces.splice(start, random.pick([0, 1, 1, 3, pieces.length]), ...insertion);
  return pieces.join("");
}

const engines = LEVELS.map((level) =>
  new Engine()
    .setOptimizationLevel(level)
    .setMaxOperations(200)
    .setMaxStringSize(1000)
    .setMaxArraySize(1000)
    .onPrint(() => {})
    .onDebug(() => {}),
);

function errorFrom(action: () => unknown): unknown {
  try {
    action();
    return undefined;
  } catch (error) {
    return error;
  }
}

/** What parses is also run, since only that generates its code. */
function expectScriptOrSyntaxError(engine: Engine, text: string): void {
  const label = JSON.stringify(text);
  const syntaxError = errorFrom(() => engine.compile(text));
  if (syntaxError) {
    expect(syntaxError, label).toBeInstanceOf(RhaiError);
    const { kind, line, column } = syntaxError as RhaiError;
    expect([kind, Number(column) >= 1, Number(line) <= text.split("\n").length], label).toEqual([
      "Parsing",
      true,
      true,
    ]);
  } else if (!text.includes("sleep")) {
    const error = errorFrom(() => engine.run(text));
    expect(error instanceof RhaiError ? error.cause : error, label).toBeUndefined();
  }
}

property("mutated scripts compile, or give a syntax error with a place", 1500, (random) => {
  let text = `${random.pick(STATEMENTS)}\n${random.pick(random.pick([STATEMENTS, EXAMPLES]))}`;
  if (random.chance(0.3)) text = random.pick(EXAMPLES);
  for (let edits = 1 + random.below(2); edits > 0; edits--) text = mutated(random, text);
  expectScriptOrSyntaxError(random.pick(engines), text);
});

property("random text compiles, or gives a syntax error with a place", 1500, (random) => {
  const piece = () =>
    random.chance(0.95) ? random.pick(FRAGMENTS) : String.fromCharCode(random.below(0x10000));
  expectScriptOrSyntaxError(random.pick(engines), random.list(12, piece).join(random.pick(["", " "])));
});
