// Splitting lets each command load only its own part.
import { mkdirSync, readdirSync, rmSync } from "node:fs";

/** Their names change with their contents, so the old ones would pile up. */
function removeOldChunks() {
  const dist = new URL("dist/", import.meta.url);
  mkdirSync(dist, { recursive: true });
  for (const file of readdirSync(dist).filter((name) => name.endsWith(".js"))) rmSync(new URL(file, dist));
}

export default function prepare() {
  removeOldChunks();
  return {
    entryPoints: {
      index: "src/index.ts",
      direct: "src/direct/start.ts",
      precompiled: "src/direct/precompiled.ts",
      commands: "src/commands/index.ts",
      "watched-run": "src/watch/watched-run.ts",
      "resolve-hook": "src/session/resolve-hook.ts",
    },
    splitting: true,
  };
}
