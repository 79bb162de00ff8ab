// GitHub, and Gitea, whose API follows GitHub's in all but drafts and the search for a branch.
import type { Answer } from "./answer.ts";
import type { Client } from "./client.ts";
import { type Forge, type ListedRepo, type PullRequest, splitTitle, type Wording } from "./forge.ts";

const GITEA_DRAFT = /^(?:WIP:|\[WIP\])\s*/i;

const encoded = (path: string) => path.split("/").map(encodeURIComponent).join("/");
const pullsOf = (project: string) => `repos/${encoded(project)}/pulls`;
const namesOf = (labels: Answer[]) => labels.map((label) => label.text("name"));

export class GitHub implements Forge {
  readonly #client: Client;
  readonly #isGitea: boolean;

  constructor(client: Client) {
    this.#client = client;
    this.#isGitea = client.server.kind === "Gitea";
  }

  async reposOf(owner: string): Promise<ListedRepo[]> {
    const name = encodeURIComponent(owner.replace(/^orgs\//, ""));
    const repos = await this.#client.listEither([`orgs/${name}/repos`], [`users/${name}/repos`]);
    return repos.map((repo) => ({
      httpUrl: repo.text("clone_url"),
      sshUrl: repo.text("ssh_url"),
      isArchived: repo.at("archived") === true,
    }));
  }

  async openRequests(project: string, head: string): Promise<PullRequest[]> {
    const search = this.#isGitea ? undefined : { head: `${project.split("/")[0]}:${head}` };
    const pulls = await this.#client.list(pullsOf(project), { state: "open", ...search });
    return pulls
      .filter((pull) => pull.text("head.ref") === head && pull.at("head.repo.id") === pull.at("base.repo.id"))
      .map((pull) => this.#requestIn(pull));
  }

  async open(project: string, head: string, wording: Wording, draft: boolean): Promise<PullRequest> {
    const marked = draft && !GITEA_DRAFT.test(wording.title) ? `WIP: ${wording.title}` : wording.title;
    const body = { ...wording, head, ...(this.#isGitea ? { title: marked } : { draft }) };
    return this.#requestIn(await this.#client.send("POST", pullsOf(project), body));
  }

  async reword(project: string, { number }: PullRequest, changes: Partial<Wording>): Promise<void> {
    await this.#client.send("PATCH", `${pullsOf(project)}/${number}`, changes);
  }

  async addLabels(project: string, { number }: PullRequest, labels: string[]): Promise<string[]> {
    const path = `repos/${encoded(project)}/issues/${number}/labels`;
    return namesOf((await this.#client.send("POST", path, { labels })).items());
  }

  async pastReviewers(project: string, { number }: PullRequest): Promise<string[]> {
    const reviews = await this.#client.list(`${pullsOf(project)}/${number}/reviews`);
    return reviews.map((review) => review.text("user.login", ""));
  }

  async addReviewers(project: string, { number }: PullRequest, reviewers: string[]): Promise<void> {
    await this.#client.send("POST", `${pullsOf(project)}/${number}/requested_reviewers`, { reviewers });
  }

  #requestIn(pull: Answer): PullRequest {
    const title = pull.text("title");
    const asked = pull.items("requested_reviewers").filter((user) => user.at("login") !== undefined);
    return {
      ...(this.#isGitea ? splitTitle(title, GITEA_DRAFT) : { title, draftMark: "" }),
      number: pull.number("number"),
      url: pull.text("html_url"),
      body: pull.text("body", ""),
      base: pull.text("base.ref"),
      labels: namesOf(pull.items("labels")),
      reviewers: new Map(asked.map((user) => [user.text("login"), user.number("id")])),
    };
  }
}
