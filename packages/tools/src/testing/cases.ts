/** What there is to test in a script, written once for both kinds of run. */
import { type Ast, type Engine, RhaiError, type RunOptions, Scope, type Syntax } from "@rhaikit/engine";
import { topLevelOf } from "../outline.ts";
import { type Example, examplesOf } from "./examples.ts";
import { withExpectations } from "./expectations.ts";

/** One run of the engine. */
export interface Attempt {
  now(options: RunOptions): unknown;
  later(options: RunOptions): Promise<unknown>;
}

export interface Outcome {
  readonly value?: unknown;
  readonly error?: RhaiError | undefined;
  readonly hasExited: boolean;
}

export interface TestCase {
  readonly name: string;
  readonly kind: "function" | "example";
  readonly line: number;
  /** Throws if the case cannot be run. Undefined if it need not be. */
  prepare(scope: Scope | undefined): Attempt | undefined;
  /** The error with which the case fails, if it does. */
  judge(outcome: Outcome): RhaiError | undefined;
}

export interface Staging {
  /** The script that runs, for one that is tested and the scope that it will get. */
  scriptFor(ast: Ast, scope: Scope): Ast;
  /** Whether the top level's variables must outlast it, for the functions. */
  readonly sharesScope: boolean;
}

/** A variable that is defined between the script's top level and an example. */
const STARTED = "example_has_started";
const EXITED = "`exit` ended the run before the test had finished";

function functionCase(
  engine: Engine,
  ast: Ast,
  staging: Staging,
  { name, params, thisType, body }: Syntax.FunctionDefinition,
): TestCase {
  const position = name.span.file.positionAt(name.span.start);
  const failure = (message: string) => new RhaiError("Runtime", message, { position, source: ast.source });
  const last = body.statements.at(-1);
  const endsInValue =
    last !== undefined && !/^\s*;/.test(body.span.file.text.slice(last.span.end, body.span.end));
  return {
    name: name.text,
    kind: "function",
    line: position.line,
    prepare(scope = new Scope()) {
      if (params.length > 0 || thisType !== undefined) throw failure("a test function takes no parameters");
      const script = staging.scriptFor(ast, scope);
      const evalAst = !staging.sharesScope;
      return {
        now(options) {
          if (!evalAst) engine.runAst(script, scope, options);
          return engine.callFn(script, name.text, [], { ...options, scope, evalAst });
        },
        async later(options) {
          if (!evalAst) await engine.runAstAsync(script, scope, options);
          return engine.callFnAsync(script, name.text, [], { ...options, scope, evalAst });
        },
      };
    },
    judge({ value, error, hasExited }) {
      if (hasExited) return failure(EXITED);
      return (
        error ??
        (value === false && (endsInValue || last?.kind === "jump")
          ? failure("the test's value is false")
          : undefined)
      );
    },
  };
}

function exampleCase(
  engine: Engine,
  ast: Ast,
  staging: Staging,
  { owner, line, code, mode }: Example,
): TestCase {
  const { source } = ast;
  const failure = (message: string) =>
    new RhaiError("Runtime", message, { position: { line, column: 1 }, source });
  let used: Scope | undefined;
  return {
    name: `${owner ?? "module"} (example at line ${line})`,
    kind: "example",
    line,
    prepare(scope = new Scope()) {
      used = scope;
      const example = engine.compile(withExpectations(engine, code, source), { scope, source });
      const script = staging.scriptFor(ast.merge(engine.compile(`let ${STARTED};`)).combine(example), scope);
      if (mode === "no_run") return undefined;
      return {
        now: (options) => engine.runAst(script, scope, options),
        later: (options) => engine.runAstAsync(script, scope, options),
      };
    },
    judge({ error, hasExited }) {
      if (hasExited) return failure(EXITED);
      if (!used?.has(STARTED))
        return error ?? failure("the script's top level returned before the example could run");
      if (mode !== "should_fail" || error?.kind === "Terminated") return error;
      return error ? undefined : failure("the example should fail, and did not");
    },
  };
}

/** In the order in which they are written. */
export function casesOf(engine: Engine, ast: Ast, staging: Staging): TestCase[] {
  const named = topLevelOf(ast).filter(
    (node): node is Syntax.FunctionDefinition =>
      node.kind === "function" && node.name.text.startsWith("test_"),
  );
  // One that takes parameters is a helper if the script calls it, and otherwise a mistake.
  const called = new Set<string>();
  ast.walk((node) => {
    if (node.kind === "call" || node.kind === "variable") called.add(node.name.text);
    for (const step of node.kind === "chain" ? node.steps : [])
      if (step.kind === "method") called.add(step.name.text);
  });
  const tests = named.filter(
    ({ name, params, thisType }) => (params.length === 0 && thisType === undefined) || !called.has(name.text),
  );
  return [
    ...tests.map((node) => functionCase(engine, ast, staging, node)),
    ...examplesOf(engine, ast).map((example) => exampleCase(engine, ast, staging, example)),
  ].sort((a, b) => a.line - b.line);
}
