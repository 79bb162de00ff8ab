import { join } from "node:path";
import { buildSync } from "esbuild";
import { expect, inject, test } from "vitest";
import { run } from "../support/processes.ts";
import { scratch } from "../support/project.ts";
import { WORKERD } from "./tools.ts";

const WORKER = `
  import { Engine } from "rhaikit/engine";
  import { SciPackage } from "rhaikit/sci";

  const kindOf = (action) => { try { action(); } catch (error) { return error.kind ?? error.name; } };

  export default {
    async test() {
      const engine = new Engine()
        .registerGlobalModule(new SciPackage().asSharedModule())
        .registerAsyncFn("later", ["int"], async (n) => n + 1);
      console.log("RESULTS " + JSON.stringify([
        kindOf(() => new Function("")),
        engine.eval("fn fib(n) { if n < 2 { n } else { fib(n - 1) + fib(n - 2) } } fib(15)"),
        engine.eval("let a = rand(80, 80); round(trace(mtimes(a, inv(a))))"),
        await engine.evalAsync("[1, 2].map(|n| later(n))"),
        kindOf(() => engine.run("loop {}", undefined, { limits: { operations: 10000 } })),
      ]));
    },
  };`;

const CONFIG = `
  using Workerd = import "/workerd/workerd.capnp";
  const config :Workerd.Config = (
    services = [(name = "main", worker = (
      modules = [(name = "worker.js", esModule = embed "worker.js")],
      compatibilityDate = "2025-01-01",
    ))],
  );`;

test("the engine and sci run in workerd, which generates no code", async () => {
  const stdin = { contents: WORKER, resolveDir: inject("project") };
  const [bundle] = buildSync({
    stdin,
    bundle: true,
    format: "esm",
    platform: "browser",
    write: false,
  }).outputFiles;
  const cwd = scratch({ "worker.js": bundle.text, "config.capnp": CONFIG });
  const { stdout, stderr, code } = await run(WORKERD, ["test", join(cwd, "config.capnp")], { cwd });
  const results = /RESULTS (.*)/.exec(stdout + stderr)?.[1] ?? expect.unreachable(stderr);
  expect([code, JSON.parse(results)]).toEqual([0, ["EvalError", 610, 80, [2, 3], "TooManyOperations"]]);
});
