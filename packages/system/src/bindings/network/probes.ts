import type { Define } from "@rhaikit/engine";
import { hostOf } from "@rhaikit/host";
import { PROBE_SECONDS, probe } from "../../net/http.ts";
import { waitForPort } from "../../net/port.ts";
import { patienceParam } from "../kinds.ts";
import { urlParam } from "../urls.ts";

export function declareProbes(define: Define): void {
  define("tcp_check", {
    params: { address: "string", port: "int" },
    returns: "bool",
    doc: "Whether a TCP connection opens within five seconds.",
    example:
      'fn is_listening(url) {\n    let parts = url.split(":");\n    tcp_check(parts[1].sub_string(2), parts[2].parse_int())\n}',
    runAsync: ({ address, port }, ctx) =>
      hostOf(ctx.engine).network.canConnect(address, port, PROBE_SECONDS, ctx.signal),
  });

  define("wait_for_port", {
    params: { address: "string", port: "int", opts: patienceParam },
    returns: "unit",
    doc: "Waits until a server takes TCP connections.",
    example:
      'fn once_up(url) {\n    let parts = url.split(":");\n    wait_for_port(parts[1].sub_string(2), parts[2].parse_int());\n    http_get(url).ok\n}',
    runAsync: ({ address, port, opts }, ctx) =>
      waitForPort(hostOf(ctx.engine), address, port, { ...opts, signal: ctx.signal }),
  });

  define("http_status", {
    params: { url: urlParam },
    returns: "int",
    doc: "The status that a URL answers with, or -1 without an answer in five seconds.",
    example: "fn is_gone(url) { http_status(url) == 404 }",
    runAsync: async ({ url }, ctx) => (await probe(hostOf(ctx.engine), url, ctx.signal)) ?? -1,
  });

  define("http_check", {
    params: { url: urlParam },
    returns: "bool",
    doc: "Whether a URL answers with a status in the 200s within five seconds.",
    example: 'fn is_healthy(url) { http_check(url + "/health") }',
    runAsync: async ({ url }, ctx) =>
      Math.floor(((await probe(hostOf(ctx.engine), url, ctx.signal)) ?? 0) / 100) === 2,
  });
}
