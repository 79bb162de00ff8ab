// The flags that set up a session, as plain data. `run` and `eval` read them without loading oclif, which
// gets the same declarations for help, for mistakes and for the other commands.
import type { Allow, Grant } from "@rhaikit/host";
import { NO_VALUE } from "../arguments.ts";
import { UsageError } from "../terminal/failures.ts";
import type { SessionOptions } from "./options.ts";

export interface Flag {
  readonly type: "boolean" | "option";
  readonly summary: string;
  /** What help calls an option's value. */
  readonly helpValue?: string;
  readonly helpGroup?: string;
  readonly multiple?: true;
}

export type FlagTable = Readonly<Record<string, Flag>>;

export type FlagValue<Declared extends Flag> = Declared extends { type: "boolean" }
  ? boolean
  : Declared extends { multiple: true }
    ? string[]
    : string;

export type FlagValues<Table extends FlagTable> = { [Name in keyof Table]?: FlagValue<Table[Name]> };

const toggle = (summary: string, helpGroup?: string) => ({ type: "boolean", summary, helpGroup }) as const;

const repeatable = (helpValue: string, summary: string, helpGroup?: string) =>
  ({ type: "option", multiple: true, helpValue, summary, helpGroup }) as const;

const allowFlag = (helpValue: string, summary: string) => repeatable(helpValue, summary, "PERMISSION");

const limitFlag = (helpValue: string, summary: string) =>
  ({ type: "option", helpValue, summary, helpGroup: "LIMIT" }) as const;

/** Those of every command that runs scripts. */
export const SESSION_FLAGS = {
  package: repeatable("SPEC", "Register a package: an installed npm package or a local path."),
  define: repeatable("NAME=VALUE", "Define a constant. VALUE is JSON, or else a string."),
  "dry-run": toggle("Print each write, delete, command, commit and push, and do none."),
  "exact-floats": toggle("Compare floats exactly, with no tolerance."),
  strict: toggle("Make it an error to compare values of unlike types."),
  sandbox: toggle(
    "Refuse all that no --allow flag permits, and limit sizes and memory. Each --allow flag implies it.",
    "PERMISSION",
  ),
  "allow-read": allowFlag("PATHS", "Permit reading these comma-separated paths; with no value, any."),
  "allow-write": allowFlag("PATHS", "Permit writing to these paths; with no value, any."),
  "allow-run": allowFlag("PROGRAMS", "Permit running these programs; with no value, any."),
  "allow-net": allowFlag("HOSTS", "Permit connecting to these hosts; with no value, any."),
  "allow-env": allowFlag("NAMES", "Permit using these environment variables; with no value, any."),
  "max-operations": limitFlag("N", "Fail after this many operations."),
  "max-call-levels": limitFlag("N", "Fail when calls nest deeper than this. 1000 unless given."),
  "max-memory": limitFlag("SIZE", "Fail when the script holds more than this, such as 500MB or 2GB."),
  timeout: limitFlag("SECONDS", "Fail after this long."),
};

export const RUN_FLAGS = {
  watch: toggle("Run again whenever the script or one of its imports changes."),
  ...SESSION_FLAGS,
};

export const EVAL_FLAGS = { json: toggle("Print the value as JSON."), ...SESSION_FLAGS };

type SessionFlags = FlagValues<typeof SESSION_FLAGS>;

function grantOf(flag: string, given: readonly string[]): Grant {
  if (given.includes(NO_VALUE)) return true;
  const items = given.flatMap((list) => list.split(","));
  if (items.includes("")) throw new UsageError(`--${flag} has an empty item in its list`);
  return items;
}

function allowOf(flags: SessionFlags): Allow | undefined {
  const allow: Allow = {};
  for (const kind of ["read", "write", "run", "net", "env"] as const) {
    const given = flags[`allow-${kind}`];
    if (given) allow[kind] = grantOf(`allow-${kind}`, given);
  }
  return flags.sandbox || Object.keys(allow).length > 0 ? allow : undefined;
}

function countOf(flags: SessionFlags, flag: "max-operations" | "max-call-levels"): number | undefined {
  const text = flags[flag];
  if (text === undefined) return undefined;
  const count = Number(text.replaceAll("_", ""));
  if (Number.isSafeInteger(count) && count > 0) return count;
  throw new UsageError(`--${flag} needs a whole number above 0, not "${text}"`);
}

function secondsOf(text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  const seconds = Number(text);
  if (Number.isFinite(seconds) && seconds > 0) return seconds;
  throw new UsageError(`--timeout needs a number of seconds above 0, not "${text}"`);
}

const BYTES_IN: Readonly<Record<string, number>> = {
  kb: 1e3,
  mb: 1e6,
  gb: 1e9,
  kib: 2 ** 10,
  mib: 2 ** 20,
  gib: 2 ** 30,
};

/** A bare number is refused, since some tools mean bytes by it and others megabytes. */
function bytesOf(text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  const [, amount, unit = ""] = /^(\d+(?:\.\d+)?) ?([kmg](?:i?b)?)$/.exec(text.toLowerCase()) ?? [];
  const bytes = Math.round(Number(amount) * BYTES_IN[unit.padEnd(2, "b")]);
  if (bytes > 0) return bytes;
  throw new UsageError(`--max-memory needs a size such as 500MB or 2GB, not "${text}"`);
}

export function sessionOptions(flags: SessionFlags): SessionOptions {
  return {
    packages: flags.package,
    defines: flags.define,
    dryRun: flags["dry-run"],
    exactFloats: flags["exact-floats"],
    strict: flags.strict,
    allow: allowOf(flags),
    maxOperations: countOf(flags, "max-operations"),
    maxCallLevels: countOf(flags, "max-call-levels"),
    maxMemory: bytesOf(flags["max-memory"]),
    timeout: secondsOf(flags.timeout),
  };
}
