// Reads a correct command line of `run` or `eval`. Help and every mistake are left to oclif.
import { arrangeArguments, operandsOf } from "../arguments.ts";
import { fs } from "../builtins.ts";
import { isCommandName } from "../command-names.ts";
import { STDIN } from "../scripts/files.ts";
import { EVAL_FLAGS, type FlagTable, type FlagValues, RUN_FLAGS, sessionOptions } from "../session/flags.ts";
import type { SessionOptions } from "../session/options.ts";
import { UsageError } from "../terminal/failures.ts";

export type DirectRequest =
  | { readonly kind: "run"; readonly target: string; readonly options: SessionOptions }
  | { readonly kind: "eval"; readonly code: string; readonly options: SessionOptions & { json?: boolean } };

/** `arranged` is what `arrangeArguments` gave. */
function flagsIn<Table extends FlagTable>(table: Table, arranged: string[]): FlagValues<Table> | undefined {
  if (arranged[0] === "--help") return undefined;
  const values: Record<string, boolean | string | string[]> = {};
  for (const word of arranged.slice(0, arranged.indexOf("--"))) {
    const [flag] = word.split("=", 1);
    const name = flag.slice("--".length);
    const value = word.slice(`${flag}=`.length);
    // It may be the next flag, taken for a value that was left out.
    if (value.startsWith("-")) return undefined;
    if (table[name].multiple) values[name] = [...((values[name] ?? []) as string[]), value];
    else if (name in values) return undefined;
    else values[name] = table[name].type === "boolean" || value;
  }
  return values as FlagValues<Table>;
}

function runRequest(argv: readonly string[]): (DirectRequest & { kind: "run" }) | undefined {
  const arranged = arrangeArguments("run", { flags: RUN_FLAGS, passesArguments: true }, argv);
  const flags = flagsIn(RUN_FLAGS, arranged);
  const [target, ...args] = operandsOf(arranged);
  // A watcher starts each run as a process of its own.
  if (!flags || flags.watch || target === undefined) return undefined;
  return { kind: "run", target, options: { ...sessionOptions(flags), args } };
}

function evalRequest(argv: readonly string[]): DirectRequest | undefined {
  const arranged = arrangeArguments("eval", { flags: EVAL_FLAGS }, argv);
  const flags = flagsIn(EVAL_FLAGS, arranged);
  const operands = operandsOf(arranged);
  if (!flags || operands.length !== 1) return undefined;
  return { kind: "eval", code: operands[0], options: { ...sessionOptions(flags), json: flags.json } };
}

function requestOf(argv: readonly string[]): DirectRequest | undefined {
  const [first, ...rest] = argv;
  if (first === "run") return runRequest(rest);
  if (first === "eval") return evalRequest(rest);
  const implied = isCommandName(first) ? undefined : runRequest(argv);
  return implied && (implied.target === STDIN || fs.existsSync(implied.target)) ? implied : undefined;
}

export function directRequest(argv: readonly string[]): DirectRequest | undefined {
  try {
    return requestOf(argv);
  } catch (error) {
    if (error instanceof UsageError) return undefined;
    throw error;
  }
}
