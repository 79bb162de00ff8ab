import type { Problem } from "./errors.ts";
import { simpleGitLibrary } from "./libraries.ts";
import { checkArgument, invalid } from "./validate.ts";

export interface GitUrl {
  /** In lower case; `local` for a `file://` URL. */
  host: string;
  port: number | undefined;
  /** Every segment before the name, such as `group/subgroup`. */
  owner: string;
  /** Without `.git`. */
  name: string;
}

const WITH_SCHEME = /^([a-z][a-z\d+.-]*):\/\/([^/]*)(.*)$/i;
const SCP_FORM = /^(?:[^/]*@)?(\[[^\]/]+\]|[^/:@]+):(.*)$/;
const AUTHORITY = /^(?:.*@)?(\[[^\]]+\]|[^:]*)(?::(\d*))?$/;
const TRANSPORT_HELPER = /^[a-z][a-z\d+.-]*::/i;
const WINDOWS_DRIVE = /^[a-z]:[\\/]/i;
const UNSAFE_SEGMENT = /^\.(\.?|git)$|[\p{Cc}\\]/iu;
const URL_FORMS = "Use https://host/owner/name, ssh://…, user@host:owner/name or file://….";

/** By git's own rule: a colon before any slash. Anything else is a local path. */
export function looksLikeUrl(text: string): boolean {
  return /^[^/]*:/.test(text) && !WINDOWS_DRIVE.test(text);
}

/** A URL as errors may show it. One that is malformed may have its password anywhere before the last `@`. */
export function withoutCredentials(url: string): string {
  return url.replace(/^(https?:\/\/).*@/is, "$1***@");
}

function locate(url: string): { host: string; port: number | undefined; path: string } | undefined {
  const [, scheme, authority, path] = WITH_SCHEME.exec(url) ?? [];
  if (scheme === undefined) {
    const match = WINDOWS_DRIVE.test(url) ? null : SCP_FORM.exec(url);
    return match ? { host: match[1], port: undefined, path: match[2] } : undefined;
  }
  if (scheme.toLowerCase() === "file") return { host: "local", port: undefined, path };
  const [, host, port] = AUTHORITY.exec(authority) ?? [];
  if (!host) return undefined;
  return { host, port: port ? Number(port) : undefined, path: path.replace(/[?#].*/, "") };
}

/** As git does, leaves alone a `%` that begins no valid escape. */
function percentDecoded(path: string): string {
  return path.replace(/(?:%[\da-f]{2})+/gi, (run) => Buffer.from(run.replaceAll("%", ""), "hex").toString());
}

function isAcceptedByLibrary(url: string): boolean {
  try {
    return simpleGitLibrary().remoteUrl(url).validate(url) === undefined;
  } catch {
    // It cannot decode the user name.
    return false;
  }
}

/** Splits a URL into the parts that name its folder, and refuses any that could lead out of the tree. */
export function splitUrl(url: string): GitUrl {
  const shown = withoutCredentials(url);
  checkArgument("URL", shown);
  if (TRANSPORT_HELPER.test(url)) throw invalid(`${shown} would run a transport helper`, URL_FORMS);
  const place = locate(url);
  if (place === undefined || /\p{Cc}/u.test(url) || !isAcceptedByLibrary(url)) {
    throw invalid(`${shown} is not a git URL`, URL_FORMS);
  }

  const segments = percentDecoded(place.path).split(/[\\/]/).filter(Boolean);
  if (segments.at(-1) === ".git") segments.pop();
  const name = segments.pop()?.replace(/\.git$/, "");
  if (!name) throw invalid(`${shown} names no repository`, URL_FORMS);
  const unsafe = [place.host, ...segments, name].find((segment) => UNSAFE_SEGMENT.test(segment));
  if (unsafe !== undefined) throw invalid(`${shown} has the segment ${JSON.stringify(unsafe)}`);
  return { host: place.host.toLowerCase(), port: place.port, owner: segments.join("/"), name };
}

export function maskedAddress(address: string): Problem {
  const advice = 'remotes() hides them. git(["remote", "get-url", name]).text has the whole URL.';
  return invalid(`${address} has *** in place of its credentials`, advice);
}

/** For what git may be given as a remote: a URL, or a local path. */
export function checkRemoteAddress(address: string): void {
  if (address.includes("***")) throw maskedAddress(address);
  if (looksLikeUrl(address)) splitUrl(address);
  else checkArgument("URL", address);
}

/** Where a URL's clone goes, below a tree. Windows allows no colon, which a drive or an IPv6 address has. */
export function folderNameOf({ host, owner, name }: GitUrl): string {
  return [host, owner, name].filter(Boolean).join("/").replaceAll(":", "_");
}

const DEFAULT_PORTS: Readonly<Record<string, number>> = { http: 80, https: 443, ssh: 22, git: 9418 };

/** How a URL is reached: `web`, `ssh`, `git` or `file`, and on which port unless that is the usual one. */
export function routeOf(url: string): { protocol: string; port: number | undefined } {
  const scheme = WITH_SCHEME.exec(url)?.[1].toLowerCase() ?? "ssh";
  const { port } = splitUrl(url);
  return {
    protocol: scheme.startsWith("http") ? "web" : scheme,
    port: port === DEFAULT_PORTS[scheme] ? undefined : port,
  };
}

export function withoutGitSuffix(path: string): string {
  return path.replace(/[\\/]*(\.git)?[\\/]*$/, "");
}

export function localPathOf(address: string): string | undefined {
  if (!looksLikeUrl(address)) return address;
  return /^file:\/\//i.test(address) ? percentDecoded(address.slice("file://".length)) : undefined;
}

/** A server offers one repo by several protocols, each on its port. Two ports of one protocol are two servers. */
export function isSameRepo(one: string, other: string): boolean {
  if (one === other) return true;
  const paths = [one, other].map(localPathOf).map((path) => path && withoutGitSuffix(path));
  if (paths.some((path) => path !== undefined)) return paths[0] === paths[1];
  try {
    const [folder, otherFolder] = [one, other].map((url) => folderNameOf(splitUrl(url)).toLowerCase());
    const [route, otherRoute] = [one, other].map(routeOf);
    return (
      folder === otherFolder && (route.protocol !== otherRoute.protocol || route.port === otherRoute.port)
    );
  } catch {
    return false;
  }
}
