import { type Value, values } from "@rhaikit/engine";
import { type DownloadOptions, download, downloadFile } from "../net/download.ts";
import { PROBE_SECONDS, probe, type RequestOptions, Response, request } from "../net/http.ts";
import { parseJson } from "../net/json.ts";
import type { Call, Library } from "./library.ts";
import {
  amount,
  type Check,
  count,
  data,
  flag,
  INT,
  instance,
  MAP_VALUE,
  mapOf,
  type Options,
  optional,
  PATH,
  type Parameter,
  record,
  seconds,
  TEXT,
  text,
  VALUE,
  word,
} from "./parameters.ts";
import { ADDRESS } from "./urls.ts";

/** Pauses between attempts reach half a minute, so more would only look like a hang. */
const MAX_RETRIES = 20;

const retries: Check<number> = (given, name) => {
  if (count(given, name) > MAX_RETRIES) throw new Error(`\`${name}\` must be at most ${MAX_RETRIES}`);
  return given as number;
};

const checksum: Check<string> = (given, name) => {
  if (!/^[\da-f]{64}$/i.test(text(given, name).trim()))
    throw new Error(`\`${name}\` must be 64 hexadecimal digits`);
  return given as string;
};

/** An array repeats its key, and `()` leaves it out. */
const query: Check<[string, string][]> = (given, name) => {
  const wordsOf: Check<string[]> = (value, key) =>
    value === undefined ? [] : [value].flat().map((item) => word(item, key));
  return Object.entries(mapOf(wordsOf)(given, name)).flatMap(([key, words]) =>
    words.map((item): [string, string] => [key, item]),
  );
};

const TRANSFER_OPTIONS = { headers: mapOf(word), timeout: seconds, retries };
const DOWNLOAD_OPTIONS = { ...TRANSFER_OPTIONS, sha256: checksum, min_kb: amount };
const REQUEST_OPTIONS = record({ ...TRANSFER_OPTIONS, query, check: flag, body: (given) => given });

/** The map stays a `Value`, so that a body's `2.0` is not sent as `2`. */
const opts = optional(MAP_VALUE, undefined);

function bodyOf(body: Value, { ctx }: Call): Pick<RequestOptions, "body" | "headers"> {
  const kind = values.kindOf(body);
  if (kind === "unit") return {};
  if (kind === "map" || kind === "array")
    return { body: ctx.engine.toJson(body), headers: { "content-type": "application/json" } };
  if (kind !== "string" && kind !== "blob")
    throw new Error(`the body must be text, a blob, a map or an array, not ${ctx.engine.typeOf(body)}`);
  const type = kind === "string" ? "text/plain; charset=utf-8" : "application/octet-stream";
  return { body: data(values.toJs(body), "body"), headers: { "content-type": type } };
}

function send(
  method: string,
  url: string,
  map: Value | undefined,
  call: Call,
  body?: Value,
): Promise<Response> {
  const settings = map ?? values.map([]);
  const { body: optionalBody, ...options } = REQUEST_OPTIONS.read(values.toJs(settings) as never, "opts");
  if (body !== undefined && optionalBody !== undefined) throw new Error("the body is given twice");
  const content = bodyOf(body ?? values.member(settings, "body"), call);
  const headers = { ...content.headers, ...options.headers };
  return request(call.host, method, url, {
    ...options,
    body: content.body,
    headers,
    signal: call.ctx.signal,
  });
}

export function declareNetwork(library: Library): void {
  declareRequests(library);
  declareResponse(library);
  declareProbes(library);
  declareDownloads(library);
}

// The examples are functions of a URL, so that they run without a network.
function declareRequests(library: Library): void {
  library.waiting(
    "http_get",
    {
      params: { url: ADDRESS, opts },
      returns: Response,
      doc: "Sends a GET. A status of 400 or more throws. Options: `headers`, `query`, `timeout` (30), `retries` (0), `check` (true).",
      example: 'fn search(url) { http_get(url, #{ query: #{ q: "rhai" }, retries: 2 }).json() }',
    },
    ({ url, opts }, call) => send("GET", url, opts, call),
  );

  library.waiting(
    "http_post",
    {
      params: { url: ADDRESS, body: VALUE, opts },
      returns: Response,
      doc: "Sends a POST, with a map or an array as JSON. It takes the options of `http_get`, and is never repeated.",
      example: 'fn notify(url) { http_post(url, #{ text: "deployed" }).ok }',
    },
    ({ url, body, opts }, call) => send("POST", url, opts, call, body),
  );

  library.waiting(
    "http_request",
    {
      params: { method: TEXT, url: ADDRESS, opts },
      returns: Response,
      doc: "Sends a request by any method. It takes the options of `http_get`, and `body`.",
      example: 'fn rename(url) { http_request("PATCH", url, #{ body: #{ name: "new" } }).status }',
    },
    ({ method, url, opts }, call) => send(method, url, opts, call),
  );
}

