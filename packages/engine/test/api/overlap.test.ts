import { attempt, Engine, Module, manifestOf, overlap, SourceModuleResolver, values } from "@rhaikit/engine";
import { expect, test } from "vitest";

/** `both(f, g)` overlaps two closures, and `turn()` waits for one turn of the event loop. */
function engineWithBoth() {
  return new Engine()
    .setModuleResolver(new SourceModuleResolver({ one: "export const N = 1;", two: "export const N = 2;" }))
    .registerAsyncFn("turn", [], () => new Promise(setImmediate))
    .define("both", {
      params: { f: "Fn", g: "Fn" },
      steps: ({ f, g }) => overlap([f.steps(), g.steps()]),
    });
}

test("waits overlap, and each task keeps its own imports", async () => {
  const script = `
    let log = [];
    both(
      || { import "one" as m; log.push(m::N); turn(); log.push(m::N); },
      || { import "two" as m; log.push(m::N); turn(); turn(); log.push(m::N); },
    );
    log`;
  expect(await engineWithBoth().evalAsync(script)).toEqual([1, 2, 1, 2]);
});

test("a synchronous run refuses a wait by its name, and runs what has none", () => {
  const engine = engineWithBoth();
  expect(() => engine.eval("both(|| 1, || turn())")).toThrow("`turn` has to wait");
  expect(engine.eval("let n = 0; both(|| n += 1, || n *= 5); n")).toBe(5);
});

test("attempt gives what catch would, and lets a limit pass", () => {
  const engine = new Engine().setMaxOperations(1000).define("tried", {
    params: { f: "Fn" },
    returns: "value",
    *steps({ f }) {
      const outcome = yield* attempt(f.valueSteps());
      return "value" in outcome ? outcome.value : values.array([outcome.caught]);
    },
  });
  expect(engine.toDebug(engine.evalValue("[tried(|| 1), tried(|| throw 2.0)]"))).toBe("[1, [2.0]]");
  expect(() => engine.eval("tried(|| { loop {} })")).toThrow("more than 1000 operations");
});

test("a lazy module that yields takes only the calls that nothing else does", () => {
  const module = new Module()
    .registerFn("pick", ["int"], () => "lazy")
    .registerFn("pick", ["int", "int"], () => "lazy");
  const engine = new Engine()
    .registerLazyModule({ ...manifestOf(module), yields: true }, () => module)
    .registerFn("pick", ["any"], () => "host");
  expect(engine.eval("[pick(1), pick(1, 2)]")).toEqual(["host", "lazy"]);
});

test("an iterator parameter walks a range with a step", () => {
  const engine = new Engine().registerFn("listed", ["iterator"], (items) => values.array([...items]));
  expect(engine.toDebug(engine.evalValue("listed(range(0.0, 1.0, 0.5))"))).toBe("[0.0, 0.5]");
});
