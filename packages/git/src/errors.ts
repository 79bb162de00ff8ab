export type GitErrorKind =
  | "not_found"
  | "ambiguous"
  | "invalid_argument"
  | "not_a_repo"
  | "dirty"
  | "diverged"
  | "conflict"
  | "rejected"
  | "no_upstream"
  | "no_remote"
  | "detached"
  | "identity"
  | "locked"
  | "auth"
  | "network"
  | "timeout"
  | "git_missing"
  | "failed";

/** A failed step or query. Its message gives the cause, then git's own words, then what to do next. */
export class GitError extends Error {
  readonly kind: GitErrorKind;

  constructor(kind: GitErrorKind, message: string) {
    super(message);
    this.name = "GitError";
    this.kind = kind;
  }
}

export interface Explanation {
  /** What git printed. */
  gitSaid?: string;
  advice?: string;
}

/** What went wrong, as known by code that does not know which step it serves, or in which repo. */
export class Problem extends Error {
  readonly kind: GitErrorKind;
  readonly explanation: Explanation;

  constructor(kind: GitErrorKind, cause: string, explanation: Explanation = {}) {
    super(cause);
    this.kind = kind;
    this.explanation = explanation;
  }

  /** The same problem, with a word on the state that it leaves. */
  withNote(note: string): Problem {
    const advice = [this.explanation.advice, note].filter(Boolean).join("\n");
    return new Problem(this.kind, this.message, { ...this.explanation, advice });
  }

  /** The kind is part of the text, because text is all that a script's `catch` receives. */
  describe(step: string, place: string): string {
    const { gitSaid, advice } = this.explanation;
    const lines = [`Git error: ${step} failed in ${place}: ${this.message} [${this.kind}]`];
    if (gitSaid) lines.push(gitSaid.replace(/^/gm, "  "));
    if (advice) lines.push(advice);
    return lines.join("\n");
  }
}

const MAX_NAMES_SHOWN = 20;

export function listNames(names: readonly string[]): string {
  const shown = names.slice(0, MAX_NAMES_SHOWN).join(", ");
  return names.length > MAX_NAMES_SHOWN ? `${shown} and ${names.length - MAX_NAMES_SHOWN} more` : shown;
}

export function countOf(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** Runs `work`. If it fails, `note` says what that leaves. */
export async function noting<T>(note: () => string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof Problem ? error.withNote(note()) : error;
  }
}
