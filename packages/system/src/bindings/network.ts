import {
  type ArgOf,
  type CallContext,
  type Define,
  type Module,
  param,
  type Value,
  values,
} from "@rhaikit/engine";
import { hostOf, pathParam, secondsParam } from "@rhaikit/host";
import { download, downloadFile } from "../net/download.ts";
import { PROBE_SECONDS, probe, type RequestOptions, Response, request } from "../net/http.ts";
import { parseJson } from "../net/json.ts";
import { dataParam, finiteParam, wordParam } from "./kinds.ts";
import { urlParam } from "./urls.ts";

/** Pauses between attempts reach half a minute, so more would only look like a hang. */
const MAX_RETRIES = 20;

const checksum = param.kind("string", {
  read(given, name) {
    if (/^[\da-f]{64}$/i.test(given.trim())) return given;
    throw new Error(`\`${name}\` must be 64 hexadecimal digits`);
  },
});

/** An array repeats its key, and `()` leaves it out. */
const query = param.kind(param.mapOf([wordParam, param.listOf(wordParam), "unit"]), {
  read: (fields) =>
    [...fields].flatMap(([key, words]) => [words ?? []].flat().map((word) => [key, word] as const)),
});

const TRANSFER_OPTIONS = {
  headers: param.kind(param.mapOf(wordParam), { read: (headers) => Object.fromEntries(headers) }),
  timeout: secondsParam,
  retries: param.integer(0, MAX_RETRIES),
};

/** The body stays a `Value`, so that its `2.0` is not sent as `2`. */
const opts = param.options({ ...TRANSFER_OPTIONS, query, check: "bool", body: "value" });

function bodyOf(body: Value, ctx: CallContext): Pick<RequestOptions, "body" | "headers"> {
  const kind = values.kindOf(body);
  if (kind === "unit") return {};
  if (kind === "map" || kind === "array")
    return { body: ctx.engine.toJson(body), headers: { "content-type": "application/json" } };
  if (kind !== "string" && kind !== "blob")
    throw new Error(`the body must be text, a blob, a map or an array, not ${ctx.engine.typeOf(body)}`);
  const type = kind === "string" ? "text/plain; charset=utf-8" : "application/octet-stream";
  return { body: dataParam.read(body, "body", ctx), headers: { "content-type": type } };
}

function send(
  method: string,
  url: string,
  { body: optionalBody, ...options }: ArgOf<typeof opts>,
  ctx: CallContext,
  body?: Value,
): Promise<Response> {
  if (body !== undefined && optionalBody !== undefined) throw new Error("the body is given twice");
  const content = bodyOf(body ?? optionalBody, ctx);
  const headers = { ...content.headers, ...options.headers };
  return request(hostOf(ctx.engine), method, url, {
    ...options,
    body: content.body,
    headers,
    signal: ctx.signal,
  });
}

export function declareNetwork(define: Define, module: Module): void {
  declareRequests(define);
  declareResponse(define, module);
  declareProbes(define);
  declareDownloads(define);
}

// The examples are functions of a URL, so that they run without a network.
function declareRequests(define: Define): void {
  define("http_get", {
    params: { url: urlParam, opts },
    returns: Response,
    doc: "Sends a GET. A status of 400 or more throws. Options: `headers`, `query`, `timeout` (30), `retries` (0), `check` (true).",
    example: 'fn search(url) { http_get(url, #{ query: #{ q: "rhai" }, retries: 2 }).json() }',
    runAsync: ({ url, opts }, ctx) => send("GET", url, opts, ctx),
  });

  define("http_post", {
    params: { url: urlParam, body: "value", opts },
    returns: Response,
    doc: "Sends a POST, with a map or an array as JSON. It takes the options of `http_get`, and is never repeated.",
    example: 'fn notify(url) { http_post(url, #{ text: "deployed" }).ok }',
    runAsync: ({ url, body, opts }, ctx) => send("POST", url, opts, ctx, body),
  });

  define("http_request", {
    params: { method: "string", url: urlParam, opts },
    returns: Response,
    doc: "Sends a request by any method. It takes the options of `http_get`, and `body`.",
    example: 'fn rename(url) { http_request("PATCH", url, #{ body: #{ name: "new" } }).status }',
    runAsync: ({ method, url, opts }, ctx) => send(method, url, opts, ctx),
  });
}

function declareResponse(define: Define, module: Module): void {
  module.registerType(Response, {
    name: "HttpResponse",
    doc: "A server's answer.",
    toString: ({ status, body }) => `HttpResponse(${status}, ${body.length} bytes)`,
  });
  const params = { response: Response };
  const using = (member: string) => `fn fetch(url) { http_get(url).${member} }`;

  const fields = [
    ["status", "int", "The status code."],
    ["ok", "bool", "Whether the status is in the 200s."],
    ["headers", "map", "The headers, by lower-case name."],
    ["url", "string", "Where the redirects ended."],
    ["text", "string", "The body as text, in the charset that the server names."],
  ] as const;
  for (const [field, returns, doc] of fields) {
    define(field, {
      property: "only",
      params,
      returns,
      doc,
      example: using(field),
      run: ({ response }) => response[field],
    });
  }

  define("blob", {
    params,
    returns: "blob",
    doc: "The body's bytes.",
    example: using("blob()"),
    run({ response }, ctx) {
      ctx.reserve({ array: response.body.length });
      return response.body;
    },
  });

  define("json", {
    params,
    returns: "value",
    doc: "The body parsed as JSON.",
    example: using("json()"),
    run({ response }, ctx) {
      try {
        return parseJson(response.text, hostOf(ctx.engine).limits.nesting);
      } catch (error) {
        throw new Error(`the response from ${response.url} is not JSON: ${(error as Error).message}`);
      }
    },
  });
}

function declareProbes(define: Define): void {
  define("tcp_check", {
    params: { address: "string", port: "int" },
    returns: "bool",
    doc: "Whether a TCP connection opens within five seconds.",
    example:
      'fn is_listening(url) {\n    let parts = url.split(":");\n    tcp_check(parts[1].sub_string(2), parts[2].parse_int())\n}',
    runAsync: ({ address, port }, ctx) =>
      hostOf(ctx.engine).network.canConnect(address, port, PROBE_SECONDS, ctx.signal),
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

function declareDownloads(define: Define): void {
  const options = param.options({ ...TRANSFER_OPTIONS, sha256: checksum, minKb: finiteParam });
  const settings = param.optional([param.kind("int", { read: (minKb) => ({ minKb }) }), options], {});
  const lastArgument =
    "The last argument is the least size in kB, or options: `min_kb`, `sha256`, `headers`, `timeout`, `retries`.";

  define("download", {
    params: { url: urlParam, dir: pathParam, opts: settings },
    returns: "string",
    doc: `Saves a URL in a folder, or unpacks it there if it is an archive, and gives the result's path. ${lastArgument}`,
    example: 'fn fetch_notes(url) { file_read(download(url + "/notes.txt", temp_dir())) }',
    runAsync: ({ url, dir, opts }, ctx) =>
      download(hostOf(ctx.engine), url, dir, { ...opts, signal: ctx.signal }, ctx),
  });

  define("download_file", {
    params: { url: urlParam, file: pathParam, opts: settings },
    returns: "string",
    doc: `Saves a URL as a file, which appears only once it is complete and verified. ${lastArgument}`,
    example: 'fn fetch_index(url) { download_file(url, temp_dir() + "/index.json", #{ retries: 2 }) }',
    runAsync: ({ url, file, opts }, ctx) =>
      downloadFile(hostOf(ctx.engine), url, file, { ...opts, signal: ctx.signal }),
  });
}
