// A forge on loopback. Its repos are the world's own remotes, which git reaches through `insteadOf`.
import { text } from "node:stream/consumers";
import { expect, onTestFinished } from "vitest";
import { serve } from "../../../host/test/support.ts";
import { FAULTS_OF } from "./forge-descriptions.ts";
import type { World } from "./world.ts";

export const KINDS = ["GitHub", "GitLab", "Gitea"] as const;
export const TOKEN = "t0ken-for-this-forge";

const SETUP = {
  GitHub: { api: "/api/v3", host: "GH_HOST", token: "GH_ENTERPRISE_TOKEN", scheme: "Bearer" },
  GitLab: { api: "/api/v4", host: "GITLAB_HOST", token: "GITLAB_TOKEN", scheme: "Bearer" },
  Gitea: { api: "/api/v1", host: "GITEA_HOST", token: "GITEA_TOKEN", scheme: "token" },
};
const USERS = ["nobody", "ada", "grace"];
/** Small, so that every list has several pages. */
const PAGE_SIZE = 2;

interface Reply {
  status: number;
  answer: unknown;
  headers?: Record<string, string>;
}

const refusal = (status: number, message: string): Reply => ({ status, answer: { message } });

export class StandInForge {
  origin = "";
  /** By `orgs/NAME` or `users/NAME`. */
  readonly owners: Record<string, { path: string; archived?: boolean }[]> = {};
  readonly pulls = [];
  /** Each request that changes something, as `METHOD path`. */
  readonly writes: string[] = [];
  readonly authorizations = new Set<string | undefined>();
  /** May answer in place of the forge. */
  intercept: (method: string, url: URL) => Reply | undefined = () => undefined;

  constructor(readonly kind: (typeof KINDS)[number]) {}

  /** Call it after the world's projects are made, and before its first script. */
  async serveFor(world: World) {
    const { api, host, token } = SETUP[this.kind];
    const faults: string[] = [];
    this.origin = await serve(async (request, response) => {
      const { method = "", headers } = request;
      const url = new URL(String(request.url).replace(api, ""), this.origin);
      const sent = await text(request);
      const body = sent === "" ? undefined : JSON.parse(sent);
      this.authorizations.add(headers.authorization);
      const intercepted = this.intercept(method, url);
      const reply = intercepted ?? this.#reply(method, url, body ?? {}, headers.authorization);
      const found = intercepted ? [] : FAULTS_OF[this.kind]({ method, url, body, ...reply });
      if (!request.url?.startsWith(api)) found.push("it is outside the API");
      faults.push(...found.map((fault) => `${method} ${url.pathname}: ${fault}`));
      response.writeHead(reply.status, reply.headers);
      response.end(typeof reply.answer === "string" ? reply.answer : JSON.stringify(reply.answer));
    });
    onTestFinished(() => expect(faults).toEqual([]));
    Object.assign(world.env, { [host]: this.origin, [token]: TOKEN });
    world.configure({ [`url.${world.at("remotes")}/.insteadOf`]: `${this.origin}/` });
    return this;
  }

  add(fields: object) {
    const number = this.pulls.length + 1;
    const defaults = { body: null, base: "main", draft: false, labels: [], reviewers: [], reviewed: [] };
    this.pulls.push({ number, ...defaults, ...fields });
    return this.pulls.at(-1);
  }

