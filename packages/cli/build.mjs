import { build } from "esbuild";

const ES_MODULES = { "./index.ts": "./index.js", "./direct/start.ts": "./direct.js" };

/** As CommonJS, since starting Node's loader of ES modules would be a fifth of a short run. */
function bundleLauncher() {
  const leaveOut = ({ path, kind }) =>
    kind === "dynamic-import" ? { path: ES_MODULES[path], external: true } : undefined;
  return build({
    absWorkingDir: import.meta.dirname,
    entryPoints: ["src/launch.ts"],
    outfile: "dist/launch.cjs",
    bundle: true,
    format: "cjs",
    target: "node20",
    define: { "import.meta.dirname": "__dirname" },
    plugins: [{ name: "es-modules", setup: (build) => build.onResolve({ filter: /./ }, leaveOut) }],
    logLevel: "warning",
  });
}

export default async function prepare() {
  await bundleLauncher();
  // Splitting lets each command load only its own part.
  return {
    entryPoints: {
      index: "src/index.ts",
      direct: "src/direct/start.ts",
      commands: "src/commands/index.ts",
      "watched-run": "src/watch/watched-run.ts",
      "resolve-hook": "src/session/resolve-hook.ts",
    },
    splitting: true,
  };
}
