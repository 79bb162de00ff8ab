import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { resultsInChromium } from "../support/chromium.ts";
import { ROOT } from "../support/project.ts";

/** Fails if anything in it needs Node. */
function bundle(contents: string): string {
  const options = { bundle: true, minify: true, format: "esm", platform: "browser", write: false } as const;
  return buildSync({ ...options, stdin: { contents, resolveDir: ROOT } }).outputFiles[0].text;
}

const resultsWith = (scriptPolicy: string) =>
  resultsInChromium(bundle(readFileSync(join(ROOT, "test/browser/page.js"), "utf8")), scriptPolicy);

const POLICIES = [
  "'self' 'unsafe-eval'",
  "'self'",
  "'self' 'unsafe-eval'; require-trusted-types-for 'script'",
];

test.each(POLICIES)(
  "the engine, its pure packages and the text DSL run in Chromium under %s",
  async (policy) => {
    expect(await resultsWith(policy)).toMatchObject({
      language: 6765,
      science: [
        3,
        [
          [0.5, 0],
          [0, 0.25],
        ],
        [0, 0.5, 1],
      ],
      matrices: true,
      everyday: "1.3.0 1.414",
      budget: { kind: "Terminated" },
      waiting: ["HELLO"],
      signal: { kind: "Terminated" },
      recursion: { kind: "StackOverflow" },
      globals: { kind: "VariableNotFound" },
      template: "Hi Ada",
      host: 2,
    });
  },
);

test.each([
  ["`Engine`", 'export { Engine } from "rhaikit/engine";'],
  [
    "`Engine` and `SciPackage`",
    'export { Engine } from "rhaikit/engine"; export { SciPackage } from "rhaikit/sci";',
  ],
])("the manual has the gzipped size of %s, to within a tenth", (label, contents) => {
  const kilobytes = gzipSync(bundle(contents)).length / 1000;
  console.info(`${label}: ${kilobytes.toFixed(0)} kB gzipped`);
  const row = readFileSync(join(ROOT, "docs", "embedding.md"), "utf8").split(`| ${label} | `)[1];
  expect(Math.abs(Number.parseFloat(row) / kilobytes - 1)).toBeLessThan(0.1);
});
