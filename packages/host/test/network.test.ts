import type { ServerResponse } from "node:http";
import type { Socket } from "node:net";
import { text } from "node:stream/consumers";
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { Host } from "../src/index.ts";
import { serve } from "./support.ts";

const direct = () => new Host({ env: {} }).network;
const bodyOf = ({ body }: { body: Uint8Array }) => Buffer.from(body).toString();

test.each([
  ["gzip", gzipSync("hello")],
  ["deflate", deflateSync("hello")],
  ["deflate", deflateRawSync("hello")],
  ["br", brotliCompressSync("hello")],
  ["gzip, br", brotliCompressSync(gzipSync("hello"))],
])("a body in %s is decoded", async (encoding, bytes) => {
  const url = await serve((_, response) =>
    response.writeHead(200, { "content-encoding": encoding }).end(bytes),
  );
  expect(bodyOf(await direct().read(url))).toBe("hello");
  expect(bodyOf(await direct().fetch({ url, method: "HEAD" }))).toBe("");
});

test("a compressed body that is cut short is an error", async () => {
  const url = await serve((_, response) =>
    response.writeHead(200, { "content-encoding": "gzip" }).end(gzipSync("hello").subarray(0, 14)),
  );
  await expect(direct().read(url)).rejects.toThrow("cut short");
});

test("the size limit counts what a body inflates to", async () => {
  const url = await serve((_, response) =>
    response.writeHead(200, { "content-encoding": "gzip" }).end(gzipSync(Buffer.alloc(5e6))),
  );
  const { network } = new Host({ env: {}, limits: { urlBytes: 2 ** 20 } });
  await expect(network.read(url)).rejects.toThrow("larger than the limit of 1 MB");
});

test.each([
  [301, "GET "],
  [303, "GET "],
  [307, "POST data"],
])("a POST redirected by %d arrives as %j", async (status, arrival) => {
  const url = await serve(async (request, response) => {
    if (request.url === "/") response.writeHead(status, { location: "next" }).end();
    else response.end(`${request.method} ${await text(request)}`);
  });
  expect(bodyOf(await direct().fetch({ url, method: "POST", body: "data" }))).toBe(arrival);
});

test("credentials in a URL become a header, and never show in an error", async () => {
  const url = (
    await serve((request, response) => response.writeHead(401).end(request.headers.authorization))
  ).replace("//", "//me:p%40ss@");
  expect(bodyOf(await direct().fetch({ url }))).toBe(`Basic ${btoa("me:p@ss")}`);
  await expect(direct().read(url)).rejects.toThrow(
    /^GET http:\/\/\*\*\*@127\S+ failed: the server answered 401 Unauthorized$/,
  );
});

test("only http and https are followed", async () => {
  const url = await serve((_, response) => response.writeHead(302, { location: "file:///notes.txt" }).end());
  await expect(direct().read(url)).rejects.toThrow("only http and https are supported, not file");
});

test("the engine's own proxy variables are honoured", async () => {
  const proxy = await serve((request, response) => response.end(`proxied ${request.url}`));
  const url = await serve((_, response) => response.end("direct"));
  const host = new Host({ env: { http_proxy: proxy } });
  expect(bodyOf(await host.network.read(`${url}/a`))).toBe(`proxied ${url}/a`);
  host.env.set("NO_PROXY", "example.org, 127.0.0.1");
  expect(bodyOf(await host.network.read(url))).toBe("direct");
});

test("an abort ends a request that waits", async () => {
  const controller = new AbortController();
  const url = await serve(() => controller.abort(new Error("stop")));
  await expect(direct().read(url, controller.signal)).rejects.toThrow(/^stop$/);
});

test.each([
  ["only labelled as gzip-encoded", (file: Buffer) => file],
  ["compressed again", gzipSync],
])("a .gz file that is %s arrives as it is", async (_, encode) => {
  const file = gzipSync("hello");
  const url = await serve((_, response) =>
    response.writeHead(200, { "content-encoding": "gzip" }).end(encode(file)),
  );
  expect((await direct().fetch({ url, isGzipFile: true })).body).toEqual(file);
});

test("a token may end in a line end, and is masked when a server quotes it", async () => {
  const url = await serve((request, response) =>
    response.end(`${request.headers.authorization?.slice(7)} expired`),
  );
  const host = new Host({ env: {} });
  const answer = bodyOf(await host.network.fetch({ url, headers: { Authorization: "Bearer 0123456789\n" } }));
  expect([answer, host.mask(answer)]).toEqual(["0123456789 expired", "*** expired"]);
  await expect(host.network.fetch({ url, headers: { a: "b\nc" } })).rejects.toThrow("the header a holds");
});

test("a response may have long headers", async () => {
  const url = await serve((_, response) => response.setHeader("policy", "x".repeat(50_000)).end("ok"));
  expect(bodyOf(await direct().read(url))).toBe("ok");
});

test.each([
  ["binary", Buffer.from("hello")],
  ["aws-chunked", Buffer.from("hello")],
  ["gzip,aws-chunked", gzipSync("hello")],
])("the label %s is no error", async (encoding, bytes) => {
  const url = await serve((_, response) =>
    response.writeHead(200, { "content-encoding": encoding }).end(bytes),
  );
  expect(bodyOf(await direct().read(url))).toBe("hello");
});

test.each([
  ["127.0.0.0/8", "direct"],
  ["::1/128, 127.0.0.1/32", "direct"],
  ["127.0.0.2/31", "proxied"],
  ["127.0.0.0/99,x/8,::/0", "proxied"],
])("with no_proxy=%s a loopback request is %s", async (exemptions, expected) => {
  const proxy = await serve((_, response) => response.end("proxied"));
  const url = await serve((_, response) => response.end("direct"));
  const { network } = new Host({ env: { http_proxy: proxy, no_proxy: exemptions } });
  expect(bodyOf(await network.read(url))).toBe(expected);
});

test("connections are kept, and one that the server has closed costs a GET nothing", async () => {
  const sockets = new Set<Socket>();
  const url = await serve((request, response) => {
    sockets.add(request.socket);
    response.end("ok");
  });
  await direct().read(url);
  await new Promise(setImmediate);
  await direct().read(url);
  await new Promise(setImmediate);
  expect(sockets.size).toBe(1);
  for (const socket of sockets) socket.destroy();
  expect(bodyOf(await direct().read(url))).toBe("ok");
});

test.each(["DELETE", "POST"])("a %s has the length of its body, whatever the script says", async (method) => {
  const url = await serve(async (request, response) =>
    response.end(`${request.headers["content-length"]} ${await text(request)}`),
  );
  expect(bodyOf(await direct().fetch({ url, method, body: "é", headers: { "Content-Length": "1" } }))).toBe(
    "2 é",
  );
});

test.each([
  ["before", () => {}],
  ["in the middle of", (response: ServerResponse) => response.write("a start")],
])("a server that falls silent %s its answer is given up", async (_, answer) => {
  const url = await serve((_, response) => answer(response));
  await expect(direct().fetch({ url, idleTimeout: 0.2 })).rejects.toThrow("timed out waiting for the server");
  await expect(direct().fetch({ url, timeout: 0.2 })).rejects.toThrow("timed out after 0.2 s");
});
