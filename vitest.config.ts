import { defineConfig } from "vitest/config";

// Each Node process that the tests start would read these certificates, and no test leaves the machine.
delete process.env.NODE_EXTRA_CA_CERTS;

const ALL = ["packages/*/test/**/*.test.ts", "test/**/*.test.ts"];
/** These leave the process as they found it, so their files can share one that is loaded and warm. */
const SHARING = "packages/{data,dates,engine,everyday,format,plot,sci,tools}/test/**/*.test.ts";
/** The interpreter runs nearly all of these, so they are run once more with every script compiled. */
const SHORT_SCRIPTS = "packages/engine/test/{api/*,callbacks,differences,limits,mistakes,stdlib}.test.ts";
/** `npm run test:slow` runs these, which keeps `npm test` under five minutes on two cores. */
const SLOW = [
  "test/cli/**/*.test.ts",
  "packages/{git,sql}/test/slow/*.test.ts",
  "test/large-arguments.test.ts",
  "packages/engine/test/api/heap.test.ts",
];

export default defineConfig({
  test: {
    projects: [
      {
        extends: true,
        test: { name: "shared", include: [SHARING], exclude: SLOW, isolate: false, restoreMocks: true },
      },
      {
        extends: true,
        test: {
          name: "compiled",
          include: [SHORT_SCRIPTS],
          exclude: [...SLOW, "**/{types,node}.test.ts"],
          setupFiles: ["packages/engine/test/always-compile.ts"],
          isolate: false,
          restoreMocks: true,
        },
      },
      { extends: true, test: { name: "isolated", include: ALL, exclude: [SHARING, ...SLOW] } },
      { extends: true, test: { name: "slow", include: SLOW } },
    ],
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
