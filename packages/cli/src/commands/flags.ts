import { Flags, type Interfaces } from "@oclif/core";
import type { Allow, Grant } from "@rhaikit/host";
import type { SessionOptions } from "../session/options.ts";
import { UsageError } from "../terminal/failures.ts";
import { NO_VALUE } from "./arguments.ts";

const REPEATABLE = { multiple: true, multipleNonGreedy: true } as const;

const allowFlag = (helpValue: string, summary: string) =>
  Flags.string({ ...REPEATABLE, helpValue, summary, helpGroup: "PERMISSION" });

const limitFlag = (helpValue: string, summary: string) =>
  Flags.string({ helpValue, summary, helpGroup: "LIMIT" });

export const packageFlags = {
  package: Flags.string({
    ...REPEATABLE,
    helpValue: "SPEC",
    summary: "Register a package: an installed npm package or a local path.",
  }),
};

export const defineFlags = {
  define: Flags.string({
    ...REPEATABLE,
    helpValue: "NAME=VALUE",
    summary: "Define a constant. VALUE is JSON, or else a string.",
  }),
};

export const definitionsFlags = {
  definitions: Flags.string({
    ...REPEATABLE,
    helpValue: "FILE",
    summary: "A .d.rhai file that declares the functions of a host.",
  }),
};

/** The flags of every command that runs scripts. */
export const sessionFlags = {
  ...packageFlags,
  ...defineFlags,
  "dry-run": Flags.boolean({ summary: "Print each write, delete, command, commit and push, and do none." }),
  "exact-floats": Flags.boolean({ summary: "Compare floats exactly, with no tolerance." }),
  sandbox: Flags.boolean({
    summary: "Refuse all that no --allow flag permits, and limit sizes. Each --allow flag implies it.",
    helpGroup: "PERMISSION",
  }),
  "allow-read": allowFlag("PATHS", "Permit reading these comma-separated paths; with no value, any."),
  "allow-write": allowFlag("PATHS", "Permit writing to these paths; with no value, any."),
  "allow-run": allowFlag("PROGRAMS", "Permit running these programs; with no value, any."),
  "allow-net": allowFlag("HOSTS", "Permit connecting to these hosts; with no value, any."),
  "allow-env": allowFlag("NAMES", "Permit using these environment variables; with no value, any."),
  "max-operations": limitFlag("N", "Fail after this many operations."),
  "max-call-levels": limitFlag("N", "Fail when calls nest deeper than this. 1000 unless given."),
  timeout: limitFlag("SECONDS", "Fail after this long."),
};

type SessionFlags = Partial<Interfaces.InferredFlags<typeof sessionFlags>>;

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

export function sessionOptions(flags: SessionFlags): SessionOptions {
  return {
    packages: flags.package,
    defines: flags.define,
    dryRun: flags["dry-run"],
    exactFloats: flags["exact-floats"],
    allow: allowOf(flags),
    maxOperations: countOf(flags, "max-operations"),
    maxCallLevels: countOf(flags, "max-call-levels"),
    timeout: secondsOf(flags.timeout),
  };
}
