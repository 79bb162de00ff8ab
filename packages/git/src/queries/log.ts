import { type Git, literal } from "../process/git.ts";
import { checkCount, checkPath, checkRevisions, invalid } from "../validate.ts";
import { findCommit, requireCommit } from "./revisions.ts";

export interface Commit {
  hash: string;
  parents: string[];
  author: string;
  email: string;
  /** When it was authored, in ISO 8601 with the author's offset. */
  date: string;
  /** The first line of the message. */
  subject: string;
  body: string;
}

export interface LogOptions {
  max?: number;
  /** Leaves out this revision and its ancestors. */
  from?: string;
  /** HEAD unless given. */
  to?: string;
  /** An ISO 8601 date, in UTC unless it has an offset, or a phrase such as `2 weeks ago`. */
  since?: string;
  path?: string;
}

const FIELDS = ["%H", "%P", "%an", "%ae", "%aI", "%B"];
const ISO_DATE = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|[+-]\d\d:?\d\d)?)?$/;
const RELATIVE_DATE = /^(?:yesterday|\d+[ .](?:second|minute|hour|day|week|month|year)s?(?:[ .]ago)?)$/;
/** Git reads the count as a 32-bit integer. */
const MAX_COUNT = 2 ** 31 - 1;

/** Git would read nonsense as "now", and a bare date as that day at the present hour. */
function sinceFlag(since: string): string {
  if (RELATIVE_DATE.test(since)) return `--since=${since}`;
  const [, day, time = "00:00", zone = "Z"] = ISO_DATE.exec(since) ?? [];
  const milliseconds = Date.parse(`${day}T${time}${zone}`);
  if (Number.isNaN(milliseconds) || !new Date(day).toISOString().startsWith(day)) {
    throw invalid(`${JSON.stringify(since)} is not a date`, 'Write it as "2025-03-01" or "2 weeks ago".');
  }
  return `--max-age=${Math.max(0, Math.ceil(milliseconds / 1000))}`;
}

function parseCommit([hash, parents, author, email, date, message]: readonly string[]): Commit {
  // Not %s and %b, which join the lines of the first paragraph.
  const [subject, ...rest] = message.replace(/\n$/, "").split("\n");
  const body = (rest[0] === "" ? rest.slice(1) : rest).join("\n");
  return { hash, parents: parents === "" ? [] : parents.split(" "), author, email, date, subject, body };
}

export async function readLog(git: Git, { max, from, to, since, path }: LogOptions): Promise<Commit[]> {
  checkCount("max", max, 0);
  checkRevisions(from, to);
  if (path !== undefined) checkPath(path);
  const age = since !== undefined && sinceFlag(since);

  const newest = to === undefined ? await findCommit(git, "HEAD") : await requireCommit(git, to);
  const excluded = from !== undefined && `^${await requireCommit(git, from)}`;
  if (newest === undefined) return [];
  const fields = await git.records(
    [
      "log",
      "-z",
      `--format=${FIELDS.join("%x00")}`,
      "--encoding=UTF-8",
      "--no-show-signature",
      max !== undefined && `--max-count=${Math.min(max, MAX_COUNT)}`,
      age,
      newest,
      excluded,
      "--",
      path !== undefined && literal(path),
    ],
    { config: ["log.follow=false"] },
  );
  return Array.from({ length: fields.length / FIELDS.length }, (_, index) =>
    parseCommit(fields.slice(index * FIELDS.length, (index + 1) * FIELDS.length)),
  );
}
