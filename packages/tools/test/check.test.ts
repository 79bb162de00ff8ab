import { readFileSync } from "node:fs";
import { createEngine } from "@rhaikit/distribution";
import {
  Engine,
  Module,
  param,
  renderDiagnostic,
  Scope,
  SourceModuleResolver,
  StaticModuleResolver,
} from "@rhaikit/engine";
import { describe, expect, test } from "vitest";
import { ProgramMaker } from "../../engine/test/properties/programs.ts";
import { type CheckOptions, check } from "../src/index.ts";
import { CASES, EXAMPLE_FILES, property } from "./support.ts";

const full = await createEngine();
const withModules = (modules = {}, engine = new Engine()) =>
  engine.setModuleResolver(new SourceModuleResolver(modules));
const found = (script: string, options?: CheckOptions) =>
  check(script, options).map(({ severity, code }) => `${severity} ${code}`);
const errors = (script: string, options?: CheckOptions) =>
  check(script, options).filter(({ severity }) => severity === "error");

describe("no error on a script that runs", () => {
  test.for(["standard", "full"])("conformance scripts, on the %s engine", async (kind) => {
    const engine = kind === "full" ? await createEngine() : new Engine();
    const running = CASES.filter(({ error }) => !error);
    expect(running.length).toBeGreaterThan(500);
    expect(
      running.filter(
        ({ script, modules }) => errors(script, { engine: withModules(modules, engine) }).length > 0,
      ),
    ).toEqual([]);
  });

  test("the examples, and that of every function", () => {
    expect(EXAMPLE_FILES.length).toBeGreaterThan(0);
    const ofFiles = EXAMPLE_FILES.filter((file) => !file.includes("embedding")).flatMap((source) =>
      errors(readFileSync(source, "utf8"), { engine: full, source }),
    );
    const examples = new Set(full.functions({ standard: true }).map(({ example }) => example ?? ""));
    expect([
      ...ofFiles,
      ...[...examples].filter((example) => errors(example, { engine: full }).length > 0),
    ]).toEqual([]);
  });

  test.for([
    "try { nope() } catch {}",
    "fn f() { g() } fn g() { nope } try { f() } catch {}",
    "fn never() { nope() } 1",
    "fn attempt(f) { try { f.call() } catch {} } attempt(|| nope())",
    "for f in [|| nope(), || 1] { try { f.call(); } catch {} }",
    "let _f = || nope(); 1",
    "if false { nope() }",
    "let n = 2; if n * 2 > 5 { nope() }",
    "const DEBUG = false; while DEBUG { nope(); }",
    "true || nope(); false && nope(); 1 ?? nope()",
    "switch 1 { 1 => 2, 2 => nope(), _ => nope() }",
    "for i in 3..3 { nope(i); } for i in [] { nope(i); }",
    "let u; u?.nope().x",
    "return; nope()",
    "exit(); nope()",
    "loop { break; nope(); }",
    "fn f(bad) { if bad { [] * true } } f(false)",
    "fn f(early) { if early { return; } sqrt([]) } f(true)",
    'let x = 1; if type_of(x) == "array" { x.push(1); }',
    'if is_def_var("x") { print(x) } if is_def_fn("f", 0) { f() }',
    'eval("let x = 1;"); x',
    "fn f() { x } let x = 1; f!()",
    "let m = #{ greet: || 1 }; m.greet()",
    'let m = #{}; for k in ["a"] { m[k + "b"] = || 1; } m.ab()',
    'fn f(m) { m.ab() } let m = #{}; for k in ["a"] { m[k + "b"] = || 1; } f(m)',
    "fn bump() { this = [this]; } let n = 1; n.bump(); n.len()",
    'let x = 1; x = "text"; x.len()',
    "fn f(a) { a } let p = f; p.call(1)",
    "fn pick(wanted) { if wanted { nope() } else { 1 } } pick(false)",
    "fn pick(n) { switch n { 0 => 1, _ => nope } } fn outer(n) { pick(n) } outer(0); try { pick(1) } catch {}",
    "fn fail() { throw 1; } try { fail(); nope(); } catch {}",
    "try { 1 + 1 } catch { nope() }",
    'let x = 1; if x.type_of() != "array" { return; } x.push(1);',
    "fn f(n) { if n > 5 { [] * true } } f(1); f(2)",
    "[].map(|x| nope(x))",
  ])("%s", (script) => {
    new Engine().run(script);
    expect(errors(script)).toEqual([]);
  });
});

