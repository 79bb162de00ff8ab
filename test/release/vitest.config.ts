import { defineConfig } from "vitest/config";
import base from "../../vitest.config.ts";

// These tests build the last release from the repository's history, so `npm test` leaves them out.
export default defineConfig({
  test: {
    include: ["test/release/*.release.ts"],
    globalSetup: "test/release/setup.ts",
    server: base.test?.server,
    maxWorkers: "100%",
    testTimeout: 180_000,
  },
});
