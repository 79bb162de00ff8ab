// Splitting keeps oclif, the REPL and the tools out of the file that every start loads.
import { rmSync } from "node:fs";

export default function prepare() {
  rmSync(new URL("dist", import.meta.url), { recursive: true, force: true });
  return {
    entryPoints: {
      index: "src/index.ts",
      commands: "src/commands/index.ts",
      "watched-run": "src/watch/watched-run.ts",
      "resolve-hook": "src/session/resolve-hook.ts",
    },
    splitting: true,
  };
}
