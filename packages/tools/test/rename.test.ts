import { Engine, SourceModuleResolver } from "@rhaikit/engine";
import { expect, test } from "vitest";
import { Catalog } from "../src/catalog.ts";
import { occurrencesIn } from "../src/editor/occurrences.ts";
import { RenameRefusal, rename } from "../src/editor/rename.ts";
import { ScriptView } from "../src/editor/script-view.ts";
import { CASES, property } from "./support.ts";

type Scripts = Record<string, string>;

const catalog = new Catalog(new Engine());
const engineWith = (scripts: Scripts) => new Engine().setModuleResolver(new SourceModuleResolver(scripts));

function outcomeOf(scripts: Scripts): string[] {
  const output: string[] = [];
  const engine = engineWith(scripts).onPrint((text) => output.push(text));
  output.push(engine.toDebug(engine.onDebug(() => undefined).evalValue(scripts.main)));
  return output;
}

function viewsOf(scripts: Scripts): Map<string, ScriptView> {
  const setting = {
    engine: engineWith(scripts),
    catalog,
    scope: undefined,
    open: (source) => views.get(source),
  };
  const views = new Map(
    Object.entries(scripts).map(([source, text]) => [source, new ScriptView({ ...setting, source }, text)]),
  );
  return views;
}

function renamed(scripts: Scripts, source: string, offset: number, name: string): Scripts {
  const views = viewsOf(scripts);
  const result = { ...scripts };
  for (const [{ setting, text }, places] of rename(views.get(source), offset, name, () => [
    ...views.values(),
  ])) {
    result[setting.source] = places.reduceRight(
      (all, { span }) => all.slice(0, span.start) + name + all.slice(span.end),
      text,
    );
  }
  return result;
}

const spelled = (scripts: Scripts, marked: string): Scripts =>
  Object.fromEntries(Object.entries(scripts).map(([source, text]) => [source, text.replaceAll("§", marked)]));

/** `§` stands for `x` wherever it is to be renamed. Any other `x` must stay. */
test.for<Scripts>([
  { main: "let x = 1; let § = x + 1; { let x = § * 10; print(x); } for x in [§] { print(x); } §" },
  { main: "let § = 1; let f = |y| { § += y; || § }; let g = |x| x + 1; f.call(2).call() + g.call(§)" },
  { main: 'let § = 2; let m = #{ x: § }; `x ${§} ${m.x} ${{ let x = 3; `${x}` }}` + "x"' },
  { main: "let x = 1; fn f(§) { try { throw § } catch (x) { print(x) } § } f(x)" },
  { main: "const § = 3; fn f(x) { global::§ + x } f(§)" },
  {
    main: 'fn §(a) { a + 1 } fn §() { this } let x = §(1); [x.§(), Fn("§").call(1), [1].map("§"), is_def_fn("§", 1)]',
  },
  { main: "fn §(a) { a * 2 } [1].map(§)" },
  {
    main: 'import "m" as m; fn x() { 0 } m::§(2) + x()',
    m: "fn §(n) { if n > 0 { §(n - 1) + 1 } else { 0 } }",
  },
  {
    main: 'import "m" as m; import "n" as n; m::§ + n::x',
    m: "export const § = 1; fn f() { global::§ }",
    n: "export const x = 2;",
  },
  { main: 'import "m" as m; m::§', m: "let x = 1; let § = x + 1; export §;" },
  { main: 'import "m" as m; m::§', m: "let x = 1; export x as §;" },
  { main: 'import "m" as m; m::x', m: "let § = 1; export § as x;" },
  { main: 'import "m" as x; x::§::f()', m: 'import "n" as §; fn g() { §::f() }', n: "fn f() { 7 }" },
  { main: 'import "m" as m; m::n::§()', m: 'import "n" as n;', n: "fn §() { 7 }" },
  { main: 'import "m" as m; 2.§()', m: "fn int.§() { this * 2 }" },
])("%j", (marked) => {
  const [before, after] = [spelled(marked, "x"), spelled(marked, "fresh")];
  expect(outcomeOf(after)).toEqual(outcomeOf(before));
  for (const [source, text] of Object.entries(marked)) {
    for (const { index } of text.matchAll(/§/g))
      expect(renamed(before, source, index, "fresh")).toEqual(after);
  }
});

test.for([
  ["let § = 1; let y = 2; x + y", "y", /mixed up/],
  ["let y = 1; let f = |§| x + y; f.call(1)", "y", /mixed up/],
  ["fn §(a) { a } x(abs(-1))", "abs", /mixed up/],
  ["fn §() {} fn y(a) {}", "y", /mixed up/],
  ["let § = 1; x", "loop", /cannot be a name/],
  ["let § = 1; x", "a; b", /cannot be a name/],
  ['let § = 1; eval("x + 1")', "y", /eval/],
  ['let § = 1; is_def_var("x")', "y", /is_def_var/],
  ['let § = 1; is_def_var("X".to_lower())', "y", /is_def_var/],
  ["fn f() { x } let § = 1; f!()", "y", /f!/],
  ['fn §() {} let name = "x"; Fn(name).call()', "y", /Fn/],
  ["fn §(a, b) { true } 1 in [2]", "contains", /`in`/],
  ["fn §() { 1 } let m = #{ x: || 2 }; m.x()", "y", /a map's function/],
  ["const § = 1; fn f() { global::x } print(f()); const x = 2;", "y", /another top-level/],
  ["let m = #{ §: 1 }; m.x", "y", /property or key/],
  ["let § = 1; print(x +", "y", /syntax error/],
] as const)("%s is not renamed to %s", ([main, name, reason]) => {
  expect(() => renamed(spelled({ main }, "x"), "main", main.indexOf("§"), name)).toThrow(reason);
});

test("nor is a function that an import with a computed path may reach", () => {
  const scripts = { main: 'import "" + "m" as m; m::x()', m: "fn x() {}" };
  expect(() => renamed(scripts, "m", 3, "y")).toThrow(/cannot be followed/);
});

/** Others show the names of their functions or variables, in pointers, errors or metadata. */
const RUNNING = CASES.filter(({ error, script }) => !error && !/catch|metadata|\.name\b|Fn\(/.test(script));

property("after any rename that is allowed, a script runs the same", 150, (random) => {
  const { script, modules } = random.pick(RUNNING);
  const scripts = { ...modules, main: script };
  const names = occurrencesIn(viewsOf(scripts).get("main")).filter(({ home }) => home);
  if (names.length === 0) return;
  // Half of the new names are in use already.
  const name = random.below(2) === 0 ? "fresh" : random.pick(names).name;
  let after: Scripts;
  try {
    after = renamed(scripts, "main", random.pick(names).span.start, name);
  } catch (error) {
    if (error instanceof RenameRefusal) return;
    throw error;
  }
  const unnamed = (output: string[]) => output.map((line) => line.replace(/Fn\*?\+?\([^)]*\)/g, "Fn"));
  expect(unnamed(outcomeOf(after)), after.main).toEqual(unnamed(outcomeOf(scripts)));
});
