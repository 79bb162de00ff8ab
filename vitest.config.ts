import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["packages/*/test/**/*.test.ts", "test/**/*.test.ts"],
    // The default leaves one core idle, which on two cores is half of them.
    maxWorkers: "100%",
    // A missing snapshot fails instead of being written unseen; `vitest run -u` writes it.
    update: "none",
    testTimeout: 60_000,
    hookTimeout: 60_000,
    // Built packages load through Node itself, so that each exists once however it is reached.
    server: { deps: { external: [/\/packages\/[^/]+\/dist\//] } },
  },
});
