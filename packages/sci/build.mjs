// Compiles the WebAssembly kernels and bundles the special functions, before the package itself is built.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const folder = dirname(fileURLToPath(import.meta.url));

async function compileKernels() {
  const { main } = await import("assemblyscript/asc");
  const flags = ["-O3", "--enable", "simd", "--runtime", "stub", "--noAssert", "--outFile", "kernels.wasm"];
  let binary;
  const { error, stderr } = await main(["kernels/index.ts", "--baseDir", folder, ...flags], {
    writeFile: (_name, contents) => {
      binary = Buffer.from(contents);
    },
  });
  if (error) throw new Error(`The kernels do not compile:\n${stderr}`);
  const generated = join(folder, "src", "generated");
  mkdirSync(generated, { recursive: true });
  writeFileSync(
    join(generated, "kernels.ts"),
    `export const KERNELS_BASE64: string = "${binary.toString("base64")}";\n`,
  );
}

/** stdlib spreads seven functions over some two hundred packages, which are slow to install and to load. */
async function bundleSpecialFunctions() {
  const manifest = createRequire(import.meta.url).resolve("@stdlib/math-base-special-erf/package.json");
  const notices = ["NOTICE", "LICENSE"].map((name) => readFileSync(join(dirname(manifest), name), "utf8"));
  await build({
    absWorkingDir: folder,
    entryPoints: ["src/libraries/stdlib.ts"],
    outdir: "dist/libraries",
    bundle: true,
    minify: true,
    format: "cjs",
    outExtension: { ".js": ".cjs" },
    target: "es2023",
    legalComments: "linked",
    banner: { js: "/*! Bundled from stdlib. See stdlib.LICENSE.txt. */" },
    logLevel: "warning",
  });
  writeFileSync(join(folder, "dist", "libraries", "stdlib.LICENSE.txt"), notices.join("\n"));
}

function bundleMathjsForNode() {
  return build({
    absWorkingDir: folder,
    entryPoints: ["src/libraries/mathjs-node.ts"],
    outfile: "dist/libraries/mathjs-node.cjs",
    platform: "node",
    format: "cjs",
    logLevel: "warning",
  });
}

export default async function prepare() {
  await Promise.all([compileKernels(), bundleSpecialFunctions(), bundleMathjsForNode()]);
  return { entryPoints: ["src/index.ts", "src/libraries/mathjs.ts"], external: ["#mathjs"] };
}
