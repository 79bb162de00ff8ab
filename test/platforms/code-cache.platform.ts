import { execFileSync } from "node:child_process";
import { readdirSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, inject, test } from "vitest";
import { run } from "../support/processes.ts";
import { scratch } from "../support/project.ts";
import { outputOf } from "./examples.ts";
import { NODES } from "./tools.ts";

/** Tells what became of the code cache that V8 was offered for the engine. */
const SPY = `
  const vm = require("node:vm");
  vm.Script = class extends vm.Script {
    constructor(source, options) {
      super(source, options);
      if (options.filename !== "rhaikit:engine") return;
      console.log(!options.cachedData ? "none" : this.cachedDataRejected ? "rejected" : "used");
    }
  };`;

/** The tarball, freshly unpacked. `eval` needs none of its dependencies. */
function installation() {
  const folder = scratch({ "spy.cjs": SPY });
  execFileSync("tar", ["-xzf", inject("tarball")], { cwd: folder });
  const home = scratch();
  async function cacheOf(node: string, env = {}): Promise<string> {
    const args = ["--require", "./spy.cjs", "package/bin/rhaikit.js", "eval", "40 + 2"];
    const options = { cwd: folder, env: { HOME: home, XDG_CACHE_HOME: undefined, ...env } };
    const [cache, value] = outputOf(await run(node, args, options)).split("\n");
    expect(value).toBe("42");
    return cache;
  }
  return { cacheOf, home, caches: join(folder, "package", "packages", "cli", "dist", "code-cache") };
}

test("each Node makes its own cache, and uses it from its second run", async () => {
  const { cacheOf, home } = installation();
  const nodes = [process.execPath, ...Object.values(NODES)];
  for (const node of nodes) expect(await cacheOf(node), node).toBe("none");
  for (const node of nodes) expect(await cacheOf(node), node).toBe("used");
  expect(readdirSync(home)).toEqual([]);
});

test("a cache that is cut short is replaced", async () => {
  const { cacheOf, caches } = installation();
  await cacheOf(process.execPath);
  for (const name of readdirSync(caches)) truncateSync(join(caches, name), 1000);
  expect([await cacheOf(process.execPath), await cacheOf(process.execPath)]).toEqual(["rejected", "used"]);
});

// A file stands in the folder's way, since permissions would not stop root.
test("where the installation cannot be written to, the user's folder has the cache", async () => {
  const { cacheOf, caches, home } = installation();
  writeFileSync(caches, "");
  expect([await cacheOf(NODES["22"]), await cacheOf(NODES["22"])]).toEqual(["none", "used"]);
  expect(readdirSync(join(home, ".cache"))).toEqual(["rhaikit"]);
});

test("where nothing can be written, it runs without one", async () => {
  const { cacheOf, caches } = installation();
  writeFileSync(caches, "");
  for (const HOME of [caches, caches, undefined]) expect(await cacheOf(NODES["22"], { HOME })).toBe("none");
});
