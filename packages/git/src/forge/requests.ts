// What is the same on every forge.
import type { Context } from "../context.ts";
import { listNames, noting, Problem } from "../errors.ts";
import { Client } from "./client.ts";
import type { Forge, PullRequest, Wording } from "./forge.ts";
import { GitHub } from "./github.ts";
import { GitLab } from "./gitlab.ts";
import { type Location, locate, tokenAdvice } from "./server.ts";

export interface RequestOptions {
  title: string;
  body?: string;
  /** The branch to merge into; the remote's default unless given. */
  base?: string;
  /** Counts only when it is opened, so that a second run does not take back someone's "ready". */
  draft?: boolean;
  labels?: string[];
  reviewers?: string[];
}

export interface ListingOptions {
  ssh?: boolean;
  /** False leaves out archived repos. */
  archived?: boolean;
}

const forgeOf = (client: Client): Forge =>
  client.server.kind === "GitLab" ? new GitLab(client) : new GitHub(client);

/** The clone URLs of an organization, a group with its subgroups, or a user, sorted. */
export async function listRepos(
  context: Context,
  url: string,
  { ssh, archived = true }: ListingOptions,
): Promise<string[]> {
  context.host.network.permit(url);
  const { server, path } = locate(context.host, [url]);
  const client = new Client(context, server);
  const repos = (await forgeOf(client).reposOf(path)).filter(({ isArchived }) => archived || !isArchived);
  if (!client.hasToken)
    context.warnOnce(`only the public repos of ${url} are listed. ${tokenAdvice(server)}`);
  else if (repos.length === 0) context.warnOnce(`${url} has no repos that the token can see`);
  // A repo that is made between two pages pushes another onto both.
  return [...new Set(repos.map(({ sshUrl, httpUrl }) => (ssh ? sshUrl : httpUrl)))].sort();
}

function absentFrom(present: Iterable<string>, wanted: readonly string[] = []): string[] {
  const known = new Set([...present].map((name) => name.toLowerCase()));
  return wanted.filter((name) => !known.has(name.toLowerCase()));
}

/** Forges trim text and change its line ends. */
const differs = (one: string, other: string) =>
  one.replaceAll("\r", "").trim() !== other.replaceAll("\r", "").trim();

function rewording(request: PullRequest, { title, body, base }: RequestOptions): Partial<Wording> {
  const marked = title.startsWith(request.draftMark) ? title : request.draftMark + title;
  return {
    ...(differs(marked, request.draftMark + request.title) && { title: marked }),
    ...(body !== undefined && differs(body, request.body) && { body }),
    ...(base !== undefined && base !== request.base && { base }),
  };
}

/** Asks only for what it lacks, and tells whether there was any. */
async function complete(
  forge: Forge,
  project: string,
  request: PullRequest,
  wanted: RequestOptions,
): Promise<boolean> {
  const changes = rewording(request, wanted);
  const isReworded = Object.keys(changes).length > 0;
  if (isReworded) await forge.reword(project, request, changes);

  const labels = absentFrom(request.labels, wanted.labels);
  const refused =
    labels.length > 0 ? absentFrom(await forge.addLabels(project, request, labels), labels) : [];
  if (refused.length > 0) {
    throw new Problem("not_found", `the forge did not add the label ${listNames(refused)}`, {
      advice: "Create it there first.",
    });
  }

  const unasked = absentFrom(request.reviewers.keys(), wanted.reviewers);
  const reviewers =
    unasked.length > 0 ? absentFrom(await forge.pastReviewers(project, request), unasked) : [];
  if (reviewers.length > 0) await forge.addReviewers(project, request, reviewers);
  return isReworded || labels.length > 0 || reviewers.length > 0;
}

/** Opens a request to merge `head` into `base`, or brings the open one up to date. */
export async function ensureRequest(
  context: Context,
  { server, path }: Location,
  { head, base }: { head: string; base: string },
  wanted: RequestOptions,
): Promise<{ changed: boolean; pullRequest: string }> {
  const client = new Client(context, server);
  if (!client.hasToken)
    throw new Problem("auth", `there is no token for ${server.site.host}`, { advice: tokenAdvice(server) });
  const forge = forgeOf(client);
  const open = await forge.openRequests(path, head);
  const found = open.find((request) => request.base === base) ?? open.at(0);
  const { title, body = "", draft = false } = wanted;
  const request = found ?? (await forge.open(path, head, { title, body, base }, draft));
  const isCompleted = await noting(
    () => `The pull request is open, at ${request.url}`,
    () => complete(forge, path, request, wanted),
  );
  return { changed: found === undefined || isCompleted, pullRequest: request.url };
}
