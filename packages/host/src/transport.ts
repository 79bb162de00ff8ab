// Sends one request. Node's own client does it where it can: loading undici takes longer than a start of
// the command, and it is needed only to speak to a proxy.
import type { Agent, IncomingMessage } from "node:http";
import type { Readable } from "node:stream";
import type * as undici from "undici";
import { codeOf, systemError } from "./errors.ts";
import type { Hop } from "./hop.ts";
import { onAbort } from "./node.ts";

export interface Answer {
  status: number;
  headers: Readonly<Record<string, string | string[] | undefined>>;
  body: Readable;
}

export interface Route {
  proxy: string | undefined;
  ca: string | undefined;
  /** How long the server may stay silent; 0 is no limit. */
  idleMs: number;
  signal: AbortSignal;
}

export const REPEATABLE_METHODS = ["GET", "HEAD", "PUT", "DELETE", "OPTIONS"];
const METHODS_WITH_BODY = ["POST", "PUT", "PATCH"];
/** Node's own limit of 16 kB is passed by real servers' cookies and security policies. */
const MAX_HEADER_BYTES = 256 * 1024;
/** Under the 5 s after which many servers close an idle connection. */
const KEEP_ALIVE_MS = 4000;

export const loadUndici = (): typeof undici => require("undici");

/** These are shared, so that connections are reused. */
const agents = new Map<string, Agent>();
const proxyAgents = new Map<string, undici.Dispatcher>();

function headersOf({ method, headers, body }: Hop): Record<string, string> {
  const hasLength = body !== undefined || METHODS_WITH_BODY.includes(method);
  const others = [...headers].filter(([name]) => name !== "content-length" && name !== "transfer-encoding");
  return Object.fromEntries(
    hasLength ? [...others, ["content-length", String(Buffer.byteLength(body ?? ""))]] : others,
  );
}

function sendDirectly(hop: Hop, route: Route): Promise<Answer> {
  const { url, method, body } = hop;
  const { ca, idleMs, signal } = route;
  const client =
    url.protocol === "https:"
      ? process.getBuiltinModule("node:https")
      : process.getBuiltinModule("node:http");
  const agent = agents.get(url.protocol) ?? new client.Agent({ keepAlive: true, timeout: KEEP_ALIVE_MS });
  agents.set(url.protocol, agent);

  return new Promise((resolve, reject) => {
    let response: IncomingMessage | undefined;
    const options = {
      method,
      headers: headersOf(hop),
      agent,
      ca,
      timeout: idleMs,
      maxHeaderSize: MAX_HEADER_BYTES,
    };
    const request = client.request(url, options, (message) => {
      response = message;
      resolve({ status: message.statusCode ?? 0, headers: message.headersDistinct, body: message });
    });
    const stop = (error: Error) => (response ?? request).destroy(error);
    onAbort(signal, () => stop(signal.reason));
    if (idleMs > 0) request.on("timeout", () => stop(systemError("ETIMEDOUT")));
    request.on("error", (error) => {
      // While a script computes, nothing notices that the server has closed a kept connection.
      const wasStale =
        request.reusedSocket && !response && ["ECONNRESET", "EPIPE"].includes(codeOf(error) ?? "");
      if (wasStale && REPEATABLE_METHODS.includes(method) && !signal.aborted)
        resolve(sendDirectly(hop, route));
      else reject(error);
    });
    request.on("close", () => reject(systemError("ECONNRESET")));
    request.end(body);
  });
}

function proxyAgentFor(proxy: string, ca: string | undefined): undici.Dispatcher {
  if (!/^https?:/i.test(proxy))
    throw new Error(`the environment names the proxy ${proxy}, which is not http or https`);
  const key = `${proxy}\n${ca}`;
  const agent =
    proxyAgents.get(key) ??
    new (loadUndici().ProxyAgent)({
      uri: proxy,
      proxyTunnel: false,
      maxHeaderSize: MAX_HEADER_BYTES,
      requestTls: { ca },
    });
  proxyAgents.set(key, agent);
  return agent;
}

async function sendThrough(proxy: string, hop: Hop, { ca, idleMs, signal }: Route): Promise<Answer> {
  const sent = loadUndici().request(hop.url, {
    method: hop.method as undici.Dispatcher.HttpMethod,
    headers: headersOf(hop),
    body: hop.body,
    signal,
    headersTimeout: idleMs,
    bodyTimeout: idleMs,
    dispatcher: proxyAgentFor(proxy, ca),
  });
  // undici heeds an abort only once it has connected.
  const aborted = new Promise<never>((_, reject) => onAbort(signal, () => reject(signal.reason)));
  const { statusCode, headers, body } = await Promise.race([sent, aborted]);
  return { status: statusCode, headers, body };
}

export async function send(hop: Hop, route: Route): Promise<Answer> {
  route.signal.throwIfAborted();
  // Node would send a GET.
  if (hop.method === "") throw new Error("the method is empty");
  return route.proxy === undefined ? sendDirectly(hop, route) : sendThrough(route.proxy, hop, route);
}
