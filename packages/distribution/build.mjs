// Records the names in each package, so that an engine can put off loading it until a script uses one.
import { mkdirSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

const inPackage = (path) => fileURLToPath(new URL(path, import.meta.url));

async function builtInPackages() {
  const { outputFiles } = buildSync({ entryPoints: [inPackage("src/packages.ts")], write: false });
  return (await import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`)).BUILT_IN_PACKAGES;
}

async function writeManifests() {
  const require = createRequire(import.meta.url);
  const { manifestOf } = require("@rhaikit/engine");
  const manifests = {};
  for (const { name, className } of await builtInPackages()) {
    const Package = require(`@rhaikit/${name}`)[className];
    manifests[name] = manifestOf(new Package().asSharedModule());
  }
  mkdirSync(inPackage("src/generated"), { recursive: true });
  writeFileSync(
    inPackage("src/generated/manifests.ts"),
    `import type { ModuleManifest } from "@rhaikit/engine";
export const MANIFESTS: Readonly<Record<string, ModuleManifest>> = ${JSON.stringify(manifests)};
`,
  );
}

export default async function prepare() {
  await writeManifests();
  return {
    entryPoints: ["src/index.ts", "src/create-engine.ts", "src/packages.ts", "src/exports/*.ts"],
  };
}
