import { Problem } from "../errors.ts";
import type { Answer } from "./answer.ts";
import type { Client } from "./client.ts";
import { type Forge, type ListedRepo, type PullRequest, splitTitle, type Wording } from "./forge.ts";

const DRAFT = /^(?:Draft:|\[Draft\]|\(Draft\))\s*/i;

const requestsOf = (project: string) => `projects/${encodeURIComponent(project)}/merge_requests`;

function fieldsOf({ title, body, base }: Partial<Wording>): object {
  return { title, description: body, target_branch: base };
}

function requestIn(answer: Answer): PullRequest {
  return {
    ...splitTitle(answer.text("title"), DRAFT),
    number: answer.number("iid"),
    url: answer.text("web_url"),
    body: answer.text("description", ""),
    base: answer.text("target_branch"),
    labels: answer.items("labels").map((label) => label.text("")),
    reviewers: new Map(answer.items("reviewers").map((user) => [user.text("username"), user.number("id")])),
  };
}

export class GitLab implements Forge {
  readonly #client: Client;

  constructor(client: Client) {
    this.#client = client;
  }

  async reposOf(owner: string): Promise<ListedRepo[]> {
    const name = encodeURIComponent(owner.replace(/^groups\//, ""));
    const ownAndBelow = { include_subgroups: "true", with_shared: "false" };
    const projects = await this.#client.listEither(
      [`groups/${name}/projects`, ownAndBelow],
      [`users/${name}/projects`],
    );
    return projects.map((project) => ({
      httpUrl: project.text("http_url_to_repo"),
      sshUrl: project.text("ssh_url_to_repo"),
      isArchived: project.at("archived") === true,
    }));
  }

  async openRequests(project: string, head: string): Promise<PullRequest[]> {
    const requests = await this.#client.list(requestsOf(project), { state: "opened", source_branch: head });
    return requests
      .filter((each) => each.at("source_project_id") === each.at("target_project_id"))
      .map(requestIn);
  }

  async open(project: string, head: string, wording: Wording, draft: boolean): Promise<PullRequest> {
    const title = draft && !DRAFT.test(wording.title) ? `Draft: ${wording.title}` : wording.title;
    const body = { ...fieldsOf({ ...wording, title }), source_branch: head };
    return requestIn(await this.#client.send("POST", requestsOf(project), body));
  }

  async reword(project: string, request: PullRequest, changes: Partial<Wording>): Promise<void> {
    await this.#update(project, request, fieldsOf(changes));
  }

  async addLabels(project: string, request: PullRequest, labels: string[]): Promise<string[]> {
    return (await this.#update(project, request, { add_labels: labels.join(",") })).labels;
  }

  /** Here a reviewer stays one after the review. */
  async pastReviewers(): Promise<string[]> {
    return [];
  }

  async addReviewers(project: string, request: PullRequest, names: string[]): Promise<void> {
    const ids = new Map<string, number>();
    for (const username of names) {
      const [user] = await this.#client.list("users", { username });
      if (user === undefined) throw new Problem("not_found", `there is no user ${username} to review it`);
      ids.set(username, user.number("id"));
    }
    const all = [...request.reviewers.values(), ...ids.values()];
    const taken = [...(await this.#update(project, request, { reviewer_ids: all })).reviewers.values()];
    // It drops, without a word, those who cannot see the project.
    const dropped = names.filter((name) => !taken.includes(ids.get(name) ?? 0));
    if (dropped.length > 0)
      throw new Problem("rejected", `GitLab did not take ${dropped.join(", ")} as a reviewer`);
  }

  async #update(project: string, { number }: PullRequest, fields: object): Promise<PullRequest> {
    return requestIn(await this.#client.send("PUT", `${requestsOf(project)}/${number}`, fields));
  }
}
