import { defineConfig } from "vitest/config";

// These tests install from the registry and build several times, so `npm test` leaves them out.
export default defineConfig({
  test: {
    include: ["test/install/*.install.ts"],
    testTimeout: 900_000,
    hookTimeout: 900_000,
  },
});
