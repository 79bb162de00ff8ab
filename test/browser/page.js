// Runs in the browser, and posts what came of each check to the server that it came from.
import { Engine, ScriptHost } from "rhaikit/engine";
import { EverydayPackage } from "rhaikit/everyday";
import { FormattingEngine } from "rhaikit/format";
import { SciPackage } from "rhaikit/sci";

const engine = new Engine()
  .registerGlobalModule(new EverydayPackage().asSharedModule())
  .registerGlobalModule(new SciPackage().asSharedModule())
  .registerAsyncFn("fetch_text", ["string"], async (path) => (await fetch(path)).text());

/** Large enough for the WebAssembly kernels, which a policy may forbid too. */
const MATRICES = "let a = rand(80, 80); abs(trace(mtimes(a, inv(a))) - 80.0) < 1e-6 && svd(a).s.len == 80";

const CHECKS = {
  language: () => engine.eval("fn fib(n) { if n < 2 { n } else { fib(n - 1) + fib(n - 2) } } fib(20)"),
  science: () => engine.eval("[mean([1.0, 2.0, 6.0]), inv([[2.0, 0.0], [0.0, 4.0]]), linspace(0, 1, 3)]"),
  matrices: () => engine.eval(MATRICES),
  budget: () => engine.eval("loop {}", undefined, { limits: { seconds: 0.05 } }),
  everyday: () => engine.eval('format("{} {:.3}", semver("1.2.3").bump("minor"), sqrt(to_decimal(2)))'),
  waiting: () => engine.evalAsync('["/greeting"].map(|path| fetch_text(path).to_upper())'),
  signal: () => engine.evalAsync("loop {}", undefined, { signal: AbortSignal.timeout(50) }),
  recursion: () => new Engine().setMaxCallLevels(100_000).eval("fn f(n) { 1 + f(n + 1) } f(0)"),
  globals: () => engine.eval("window"),
  template: () => new FormattingEngine().format("who", "Ada", '~ "Hi " ++ who'),
  host: () => new ScriptHost(engine).load("a", "let n = 1; fn f() { n + 1 }").call("a", "f"),
};

const results = {};
for (const [name, check] of Object.entries(CHECKS)) {
  try {
    results[name] = await check();
  } catch (error) {
    results[name] = { kind: error.kind ?? String(error), hint: error.hint };
  }
}
await fetch("/results", { method: "POST", body: JSON.stringify(results) });
