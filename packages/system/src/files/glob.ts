import { resolve } from "node:path";
import type { FileKind, Host } from "@rhaikit/host";
import { picomatch } from "../libraries.ts";
import { type Meter, UNMETERED } from "../meter.ts";
import { pathBelow, separatedLike, withForwardSlashes } from "./separators.ts";
import { type Found, finalKind, walk } from "./walk.ts";

export interface GlobOptions {
  /** Where to search. The results are relative to it. */
  cwd?: string;
  /** Whether wildcards match names that start with a dot. */
  dot?: boolean;
  ignore?: readonly string[];
  /** Whether folders are listed too. */
  dirs?: boolean;
}

const WILDCARD = /[*?[{\\]/;
/** Matching backtracks, so its time can grow as a name's length to the power of this. */
const MAX_STARS_IN_SEGMENT = 6;
const MAX_PATTERN_LENGTH = 4096;

export const hasWildcard = (text: string): boolean => WILDCARD.test(withForwardSlashes(text));

function matcherFor(pattern: string, dot: boolean): (route: string) => boolean {
  if (pattern === "") throw new Error("the glob pattern is empty");
  if (pattern.length > MAX_PATTERN_LENGTH) {
    throw new Error(`the glob pattern is longer than the limit of ${MAX_PATTERN_LENGTH} characters`);
  }
  if (pattern.split(/[/,]/).some((part) => (part.match(/\*+/g)?.length ?? 0) > MAX_STARS_IN_SEGMENT)) {
    throw new Error(
      `the glob ${pattern} has more than the limit of ${MAX_STARS_IN_SEGMENT} stars in one name`,
    );
  }
  // The library would read these as a regular expression, but `report (1).txt` is just a name.
  const literal = pattern.replace(/\\.|[()|+]/g, (text) => (text.length === 1 ? `\\${text}` : text));
  const isMatch = picomatch()(literal, {
    dot,
    nonegate: true,
    noextglob: true,
    posix: true,
    fastpaths: false,
  });
  return (route) => isMatch(route);
}

/** As in .gitignore: a pattern without a slash matches a name at any depth, and a folder takes its content. */
export function ignoreMatcher(patterns: readonly string[] = []): (route: string) => boolean {
  const matchers = patterns.map((pattern) => {
    const trimmed = withForwardSlashes(pattern).replace(/\/$/, "");
    const anchored = trimmed.includes("/") ? trimmed.replace(/^\.?\//, "") : `**/${trimmed}`;
    return matcherFor(`${anchored.replace(/\/\*\*$/, "")}{,/**}`, true);
  });
  return (route) => matchers.some((matches) => matches(route));
}

/** Splits off the leading folders that hold no wildcard, so that only they are searched. */
function splitPattern(pattern: string): { base: string; rest: string } {
  const firstWildcard = pattern.search(WILDCARD);
  const cut = pattern.lastIndexOf("/", firstWildcard < 0 ? pattern.length : firstWildcard) + 1;
  return { base: pattern.slice(0, cut), rest: pattern.slice(cut) };
}

const depthOf = (pattern: string) =>
  pattern.includes("**") ? Number.POSITIVE_INFINITY : pattern.split("/").length;

interface Search {
  pattern: string;
  dot: boolean;
  kinds: readonly FileKind[];
  isIgnored?: (route: string) => boolean;
}

function search(
  host: Host,
  root: string,
  { pattern, dot, kinds, isIgnored }: Search,
  meter: Meter,
): string[] {
  const matches = matcherFor(pattern, dot);
  const maxDepth = depthOf(pattern);
  const seesHidden = dot || /(^|[/{,[])\./.test(pattern);
  const enters = ({ name, route, depth }: Found) =>
    depth < maxDepth && (seesHidden || !name.startsWith(".")) && !isIgnored?.(route);

  const routes: string[] = [];
  for (const found of walk(host, root, { meter, enters, skipsUnreadable: true })) {
    if (!matches(found.route) || isIgnored?.(found.route)) continue;
    const kind = finalKind(host, found);
    if (kind === undefined || !kinds.includes(kind)) continue;
    meter.reserve({ array: routes.length + 1 });
    routes.push(found.route);
  }
  return routes.sort();
}

/** Sorted paths that match `pattern`. One that ends in `/` matches only folders. */
export function glob(host: Host, given: string, options: GlobOptions = {}, meter = UNMETERED): string[] {
  const pattern = withForwardSlashes(given);
  const { cwd = ".", dot = false, dirs = false } = options;
  const { base, rest } = splitPattern(pattern.replace(/(?<=.)\/$/, ""));
  if (options.cwd !== undefined && host.files.info(cwd)?.kind !== "folder") {
    throw new Error(`cannot search ${cwd}: no such folder`);
  }
  const root = resolve(host.resolve(cwd), host.expandHome(base));
  if (host.files.info(root)?.kind !== "folder") return [];

  const ignores = ignoreMatcher(options.ignore);
  const isIgnored = (route: string) => ignores(base.replace(/^\.\//, "") + route);
  const usual: FileKind[] = dirs ? ["file", "folder"] : ["file"];
  const kinds: FileKind[] = pattern.endsWith("/") ? ["folder"] : usual;
  return search(host, root, { pattern: rest, dot, kinds, isIgnored }, meter).map((route) => {
    // Bare, these names would mean the home folder and stdin to the next function.
    const isSpecial = base === "" && /^(~(\/|$)|-$)/.test(route);
    return separatedLike(given, (isSpecial ? "./" : host.expandHome(base)) + route);
  });
}

/** Files at any depth below `folder`, which is taken literally. */
export function findFiles(host: Host, folder: string, pattern: string, meter = UNMETERED): string[] {
  const atAnyDepth = `**/${withForwardSlashes(pattern)}`;
  const routes = search(host, folder, { pattern: atAnyDepth, dot: true, kinds: ["file"] }, meter);
  return routes.map((route) => pathBelow(folder, route));
}

/** Folders directly in `folder`, unless the pattern has more levels. */
export function findFolders(host: Host, folder: string, pattern: string, meter = UNMETERED): string[] {
  const routes = search(
    host,
    folder,
    { pattern: withForwardSlashes(pattern), dot: true, kinds: ["folder"] },
    meter,
  );
  return routes.map((route) => pathBelow(folder, route));
}
