// Script values are checked here before git runs, so that none can be read as an option.
import { Problem } from "./errors.ts";
import { simpleGitLibrary } from "./libraries.ts";

const MAX_ARGUMENT_LENGTH = 4096;

export function invalid(cause: string, advice?: string): Problem {
  return new Problem("invalid_argument", cause, { advice });
}

/** For any text that becomes a whole argument: a revision, a URL or a name. */
export function checkArgument(what: string, text: string): void {
  if (text === "") throw invalid(`the ${what} is empty`);
  if (text.length > MAX_ARGUMENT_LENGTH) {
    throw invalid(`the ${what} is longer than ${MAX_ARGUMENT_LENGTH} characters`);
  }
  if (text.startsWith("-")) throw invalid(`the ${what} ${JSON.stringify(text)} starts with "-"`);
  if (/\p{Cc}/u.test(text)) throw invalid(`the ${what} ${JSON.stringify(text)} holds a control character`);
}

export function checkRevisions(...revisions: (string | undefined)[]): void {
  for (const revision of revisions) {
    if (revision !== undefined) checkArgument("revision", revision);
  }
}

export function isRefName(name: string): boolean {
  return simpleGitLibrary().refName(name).validate(name) === undefined && !name.startsWith("/");
}

export function checkName(what: "branch" | "tag" | "remote", name: string | undefined): void {
  if (name === undefined) return;
  checkArgument(`${what} name`, name);
  if (!isRefName(name)) throw invalid(`${JSON.stringify(name)} is not a valid ${what} name`);
}

export function checkPath(path: string): void {
  if (path === "") throw invalid("a path is empty");
  if (path.includes("\0")) throw invalid(`the path ${JSON.stringify(path)} holds a NUL character`);
}

export function checkMessage(message: string): void {
  if (message.trim() === "") throw invalid("the message is empty");
  if (message.includes("\0")) throw invalid("the message holds a NUL character");
}

export function checkCount(what: string, count: number | undefined, least: number): void {
  if (count !== undefined && !(Number.isSafeInteger(count) && count >= least)) {
    throw invalid(`${what} must be a whole number of at least ${least}, not ${count}`);
  }
}

export function checkSettings({ jobs, timeout }: { jobs: number; timeout: number }): void {
  checkCount("jobs", jobs, 1);
  if (!(timeout >= 0)) throw invalid(`the timeout must be 0 or more seconds, not ${timeout}`);
}
