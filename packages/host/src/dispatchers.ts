import type * as undici from "undici";

/** Node's own limit of 16 kB is passed by real servers' cookies and security policies. */
const MAX_HEADER_BYTES = 256 * 1024;

export const loadUndici = (): typeof undici => require("undici");

/** By proxy and certificates. Shared, so that connections are reused. */
const dispatchers = new Map<string, undici.Dispatcher>();

function newDispatcher(proxy: string, ca: string | undefined): undici.Dispatcher {
  const { Agent, ProxyAgent } = loadUndici();
  if (proxy === "") return new Agent({ maxHeaderSize: MAX_HEADER_BYTES, connect: { ca } });
  if (!/^https?:/i.test(proxy))
    throw new Error(`the environment names the proxy ${proxy}, which is not http or https`);
  return new ProxyAgent({
    uri: proxy,
    proxyTunnel: false,
    maxHeaderSize: MAX_HEADER_BYTES,
    requestTls: { ca },
  });
}

export function dispatcherFor(proxy = "", ca?: string): undici.Dispatcher {
  const key = `${proxy}\n${ca}`;
  const dispatcher = dispatchers.get(key) ?? newDispatcher(proxy, ca);
  dispatchers.set(key, dispatcher);
  return dispatcher;
}
