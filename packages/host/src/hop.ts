import type { Data } from "./terminal.ts";

/** One request of a chain of redirects. */
export interface Hop {
  url: URL;
  method: string;
  headers: Map<string, string>;
  body: Data | undefined;
}

/** Any other header may be a credential, such as `X-Api-Key`, so it stays with its origin. */
const PUBLIC_HEADER = /^(accept(-.*)?|content-.*|user-agent|range|cache-control)$/;

export function parseUrl(text: string, base?: URL): URL {
  if (!URL.canParse(text, base?.href))
    throw new Error(base ? `it redirects to the invalid URL ${text}` : "the URL is invalid");
  const url = new URL(text, base);
  if (url.protocol === "http:" || url.protocol === "https:") return url;
  throw new Error(`only http and https are supported, not ${url.protocol.slice(0, -1)}`);
}

export function redirected(hop: Hop, status: number, location: string): Hop {
  // Header bytes arrive as Latin-1, and servers put UTF-8 in this one.
  const url = parseUrl(Buffer.from(location, "latin1").toString(), hop.url);
  const becomesGet = status === 303 ? hop.method !== "HEAD" : status <= 302 && hop.method === "POST";
  const keeps = (name: string) =>
    (url.origin === hop.url.origin || PUBLIC_HEADER.test(name)) &&
    !(becomesGet && name.startsWith("content-"));
  const headers = new Map([...hop.headers].filter(([name]) => keeps(name)));
  return becomesGet ? { url, headers, method: "GET", body: undefined } : { ...hop, url, headers };
}

/** Moves `user:password@` from the URL to a header. */
export function withBasicAuth(hop: Hop): Hop {
  const url = new URL(hop.url);
  if (url.username === "" && url.password === "") return hop;
  const { unescape: decode } = process.getBuiltinModule("node:querystring");
  const token = Buffer.from(`${decode(url.username)}:${decode(url.password)}`).toString("base64");
  url.username = "";
  url.password = "";
  return { ...hop, url, headers: new Map([["authorization", `Basic ${token}`], ...hop.headers]) };
}

/** Trimmed, since a token that was read from a file often ends in a line end. */
export function headerValue(name: string, value: string): string {
  const trimmed = value.trim();
  if (/^[\t\x20-\x7e\x80-\xff]*$/.test(trimmed)) return trimmed;
  throw new Error(`the header ${name} holds a line end, or another character that HTTP does not allow`);
}
