import { createEngine } from "@rhaikit/distribution";
import { Engine, Scope } from "@rhaikit/engine";
import { expect, test } from "vitest";
import { check, readDefinitions, scriptDefinitions } from "../src/index.ts";
import { CASES } from "./support.ts";

const GAME = `module static;

/// Moves it.
fn walk(who: &mut Player, steps: int | float) -> bool;
fn spawn_player(name: String) -> Player;
fn get health(who: Player) -> int;
fn set health(who: Player, value: i32);
fn index get(who: Player, slot: int) -> Option<Box<dyn Fn(a, b) -> c>>;
fn log(level: int, ...parts: ?);
fn untyped(a, b);
op beats(Player, Player) -> bool;
op +(Player, int) -> Player;
op in(?, Array) -> bool;
const GRAVITY: float;
let frame;

module audio {
    const VOLUME: int;
    fn play(name: &str);
    module effects { fn echo() -> (); }
}
`;

const messages = (script: string, texts = [GAME], engine = new Engine()) =>
  check(script, { engine, definitions: texts.map((text) => readDefinitions(text)) }).map(
    ({ message }) => message,
  );

test("what is declared can be used", () => {
  const script = `let p = spawn_player("a") + 1; p.walk(2); p.walk(GRAVITY); p.health = p.health + p[0] + frame.len();
    log(1, "a", p beats p, 1 in [1]); untyped(1, 2).len(); audio::play("x"); audio::effects::echo(); audio::VOLUME`;
  expect(messages(script)).toEqual([]);
});

test("and misuse of it is found", () => {
  expect(
    messages(
      'let p = spawn_player("a"); p.walk("far"); p.helth; log(); audio::play(1); audio::stop(); speed',
    ),
  ).toEqual([
    "no function `walk` takes (Player, string)",
    "Player has no property `helth`",
    "no function `log` takes 0 arguments",
    "no function `audio::play` takes (i64)",
    "there is no function `audio::stop`",
    "there is no variable `speed`",
  ]);
});

test("a header names the module of a file, and files share their types", () => {
  const files = [GAME, "module audio::music;\nfn theme(who: Player) -> int;"];
  expect(messages('audio::music::theme(spawn_player("a")); audio::play("x")', files)).toEqual([]);
});

test("the engine and the scope are left as they were", () => {
  const engine = new Engine();
  const scope = new Scope();
  check("1", { engine, scope, definitions: [readDefinitions(GAME)] });
  expect([engine.genFnSignatures(), engine.eval("let beats = 1; beats"), scope.size]).toEqual([[], 1, 0]);
});

test.for([
  ["fn f(a: int)\nfn g();", "expected `;` in the definitions, found `fn`", 2, 1],
  [
    "/* 😀 */ class A;",
    "expected `fn`, `op`, `let`, `const` or `module` in the definitions, found `class`",
    1,
    9,
  ],
  ["module a { fn f(", "expected a parameter's name in the definitions, found the end of the file", 1, 17],
  ["module a {".repeat(100), expect.stringMatching(/at most 64/), 1, 651],
])("a mistake is reported with its place: %#", ([text, message, line, column]) => {
  expect(() => readDefinitions(text, { source: "a.d.rhai" })).toThrow(
    expect.objectContaining({ kind: "Parsing", source: "a.d.rhai", message, line, column }),
  );
});

test.for([
  ["player.helth", "Player has no property `helth`"],
  ["let p = player; fn f() { player.pos.z } f() + p.health", "Vec2 has no property `z`"],
  ["player.helth -= 1;", "Player has no property `helth`"],
  ["player.pos.y = 1.0;", "Vec2 has no property `y`"],
  ['player.name = "a";', "the property `name` of Player cannot be set"],
  ['player.health = "a";', "the property `health` of Player cannot be set to string"],
  ["let p = player; p.health = 1; p.pos.x = 2.0; p.helth", "Player has no property `helth`"],
  ["fn wrap() { this = #{ helth: 1 }; } let p = player; p.wrap(); p.helth", undefined],
  ["level.to_upper()", "no function `to_upper` takes (i64)"],
  ["player.health -= level; player.pos.x = 1.0; extra.anything", undefined],
  ['level = "a"; level.to_upper()', undefined],
] as const)("a declared variable keeps its type: %s", ([script, message]) => {
  const host = readDefinitions(`
    let player: Player; let level: int; let extra;
    fn get name(p: Player) -> String; fn get health(p: Player) -> int; fn set health(p: Player, n: int);
    fn get pos(p: Player) -> Vec2; fn get x(v: Vec2) -> float; fn set x(v: Vec2, x: float);`);
  expect(check(script, { definitions: [host] }).map((each) => each.message)).toEqual(
    message ? [message] : [],
  );
});

test("what an engine writes is read back, and stands in for that engine", async () => {
  const engine = await createEngine();
  const definitions = [readDefinitions(engine.definitions({ headers: true }).singleFile())];
  const summary = ({ name, role, params, doc, example }) => [name, role, params.length, doc, example];
  expect(definitions[0].functions.map(summary)).toEqual(engine.functions({ standard: true }).map(summary));
  const script = `print(mean([1, 2]) + pi); read_table("a.csv").head(2).no_such_thing();`;
  expect(check(script, { definitions }).map(({ code }) => code)).toEqual(["unknown-function"]);
  const programs = CASES.filter(({ script, error }) => !error && script.length > 600);
  const errors = programs.flatMap((each) =>
    check(each.script, { definitions }).filter(({ severity }) => severity === "error"),
  );
  expect(errors).toEqual([]);
});

test("a script's definitions are what it offers importers", () => {
  const ast = new Engine().compile(
    '//! Shapes.\nexport const N = 1;\n/// Area.\nfn area(w, h) {}\nfn "A B".f() {}\nprivate fn p() {}',
  );
  const text = scriptDefinitions(ast);
  expect(text).toBe('//! Shapes.\n\nconst N;\n\n/// Area.\nfn area(w, h) -> ?;\n\nfn "A B".f() -> ?;\n');
  expect(readDefinitions(text)).toMatchObject({
    doc: "Shapes.",
    functions: [{ name: "area", doc: "Area." }, { name: "f" }],
  });
});
