import { causeOf, codeOf, HostError, PermissionError } from "./errors.ts";
import { type Hop, headerValue, parseUrl, redirected, withBasicAuth } from "./hop.ts";
import { onAbort, timerDelay } from "./node.ts";
import { portOf, proxyFor } from "./proxy.ts";
import { ACCEPTED_ENCODINGS, decodedBody } from "./response-body.ts";
import type { Planner, Reporter, Settings } from "./roles.ts";
import type { Data } from "./terminal.ts";
import { type Answer, loadUndici, REPEATABLE_METHODS, send } from "./transport.ts";

export interface HttpRequest {
  url: string;
  method?: string;
  headers?: Readonly<Record<string, string>>;
  body?: Data;
  /** Seconds for each attempt, body included. Absent or 0 means no limit. */
  timeout?: number;
  /** Seconds that the server may stay silent. */
  idleTimeout?: number;
  /** Further attempts after a rate limit and, but for POST and PATCH, after a lost connection or a 5xx. */
  retries?: number;
  maxRedirects?: number;
  /** False gives a redirect as the response. */
  followsRedirects?: boolean;
  /** Certificates in PEM, which are trusted in place of the usual ones. */
  ca?: string;
  /** The body is a .gz file, whose own compression stays even if `Content-Encoding` names it. */
  isGzipFile?: boolean;
  signal?: AbortSignal;
}

export interface ResponseHead {
  /** Where the redirects ended, without credentials. */
  url: string;
  status: number;
  statusText: string;
  /** By lower-case name. Repeated headers are joined with commas, but `set-cookie`, which holds commas, with line ends. */
  headers: Record<string, string>;
}

export type Consumer<T> = (head: ResponseHead, body: AsyncIterable<Uint8Array>) => Promise<T>;

export type NetworkHost = Planner & Reporter & Settings;

const REDIRECTS = [301, 302, 303, 307, 308];
const CUT_SHORT = ["ECONNRESET", "UND_ERR_SOCKET", "UND_ERR_RES_CONTENT_LENGTH_MISMATCH", "Z_BUF_ERROR"];
const SILENT = ["UND_ERR_CONNECT_TIMEOUT", "UND_ERR_HEADERS_TIMEOUT", "UND_ERR_BODY_TIMEOUT", "ETIMEDOUT"];
const UNTRUSTED = /SELF_SIGNED|^UNABLE_TO_(VERIFY|GET_ISSUER)/;
const TRANSIENT = [...CUT_SHORT, ...SILENT, "ECONNREFUSED", "EPIPE", "EAI_AGAIN"];
/** Anything shorter would be found in ordinary text. */
const MIN_TOKEN_LENGTH = 8;
/** Made once, since the reason that an abort would make for itself costs a stack trace. */
const FINISHED = new Error("the request has finished");
const FIRST_PAUSE_SECONDS = 0.25;
const MAX_PAUSE_SECONDS = 30;

function headOf(url: URL, { status, headers }: Answer): ResponseHead {
  const joined = Object.entries(headers).map(([name, value]) => [
    name,
    [value].flat().join(name === "set-cookie" ? "\n" : ", "),
  ]);
  const statusText = process.getBuiltinModule("node:http").STATUS_CODES[status] ?? "";
  return { url: url.href, status, statusText, headers: Object.fromEntries(joined) };
}

/** The server has refused the request without acting on it, so it is safe to send again. */
function isRateLimited({ status, headers }: ResponseHead): boolean {
  return status === 429 || (status === 403 && headers["retry-after"] !== undefined);
}

function secondsToWait(retryAfter: string | undefined): number | undefined {
  if (retryAfter === undefined) return undefined;
  const seconds = /^\d+$/.test(retryAfter)
    ? Number(retryAfter)
    : (Date.parse(retryAfter) - Date.now()) / 1000;
  return Number.isNaN(seconds) ? undefined : Math.max(seconds, 0);
}

/** A request with its redirects and retries. Permission is checked for every hop. */
export class Exchange {
  readonly #host: NetworkHost;
  readonly #request: HttpRequest;
  readonly #method: string;

  constructor(host: NetworkHost, request: HttpRequest) {
    this.#host = host;
    this.#request = request;
    this.#method = (request.method ?? "GET").toUpperCase();
    for (const [name, value] of Object.entries(request.headers ?? {})) {
      // A server's error may quote the token without the header's name.
      const token = value.trim().split(" ").at(-1) ?? "";
      if (/authorization$/i.test(name) && token.length >= MIN_TOKEN_LENGTH) host.secrets.add(token);
    }
  }

