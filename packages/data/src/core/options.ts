import { type Datum, describeType, type Fields, isFields, isSafe } from "./datum.ts";
import { DataError, listed, quoted, unknownName } from "./errors.ts";

/** Checks one option's value, and gives it in the form that the code wants. */
export type Option<T> = (value: Datum, name: string) => T;

export type Schema = Readonly<Record<string, Option<unknown>>>;

export type OptionsOf<S extends Schema> = { readonly [Name in keyof S]?: ReturnType<S[Name]> };

export function parseOptions<S extends Schema>(schema: S, given: Fields): OptionsOf<S> {
  const options: Record<string, unknown> = {};
  for (const [name, value] of given) {
    if (!Object.hasOwn(schema, name)) throw unknownName("option", name, Object.keys(schema));
    if (value !== undefined) options[name] = schema[name](value, name);
  }
  return options as OptionsOf<S>;
}

export function badOption(name: string, wanted: string, value: Datum): DataError {
  const found = typeof value === "bigint" ? value : describeType(value);
  return new DataError(
    `\`${name}\` must be ${wanted}, not ${typeof value === "string" ? quoted(value) : found}`,
  );
}

export const flag: Option<boolean> = (value, name) => {
  if (typeof value !== "boolean") throw badOption(name, "true or false", value);
  return value;
};

export const text: Option<string> = (value, name) => {
  if (typeof value !== "string") throw badOption(name, "a string", value);
  return value;
};

export function integer(least: number, most?: number): Option<number> {
  return (value, name) => {
    if (typeof value !== "bigint" || value < least || (most !== undefined && value > most)) {
      const range = most === undefined ? `of ${least} or more` : `from ${least} to ${most}`;
      throw badOption(name, `an integer ${range}`, value);
    }
    return isSafe(value) ? Number(value) : Number.MAX_SAFE_INTEGER;
  };
}

export function oneOf<const Choice extends string>(choices: readonly Choice[]): Option<Choice> {
  return (value, name) => {
    const choice = choices.find((candidate) => candidate === value);
    if (choice === undefined) throw badOption(name, `one of ${listed(choices)}`, value);
    return choice;
  };
}

/** A list, for which a single item may stand. */
export function listOf<T>(item: Option<T>): Option<T[]> {
  return (value, name) => (Array.isArray(value) ? value : [value]).map((each) => item(each, name));
}

/** One value for every column, or a map with one for each column that it names. */
export function perColumn<T>(item: Option<T>): Option<T | Map<string, T>> {
  return (value, name) => {
    if (!isFields(value)) return item(value, name);
    return new Map([...value].map(([column, each]) => [column, item(each, name)]));
  };
}

export const texts = listOf(text);
