import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { json } from "node:stream/consumers";
import { expect, onTestFinished } from "vitest";
import { Running } from "./processes.ts";
import { scratch } from "./project.ts";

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

/** What a script posts to /results, from a page with this policy for scripts. */
export async function resultsInChromium(script: string, scriptPolicy: string): Promise<unknown> {
  const pages = new Map([
    ["/", ["text/html", '<!doctype html><script type="module" src="/page.js"></script>']],
    ["/page.js", ["text/javascript", script]],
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
