// A run looks for traps as it starts, and loads nothing else of the tools.
export default function prepare() {
  return { entryPoints: { index: "src/index.ts", traps: "src/before-run.ts" } };
}
