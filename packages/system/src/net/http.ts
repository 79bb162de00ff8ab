import {
  type Host,
  type HttpRequest,
  type HttpResponse,
  PermissionError,
  type ResponseHead,
} from "@rhaikit/host";
import { encodeFields, type Fields } from "./form.ts";

export interface RequestOptions
  extends Pick<
    HttpRequest,
    "headers" | "body" | "timeout" | "retries" | "signal" | "ca" | "maxRedirects" | "followsRedirects"
  > {
  /** Added to the URL's own. */
  query?: Fields;
  /** False accepts a status of 400 or more. */
  check?: boolean;
}

const DEFAULT_TIMEOUT_SECONDS = 30;
export const PROBE_SECONDS = 5;
/** Enough of a failed response to show an API's explanation. */
const EXCERPT_LENGTH = 300;

export function describeStatus({ status, statusText }: ResponseHead): string {
  return `the server answered ${status} ${statusText}`.trim();
}

export class Response {
  readonly url: string;
  readonly status: number;
  readonly headers: Readonly<Record<string, string>>;
  readonly body: Uint8Array;

  constructor({ url, status, headers, body }: HttpResponse) {
    this.url = url;
    this.status = status;
    this.headers = headers;
    this.body = body;
  }

  get ok(): boolean {
    return this.status >= 200 && this.status < 300;
  }

  /** What the server has set, by name. */
  get cookies(): Map<string, string> {
    const pairs = (this.headers["set-cookie"] ?? "").matchAll(/^([^=;\n]*)=([^;\n]*)/gm);
    return new Map([...pairs].map(([, name, value]) => [name.trim(), value.trim()]));
  }

  /** In the charset that the server names, or else UTF-8. `onInvalid` hears if bytes had to be replaced. */
  text(onInvalid?: (encoding: string) => void): string {
    const encoding = knownEncoding(/charset="?([\w-]+)/i.exec(this.headers["content-type"] ?? "")?.[1]);
    try {
      return decode(this.body, encoding, { fatal: true });
    } catch {
      onInvalid?.(encoding);
      return decode(this.body, encoding, { fatal: false });
    }
  }
}

function knownEncoding(charset: string | undefined): string {
  try {
    return new TextDecoder(charset).encoding;
  } catch {
    return "utf-8";
  }
}

function decode(bytes: Uint8Array, encoding: string, options: { fatal: boolean }): string {
  const decoder = new TextDecoder(encoding, options);
  // Streaming avoids a shortcut in Node 20 that reads windows-1252 as Latin-1.
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

function withQuery(url: string, query: RequestOptions["query"] = []): string {
  if (query.length === 0) return url;
  const target = new URL(url);
  const added = encodeFields(query);
  target.search = target.search === "" ? added : `${target.search}&${added}`;
  return target.href;
}

export async function request(
  host: Host,
  method: string,
  url: string,
  options: RequestOptions = {},
): Promise<Response> {
  const { query, check = true, timeout = DEFAULT_TIMEOUT_SECONDS, ...rest } = options;
  host.network.permit(url);
  const answer = await host.network.fetch({ ...rest, method, url: withQuery(url, query), timeout });
  const response = new Response(answer);
  if (!check || response.status < 400) return response;
  // Masked before it is cut, since half a secret would not be recognized.
  const excerpt = host.mask(response.text()).trim().slice(0, EXCERPT_LENGTH);
  throw new Error(
    host.mask(`${method.toUpperCase()} ${url} failed: ${describeStatus(answer)}\n${excerpt}`.trim()),
  );
}

/** The status that a GET gives, or undefined without an answer. The body is not read. */
export async function probe(host: Host, url: string, signal?: AbortSignal): Promise<number | undefined> {
  try {
    return await host.network.stream({ url, timeout: PROBE_SECONDS, signal }, async ({ status }) => status);
  } catch (error) {
    if (error instanceof PermissionError || signal?.aborted) throw error;
    return undefined;
  }
}
