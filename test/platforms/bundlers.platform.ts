import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { promisify } from "node:util";
import * as esbuild from "esbuild";
import * as vite from "vite";
import { describe, expect, inject, onTestFinished, test } from "vitest";
import { resultsInChromium } from "../support/chromium.ts";
import { isolatedEnvironment } from "../support/expectations.ts";
import { run } from "../support/processes.ts";
import { scratch, writeFiles } from "../support/project.ts";
import { EVERY_LIBRARY, outputOf } from "./examples.ts";
import { requireTool } from "./tools.ts";

const project = inject("project");

const RUN_ARGUMENT = `
  engine.onPrint(console.log).runAsync(process.argv[2]).catch((error) => console.log(error.message));`;

const installed = join(project, "node_modules", "rhaikit");
const LOADER_FILES = readdirSync(join(installed, "packages"))
  .map((name) => join(installed, "packages", name, "dist", "libraries.cjs"))
  .filter((file) => existsSync(file));

writeFiles(project, {
  "every-library.cjs": `
    for (const { loaders } of [${LOADER_FILES.map((file) => `require(${JSON.stringify(file)})`)}])
      for (const [name, load] of Object.entries(loaders))
        try {
          load();
        } catch (error) {
          console.log(error.message.includes("npm install") ? name : error);
        }`,
  "create-engine.js": `
    import { createEngine } from "rhaikit";
    createEngine().then((engine) => { ${RUN_ARGUMENT} });`,
  "by-hand.js": `
    import { Engine } from "rhaikit/engine";
    import { DataPackage } from "rhaikit/data";
    import { GitPackage } from "rhaikit/git";
    import { PlotPackage } from "rhaikit/plot";
    import { SciPackage } from "rhaikit/sci";
    import { SystemPackage } from "rhaikit/system";
    const engine = new Engine();
    for (const Package of [SciPackage, DataPackage, PlotPackage, SystemPackage, GitPackage])
      engine.registerGlobalModule(new Package().asSharedModule());
    ${RUN_ARGUMENT}`,
  "only-engine.js": 'import { Engine } from "rhaikit"; console.log(new Engine().eval("6 * 7"));',
  "page.js": `
    import { Engine, SciPackage } from "rhaikit";
    const engine = new Engine().registerGlobalModule(new SciPackage().asSharedModule());
    const values = engine.eval('[6 * 7, inv([[2.0]])[0][0], erf(0.0), convert_unit(1.0, "km", "m")]');
    fetch("/results", { method: "POST", body: JSON.stringify(values) });`,
});

async function byEsbuild(entry: string, name: string, options: esbuild.BuildOptions): Promise<string> {
  const outfile = join(scratch(), name);
  const entryPoints = [join(project, entry)];
  const { warnings } = await esbuild.build({
    entryPoints,
    outfile,
    bundle: true,
    platform: "node",
    ...options,
  });
  expect(warnings).toEqual([]);
  return outfile;
}

async function byWebpack(entry: string): Promise<string> {
  const path = scratch();
  const stats = await promisify(requireTool("webpack"))({
    context: project,
    entry: `./${entry}`,
    target: "node20",
    mode: "production",
    // It takes minutes. One of esbuild's bundles is minified.
    optimization: { minimize: false },
    output: { path, filename: "main.cjs" },
  });
  expect(stats.toJson({ all: false, errors: true }).errors).toEqual([]);
  return join(path, "main.cjs");
}

async function runAlone(bundle: string, script: string): Promise<string> {
  const env = { ...isolatedEnvironment(scratch()), NODE_PATH: undefined };
  return outputOf(await run(process.execPath, [bundle, script], { cwd: scratch(), env }));
}

async function serverThatSays(text: string): Promise<string> {
  const server = createServer((_, response) => response.end(text));
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
}

const BUNDLERS = Object.entries({
  "esbuild, as CommonJS": (entry: string) => byEsbuild(entry, "main.cjs", { format: "cjs" }),
  "esbuild, as a minified ES module": (entry: string) =>
    byEsbuild(entry, "main.mjs", { format: "esm", minify: true }),
  webpack: byWebpack,
});

describe.each(BUNDLERS)("%s", (_, bundler) => {
  test("takes in every library that is not optional", async () => {
    const { dependencies } = JSON.parse(readFileSync(join(installed, "package.json"), "utf8"));
    const lacking = (await runAlone(await bundler("every-library.cjs"), "")).trim().split("\n");
    expect(lacking).toContain("@resvg/resvg-js");
    expect(lacking.filter((line) => line in dependencies || line.includes(" "))).toEqual([]);
  });

  test.for(["create-engine.js", "by-hand.js"])("bundles %s to run from an empty folder", async (entry) => {
    const bundle = await bundler(entry);
    expect(readFileSync(bundle, "utf8").includes(`file://${project}`), "it names the installation").toBe(
      false,
    );
    const script = `${EVERY_LIBRARY.script} print(http_get("${await serverThatSays("hi")}").text);`;
    expect(await runAlone(bundle, script)).toBe(`${EVERY_LIBRARY.prints}hi\n`);
  });
});

test("a bundle draws a PNG once the optional libraries are beside it, and until then names one", async () => {
  const bundle = await byEsbuild("create-engine.js", "main.mjs", { format: "esm" });
  const script = 'plot_line([1, 2]).save("a.png"); print(file_size("a.png") > 1000);';
  expect(await runAlone(bundle, script)).toMatch(/not installed: run `npm install [\w@/-]+`/);
  symlinkSync(join(project, "node_modules"), join(bundle, "..", "node_modules"));
  expect(await runAlone(bundle, script)).toBe("true\n");
});

test("a bundle of the engine has no package and no library", async () => {
  const bundle = await byEsbuild("only-engine.js", "main.mjs", { format: "esm" });
  const sources = readFileSync(bundle, "utf8").matchAll(/^\/\/ .*node_modules\/(.*)/gm);
  expect([...new Set([...sources].map(([, file]) => file))]).toEqual([
    "rhaikit/packages/engine/dist/index.js",
    "rhaikit/packages/distribution/dist/index.js",
  ]);
  expect(await runAlone(bundle, "")).toBe("42\n");
});

test("a Vite bundle of `rhaikit` runs in Chromium", async () => {
  const outDir = scratch();
  const rollupOptions = { input: join(project, "page.js"), output: { entryFileNames: "page.js" } };
  await vite.build({ root: project, configFile: false, logLevel: "error", build: { outDir, rollupOptions } });
  expect(readdirSync(outDir)).toEqual(["page.js"]);
  const script = readFileSync(join(outDir, "page.js"), "utf8");
  expect(await resultsInChromium(script, "'self' 'unsafe-eval'")).toEqual([42, 0.5, 0, 1000]);
});
