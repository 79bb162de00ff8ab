import { nearNames } from "@rhaikit/engine";

/** Bad data or a bad request, in words meant for the script's user. */
export class DataError extends Error {
  override name = "DataError";
}

/** Input past one of the host's limits. */
export class LimitError extends DataError {}

const LONGEST_EXCERPT = 60;
const MOST_LISTED = 12;

/** A user's text in quotes, short and free of control characters. */
export function quoted(text: string): string {
  const excerpt = text.length > LONGEST_EXCERPT ? `${text.slice(0, LONGEST_EXCERPT)}…` : text;
  return escapeControls(JSON.stringify(excerpt));
}

const SHORT_ESCAPES: Readonly<Record<string, string>> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };

/** Shows what would move a terminal's cursor, or reorder its line. */
export function escapeControls(text: string): string {
  return text.replace(
    /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu,
    (char) => SHORT_ESCAPES[char] ?? `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

export function listed(names: readonly string[]): string {
  const shown = names.slice(0, MOST_LISTED).map(quoted).join(", ");
  return names.length > MOST_LISTED ? `${shown} and ${names.length - MOST_LISTED} more` : shown;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** The error for a name that is not among `known`, with the ones that were probably meant. */
export function unknownName(noun: string, name: string, known: readonly string[]): DataError {
  const near = nearNames(name, known);
  const choices = known.length === 0 ? "there are none" : `the ${noun}s are ${listed(known)}`;
  const advice = near.length > 0 ? `did you mean ${near.map(quoted).join(" or ")}?` : choices;
  return new DataError(`unknown ${noun} ${quoted(name)}; ${advice}`);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
