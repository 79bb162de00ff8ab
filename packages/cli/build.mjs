// Splitting lets each command load only its own part.
export default function prepare() {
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