  permit(): URL {
    try {
      const url = parseUrl(this.#request.url);
      this.#host.permissions.checkNet(url.hostname, portOf(url));
      return url;
    } catch (error) {
      throw this.#failure(error);
    }
  }

  async run<T>(consume: Consumer<T>): Promise<T> {
    const { retries = 0, signal } = this.#request;
    const url = this.permit();
    const isRead = this.#method === "GET" || this.#method === "HEAD";
    if (!isRead && this.#host.skips(`send ${this.#method} ${this.#request.url}`)) {
      return consume(
        { url: url.href, status: 200, statusText: "OK", headers: {} },
        (async function* () {})(),
      );
    }

    for (let attempt = 0; ; attempt++) {
      const mayRetry = attempt < retries && REPEATABLE_METHODS.includes(this.#method);
      let pause = FIRST_PAUSE_SECONDS * 2 ** attempt;
      try {
        const outcome = await this.#attempt(url, async (head, body) => {
          const triesAgain = isRateLimited(head) ? attempt < retries : head.status >= 500 && mayRetry;
          if (!triesAgain) return { value: await consume(head, body) };
          pause = secondsToWait(head.headers["retry-after"]) ?? pause;
          return undefined;
        });
        if (outcome) return outcome.value;
      } catch (error) {
        signal?.throwIfAborted();
        if (!mayRetry || !TRANSIENT.includes(codeOf(error) ?? "")) throw this.#failure(error);
      }
      const timers = process.getBuiltinModule("node:timers/promises");
      await timers.setTimeout(1000 * Math.min(pause, MAX_PAUSE_SECONDS), undefined, { signal });
    }
  }

  async #attempt<T>(url: URL, consume: Consumer<T>): Promise<T> {
    const { timeout, signal } = this.#request;
    // Loaded before the clock starts, which is the server's.
    if (proxyFor(url, this.#host.env) !== undefined) loadUndici();
    signal?.throwIfAborted();
    const controller = new AbortController();
    const abort = () => controller.abort(signal?.reason);
    const expire = () => controller.abort(new HostError(`timed out after ${timeout} s`, "ETIMEDOUT"));
    const timer = timeout ? setTimeout(expire, timerDelay(timeout)) : undefined;
    onAbort(signal, abort);
    try {
      const { head, body } = await this.#followRedirects(url, controller.signal);
      return await consume(head, decodedBody(body, head.headers["content-encoding"], this.#request));
    } catch (error) {
      throw controller.signal.aborted ? controller.signal.reason : error;
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener("abort", abort);
      // Frees the connection if the body was not read to its end.
      controller.abort(FINISHED);
    }
  }

  async #followRedirects(url: URL, signal: AbortSignal) {
    const { headers = {}, body, maxRedirects = 10, followsRedirects = true } = this.#request;
    const allHeaders = new Map([
      ["user-agent", "rhaikit"],
      ["accept", "*/*"],
      ["accept-encoding", ACCEPTED_ENCODINGS],
    ]);
    for (const [name, value] of Object.entries(headers))
      allHeaders.set(name.toLowerCase(), headerValue(name, value));

    let hop: Hop = { url, method: this.#method, headers: allHeaders, body };
    for (let redirects = 0; ; redirects++) {
      hop = withBasicAuth(hop);
      const response = await this.#send(hop, signal);
      // A body that nobody reads must not raise its abort as an unhandled error.
      response.body.on("error", () => {});
      const head = headOf(hop.url, response);
      const { location } = head.headers;
      if (!followsRedirects || !REDIRECTS.includes(head.status) || location === undefined)
        return { head, body: response.body };
      response.body.destroy();
      if (redirects === maxRedirects) throw new Error(`too many redirects (the limit is ${maxRedirects})`);
      hop = redirected(hop, head.status, location);
    }
  }

  #send(hop: Hop, signal: AbortSignal): Promise<Answer> {
    const { ca, idleTimeout = 0 } = this.#request;
    this.#host.permissions.checkNet(hop.url.hostname, portOf(hop.url));
    return send(hop, {
      proxy: proxyFor(hop.url, this.#host.env),
      ca,
      idleMs: timerDelay(idleTimeout),
      signal,
    });
  }

  #failure(error: unknown): HostError {
    if (error instanceof PermissionError) return error;
    const code = codeOf(error);
    let cause = causeOf(error);
    if (CUT_SHORT.includes(code ?? "")) cause = "the connection was lost and the response cut short";
    if (SILENT.includes(code ?? "") && !(error instanceof HostError))
      cause = "timed out waiting for the server";
    if (UNTRUSTED.test(code ?? ""))
      cause += "; to trust its issuer, name a PEM file in the option `ca` or in NODE_EXTRA_CA_CERTS";
    return new HostError(this.#host.mask(`${this.#method} ${this.#request.url} failed: ${cause}`), code);
  }
}
