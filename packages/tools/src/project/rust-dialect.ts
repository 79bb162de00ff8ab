/** What this engine accepts, and Rhai 1.26 in Rust does not. */
import { type CheckDiagnostic, type Engine, type Span, type SyntaxTree, walkSyntax } from "@rhaikit/engine";

/** Methods of promises, the only functions of the standard library that are ours alone. */
const OURS = new Set(["then", "on_error"]);

export const isRefusedByRust = (name: string): boolean => /^_\w/.test(name);

function errorAt(
  { file, start, end }: Span,
  code: CheckDiagnostic["code"],
  message: string,
): CheckDiagnostic {
  return { severity: "error", code, message, ...file.positionAt(start), end: file.positionAt(end) };
}

function refusedSyntax({ tokens, statements }: SyntaxTree): CheckDiagnostic[] {
  const names = tokens.filter(({ kind, text }) => kind === "word" && isRefusedByRust(text));
  const firstUses = new Map(names.reverse().map(({ text, span }) => [text, span]));
  const errors = [...firstUses.values()].map((span) =>
    errorAt(span, "syntax", "in Rhai 1.26, a name cannot start with `_`"),
  );
  walkSyntax(statements, ({ kind, span }) => {
    if (kind === "literal" && /^-0[xob]/i.test(span.file.text.slice(span.start, span.end)))
      errors.push(errorAt(span, "syntax", "in Rhai 1.26, this needs parentheses after the minus sign"));
  });
  return errors;
}

function missingFunctions({ tokens }: SyntaxTree, engine: Engine): CheckDiagnostic[] {
  const named = tokens.flatMap(({ text }, index) => (OURS.has(text) ? index : []));
  const isCall = (index: number) => tokens[index + 1]?.text === "(" && tokens[index - 1]?.text !== "fn";
  // Otherwise it is the name of one of the script's functions, or of a map's.
  const own = new Set(named.filter((index) => !isCall(index)).map((index) => tokens[index].text));
  const isOfHost = (name: string) =>
    engine.functionsNamed(name).some(({ params }) => params[0]?.type !== "Promise");
  return named
    .filter((index) => tokens[index - 1]?.text === ".")
    .map((index) => tokens[index])
    .filter(({ text }) => !own.has(text) && !isOfHost(text))
    .map(({ text, span }) => errorAt(span, "unknown-function", `there is no function \`${text}\``));
}

/** The problems of a script, as they are for a host in Rust. */
export function forRust(
  problems: readonly CheckDiagnostic[],
  tree: SyntaxTree,
  engine: Engine,
): CheckDiagnostic[] {
  const missing = missingFunctions(tree, engine);
  const isReplaced = ({ line, column }: CheckDiagnostic) =>
    missing.some((other) => other.line === line && other.column === column);
  const kept = problems
    .filter((problem) => !isReplaced(problem))
    .map((problem) =>
      problem.code === "unused-variable"
        ? { ...problem, hint: "if that is meant, add `// rhaikit-ignore unused-variable`" }
        : problem,
    );
  return [...kept, ...missing, ...refusedSyntax(tree)];
}
