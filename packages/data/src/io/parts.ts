/** The files that a glob or a folder stands for. */
import { isUrl } from "@rhaikit/host";
import type { Report } from "../core/job.ts";
import { picomatch } from "../core/libraries.ts";

export interface Part {
  readonly path: string;
  /** From the folders on its way that are named like `year=2024`. */
  readonly partition: ReadonlyMap<string, string | undefined>;
}

const WILDCARD = /[*?[{]/;
/** Matching backtracks, so its time can grow as a name's length to the power of this. */
const MOST_STARS = 6;
const NO_VALUE = "__HIVE_DEFAULT_PARTITION__";

/** What programs leave beside their output: `_SUCCESS`, checksums, lock files, work in progress. */
const isBookkeeping = (name: string): boolean => /^(?:[._]|~\$)/.test(name) && !name.includes("=");

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function partitionOf(route: string): Part["partition"] {
  const pairs = route
    .split("/")
    .slice(0, -1)
    .map((folder) => /^([^=]+)=(.*)$/s.exec(folder));
  return new Map(
    pairs.flatMap((pair) =>
      pair ? [[decoded(pair[1]), pair[2] === NO_VALUE ? undefined : decoded(pair[2])]] : [],
    ),
  );
}

/** Links to folders are not followed, so it always ends. */
function* routesBelow(
  folder: string,
  depth: number,
  skips: (name: string) => boolean,
  report: Report,
): Generator<string> {
  const { files } = report.job.host;
  for (const { name, kind } of files.list(folder || ".")) {
    report.job.tick(1);
    if (skips(name)) continue;
    if (kind === "file" || (kind === "link" && files.info(`${folder || "./"}${name}`)?.kind === "file"))
      yield name;
    if (kind !== "folder" || depth <= 1) continue;
    for (const route of routesBelow(`${folder || "./"}${name}/`, depth - 1, skips, report))
      yield `${name}/${route}`;
  }
}

function matching(pattern: string, report: Report): { base: string; routes: string[] } {
  const cut = pattern.lastIndexOf("/", pattern.search(WILDCARD)) + 1;
  const [base, rest] = [pattern.slice(0, cut), pattern.slice(cut)];
  if (rest.split("/").some((name) => (name.match(/\*+/g)?.length ?? 0) > MOST_STARS)) {
    throw report.overLimit(`a name in the glob has more than the limit of ${MOST_STARS} stars`);
  }
  if (report.job.host.files.info(base || ".")?.kind !== "folder") return { base, routes: [] };
  // The library would read these as a regular expression, but `report (1).csv` is just a name.
  const isMatch = picomatch()(rest.replace(/[()|+]/g, "\\$&"), { nonegate: true, noextglob: true });
  const depth = rest.includes("**") ? Number.POSITIVE_INFINITY : rest.split("/").length;
  const routes = [...routesBelow(base, depth, (name) => /^(?:\.|~\$|_temporary$)/.test(name), report)];
  return { base, routes: routes.filter((route) => isMatch(route)) };
}

/** In the order of their names, with `part-2` before `part-10`. Undefined if the path names one file. */
export function partsAt(given: string, report: Report): Part[] | undefined {
  if (given === "-" || isUrl(given)) return undefined;
  const path = process.platform === "win32" ? given.replaceAll("\\", "/") : given;
  const kind = report.job.host.files.info(path)?.kind;
  if (kind !== "folder" && (kind !== undefined || !WILDCARD.test(path))) return undefined;
  const folder = path.replace(/\/*$/, "/");
  const { base, routes } =
    kind === "folder"
      ? { base: folder, routes: [...routesBelow(folder, Number.POSITIVE_INFINITY, isBookkeeping, report)] }
      : matching(path, report);
  if (routes.length === 0)
    throw report.error(kind ? "it is a folder with no files" : "no such file, and none matches it");
  return routes.sort(new Intl.Collator("en", { numeric: true }).compare).map((route) => ({
    path: (base === "" && /^[-~]/.test(route) ? "./" : base) + route,
    partition: partitionOf(route),
  }));
}
