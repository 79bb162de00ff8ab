import { fs } from "./builtins.ts";
import { isCommandName } from "./command-names.ts";
import { evalCode } from "./scripts/eval.ts";
import { STDIN } from "./scripts/files.ts";
import { runScripts } from "./scripts/run.ts";
import { exitWith } from "./terminal/failures.ts";

const isOperand = (word: string | undefined): word is string => word === STDIN || /^[^-]/.test(word ?? "");

/** Starts a run that has no flags. Loading oclif takes longer than all the rest of such a start. */
function startDirectly(argv: readonly string[]): Promise<void> | undefined {
  const [first, second, ...rest] = argv;
  if (first === "run" && isOperand(second)) return runScripts(second, { args: rest });
  if (first === "eval" && isOperand(second) && rest.length === 0) return evalCode(second, {});
  if (isOperand(first) && !isCommandName(first) && (first === STDIN || fs.existsSync(first))) {
    return runScripts(first, { args: argv.slice(1) });
  }
  return undefined;
}

/** Runs the `rhaikit` command with these arguments. It sets the process's exit code, or ends the process. */
export async function main(argv: readonly string[]): Promise<void> {
  try {
    await (startDirectly(argv) ?? (await import("./dispatch.ts")).dispatch(argv));
  } catch (error) {
    exitWith(error);
  }
}
