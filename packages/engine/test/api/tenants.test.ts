import { expect, test } from "vitest";
import { Engine, ScriptHost, SourceModuleResolver } from "../../src/index.ts";
import { failure, rejection } from "./helpers.ts";

test("an isolated run has its own instance of a module", () => {
  const counter = "let n = 0; export const next = || { n += 1; n };";
  const engine = new Engine().setModuleResolver(new SourceModuleResolver({ counter }));
  const script = 'import "counter" as a; import "counter" as b; call(a::next); call(b::next)';
  const results = [{}, { isolated: true }, { seed: 1 }, {}].map((options) =>
    engine.eval(script, undefined, options),
  );
  expect(results).toEqual([2, 2, 2, 4]);
});

test("print and debug know the run if they ask, and get nothing more if they do not", () => {
  const seen: unknown[][] = [];
  const engine = new Engine()
    .onPrint((text, ctx) => seen.push([text, ctx.tag, ctx.position?.line]), { context: true })
    .onDebug((text, _source, _position, ctx) => seen.push([text, ctx.tag]), { context: true });
  engine.run('\nprint("a"); debug(1);', undefined, { tag: "acme" });
  engine.onPrint((...args) => seen.push(args)).run('print("b")');
  expect(seen).toEqual([["a", "acme", 2], ["1", "acme"], ["b"]]);
});

const tagged = () => new Engine().registerFn("whose", [], (ctx) => ctx.tag, { context: true });
const RULES = "let loader = whose(); fn tags() { [loader, whose()] } fn spin() { loop {} }";

test("a ScriptHost keeps each script's tag and limits, through a reload, and a call can have its own", () => {
  const host = new ScriptHost(tagged());
  host.load("a", RULES, { runOptions: { tag: "acme", limits: { operations: 100 } } }).reload("a", RULES);
  expect(host.call("a", "tags")).toEqual(["acme", "acme"]);
  expect(host.with({ tag: "request" }).dispatch("tags")).toEqual([{ id: "a", value: ["acme", "request"] }]);
  expect(failure(() => host.with({ limits: { seconds: 60 } }).call("a", "spin")).kind).toBe(
    "TooManyOperations",
  );
});

test("a call's signal ends that call alone", async () => {
  const host = new ScriptHost(tagged()).load("a", RULES);
  const spinning = host.with({ signal: AbortSignal.timeout(10) }).callAsync("a", "spin");
  expect((await rejection(spinning)).kind).toBe("Terminated");
  expect(await host.callAsync("a", "tags")).toEqual([undefined, undefined]);
});

test("one Ast can be loaded for many tenants, each with its own variables", () => {
  const engine = new Engine();
  const ast = engine.compile("let total = start; fn add(n) { total += n; total } fn fail() { throw 1; }");
  const host = new ScriptHost(engine)
    .load("a", ast, { vars: { start: 10 } })
    .load("b", ast, { vars: { start: 20 } });
  expect([host.call("a", "add", 1), host.call("b", "add", 2), host.call("a", "add", 1)]).toEqual([
    11, 22, 12,
  ]);
  expect(failure(() => host.call("b", "fail")).source).toBe("b");
});