describe("faults", () => {
  test("are all found in one pass, and one hides no other", () => {
    const script =
      "let xs = [1.5];\nprint(argmn(xs));\nxs.len(2);\nxs.sqrt();\nprint(totl);\nlet = 1;\nxs.to_upper()";
    expect(check(script, { engine: full, source: "a.rhai" })).toMatchObject([
      {
        code: "unknown-function",
        source: "a.rhai",
        line: 2,
        column: 7,
        end: { column: 12 },
        hint: "did you mean `argmin`?",
      },
      { code: "argument-count", line: 3, message: "no method `len` takes 1 argument" },
      { code: "unknown-variable", line: 5 },
      { code: "syntax", line: 6 },
      { code: "argument-type", line: 7, message: "no function `to_upper` takes (array)" },
    ]);
  });

  test.for([
    ["fn f(a) { a } f(1, 2)", "argument-count"],
    ["fn f(a) { a } 1.f()", "argument-count"],
    ["let n = 1; fn f() { n } f() + n", "unknown-variable"],
    ["fn helper() { nope() }", "unknown-function"],
    ["fn test_it() { nope() } print(1);", "unknown-function"],
    ["fn f(xs) { xs.lenn() } f([])", "unknown-function"],
    ["[1].map(|x| x + nope)", "unknown-variable"],
    ["let f = || nope(); f.call()", "unknown-function"],
    ["for i in 0..3 { if i > 1 { nope(); } }", "unknown-function"],
    ["try { [][0] } catch { nope() }", "unknown-function"],
    ["fn name() { `x` } name() * 2.0", "argument-type"],
    ["let n = 1; n += [2]; n", "argument-type"],
    [
      'for i in 0..3 { if i > 1 { continue; } } if timestamp().elapsed > 9 { throw 1; } sqrt("a")',
      "argument-type",
    ],
    ["fn f(a) { if a { nope() } } f(false); f(true)", "unknown-function"],
    ["fn f(a) { if a { nope() } } f(false); [true].map(f)", "unknown-function"],
    ["1 in 2", "argument-type"],
    ['"abc".length', "unknown-property"],
    ["if 1 { }", "wrong-type"],
    ["for k in #{} { k }", "wrong-type"],
    ['[1]["a"]', "wrong-type"],
    ["m::f()", "unknown-module"],
    ["fn f() { global::K } f()", "unknown-variable"],
  ])("%s", ([script, code]) => {
    expect(errors(script).map((error) => error.code)).toEqual([code]);
  });

  test("in the use of a host's type", () => {
    const script = 'let t = table(["a"], [[1]]).head(1); t.title("x"); t.len()';
    expect(errors(script, { engine: full })).toMatchObject([
      { message: "no function `title` takes (Table, string)" },
    ]);
  });

  test("are shown with the overloads that exist", () => {
    const script = '\n"😀".abs()';
    expect(renderDiagnostic(check(script)[0], script)).toMatch(/<script>:2:5[\s\S]*there is abs\(/);
  });

  test("a statement that does not parse has no echoes", () => {
    expect(found('let a = 1 +;\nfn f(x { x }\nimport "m" as;\nprint(f(a) + m::X);')).toEqual(
      Array(3).fill("error syntax"),
    );
  });

  test("a flood is cut short, errors first", () => {
    const all = check(`${"let a = 1;\n".repeat(600)}nope()`);
    expect(all).toHaveLength(500);
    expect(all.at(-1)).toMatchObject({ severity: "error", notes: ["101 more problems are not listed"] });
  });
});

describe("warnings", () => {
  test.for([
    ["let a = 1;", ["warning unused-variable"]],
    ["let a = 1; a = 2;", ["warning unused-variable"]],
    ["let _a = 1; export let b = 2; let c = 3; export c;", []],
    ["const K = 1; fn f() { global::K } f()", []],
    ["let a = 1; print(`${a}`); for i in 0..2 {}", []],
    ["fn f() { return 1; print(2); print(3); } f()", ["warning unreachable"]],
    ["fn f(a) { if a { return; } else { throw 1; } 2 } f(true)", ["warning unreachable"]],
    ["loop {} print(1)", ["warning unreachable"]],
    ["const ON = true; if ON { return; } print(1)", []],
    ["loop { if timestamp().elapsed > 0 { break; } } print(1)", []],
    ["try { nope() } catch {}", ["warning unknown-function"]],
    ['fn on_hit() {} [Fn("on_hit"), Fn("abs"), Fn("on_hti")]', ["warning unknown-function"]],
  ] as const)("%s", ([script, expected]) => {
    expect(found(script)).toEqual(expected);
  });
});

describe("a comment", () => {
  test.for([
    ["let a = nope; // rhaikit-ignore", []],
    ["let a = nope; // rhaikit-ignore unknown-variable: the host has it", ["warning unused-variable"]],
    ["// rhaikit-ignore unknown-variable, unused-variable\r\n// Why.\r\nlet a = nope;", []],
    ["// rhaikit-ignore\nnope;\nnope;", ["error unknown-variable"]],
    ["1; // rhaikit-ignore\nnope;", ["error unknown-variable"]],
    ["nope; // rhaikit-ignored", ["error unknown-variable"]],
    ["let = 1; // rhaikit-ignore", ["error syntax"]],
  ] as const)("%j", ([script, expected]) => {
    expect(found(script)).toEqual(expected);
  });

  test("can be asked for by a function that warns", () => {
    const engine = new Engine().registerFn("quiet", [], (ctx) => ctx.isSilenced("loud"), { context: true });
    expect(engine.eval("[quiet(), // rhaikit-ignore loud\nquiet()]")).toEqual([true, false]);
  });
});

describe("an unknown name causes no further errors", () => {
  test.for([
    "world.spawn_orc(1).set_pos(2).x.abs(1, 2)",
    "let e = world.get(); e.kill(); for part in e.parts { part.fix(); } e.parts.map(|p| p.mend())",
    "let e = make(); e.kill(); e.hp = 1; if e { print(-e + 1); }",
    "let e = (); e = make(); e.len() + e.hp",
    'let n = if timestamp().elapsed > 1 { make() } else { 1 }; n.pad(1, 2); "a".sub_string(n, "b")',
    "fn get() { return make(); } get().kill()",
    "[1].lenn().foo()",
    "m::make().kill()",
  ])("%s", (script) => {
    expect(found(script)).toEqual([expect.stringMatching(/^error unknown-/)]);
  });

  test("and hides none that is not its own", () => {
    expect(
      errors("let e = make(); kill(e); abs(e, 1); [e].lenn(); e.foo(nope)").map(({ column }) => column),
    ).toEqual([9, 17, 26, 41, 55]);
  });
});

describe("declared options", () => {
  const engine = new Engine();
  const options = param.options({
    how: param.oneOf("left", "inner"),
    dryRun: "bool",
    limit: "number",
    on: ["string", param.listOf(["string", "int"])],
    to: param.kind("any", { label: "path" }),
    style: param.record({ width: "int" }),
  });
  engine.define("merge", { params: { rows: "array", options }, run: () => 1 });
  engine.define("merge", {
    params: { text: "string", options: param.options({ sep: "string" }) },
    run: () => 1,
  });
  engine.define("pick", { params: { side: param.oneOf("left", "right") }, run: () => 1 });

  test.for([
    ["merge([], #{ dry_rn: true })", "there is no option `dry_rn`", "did you mean `dry_run`?"],
    [
      "[].merge(#{ sep: 1 })",
      "there is no option `sep`",
      "the options are how, dry_run, limit, on, to, style",
    ],
    ['let o = #{ how: "lefft" }; merge([], o)', '`how` cannot be "lefft"', "did you mean `left`?"],
    ["merge([], #{ style: #{ widht: 1 } })", "there is no option `widht`", "did you mean `width`?"],
    ['merge([], #{ dry_run: "yes" })', "the option `dry_run` takes bool", undefined],
    ["merge([], #{ on: 1 })", "the option `on` takes string | [string | i64]", undefined],
    ['pick("up")', '`side` cannot be "up"', 'it is one of "left", "right"'],
  ] as const)("%s", ([script, message, hint]) => {
    expect(() => engine.run(script)).toThrow();
    expect(check(script, { engine })).toMatchObject([
      { severity: "error", code: "argument-type", message, hint },
    ]);
  });

  test.for([
    'merge([], #{ how: "left", dry_run: (), limit: 2, on: [1], to: 3, style: #{ width: 1 + 1 } })',
    'fn f(x) { merge(x, #{ sep: "," }) } f("a")',
    'let o = #{ extra: 1 }; o.remove("extra"); merge([], o)',
    'let side = "up"; side = "left"; pick(side)',
  ])("%s", (script) => {
    engine.run(script);
    expect(found(script, { engine })).toEqual([]);
  });
});

describe("modules", () => {
  const engine = withModules({
    geo: 'import "inner" as inner; export const N = 4; fn area(w, h) { w * h } private fn hidden() {} fn int.twice() { this * 2 } throw "ran";',
    inner: 'import "geo" as geo; fn f() {}',
    broken: "let = 1;",
  });
  const messages = (script: string) =>
    errors(`import "geo" as g; ${script}`, { engine }).map(({ message }) => message);

  test("are read, even in a cycle, and not run", () => {
    expect(messages("g::area(g::N, 2.twice()); g::inner::f()")).toEqual([]);
    expect(messages("g::aera(1, 2); g::area(1); g::hidden(); g::M; g::outer::f(); h::f()")).toEqual([
      "there is no function `g::aera`",
      "no function `g::area` takes 1 argument",
      "`g::hidden` is private",
      "there is no variable `g::M`",
      "there is no module `g::outer`",
      "there is no module `h`",
    ]);
  });

  test("one that cannot be loaded is reported once", () => {
    expect(messages('import "gone" as a; import "broken" as b; a::f(b::X)')).toEqual([
      'there is no module "gone"',
      'the module "broken" cannot be loaded',
    ]);
  });

  test("one with a computed path, or from the host, is taken as it is", () => {
    expect(messages('import "in" + "ner" as m; m::anything()')).toEqual([]);
    const module = new Module().registerFn("shout", ["string"], (text) => text, { global: true });
    const host = new Engine().setModuleResolver(new StaticModuleResolver({ module }));
    expect(found('import "module" as m; "a".shout(); m::shout(1)', { engine: host })).toEqual([
      "error argument-type",
    ]);
  });
});

describe("the host", () => {
  test("its variables may be of any type", () => {
    expect(found("x.len() + y", { scope: new Scope({ x: 1 }) })).toEqual(["error unknown-variable"]);
  });

  test("its hooks and syntax may supply names", () => {
    const hooked = new Engine().onVar(() => 1).onMissingFunction(() => 1);
    expect(found("nope(x)", { engine: hooked })).toEqual([]);
    const engine = new Engine().registerCustomSyntax(["declare", "$ident$"], () => undefined, {
      changesScope: true,
    });
    expect(found("declare x; x + 1", { engine })).toEqual([]);
  });

  test("none of its functions is called, even at level full", () => {
    let calls = 0;
    const engine = withModules({ m: "export const X = count(2);" })
      .setOptimizationLevel("full")
      .registerFn("count", ["int"], () => ++calls, { volatile: false });
    expect(found('import "m" as m; if count(1) > m::X { nope() }', { engine })).toEqual([
      "error unknown-function",
    ]);
    expect([calls, engine.optimizationLevel]).toEqual([0, "full"]);
  });
});

property("a script with a piece cut out never makes it throw", 500, (random) => {
  const engine = new Engine();
  const { script } = random.pick(CASES);
  const start = random.below(script.length);
  const text = script.slice(0, start) + script.slice(start + random.below(12));
  const hasSyntaxErrors = check(text, { engine }).some(({ code }) => code === "syntax");
  expect(hasSyntaxErrors, text).toBe(engine.parse(text).errors.length > 0);
});

property("a random program that has a faulty call does not run to its end", 40, (random) => {
  const engine = new Engine()
    .registerFn("later", ["value"], (value) => value)
    .setMaxOperations(20_000)
    .setMaxArraySize(2000)
    .setMaxStringSize(2000);
  const script = new ProgramMaker(random).program();
  // These programs do have unknown variables in branches that their data never takes, and those are errors.
  const found = errors(script, { engine }).filter(({ code }) => code !== "unknown-variable");
  if (found.length > 0)
    expect(() => engine.run(script), `${renderDiagnostic(found[0], script)}\n${script}`).toThrow();
});