function declareResponse(library: Library): void {
  library.module.registerType(Response, {
    name: "HttpResponse",
    doc: "A server's answer.",
    toString: ({ status, body }) => `HttpResponse(${status}, ${body.length} bytes)`,
  });
  const params = { response: instance(Response) };
  const using = (member: string) => `fn fetch(url) { http_get(url).${member} }`;

  const fields = [
    ["status", "int", "The status code."],
    ["ok", "bool", "Whether the status is in the 200s."],
    ["headers", "map", "The headers, by lower-case name."],
    ["url", "string", "Where the redirects ended."],
    ["text", "string", "The body as text, in the charset that the server names."],
  ] as const;
  for (const [field, returns, doc] of fields) {
    library.getter(field, { params, returns, doc, example: using(field) }, ({ response }) => response[field]);
  }

  library.fn(
    "blob",
    { params, returns: "blob", doc: "The body's bytes.", example: using("blob()") },
    ({ response }, { ctx }) => {
      ctx.reserve({ array: response.body.length });
      return response.body;
    },
  );

  library.fn(
    "json",
    { params, returns: "value", doc: "The body parsed as JSON.", example: using("json()") },
    ({ response }, { host }) => {
      try {
        return parseJson(response.text, host.limits.nesting);
      } catch (error) {
        throw new Error(`the response from ${response.url} is not JSON: ${(error as Error).message}`);
      }
    },
  );
}

function declareProbes(library: Library): void {
  library.waiting(
    "tcp_check",
    {
      params: { address: TEXT, port: INT },
      returns: "bool",
      doc: "Whether a TCP connection opens within five seconds.",
      example:
        'fn is_listening(url) {\n    let parts = url.split(":");\n    tcp_check(parts[1].sub_string(2), parts[2].parse_int())\n}',
    },
    ({ address, port }, { host, ctx }) => host.network.canConnect(address, port, PROBE_SECONDS, ctx.signal),
  );

  library.waiting(
    "http_status",
    {
      params: { url: ADDRESS },
      returns: "int",
      doc: "The status that a URL answers with, or -1 without an answer in five seconds.",
      example: "fn is_gone(url) { http_status(url) == 404 }",
    },
    async ({ url }, { host, ctx }) => (await probe(host, url, ctx.signal)) ?? -1,
  );

  library.waiting(
    "http_check",
    {
      params: { url: ADDRESS },
      returns: "bool",
      doc: "Whether a URL answers with a status in the 200s within five seconds.",
      example: 'fn is_healthy(url) { http_check(url + "/health") }',
    },
    async ({ url }, { host, ctx }) => Math.floor(((await probe(host, url, ctx.signal)) ?? 0) / 100) === 2,
  );
}

function declareDownloads(library: Library): void {
  const settings: Parameter<DownloadOptions> = {
    types: ["int", "map"],
    read(given: number | object) {
      const map = typeof given === "number" ? { min_kb: given } : given;
      const { min_kb, ...rest }: Options<typeof DOWNLOAD_OPTIONS> = record(DOWNLOAD_OPTIONS).read(
        map as never,
        "opts",
      );
      return { ...rest, minKb: min_kb };
    },
    absent: () => ({}),
  };
  const lastArgument =
    "The last argument is the least size in kB, or options: `min_kb`, `sha256`, `headers`, `timeout`, `retries`.";

  library.waiting(
    "download",
    {
      params: { url: ADDRESS, dir: PATH, opts: settings },
      returns: "string",
      doc: `Saves a URL in a folder, or unpacks it there if it is an archive, and gives the result's path. ${lastArgument}`,
      example: 'fn fetch_notes(url) { file_read(download(url + "/notes.txt", temp_dir())) }',
    },
    ({ url, dir, opts }, { host, ctx }) => download(host, url, dir, { ...opts, signal: ctx.signal }, ctx),
  );

  library.waiting(
    "download_file",
    {
      params: { url: ADDRESS, file: PATH, opts: settings },
      returns: "string",
      doc: `Saves a URL as a file, which appears only once it is complete and verified. ${lastArgument}`,
      example: 'fn fetch_index(url) { download_file(url, temp_dir() + "/index.json", #{ retries: 2 }) }',
    },
    ({ url, file, opts }, { host, ctx }) => downloadFile(host, url, file, { ...opts, signal: ctx.signal }),
  );
}
