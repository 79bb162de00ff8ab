import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import * as ours from "rhaikit";
import { afterAll, expect, test } from "vitest";
import { makeFolder, ROOT, removeFolder } from "./support/project.ts";

const folder = makeFolder();
afterAll(() => removeFolder(folder));

const outfile = join(folder, "copy.cjs");
const contents = `
  export * from "rhaikit/engine";
  export { SciPackage } from "rhaikit/sci";
  export { attachHost, Host } from "rhaikit/host";`;
buildSync({
  stdin: { contents, resolveDir: ROOT },
  bundle: true,
  platform: "node",
  outfile,
});
const other = process.getBuiltinModule("node:module").createRequire(pathToFileURL(outfile))(outfile);

test.for(
  Object.entries({
    "a package's module": (engine) => engine.registerGlobalModule(new other.SciPackage().asSharedModule()),
    "a module for a package to fill": () => new other.SciPackage().init(new ours.Module()),
    "a scope": (engine) => engine.eval("x", new other.Scope({ x: 1 })),
    "a compiled script": (engine) => engine.evalAst(new other.Engine().compile("1")),
    "a float": (engine) => engine.eval("x", new ours.Scope({ x: [other.float(2)] })),
    "an array": (engine) => engine.eval("x", new ours.Scope({ x: new other.Engine().evalValue("[1]") })),
    "a function's result": (engine) => engine.registerFn("f", [], () => new other.Range(1, 2)).eval("f()"),
    "an engine for a ScriptHost": (engine) => new other.ScriptHost(engine),
    "an engine for a Host": (engine) => other.attachHost(engine, new other.Host({ allow: {} })),
  }),
)("%s from another copy is refused", ([, mix]) => {
  expect(() => mix(new ours.Engine())).toThrow("two copies of rhaikit");
});

test("two copies that never meet both work", () => {
  const means = [ours, other].map(({ Engine, SciPackage }) =>
    new Engine().registerGlobalModule(new SciPackage().asSharedModule()).eval("mean([1, 2, 3])"),
  );
  expect(means).toEqual([2, 2]);
});
