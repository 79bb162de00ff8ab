import { fs } from "../builtins.ts";
import { isCommandName } from "../command-names.ts";

/** A command line so plain that it needs no parser. */
export type DirectRequest =
  | { readonly kind: "run"; readonly target: string; readonly args: readonly string[] }
  | { readonly kind: "eval"; readonly code: string };

const isOperand = (word: string | undefined): word is string => /^(-$|[^-])/.test(word ?? "");

export function directRequest(argv: readonly string[]): DirectRequest | undefined {
  const [first, second, ...rest] = argv;
  if (first === "run" && isOperand(second)) return { kind: "run", target: second, args: rest };
  if (first === "eval" && isOperand(second) && rest.length === 0) return { kind: "eval", code: second };
  const isScript = isOperand(first) && !isCommandName(first) && (first === "-" || fs.existsSync(first));
  return isScript ? { kind: "run", target: first, args: argv.slice(1) } : undefined;
}
