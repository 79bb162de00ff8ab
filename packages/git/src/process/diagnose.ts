import type { CommandResult } from "@rhaikit/host";
import { type GitErrorKind, listNames, Problem } from "../errors.ts";

interface Symptom {
  pattern: RegExp;
  kind: GitErrorKind;
  /** `$1` is the pattern's first group. */
  cause: string;
  advice?: string;
}

export const INDEX_IS_LOCKED = /Unable to create '.*index\.lock': File exists/;
export const LOCK_ADVICE = "Wait for the other git process. If none is running, delete that file.";
export const DIRTY_ADVICE = "Commit, stash or move those files, then try again.";

/** The first that matches wins. Patterns keep to git's own phrases, since hooks print here too. */
const LOCAL_SYMPTOMS: readonly Symptom[] = [
  {
    pattern: /^fatal: (?:detected dubious ownership|unsafe repository)/m,
    kind: "failed",
    cause: "another user owns this repository",
    advice: "If you trust it, run the command that git suggests.",
  },
  {
    pattern: /^fatal: (?:not a git repository|invalid gitfile format)/m,
    kind: "not_a_repo",
    cause: "it is not a git repository, or its .git is damaged",
  },
  {
    pattern: /^(?!remote:).*Unable to create '(.*\.lock)': File exists/m,
    kind: "locked",
    cause: "$1 exists",
    advice: LOCK_ADVICE,
  },
  {
    pattern: /^\*\*\* Please tell me who you are|^fatal: (?:empty ident name|no (?:name|email) was given)/m,
    kind: "identity",
    cause: "git does not know who you are",
    advice:
      'Run: git config --global user.name "Your Name" && git config --global user.email you@example.com',
  },
  {
    pattern: /^fatal: pathspec '(?::\(literal\))?(.*)' did not match/m,
    kind: "not_found",
    cause: "there is no file $1",
  },
  {
    pattern: /^fatal: (?:Not possible to fast-forward|refusing to merge unrelated histories)/m,
    kind: "diverged",
    cause: "both sides have commits of their own",
  },
  {
    pattern: /^error: the branch '(.*)' is not fully merged/im,
    kind: "rejected",
    cause: "$1 has commits that are not merged",
    advice: "Merge it first, or delete it with `force: true`.",
  },
  {
    pattern: /^fatal: (?:a branch named|tag) '(.*)' already exists/im,
    kind: "rejected",
    cause: "$1 already exists",
  },
];

const REMOTE_COMMANDS = new Set(["clone", "fetch", "ls-remote", "push", "submodule"]);

const REMOTE_SYMPTOMS: readonly Symptom[] = [
  {
    pattern: /^!\t.*\t\[rejected\] \((?:fetch first|non-fast-forward|stale info)\)/m,
    kind: "rejected",
    cause: "the remote has commits that this branch lacks",
    advice: 'Bring them in with pull(#{mode: "rebase"}), then push again.',
  },
  {
    pattern: /^The following submodule paths contain changes that can/m,
    kind: "rejected",
    cause: "it records commits of a submodule that are not pushed",
    advice: "Push the submodule first.",
  },
  { pattern: /^!\t/m, kind: "rejected", cause: "the remote declined it" },
  {
    pattern:
      /could not read (?:Username|Password)|Authentication failed|Permission denied \(|Host key verification failed|Too many authentication failures|returned error: 40[13]|Permission to .* denied/,
    kind: "auth",
    cause: "the remote wants credentials or a confirmation, and a script cannot be asked",
    advice:
      "Store credentials with a credential helper, or add your key to the ssh agent and connect once by hand.",
  },
  {
    pattern: /^fatal: couldn't find remote ref (.*)/m,
    kind: "no_upstream",
    cause: "the remote has no $1",
  },
  {
    pattern: /^fatal: Remote branch (.*) not found/m,
    kind: "not_found",
    cause: "the remote has no branch $1",
  },
  {
    pattern: /does not appear to be a git repository|repository (?:'.*' )?(?:not found|does not exist)/i,
    kind: "not_found",
    cause: "the remote repository does not exist",
    advice: "Check its URL, and that you have access to it.",
  },
  {
    pattern:
      /unable to (?:access|connect|look up)|Could not resolve host|Connection (?:refused|reset|timed out|closed)|Could not read from remote|hung up unexpectedly|early EOF|RPC failed/,
    kind: "network",
    cause: "the remote could not be reached",
    advice: "Check its URL and the connection, then try again.",
  },
];

const OVERWRITES = /^error: .*(?:would be (?:overwritten|removed) by|would lose untracked files)/m;
/** Codes up to 129 are git's own; those above are 128 plus a signal. */
const FIRST_SIGNAL_CODE = 130;
const MAX_LINES_SHOWN = 40;
// biome-ignore lint/suspicious/noControlCharactersInRegex: colour codes begin with an escape
const COLOUR_CODES = /\x1b\[[\d;]*[mK]/g;

/** What git printed, without colours, progress, or hints about commands that the script did not run. */
export function wordsOf({ stdout, stderr }: CommandResult): string {
  const lines = `${stderr}\n${stdout}`
    .replace(COLOUR_CODES, "")
    .split(/\r?\n/)
    .map((line) => line.slice(line.lastIndexOf("\r") + 1).trimEnd())
    .filter((line) => !/^(Done|hint:.*|Cloning into .*|)$/.test(line));
  return lines.join("\n");
}

/** The end of long output, where the verdict usually is. */
export function excerptOf(result: CommandResult): string {
  const lines = wordsOf(result).split("\n");
  const omitted = lines.length - MAX_LINES_SHOWN;
  return (omitted > 0 ? [`(${omitted} earlier lines)`, ...lines.slice(omitted)] : lines).join("\n");
}

/** Tells why `git command` failed. */
export function diagnose(command: string, result: CommandResult): Problem {
  const words = wordsOf(result);
  const gitSaid = excerptOf(result);
  if (OVERWRITES.test(words)) {
    const files = [...words.matchAll(/^(?:\t| {2})(.+)/gm)].map((match) => match[1]);
    const cause = `it would overwrite local changes to ${listNames(files) || "a file"}`;
    return new Problem("dirty", cause, { gitSaid, advice: DIRTY_ADVICE });
  }

  const symptoms = REMOTE_COMMANDS.has(command) ? [...LOCAL_SYMPTOMS, ...REMOTE_SYMPTOMS] : LOCAL_SYMPTOMS;
  for (const { pattern, kind, cause, advice } of symptoms) {
    const match = pattern.exec(words);
    if (match) return new Problem(kind, cause.split("$1").join(match[1]), { gitSaid, advice });
  }

  if (result.code >= FIRST_SIGNAL_CODE && result.code < 255) {
    return new Problem("failed", `git ${command} was killed by signal ${result.code - 128}`, { gitSaid });
  }
  const advice = gitSaid === "" ? "It printed nothing, so look for a hook that declined." : undefined;
  return new Problem("failed", `git ${command} exited with code ${result.code}`, { gitSaid, advice });
}
