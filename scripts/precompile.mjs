// usage: node scripts/precompile.mjs
// Makes the copies of the packages that a run without flags starts from. The build runs it last, in a
// process of its own, since V8 accepts a code cache only under the flags that it was made with.
// packages/cli/src/direct/precompiled.ts says what they are.
import { createRequire } from "node:module";
import { join } from "node:path";
import { BUILT_IN_PACKAGES } from "@rhaikit/distribution/packages";
import { build } from "esbuild";
import { Precompiled, store } from "../packages/cli/dist/precompiled.js";
import { asciiOnly, root } from "./workspace.mjs";

/** Only the functions that have run are in a cache, so this goes through the common ones. */
const WARM_UP = `
  fn total(items) { let sum = 0; for item in items { if item > 0 { sum += item; } } sum }
  let data = #{ name: "x", items: [1, 2, 3].map(|n| n * 2) };
  let text = \`\${data.name}: \${total(data.items)} \${inv([[1.0, 2.0], [3.0, 4.0]])}\`;
`;

async function functionOf(entry) {
  const { outputFiles } = await build({
    entryPoints: [entry],
    bundle: true,
    packages: "external",
    external: ["#*"],
    alias: { "@rhaikit/distribution/create-engine": "./packages/distribution/dist/create-engine.js" },
    absWorkingDir: root,
    format: "cjs",
    target: "node20",
    define: { "import.meta": "importMeta" },
    minifyWhitespace: true,
    logLevel: "warning",
    write: false,
  });
  return asciiOnly(`(function (module, require, importMeta) {"use strict";${outputFiles[0].text}})`);
}

const names = ["engine", "host", ...BUILT_IN_PACKAGES.map(({ name }) => name)];
for (const name of names)
  store(name, await functionOf(createRequire(import.meta.url).resolve(`@rhaikit/${name}`)));
store("direct", await functionOf(join(root, "packages", "cli", "dist", "direct.js")));

const precompiled = new Precompiled();
for (const { name, className } of BUILT_IN_PACKAGES)
  new (precompiled.require(name)[className])().asSharedModule();
await precompiled.require("direct").start({ kind: "eval", code: WARM_UP });
precompiled.storeCaches();
