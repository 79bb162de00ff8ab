// Two things that oclif's parser cannot do: a flag whose value is optional, and leaving to a script
// whatever follows its name. So flags are first sorted from operands, and handed over in one plain form.
import { nearNames } from "@rhaikit/engine";
import { UsageError } from "./terminal/failures.ts";

/** Stands for the missing value of a bare `--allow-…`. No real argument can hold it. */
export const NO_VALUE = "\0";

export interface ArgumentRules {
  readonly flags?: Readonly<Record<string, { readonly type: "boolean" | "option" }>>;
  /** Whether the first operand names a script, which gets all the rest. */
  readonly passesArguments?: boolean;
}

function unknownFlag(command: string, flag: string, known: readonly string[]): UsageError {
  const [near] = nearNames(flag.replace(/^-+/, ""), known);
  const hint = near ? `did you mean --${near}?` : `see \`rhaikit ${command} --help\``;
  return new UsageError(`\`rhaikit ${command}\` has no flag ${flag}`, hint);
}

/** `-1 + 2` is code, and `-` is stdin. */
const isFlag = (word: string) => /^--?[a-z][\w-]*(=|$)/i.test(word);

/** Gives `--flag=value… -- operands…`, or only `--help`. */
export function arrangeArguments(command: string, rules: ArgumentRules, argv: readonly string[]): string[] {
  const known = rules.flags ?? {};
  const flags: string[] = [];
  const operands: string[] = [];
  const words = argv.values();
  for (const word of words) {
    if (word === "--help" || word === "-h") return ["--help"];
    if (word === "--") return [...flags, "--", ...operands, ...words];
    if (!isFlag(word)) {
      operands.push(word);
      if (rules.passesArguments) break;
      continue;
    }
    const [flag] = word.split("=", 1);
    const name = flag.slice(2);
    if (!flag.startsWith("--") || !Object.hasOwn(known, name)) {
      throw unknownFlag(command, flag, Object.keys(known));
    }
    if (known[name].type === "boolean") {
      if (word !== flag) throw new UsageError(`${flag} takes no value`);
      flags.push(flag);
    } else if (word !== flag) {
      flags.push(word);
    } else {
      flags.push(`${flag}=${name.startsWith("allow-") ? NO_VALUE : (words.next().value ?? "")}`);
    }
    if (flags.at(-1) === `${flag}=`) throw new UsageError(`${flag} needs a value`);
  }
  return [...flags, "--", ...operands, ...words];
}

export function operandsOf(arranged: readonly string[]): string[] {
  return arranged.slice(arranged.indexOf("--") + 1);
}