  #reply(method: string, url: URL, body, authorization: string | undefined): Reply {
    const isKnown = authorization === `${SETUP[this.kind].scheme} ${TOKEN}`;
    if (!isKnown && (authorization || method !== "GET")) return refusal(401, "Bad credentials");
    if (method !== "GET") this.writes.push(`${method} ${url.pathname}`);
    const [section, ...rest] = url.pathname.slice(1).split("/").map(decodeURIComponent);
    if (section === "repos")
      return this.#onPulls(method, url, body, rest.slice(0, 2).join("/"), rest.slice(3));
    if (section === "projects") return this.#onPulls(method, url, body, rest[0], rest.slice(2));
    if (rest.length === 0) {
      const users = USERS.map((username, id) => ({ username, id }));
      return this.#page(
        url,
        users.filter(({ username }) => username === url.searchParams.get("username")),
      );
    }
    const repos = this.owners[`${section === "users" ? "users" : "orgs"}/${rest[0]}`];
    return repos
      ? this.#page(
          url,
          repos.map((repo) => this.#showRepo(repo)),
        )
      : refusal(404, "Not Found");
  }

  #onPulls(method: string, url: URL, body, project: string, [number, part]: string[]): Reply {
    const own = this.pulls.filter((pull) => pull.project === project);
    const {
      title,
      draft,
      base = body.target_branch,
      head = body.source_branch,
      body: words = body.description,
    } = body;
    const given = Object.entries({ title, draft, base, head, body: words }).filter(
      ([, value]) => value !== undefined,
    );
    if (number === undefined && method === "GET") {
      const wanted = url.searchParams.get("source_branch") ?? url.searchParams.get("head")?.split(":")[1];
      return this.#page(
        url,
        own.filter((pull) => pull.head === (wanted ?? pull.head)).map((pull) => this.#show(pull)),
      );
    }
    if (number === undefined) {
      if (own.some((pull) => pull.head === head && !pull.isFork)) return refusal(422, "It already exists");
      return { status: 201, answer: this.#show(this.add({ project, ...Object.fromEntries(given) })) };
    }

    const pull = own.find((each) => each.number === Number(number));
    const labels = body.labels ?? body.add_labels?.split(",") ?? [];
    // Gitea passes over a label that does not exist.
    pull.labels.push(...labels.filter((label) => this.kind !== "Gitea" || label !== "unknown"));
    if (body.reviewers?.some((name) => !USERS.includes(name))) return refusal(422, "Not a collaborator");
    pull.reviewers = body.reviewer_ids?.map((id) => USERS[id]) ?? [
      ...pull.reviewers,
      ...(body.reviewers ?? []),
    ];
    Object.assign(pull, Object.fromEntries(given));
    const reviews = pull.reviewed.map((login) => ({ user: { login } }));
    if (part === "reviews") return this.#page(url, reviews);
    if (part === "labels") return { status: 200, answer: pull.labels.map((name) => ({ name })) };
    if (part === undefined) return { status: 200, answer: this.#show(pull) };
    return { status: 201, answer: this.kind === "Gitea" ? reviews : this.#show(pull) };
  }

  #page(url: URL, items: unknown[]): Reply {
    const page = Number(url.searchParams.get("page") ?? 1);
    const linkTo = (number: number, relation: string) => {
      const query = new URLSearchParams({ ...Object.fromEntries(url.searchParams), page: String(number) });
      return `<${this.origin}${SETUP[this.kind].api}${url.pathname}?${query}>; rel="${relation}"`;
    };
    const links = [
      linkTo(1, "first"),
      ...(page * PAGE_SIZE < items.length ? [linkTo(page + 1, "next")] : []),
    ];
    return {
      status: 200,
      answer: items.slice((page - 1) * PAGE_SIZE, page * PAGE_SIZE),
      headers: { link: links.join(", ") },
    };
  }

  #showRepo({ path, archived = false }) {
    const [web, ssh] = [`${this.origin}/${path}.git`, `git@127.0.0.1:${path}.git`];
    return this.kind === "GitLab"
      ? { http_url_to_repo: web, ssh_url_to_repo: ssh, archived }
      : { clone_url: web, ssh_url: ssh, archived };
  }

  #show({ project, number, title, body, head, base, draft, labels, reviewers, isFork }) {
    const url = `${this.origin}/${project}/pull/${number}`;
    const source = isFork ? 2 : 1;
    if (this.kind === "GitLab") {
      return {
        iid: number,
        title,
        description: body,
        web_url: url,
        source_branch: head,
        target_branch: base,
        source_project_id: source,
        target_project_id: 1,
        labels,
        reviewers: reviewers.map((username) => ({ username, id: USERS.indexOf(username) })),
      };
    }
    const asked = reviewers.map((login) => ({ login, id: USERS.indexOf(login) }));
    return {
      number,
      title,
      body: body ?? (this.kind === "Gitea" ? "" : null),
      draft,
      html_url: url,
      head: { ref: head, repo: { id: source } },
      base: { ref: base, repo: { id: 1 } },
      labels: labels.map((name) => ({ name })),
      requested_reviewers: this.kind === "Gitea" && asked.length === 0 ? null : asked,
    };
  }
}
