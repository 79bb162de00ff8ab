import { HostError } from "./errors.ts";
import { type Consumer, Exchange, type HttpRequest, type NetworkHost, type ResponseHead } from "./http.ts";
import { describeBytes } from "./limits.ts";
import { timerDelay } from "./node.ts";

export interface HttpResponse extends ResponseHead {
  body: Uint8Array;
}

export const isUrl = (text: string): boolean => /^[a-z][a-z\d+.-]+:\/\//i.test(text);

export class Network {
  readonly #host: NetworkHost;

  constructor(host: NetworkHost) {
    this.#host = host;
  }

  /** Throws unless `url` is an http or https URL that the script may reach. */
  permit(url: string): void {
    new Exchange(this.#host, { url }).permit();
  }

  /** Sends a request and hands `consume` the response, whatever its status. A retry calls it again. */
  stream<T>(request: HttpRequest, consume: Consumer<T>): Promise<T> {
    return new Exchange(this.#host, request).run(consume);
  }

  /** The whole response, whatever its status. */
  fetch(request: HttpRequest, maxBytes = this.#host.limits.urlBytes): Promise<HttpResponse> {
    return this.stream(request, async (head, body) => {
      const chunks: Uint8Array[] = [];
      let total = 0;
      for await (const chunk of body) {
        total += chunk.length;
        if (total > maxBytes)
          throw new Error(`the response is larger than the limit of ${describeBytes(maxBytes)}`);
        chunks.push(chunk);
      }
      return { ...head, body: Buffer.concat(chunks) };
    });
  }

  /** A URL read as a file is: within the host's limits, and a status outside 2xx is an error. */
  async read(url: string, signal?: AbortSignal): Promise<HttpResponse> {
    const { urlSeconds, urlRedirects } = this.#host.limits;
    const response = await this.fetch({ url, signal, timeout: urlSeconds, maxRedirects: urlRedirects });
    if (response.status >= 200 && response.status < 300) return response;
    const answer = `${response.status} ${response.statusText}`.trim();
    throw new HostError(this.#host.mask(`GET ${url} failed: the server answered ${answer}`));
  }

  /** Whether a TCP connection opens within `timeout` seconds. */
  async canConnect(hostname: string, port: number, timeout: number, signal?: AbortSignal): Promise<boolean> {
    this.#host.permissions.checkNet(hostname, port);
    // Node would take an empty name for localhost.
    if (hostname === "" || !(port >= 1 && port <= 65_535)) return false;
    const connected = await new Promise<boolean>((resolve) => {
      const socket = process
        .getBuiltinModule("node:net")
        .connect({ host: hostname.replace(/^\[|\]$/g, ""), port, signal });
      const timer = setTimeout(() => settle(false), timerDelay(timeout));
      const settle = (outcome: boolean) => {
        clearTimeout(timer);
        socket.destroy();
        resolve(outcome);
      };
      socket.on("connect", () => settle(true)).on("error", () => settle(false));
    });
    signal?.throwIfAborted();
    return connected;
  }
}
