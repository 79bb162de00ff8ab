import { HostError, type HttpResponse, nextLink, PermissionError } from "@rhaikit/host";
import { takeTurn } from "../concurrency.ts";
import type { Context } from "../context.ts";
import { type GitErrorKind, Problem } from "../errors.ts";
import { Answer } from "./answer.ts";
import { type Server, tokenAdvice, tokenFor } from "./server.ts";

type Query = Record<string, string>;

/** GitHub's longest window is an hour. */
const LONGEST_WAIT_SECONDS = 3700;
const MOST_WAITS = 8;
/** What GitHub asks for when it names no time. */
const USUAL_WAIT_SECONDS = 60;
const LONGEST_TEXT_SHOWN = 500;
const KINDS: Readonly<Record<number, GitErrorKind>> = {
  400: "rejected",
  401: "auth",
  403: "auth",
  404: "not_found",
  409: "rejected",
  422: "rejected",
  429: "rejected",
};

const textOf = ({ body }: HttpResponse) => Buffer.from(body).toString();

/** Undefined unless the response is that of a rate limit. */
function secondsToWait(response: HttpResponse): number | undefined {
  const { status, headers } = response;
  if (status !== 403 && status !== 429) return undefined;
  // By the server's clock, which ours may not match.
  const now = (Date.parse(headers.date) || Date.now()) / 1000;
  const header = (name: string) => headers[`x-${name}`] ?? headers[name];
  const retryAfter = headers["retry-after"];
  const waits = [
    /^\d+$/.test(retryAfter) ? Number(retryAfter) : Date.parse(retryAfter) / 1000 - now,
    header("ratelimit-remaining") === "0" ? Number(header("ratelimit-reset")) - now : Number.NaN,
    status === 429 || /rate limit/i.test(textOf(response)) ? USUAL_WAIT_SECONDS : Number.NaN,
  ];
  const wait = waits.find((seconds) => !Number.isNaN(seconds));
  return wait === undefined ? undefined : Math.max(Math.ceil(wait), 1);
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** The reasons in an error's JSON, in any of the forges' forms. */
function reasonsIn(response: HttpResponse): string {
  const answer = new Answer(parsed(textOf(response)), "");
  const reasons = ["message", "error", "errors"].flatMap((key) => answer.at(key) ?? []);
  const lines = reasons.map((reason) =>
    typeof reason === "string"
      ? reason
      : String(new Answer(reason, "").at("message") ?? JSON.stringify(reason)),
  );
  return lines.join("\n");
}

/** Speaks JSON with one forge. */
export class Client {
  readonly server: Server;
  readonly hasToken: boolean;
  readonly #context: Context;
  readonly #headers: Record<string, string>;

  constructor(context: Context, server: Server) {
    const token = tokenFor(context.host, server);
    if (token) context.host.secrets.add(token);
    this.server = server;
    this.hasToken = token !== undefined;
    this.#context = context;
    this.#headers = {
      accept: server.kind === "GitHub" ? "application/vnd.github+json" : "application/json",
      ...(token && { authorization: `${server.kind === "Gitea" ? "token" : "Bearer"} ${token}` }),
    };
  }

  async send(method: "POST" | "PUT" | "PATCH", path: string, body: object): Promise<Answer> {
    return (await this.#exchange(method, `${this.server.api}/${path}`, JSON.stringify(body))).answer;
  }

  /** The items of all pages. */
  async list(path: string, query: Query = {}): Promise<Answer[]> {
    const pageSize: Query = this.server.kind === "Gitea" ? { limit: "50" } : { per_page: "100" };
    const items: Answer[] = [];
    const seen = new Set<string>();
    let page = new URL(`${this.server.api}/${path}?${new URLSearchParams({ ...query, ...pageSize })}`);
    for (;;) {
      const { answer, next } = await this.#exchange("GET", page.href);
      items.push(...answer.items());
      seen.add(page.href);
      if (next === undefined) return items;
      const { origin } = page;
      if (URL.canParse(next, page.href)) page = new URL(next, page);
      if (page.origin !== origin || seen.has(page.href)) {
        throw new Problem(
          "failed",
          `${origin} gives ${next} as the next page, which is not a new one of its own`,
        );
      }
    }
  }

  /** As `list`, from the second path if the first is not found. */
  async listEither(first: [string, Query?], second: [string, Query?]): Promise<Answer[]> {
    try {
      return await this.list(...first);
    } catch (error) {
      if (error instanceof Problem && error.kind === "not_found") return this.list(...second);
      throw error;
    }
  }

  /** One request at a time, as GitHub asks. So while one waits out a limit, all do. */
  async #exchange(method: string, url: string, body?: string): Promise<{ answer: Answer; next?: string }> {
    const request = `${method} ${url.replace(/\?.*/, "")}`;
    const response = await takeTurn(this.server.api, () => this.#outwaitingLimits(method, url, body));
    if (response.status >= 300) throw this.#refusal(request, response);
    return { answer: new Answer(parsed(textOf(response)), request), next: nextLink(response.headers) };
  }

  async #outwaitingLimits(method: string, url: string, body: string | undefined): Promise<HttpResponse> {
    const { host } = this.#context;
    for (let waits = 0; ; waits++) {
      const response = await this.#fetch(method, url, body);
      const seconds = secondsToWait(response);
      if (seconds === undefined) return response;
      const limit = `the rate limit of ${this.server.site.host} is reached`;
      if (seconds > LONGEST_WAIT_SECONDS || waits === MOST_WAITS) {
        throw new Problem("rejected", `${limit}, for another ${seconds} s`, {
          advice: "Run it again later.",
        });
      }
      host.warn(`${limit}; waiting ${seconds} s`);
      await this.#context.pause(seconds * 1000);
    }
  }

  async #fetch(method: string, url: string, body: string | undefined): Promise<HttpResponse> {
    const { host, timeout, signal } = this.#context;
    const headers = { ...this.#headers, ...(body && { "content-type": "application/json" }) };
    try {
      return await host.network.fetch({ url, method, headers, body, timeout, signal });
    } catch (error) {
      if (!(error instanceof HostError) || error instanceof PermissionError) throw error;
      throw new Problem(error.code === "ETIMEDOUT" ? "timeout" : "network", error.message);
    }
  }

  #refusal(request: string, response: HttpResponse): Problem {
    const kind = KINDS[response.status] ?? "failed";
    const mayBeHidden = kind === "auth" || (kind === "not_found" && !this.hasToken);
    const cause = `${this.server.kind} answered ${response.status} ${response.statusText} to ${request}`;
    // Masked before it is cut, since half a token would not be recognized.
    const gitSaid = this.#context.host.mask(reasonsIn(response)).slice(0, LONGEST_TEXT_SHOWN);
    return new Problem(kind, cause, { gitSaid, advice: mayBeHidden ? tokenAdvice(this.server) : undefined });
  }
}
