// How a string becomes a command for a shell.
import { basename } from "node:path";
import { type Command, shellQuote } from "@rhaikit/host";
import { dedent } from "../text/layout.ts";

/** A script for a shell, or a program with its arguments. */
export type CommandSource = string | Command;

/** Linux takes at most 128 kB in one argument, and Windows 32,767 characters in all. */
const MAX_INLINE_SCRIPT_BYTES = 30_000;
/** Inside single quotes it adds nothing. At the start of a line it tells data from the script's layout. */
const QUOTED_LINE = "''";

/** `text` as one word of a shell, whose lines keep their indentation when the script around it loses its own. */
export function quoteForScript(text: string): string {
  return shellQuote(text).replace(/\n(?!\n)/g, `\n${QUOTED_LINE}`);
}

/** Its end is left alone: trimming could cut an escaped space. */
export function scriptOf(source: string): string {
  // A `#!` line that follows the opening quote has no indentation to share.
  const [shebang = ""] = /^#!.*\n/.exec(source) ?? [];
  return shebang + dedent(source.slice(shebang.length), (line) => !line.startsWith(QUOTED_LINE)).trimStart();
}

export const shownScript = (source: string): string =>
  scriptOf(source).replaceAll(`\n${QUOTED_LINE}`, "\n").trimEnd();

/** The words of a `#!` line. `env` only searches the PATH, which the host does itself, under its permissions. */
export function interpreterOf(script: string): string[] | undefined {
  const words = /^#!(.*)/.exec(script)?.[1].trim().split(/\s+/);
  if (words === undefined || basename(words[0]) !== "env") return words;
  const rest = words.slice(words[1] === "-S" ? 2 : 1);
  return rest.length === 0 || /^-|=/.test(rest[0]) ? words : rest;
}

/** Whether a script can be an argument of the usual shell. Any other is saved as a file. */
export function fitsInline(script: string): boolean {
  return interpreterOf(script) === undefined && Buffer.byteLength(script) <= MAX_INLINE_SCRIPT_BYTES;
}

export function commandFor(
  source: CommandSource,
  findShell: () => Command,
  save: (script: string) => string,
): Command {
  if (typeof source !== "string") return source;
  const script = scriptOf(source);
  return fitsInline(script)
    ? [...findShell(), "-c", "--", script]
    : [...(interpreterOf(script) ?? findShell()), save(script)];
}
