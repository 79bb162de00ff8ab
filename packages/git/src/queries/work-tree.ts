import type { Args, Git } from "../process/git.ts";

/** A version of a file in the index. Stages 1 to 3 are the sides of a conflict. */
export interface IndexEntry {
  mode: string;
  object: string;
  stage: number;
}

/** A tracked path that differs from HEAD. */
export interface Change {
  path: string;
  isStaged: boolean;
  isModified: boolean;
  isConflicted: boolean;
  /** Marked by `git add --intent-to-add`. */
  isIntended: boolean;
  isSubmodule: boolean;
  /** A submodule that has another commit checked out than the one recorded. */
  isDisplaced: boolean;
  /** Empty if the path was removed from the index. */
  index: IndexEntry[];
}

export interface WorkTree {
  head: string | undefined;
  branch: string | undefined;
  upstream: string | undefined;
  /** Absent if there is no upstream to count against. */
  distance: { ahead: number; behind: number } | undefined;
  changes: Change[];
  /** Files; a nested repo is one entry that ends in a slash. */
  untracked: string[];
  ignored: string[];
}

/** How many fields precede the path in an ordinary, a renamed and an unmerged record. */
const FIELDS_BEFORE_PATH: Readonly<Record<string, number>> = { 1: 8, 2: 9, u: 10 };
const ABSENT = "000000";
export const SUBMODULE_MODE = "160000";

function parseChange(record: string): Change {
  const fields = record.split(" ");
  const [type, [inIndex, inWorkTree], submodule] = fields;
  const isConflicted = type === "u";
  const index = isConflicted
    ? [1, 2, 3].map((stage) => ({ mode: fields[2 + stage], object: fields[6 + stage], stage }))
    : [{ mode: fields[4], object: fields[7], stage: 0 }];
  return {
    path: fields.slice(FIELDS_BEFORE_PATH[type]).join(" "),
    isStaged: !isConflicted && inIndex !== ".",
    isModified: !isConflicted && inWorkTree !== ".",
    isConflicted,
    isIntended: !isConflicted && inWorkTree === "A",
    isSubmodule: submodule.startsWith("S"),
    isDisplaced: submodule.startsWith("SC"),
    index: index.filter(({ mode }) => mode !== ABSENT),
  };
}

function parseWorkTree(records: readonly string[]): WorkTree {
  const headers = new Map<string, string>();
  const changes: Change[] = [];
  const untracked: string[] = [];
  const ignored: string[] = [];
  for (let at = 0; at < records.length; at++) {
    const record = records[at];
    const [type, rest] = [record[0], record.slice(2)];
    if (type === "#") headers.set(rest.slice(0, rest.indexOf(" ")), rest.slice(rest.indexOf(" ") + 1));
    else if (type === "?") untracked.push(rest);
    else if (type === "!") ignored.push(rest);
    else changes.push(parseChange(record));
    // A rename's old path is a record of its own.
    if (type === "2") at++;
  }

  const unless = (placeholder: string, text: string | undefined) => (text === placeholder ? undefined : text);
  const counts = /^\+(\d+) -(\d+)$/.exec(headers.get("branch.ab") ?? "");
  return {
    head: unless("(initial)", headers.get("branch.oid")),
    branch: unless("(detached)", headers.get("branch.head")),
    upstream: headers.get("branch.upstream"),
    distance: counts ? { ahead: Number(counts[1]), behind: Number(counts[2]) } : undefined,
    changes,
    untracked,
    ignored,
  };
}

/** `git status`, the same whatever the user has configured. Later `flags` override the usual ones. */
export async function readWorkTree(git: Git, ...flags: Args): Promise<WorkTree> {
  const usual = ["--branch", "--ahead-behind", "--untracked-files=all", "--no-renames"];
  return parseWorkTree(await git.records(["status", "--porcelain=v2", "-z", ...usual, ...flags]));
}

export function pathsOf(changes: readonly Change[]): string[] {
  return changes.map(({ path }) => path);
}

export function isClean({ changes, untracked }: WorkTree): boolean {
  return changes.length === 0 && untracked.length === 0;
}

export async function conflictedPaths(git: Git): Promise<string[]> {
  const entries = await git.records(["ls-files", "--unmerged", "-z"]);
  return [...new Set(entries.map((entry) => entry.slice(entry.indexOf("\t") + 1)))];
}
