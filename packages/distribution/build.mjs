// Records the names in each package, so that an engine can put off loading it until a script uses one.
import { mkdirSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { compileFunction } from "node:vm";
import { buildSync } from "esbuild";

const inPackage = (path) => fileURLToPath(new URL(path, import.meta.url));

const require = createRequire(import.meta.url);

function builtInPackages() {
  const entryPoints = [inPackage("src/packages.ts")];
  const [{ text }] = buildSync({ entryPoints, format: "cjs", write: false }).outputFiles;
  const module = {};
  compileFunction(text, ["module", "require"])(module, require);
  return module.exports.BUILT_IN_PACKAGES;
}

function writeManifests() {
  const { manifestOf } = require("@rhaikit/engine");
  const manifests = {};
  for (const { name, load, yields, lastResorts = [] } of builtInPackages()) {
    const { names, fallbacks, members } = manifestOf(new (load())().asSharedModule());
    const others = (list) => list.filter((each) => !lastResorts.includes(each));
    manifests[name] = {
      names: others(names),
      fallbacks: others(fallbacks),
      members: [...members, ...lastResorts],
      yields,
    };
  }
  mkdirSync(inPackage("src/generated"), { recursive: true });
  writeFileSync(
    inPackage("src/generated/manifests.ts"),
    `import type { ModuleManifest } from "@rhaikit/engine";
export const MANIFESTS: Readonly<Record<string, ModuleManifest>> = ${JSON.stringify(manifests)};
`,
  );
}

/** A user's bundler drops a whole file that is not used, and with this one every package that it could load. */
const keepApart = {
  name: "keep-apart",
  setup(build) {
    build.onResolve({ filter: /^\.\/create-engine\.ts$/ }, () => ({
      path: "./create-engine.js",
      external: true,
    }));
  },
};

export default function prepare() {
  writeManifests();
  return {
    entryPoints: ["src/index.ts", "src/browser.ts", "src/create-engine.ts", "src/packages.ts"],
    plugins: [keepApart],
  };
}
