// What a script says of its command line.
import { nearNames } from "@rhaikit/engine";

export const TYPES = ["string", "int", "float", "bool", "list"] as const;
export type ValueType = (typeof TYPES)[number];

/** An integer is a bigint, and a float a number. */
export type Scalar = string | bigint | number | boolean;
export type Parsed = Scalar | readonly Scalar[] | undefined;

interface Described {
  help?: string;
  type?: ValueType;
  fallback?: Parsed;
  required?: boolean;
  choices?: readonly string[];
  env?: string;
}

export interface FlagDescription extends Described {
  short?: string;
}

export interface OperandDescription extends Described {
  name: string;
  rest?: boolean;
}

/** A flag or an operand. */
export interface Input extends Omit<Described, "type"> {
  /** Its key in the result. */
  name: string;
  /** As a user knows it: `--max-jobs`, or `FOLDER`. */
  shown: string;
  short?: string;
  /** Of each value. */
  type: Exclude<ValueType, "list">;
  isList: boolean;
}

export interface CommandLine {
  about: string | undefined;
  flags: Input[];
  operands: Input[];
}

/** The user's, as opposed to the script's. */
export class Mistake extends Error {}

const INTEGER = /^[+-]?\d+(_\d+)*$/;
const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const WANTED = { string: "text", int: "a whole number", float: "a number", bool: "true or false" };

function converted(text: string, type: Input["type"]): Scalar | undefined {
  switch (type) {
    case "string":
      return text;
    case "int": {
      const integer = INTEGER.test(text) ? BigInt(text.replaceAll("_", "")) : undefined;
      return integer !== undefined && BigInt.asIntN(64, integer) === integer ? integer : undefined;
    }
    case "float":
      return DECIMAL.test(text) && Number.isFinite(Number(text)) ? Number(text) : undefined;
    case "bool":
      if (/^(true|yes|on|1)$/i.test(text)) return true;
      return /^(false|no|off|0)$/i.test(text) ? false : undefined;
  }
}

/** One value of an input. `place` is where the user gave it. */
export function readValue({ type, choices }: Input, text: string, place: string): Scalar {
  const value = converted(text, type);
  if (value === undefined) throw new Mistake(`${place} must be ${WANTED[type]}, not ${JSON.stringify(text)}`);
  if (!choices || choices.includes(String(value))) return value;
  const [near] = nearNames(text, choices);
  throw new Mistake(
    `${place} must be one of ${choices.join(", ")}, not ${JSON.stringify(text)}${near ? `; did you mean ${near}?` : ""}`,
  );
}

function typeOf(value: Parsed): ValueType {
  if (Array.isArray(value)) return "list";
  const types: Record<string, ValueType> = { bigint: "int", number: "float", boolean: "bool" };
  return types[typeof value] ?? "string";
}

function inputOf(name: string, shown: string, described: Described, isRest = false): Input {
  if (!/^\w[\w-]*$/.test(name)) throw new Error(`${JSON.stringify(name)} cannot name a flag or an argument`);
  const { fallback, type = typeOf(fallback) } = described;
  const input: Input = {
    ...described,
    name,
    shown,
    type: type === "list" ? "string" : type,
    isList: isRest || type === "list",
  };
  if (fallback === undefined) return input;
  if (Array.isArray(fallback) && !input.isList)
    throw new Error(`the fallback of ${shown} must be ${WANTED[input.type]}, not an array`);
  const values = [fallback]
    .flat()
    .map((value) => readValue(input, String(value), `the fallback of ${shown}`));
  return { ...input, fallback: input.isList ? values : values[0] };
}

function checkFlags(flags: readonly Input[]): void {
  const spellings = new Set<string>();
  for (const { shown, short } of flags) {
    if (short !== undefined && !/^[a-z?]$/i.test(short))
      throw new Error(`the short form of ${shown} must be one letter`);
    for (const spelling of short === undefined ? [shown] : [shown, `-${short}`]) {
      if (spelling === "--help" || spellings.has(spelling)) throw new Error(`the flag ${spelling} is taken`);
      spellings.add(spelling);
    }
  }
}

function checkOperands(operands: readonly Input[], flags: readonly Input[]): void {
  for (const [index, { name, shown, required }] of operands.entries()) {
    const before = operands[index - 1];
    if (before?.isList) throw new Error(`${shown} cannot follow ${before.shown}, which takes all the rest`);
    if (before && !before.required && required)
      throw new Error(`${shown} is required, so it cannot follow ${before.shown}, which is not`);
    if ([...flags, ...operands.slice(0, index)].some((other) => other.name === name))
      throw new Error(`the name ${name} is used twice`);
  }
}

/** Throws for a description that no command line could satisfy. */
export function commandLineOf(
  about: string | undefined,
  flagsByName: ReadonlyMap<string, FlagDescription>,
  described: readonly OperandDescription[],
): CommandLine {
  const flags = [...flagsByName].map(([name, flag]) => ({
    ...inputOf(name, `--${name.replaceAll("_", "-")}`, flag),
    short: flag.short?.replace(/^-/, ""),
  }));
  const operands = described.map((operand) => {
    const input = inputOf(operand.name, operand.name.toUpperCase(), operand, operand.rest);
    return { ...input, required: operand.required ?? (!input.isList && input.fallback === undefined) };
  });
  checkFlags(flags);
  checkOperands(operands, flags);
  return { about, flags, operands };
}
