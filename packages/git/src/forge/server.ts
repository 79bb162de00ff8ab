// Which forge serves an address, and with which token. Only a variable can name a self-hosted one, so
// that no remote's URL can draw a token to another host.
import type { Host } from "@rhaikit/host";
import { looksLikeUrl, routeOf, splitUrl, withoutCredentials } from "../url.ts";
import { invalid } from "../validate.ts";

export interface Server {
  kind: "GitHub" | "GitLab" | "Gitea";
  /** Where its pages are. */
  site: URL;
  /** Without a slash at the end. */
  api: string;
  /** The variables that may hold its token, in order of preference. */
  tokenVariables: readonly string[];
}

/** A repo, an organization or a group on a server. */
export interface Location {
  server: Server;
  /** Such as `team/app`. */
  path: string;
}

const NAMING_ADVICE = "Name a self-hosted one in GH_HOST, GITLAB_HOST or GITEA_HOST.";

const below = (site: URL, path: string) => `${site.href.replace(/\/$/, "")}/${path}`;

/** The site that the first of these variables names, as a host or a URL. */
function siteIn({ env }: Host, ...variables: string[]): URL | undefined {
  const variable = variables.find((name) => env.peek(name));
  if (variable === undefined) return undefined;
  const value = String(env.peek(variable)).trim();
  const url = value.includes("://") ? value : `https://${value}`;
  if (!URL.canParse(url)) throw invalid(`${variable} is neither a host nor a URL`);
  return new URL(url);
}

function gitHubAt(site: URL, tokenVariables: string[]): Server {
  const hasApiHost = site.host === "github.com" || site.host.endsWith(".ghe.com");
  return {
    kind: "GitHub",
    site,
    api: hasApiHost ? `https://api.${site.host}` : below(site, "api/v3"),
    tokenVariables,
  };
}

/** As the `gh` program has it; but in a workflow, GITHUB_TOKEN belongs to the server that runs it. */
function gitHubServers(host: Host): Server[] {
  const cloud = new URL("https://github.com");
  const [named, workflow = cloud] = [siteIn(host, "GH_HOST"), siteIn(host, "GITHUB_SERVER_URL")];
  return [named ?? cloud, workflow, cloud].map((site) =>
    gitHubAt(site, [
      ...(site.host !== cloud.host && site === named
        ? ["GH_ENTERPRISE_TOKEN", "GITHUB_ENTERPRISE_TOKEN"]
        : []),
      ...(site.host === workflow.host ? ["GH_TOKEN", "GITHUB_TOKEN"] : []),
    ]),
  );
}

/** The token belongs to the named site, or else to the first of the public ones. */
function serversOf(kind: Server["kind"], api: string, token: string, sites: (URL | undefined)[]): Server[] {
  return sites
    .filter((site) => site !== undefined)
    .map((site, index) => ({
      kind,
      site,
      api: below(site, api),
      tokenVariables: index === 0 ? [token] : [],
    }));
}

function knownServers(host: Host): Server[] {
  const gitLabs = [siteIn(host, "GITLAB_HOST", "CI_SERVER_URL"), new URL("https://gitlab.com")];
  const giteas = [siteIn(host, "GITEA_HOST"), new URL("https://gitea.com"), new URL("https://codeberg.org")];
  // Gitea comes first, since its workflows set GitHub's variables too.
  return [
    ...serversOf("Gitea", "api/v1", "GITEA_TOKEN", giteas),
    ...serversOf("GitLab", "api/v4", "GITLAB_TOKEN", gitLabs),
    ...gitHubServers(host),
  ];
}

function pathOn({ site }: Server, address: string): string | undefined {
  const { host, owner, name } = splitUrl(address);
  const { protocol, port } = routeOf(address);
  const path = [owner, name].filter(Boolean).join("/");
  if (host !== site.hostname) return undefined;
  if (protocol !== "web") return path;
  // A site may be installed below a path, which only its web addresses have.
  const prefix = site.pathname.replace(/\/?$/, "/").slice(1);
  return String(port ?? "") === site.port && path.startsWith(prefix) ? path.slice(prefix.length) : undefined;
}

/** `addresses` are spellings of one, of which the first that a known forge serves is taken. */
export function locate(host: Host, addresses: readonly string[]): Location {
  for (const address of addresses.filter(looksLikeUrl)) {
    for (const server of knownServers(host)) {
      const path = pathOn(server, address);
      if (path !== undefined) return { server, path };
    }
  }
  throw invalid(`${withoutCredentials(addresses[0])} is on no forge that is known`, NAMING_ADVICE);
}

export function tokenFor({ env }: Host, { tokenVariables }: Server): string | undefined {
  const variable = tokenVariables.find((name) => env.peek(name)?.trim());
  return variable && env.get(variable)?.trim();
}

export function tokenAdvice({ site, tokenVariables }: Server): string {
  if (tokenVariables.length === 0) return `No token is meant for ${site.host}. ${NAMING_ADVICE}`;
  return `Put a token for ${site.host} in ${tokenVariables.join(" or ")}.`;
}
