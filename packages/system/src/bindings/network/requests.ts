import { type ArgOf, type CallContext, type Define, param, type Value } from "@rhaikit/engine";
import { hostOf } from "@rhaikit/host";
import { Response, request } from "../../net/http.ts";
import { requestPages } from "../../net/pages.ts";
import { urlParam } from "../urls.ts";
import { GET_OPTIONS, requestOptions, requestParam, transferOptions } from "./options.ts";

function send(
  method: string,
  url: string,
  options: ArgOf<typeof requestParam>,
  ctx: CallContext,
  body?: Value,
): Promise<Response> {
  const host = hostOf(ctx.engine);
  return request(host, method, url, requestOptions(options, ctx, body));
}

// The examples are functions of a URL, so that they run without a network.
export function declareRequests(define: Define): void {
  define("http_get", {
    params: { url: urlParam, opts: requestParam },
    returns: Response,
    doc: "Sends a GET. A status of 400 or more throws.",
    example: 'fn search(url) { http_get(url, #{ query: #{ q: "rhai" }, retries: 2 }).json() }',
    runAsync: ({ url, opts }, ctx) => send("GET", url, opts, ctx),
  });

  define("http_post", {
    params: { url: urlParam, body: "value", opts: requestParam },
    returns: Response,
    doc: "Sends a POST, with a map or an array as JSON. It is repeated only after a rate limit.",
    example: 'fn notify(url) { http_post(url, #{ text: "deployed" }).ok }',
    runAsync: ({ url, body, opts }, ctx) => send("POST", url, opts, ctx, body),
  });

  define("http_request", {
    params: { method: "string", url: urlParam, opts: requestParam },
    returns: Response,
    doc: "Sends a request by any method.",
    example: 'fn rename(url) { http_request("PATCH", url, #{ body: #{ name: "new" } }).status }',
    runAsync: ({ method, url, opts }, ctx) => send(method, url, opts, ctx),
  });

  define("http_pages", {
    params: { url: urlParam, opts: param.options({ ...GET_OPTIONS, maxPages: param.integer(1) }) },
    returns: "array",
    doc: "The responses to a GET of a URL, and of each next page that a `Link` header names.",
    example:
      "fn issues(url) {\n    let all = [];\n    for page in http_pages(url) { all += page.json(); }\n    all\n}",
    runAsync: ({ url, opts: { maxPages, ...others } }, ctx) =>
      requestPages(hostOf(ctx.engine), url, transferOptions(others, ctx), maxPages),
  });
}
