import type { CallContext, Define, Module } from "@rhaikit/engine";
import { hostOf } from "@rhaikit/host";
import { Response } from "../../net/http.ts";
import { parseJson } from "../../net/json.ts";

function textOf(response: Response, ctx: CallContext): string {
  return response.text((encoding) =>
    hostOf(ctx.engine).warn(
      `the response from ${response.url} is not ${encoding.toUpperCase()}, and as text it is altered; \`blob()\` keeps the bytes`,
    ),
  );
}

export function declareResponse(define: Define, module: Module): void {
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
    ["cookies", "map", "The values of the cookies that the server has set, by name."],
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

  define("text", {
    params,
    returns: "string",
    property: "only",
    doc: "The body as text, in the charset that the server names.",
    example: using("text"),
    run: ({ response }, ctx) => textOf(response, ctx),
  });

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
        return parseJson(textOf(response, ctx), hostOf(ctx.engine).limits.nesting);
      } catch (error) {
        throw new Error(`the response from ${response.url} is not JSON: ${(error as Error).message}`);
      }
    },
  });
}
