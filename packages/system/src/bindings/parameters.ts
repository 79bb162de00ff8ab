import { nearNames, type ParamType, type Value } from "@rhaikit/engine";
import type { Data } from "@rhaikit/host";
import { PathBuf } from "@rhaikit/host";

/** A parameter as scripts may give it, and as our code receives it. */
export interface Parameter<T> {
  /** Each gets an overload of its own. */
  readonly types: readonly ParamType[];
  readonly read: (given: never, name: string) => T;
  /** Present if the argument may be left out. */
  readonly absent?: () => T;
}

const plain = <T>(...types: ParamType[]): Parameter<T> => ({ types, read: (given: T) => given });

export const TEXT = plain<string>("string");
export const INT = plain<number>("int");
export const NUMBER = plain<number>("number");
export const BOOL = plain<boolean>("bool");
export const BLOB = plain<Uint8Array>("blob");
export const DATA = plain<Data>("string", "blob");
export const MAP = plain<Record<string, unknown>>("map");
export const VALUE = plain<Value>("value");
export const MAP_VALUE = plain<Value>("mapValue");
export const ARRAY_VALUE = plain<Value>("arrayValue");

export const PATH: Parameter<string> = {
  types: ["string", PathBuf],
  read: (given: string | PathBuf) => (typeof given === "string" ? given : given.text),
};

export const instance = <T extends object>(type: { prototype: T }): Parameter<T> =>
  plain(type as unknown as ParamType);

export const optional = <T, F>(parameter: Parameter<T>, fallback: F): Parameter<T | F> => ({
  ...parameter,
  absent: () => fallback,
});

/** Checks one setting, whether it is an option or an argument. `name` is what an error calls it. */
export type Check<T> = (given: unknown, name: string) => T;

export const checked = <T>({ types }: Parameter<unknown>, read: Check<T>): Parameter<T> => ({ types, read });

function check<T>(wanted: string, fits: (given: unknown) => boolean): Check<T> {
  return (given, name) => {
    if (!fits(given)) throw new Error(`\`${name}\` must be ${wanted}`);
    return given as T;
  };
}

export const isMap = (given: unknown): given is Record<string, unknown> =>
  typeof given === "object" &&
  given !== null &&
  [Object.prototype, null].includes(Object.getPrototypeOf(given));

export const flag = check<boolean>("true or false", (given) => typeof given === "boolean");
export const text = check<string>("a string", (given) => typeof given === "string");
export const data = check<Data>(
  "a string or a blob",
  (given) => typeof given === "string" || given instanceof Uint8Array,
);
export const map = check<Record<string, unknown>>("a map", isMap);
export const count = check<number>(
  "a whole number, 0 or more",
  (given) => Number.isInteger(given) && (given as number) >= 0,
);
export const amount = check<number>("a number", Number.isFinite);
export const seconds = check<number>(
  "a number of seconds, 0 or more",
  (given) => typeof given === "number" && given >= 0,
);
export const path: Check<string> = (given, name) =>
  given instanceof PathBuf ? given.text : text(given, name);
export const texts: Check<string[]> = (given, name) => [given].flat().map((item) => text(item, name));

const scalar = check<unknown>(
  "text, a number, a bool or a path",
  (given) => given instanceof PathBuf || ["string", "number", "bigint", "boolean"].includes(typeof given),
);

/** A value that stands for its own text, as in a header. */
export const word: Check<string> = (given, name) =>
  given instanceof PathBuf ? given.text : String(scalar(given, name));

export function mapOf<T>(member: Check<T>): Check<Record<string, T>> {
  return (given, name) =>
    Object.fromEntries(
      Object.entries(map(given, name)).map(([key, value]) => [key, member(value, `${name}.${key}`)]),
    );
}

type Checks = Readonly<Record<string, Check<unknown>>>;
export type Options<C extends Checks> = { [Key in keyof C]?: ReturnType<C[Key]> };

/** A map with known keys. A member that is `()` counts as absent. */
export function record<C extends Checks>(checks: C): Parameter<Options<C>> {
  const readMember = ([key, value]: [string, unknown]) => {
    if (Object.hasOwn(checks, key)) return value === undefined ? [] : [[key, checks[key](value, key)]];
    const known = Object.keys(checks);
    const [near] = nearNames(key, known);
    throw new Error(
      `unknown option \`${key}\`; ${near ? `did you mean \`${near}\`?` : `the options are ${known.join(", ")}`}`,
    );
  };
  return {
    types: ["map"],
    read: (given: object) => Object.fromEntries(Object.entries(given).flatMap(readMember)),
  };
}

export const options = <C extends Checks>(checks: C): Parameter<Options<C>> => ({
  ...record(checks),
  absent: () => ({}),
});
