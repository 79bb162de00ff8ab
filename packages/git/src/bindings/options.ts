import { nearNames } from "@rhaikit/engine";
import { PathBuf } from "@rhaikit/host";
import type { GitSettings } from "../context.ts";
import type { CloneOptions } from "../existing-clone.ts";
import type { Author } from "../steps/commit.ts";
import { invalid } from "../validate.ts";

/** Turns a script's value into a `T`, or gives undefined if it is of another type. */
export interface Reader<T> {
  expected: string;
  read(value: unknown): T | undefined;
}

/** A reader for each option, under its TypeScript name. Scripts write the names in snake case. */
export type OptionReaders<Options> = { [Name in keyof Options]-?: Reader<NonNullable<Options[Name]>> };

export type ScriptMap = Record<string, unknown>;

export const flag: Reader<boolean> = {
  expected: "true or false",
  read: (value) => (typeof value === "boolean" ? value : undefined),
};

export const text: Reader<string> = {
  expected: "a string",
  read: (value) => (typeof value === "string" ? value : undefined),
};

export const number: Reader<number> = {
  expected: "a number",
  read: (value) => (typeof value === "number" || typeof value === "bigint" ? Number(value) : undefined),
};

/** A string, or a path or date of another package, which prints as what it stands for. */
export const printable: Reader<string> = {
  expected: "a string",
  read(value) {
    const isInstance = value instanceof Object && Object.getPrototypeOf(value) !== Object.prototype;
    const printsItself = isInstance && Object.hasOwn(Object.getPrototypeOf(value), "toString");
    return printsItself && !Array.isArray(value) ? String(value) : text.read(value);
  },
};

/** What may stand where a function takes a path. */
export const PATH_TYPES = ["string", PathBuf] as const;
export type Path = string | PathBuf;

export function oneOf<T extends string>(choices: readonly T[]): Reader<T> {
  return {
    expected: `one of ${choices.map((choice) => `"${choice}"`).join(", ")}`,
    read: (value) => choices.find((choice) => choice === value),
  };
}

export const author: Reader<Author> = {
  expected: "a map of the strings `name` and `email`",
  read(value) {
    const { name, email, ...others } = Object(value) as ScriptMap;
    const isComplete = typeof name === "string" && typeof email === "string";
    return isComplete && Object.keys(others).length === 0 ? { name, email } : undefined;
  },
};

export const SETTINGS: OptionReaders<GitSettings> = { jobs: number, timeout: number, dryRun: flag };

export const CLONE_OPTIONS: OptionReaders<CloneOptions> = { branch: text, depth: number, submodules: flag };

export function snakeCase(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
}

function read<T>(what: string, reader: Reader<T>, value: unknown): T {
  const result = reader.read(value);
  if (result === undefined) throw invalid(`${what} must be ${reader.expected}`);
  return result;
}

export function readEach<T>(what: string, reader: Reader<T>, items: readonly unknown[]): T[] {
  return items.map((item, index) => read(`${what}[${index}]`, reader, item));
}

/** An option that is `()` counts as left out. */
export function readOptions<Options>(readers: OptionReaders<Options>, given: ScriptMap = {}): Options {
  const byScriptName = new Map(
    Object.entries<Reader<unknown>>(readers).map(([name, reader]) => [snakeCase(name), { name, reader }]),
  );
  const options: ScriptMap = {};
  for (const [key, value] of Object.entries(given)) {
    const known = byScriptName.get(key);
    if (known === undefined) throw unknownOption(key, [...byScriptName.keys()]);
    if (value !== undefined) options[known.name] = read(`the option \`${key}\``, known.reader, value);
  }
  return options as Options;
}

function unknownOption(key: string, names: string[]): Error {
  const [nearest] = nearNames(key, names);
  const suggestion = nearest === undefined ? "" : `Did you mean \`${nearest}\`? `;
  return invalid(`there is no option \`${key}\``, `${suggestion}The options are ${names.join(", ")}.`);
}
