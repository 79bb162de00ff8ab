import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { json } from "node:stream/consumers";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { expect, onTestFinished, test } from "vitest";
import { Running } from "../support/processes.ts";
import { ROOT, scratch } from "../support/project.ts";

const CHROMIUM = process.env.CHROMIUM ?? "chromium";
const FLAGS = [
  "--headless",
  "--disable-gpu",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--no-proxy-server",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
  // Chromium's own sandbox does not start in a container, and it is shown only this test's page.
  "--no-sandbox",
];

/** Fails if anything in it needs Node. */
function bundle(contents: string): string {
  const options = { bundle: true, minify: true, format: "esm", platform: "browser", write: false } as const;
  return buildSync({ ...options, stdin: { contents, resolveDir: ROOT } }).outputFiles[0].text;
}

/** What page.js reports from a page with this policy for scripts. */
async function resultsWith(scriptPolicy: string): Promise<unknown> {
  const pages = new Map([
    ["/", ["text/html", '<!doctype html><script type="module" src="/page.js"></script>']],
    ["/page.js", ["text/javascript", bundle('import "./test/browser/page.js";')]],
    ["/greeting", ["text/plain", "hello"]],
  ]);
  const server = createServer(async (request, response) => {
    if (request.url === "/results") server.emit("results", await json(request));
    const [type, body] = pages.get(request.url ?? "") ?? ["text/plain", ""];
    response.writeHead(200, {
      "content-type": type,
      "content-security-policy": `script-src ${scriptPolicy}`,
    });
    response.end(body);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const home = scratch();
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
  const browser = new Running(CHROMIUM, [
    ...FLAGS,
    `--user-data-dir=${home}`,
    "--remote-debugging-port=0",
    url,
  ]);
  onTestFinished(async () => {
    browser.child.kill();
    await browser.ended.catch(() => {});
    server.close();
  });
  const early = browser.ended.then(({ stderr }) => expect.unreachable(`Chromium ended early:\n${stderr}`));
  const [results] = await Promise.race([once(server, "results"), early]);
  return results;
}

test("the engine, the everyday and science packages and the text DSL run in Chromium", async () => {
  expect(await resultsWith("'self' 'unsafe-eval'")).toMatchObject({
    language: 6765,
    science: [
      3,
      [
        [0.5, 0],
        [0, 0.25],
      ],
      [0, 0.5, 1],
    ],
    everyday: "1.3.0 1.414",
    waiting: ["HELLO"],
    signal: { kind: "Terminated" },
    recursion: { kind: "StackOverflow" },
    globals: { kind: "VariableNotFound" },
    template: "Hi Ada",
    host: 2,
  });
});

test("a page whose policy forbids code generation gets an error that says what to allow", async () => {
  expect(await resultsWith("'self'")).toMatchObject({
    language: { kind: "System", hint: expect.stringContaining("'unsafe-eval'") },
  });
});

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
