// usage: node scripts/build-extension.mjs [FILE.vsix]
// Builds the VS Code extension, with the language server inside it. Its own tools are large, so they are
// installed here and not with the project's.
import { execFileSync, execSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import { build } from "esbuild";
import { readJson, root } from "./workspace.mjs";

const folder = join(root, "editors", "vscode");
const target = resolve(process.argv[2] ?? "rhaikit.vsix");

/** The server runs no script, so of the libraries that load on first use it needs only the project file's reader. */
const withoutUnusedLibraries = {
  name: "without-unused-libraries",
  setup(bundler) {
    bundler.onResolve({ filter: /^[^.]/ }, ({ path, importer }) =>
      /(libraries|mathjs-node)\.cjs$/.test(importer) && path !== "smol-toml"
        ? { path, external: true }
        : undefined,
    );
  },
};

/** @param {string[]} inputs The files that went into the bundles. */
function licencesOf(inputs) {
  const libraries = inputs.flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []);
  return [root, ...new Set(libraries)].map((library) => {
    const home = resolve(folder, library);
    const file = readdirSync(home).find((name) => /^licen[cs]e/i.test(name));
    if (!file) throw new Error(`${library} has no licence file.`);
    return `${readJson(join(home, "package.json")).name}\n\n${readFileSync(join(home, file), "utf8")}`;
  });
}

/** Runs the command of an installed package. */
function runTool(name, command, args) {
  const manifest = createRequire(join(folder, "package.json")).resolve(`${name}/package.json`);
  const program = join(dirname(manifest), readJson(manifest).bin[command]);
  execFileSync(process.execPath, [program, ...args], { cwd: folder, stdio: "inherit" });
}

// A shell finds npm.cmd on Windows.
execSync("npm ci --ignore-scripts --include=dev --prefer-offline --prefix=.", {
  cwd: folder,
  stdio: "inherit",
});
runTool("typescript", "tsc", ["-p", "."]);
rmSync(join(folder, "dist"), { recursive: true, force: true });
const { metafile } = await build({
  absWorkingDir: folder,
  entryPoints: ["src/extension.ts", "src/server.ts"],
  outdir: "dist",
  bundle: true,
  platform: "node",
  target: "node20",
  // The condition "module" and the paths in sci's tsconfig.json would each bring in mathjs.
  tsconfigRaw: {},
  conditions: ["node"],
  external: ["vscode"],
  plugins: [withoutUnusedLibraries],
  metafile: true,
  logLevel: "warning",
});
writeFileSync(join(folder, "dist", "LICENSES.txt"), licencesOf(Object.keys(metafile.inputs)).join("\n\n"));
const flags = ["--no-dependencies", "--allow-missing-repository", "--skip-license"];
runTool("@vscode/vsce", "vsce", ["package", ...flags, "--out", target]);
