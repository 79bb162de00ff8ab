import { defineConfig } from "vitest/config";

// These tests try one tarball with other people's runtimes, installers and bundlers. They need x64 Linux,
// the registry, Chromium and wine, so `npm test` leaves them out.
export default defineConfig({
  test: {
    include: ["test/platforms/*.platform.ts"],
    globalSetup: "test/platforms/setup.ts",
    maxWorkers: "100%",
    testTimeout: 900_000,
    hookTimeout: 900_000,
  },
});
