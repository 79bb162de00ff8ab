import { nearNames } from "@rhaikit/engine";
import {
  type CommandLine,
  type Input,
  Mistake,
  type Parsed,
  readValue,
  type Scalar,
} from "./command-line.ts";

/** A script's user may well mean these for the command that runs it. */
const RUNNER_FLAGS = /^--(dry-run|sandbox|watch|timeout|allow-\w+)$/;

/** `-` is stdin, and `-5` a number. */
const isFlag = (word: string) => /^-(-|[a-z?])/i.test(word);

const isSwitch = ({ type, isList }: Input) => type === "bool" && !isList;

export function asksForHelp({ flags }: CommandLine, words: readonly string[]): boolean {
  const own = words.includes("--") ? words.slice(0, words.indexOf("--")) : words;
  return own.includes("--help") || (own.includes("-h") && !flags.some(({ short }) => short === "h"));
}

class Reader {
  readonly given = new Map<Input, Scalar[]>();
  readonly operands: string[] = [];
  readonly #flags: readonly Input[];
  readonly #words: IterableIterator<string>;

  constructor(flags: readonly Input[], words: readonly string[]) {
    this.#flags = flags;
    this.#words = words.values();
    let hasFlags = true;
    for (const word of this.#words) {
      if (!hasFlags || !isFlag(word)) this.operands.push(word);
      else if (word === "--") hasFlags = false;
      else if (word.startsWith("--")) this.#readLong(word);
      else this.#readShort(word);
    }
  }

  add(input: Input, text: string, place = input.shown): void {
    const values = this.given.get(input) ?? [];
    this.given.set(input, values);
    values.push(readValue(input, text, place));
  }

  #readLong(word: string): void {
    const [, name, attached] = /^([^=]*)(?:=(.*))?$/s.exec(word) as (string | undefined)[];
    const flag = this.#flags.find(({ shown }) => shown === name);
    const negated = this.#flags.find((other) => isSwitch(other) && `--no-${other.shown.slice(2)}` === word);
    if (flag) this.add(flag, attached ?? (isSwitch(flag) ? "true" : this.#valueFor(flag)));
    else if (negated) this.add(negated, "false");
    else throw this.#unknown(name as string);
  }

  /** As in `-vj4`, switches may be joined, and the first that is none takes the rest as its value. */
  #readShort(word: string): void {
    for (let at = 1; at < word.length; at++) {
      const flag = this.#flags.find(({ short }) => short === word[at]);
      if (!flag) throw this.#unknown(word);
      const rest = word.slice(at + 1);
      const takesRest = !isSwitch(flag) || rest.startsWith("=");
      if (!takesRest) {
        this.add(flag, "true");
        continue;
      }
      this.add(flag, rest === "" ? this.#valueFor(flag) : rest.replace(/^=/, ""));
      return;
    }
  }

  #valueFor({ shown }: Input): string {
    const { done, value } = this.#words.next();
    if (done) throw new Mistake(`${shown} needs a value`);
    if (isFlag(value))
      throw new Mistake(`${shown} needs a value; if that is ${value}, write ${shown}=${value}`);
    return value;
  }

  #unknown(flag: string): Mistake {
    const names = [...this.#flags.map(({ shown }) => shown.slice(2)), "help"];
    const [near] = nearNames(flag.replace(/^-+/, ""), names);
    const exact = names.find((name) => `-${name}` === flag);
    if (exact ?? near) return new Mistake(`there is no flag ${flag}; did you mean --${exact ?? near}?`);
    const advice = RUNNER_FLAGS.test(flag)
      ? "; if it is meant for rhaikit, it goes before the script's name"
      : "";
    return new Mistake(`there is no flag ${flag}${advice}`);
  }
}

function finalValue(input: Input, values: readonly Scalar[] | undefined): Parsed {
  if (values) return input.isList ? values : values.at(-1);
  if (input.fallback !== undefined) return input.fallback;
  if (input.required)
    throw new Mistake(`${input.shown} is required${input.env ? `, or the variable ${input.env}` : ""}`);
  if (input.isList) return [];
  return input.type === "bool" ? false : undefined;
}

/** The value of every flag and operand, by name. The words come first, then the environment, then the fallback. */
export function parseWords(
  { flags, operands }: CommandLine,
  words: readonly string[],
  variable: (name: string) => string | undefined,
): Map<string, Parsed> {
  const reader = new Reader(flags, words);
  const last = operands.at(-1);
  for (const [index, word] of reader.operands.entries()) {
    const operand = operands[index] ?? (last?.isList ? last : undefined);
    if (!operand) throw new Mistake(`the argument ${JSON.stringify(word)} is one too many`);
    reader.add(operand, word);
  }
  const inputs = [...flags, ...operands];
  for (const input of inputs) {
    const text = input.env === undefined || reader.given.has(input) ? undefined : variable(input.env);
    if (!text) continue;
    for (const item of input.isList ? text.split(",") : [text])
      reader.add(input, item, `the variable ${input.env}`);
  }
  return new Map(inputs.map((input) => [input.name, finalValue(input, reader.given.get(input))]));
}
