import { defineConfig } from "vitest/config";

// These tests need Chromium, so `npm test` leaves them out.
export default defineConfig({
  test: {
    include: ["test/browser/*.browser.ts"],
    testTimeout: 180_000,
  },
});
