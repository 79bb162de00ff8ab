import { type Ast, type Engine, RhaiError, type RunOptions, type Scope, sharingScope } from "@rhaikit/engine";
import { assertionsFor } from "./assertions.ts";
import { type Attempt, casesOf, type Staging, type TestCase } from "./cases.ts";

export interface TestResult {
  readonly name: string;
  readonly kind: "function" | "example";
  readonly source: string | undefined;
  readonly line: number;
  readonly passed: boolean;
  readonly error?: RhaiError | undefined;
  /** What `print` and `debug` wrote. */
  readonly output: readonly string[];
  readonly milliseconds: number;
}

export interface TestOptions {
  /** Only the tests whose names contain or match it are run. */
  readonly filter?: string | RegExp | undefined;
  /** Each test gets a copy. */
  readonly scope?: Scope | undefined;
  /** Scripts that run first, and whose functions the script can call. Their own tests are not run. */
  readonly prelude?: readonly Ast[] | undefined;
  /** Whether functions can read and write the top-level variables, as in a `ScriptHost`. */
  readonly functionsSeeTopLevel?: boolean | undefined;
  readonly onResult?: ((result: TestResult) => void) | undefined;
  /** Ends the current test, and skips the rest. */
  readonly signal?: AbortSignal | undefined;
  /** The milliseconds that each test may take, in `runTestsAsync`. */
  readonly timeout?: number | undefined;
}

/** Yields each run that it needs, and gets back its value or its exception. */
type Driven<T> = Generator<{ readonly attempt: Attempt; readonly options: RunOptions }, T, unknown>;

function asFailure(error: unknown): RhaiError {
  if (error instanceof RhaiError) return error;
  throw error;
}

function* failureOf(test: TestCase, scope: Scope | undefined): Driven<RhaiError | undefined> {
  let attempt: Attempt | undefined;
  try {
    attempt = test.prepare(scope);
  } catch (error) {
    return asFailure(error);
  }
  if (!attempt) return undefined;
  let hasExited = false;
  const onExit = () => {
    hasExited = true;
  };
  try {
    const value = yield { attempt, options: { onExit } };
    return test.judge({ value, hasExited });
  } catch (error) {
    return test.judge({ error: asFailure(error), hasExited });
  }
}

function stagingFor({ prelude = [], functionsSeeTopLevel: sharesScope = false }: TestOptions): Staging {
  return {
    sharesScope,
    scriptFor(ast, scope) {
      const whole = prelude.reduceRight((later, earlier) => earlier.merge(later), ast);
      if (whole !== ast) whole.source = ast.source;
      return sharesScope ? sharingScope(whole, scope) : whole;
    },
  };
}

/** A merged script has one name, which is wrong for an error in a function of the prelude. */
function blame(error: RhaiError, ast: Ast, prelude: readonly Ast[]): void {
  const defines = (script: Ast) => script.iterFunctions().some(({ name }) => name === error.trace[0]?.name);
  if (error.source === ast.source) error.source = ([ast, ...prelude].find(defines) ?? ast).source;
}

function* resultsOf(engine: Engine, ast: Ast, options: TestOptions): Driven<TestResult[]> {
  const { filter = "", scope, prelude, onResult, signal } = options;
  const isWanted = ({ name }: TestCase) =>
    typeof filter === "string" ? name.includes(filter) : name.search(filter) >= 0;
  const results: TestResult[] = [];
  let output: string[] = [];
  const undo = engine.overlay({ module: assertionsFor(engine), onOutput: (text) => output.push(text) });
  try {
    for (const test of casesOf(engine, ast, stagingFor(options)).filter(isWanted)) {
      if (signal?.aborted) break;
      output = [];
      const start = performance.now();
      const error = yield* failureOf(test, scope?.clone());
      if (error && prelude) blame(error, ast, prelude);
      const { name, kind, line } = test;
      const milliseconds = performance.now() - start;
      const result = { name, kind, source: ast.source, line, passed: !error, error, output, milliseconds };
      results.push(result);
      onResult?.(result);
    }
  } finally {
    undo();
  }
  return results;
}

/**
 * Runs each `test_*` function and each example in the doc-comments, after a fresh run of the script's top
 * level. Meanwhile all that the engine prints goes to the results.
 */
export function runTests(engine: Engine, ast: Ast, options: TestOptions = {}): TestResult[] {
  const steps = resultsOf(engine, ast, options);
  let step = steps.next();
  while (!step.done) {
    const { attempt, options: own } = step.value;
    let resume: () => typeof step;
    try {
      const value = attempt.now(own);
      resume = () => steps.next(value);
    } catch (error) {
      resume = () => steps.throw(error);
    }
    step = resume();
  }
  return step.value;
}

async function within(attempt: Attempt, own: RunOptions, { signal, timeout }: TestOptions): Promise<unknown> {
  if (timeout === undefined) return attempt.later({ ...own, signal });
  const clock = new AbortController();
  const timer = setTimeout(() => clock.abort(), timeout);
  try {
    return await attempt.later({
      ...own,
      signal: signal ? AbortSignal.any([signal, clock.signal]) : clock.signal,
    });
  } catch (error) {
    if (clock.signal.aborted && error instanceof RhaiError)
      error.message = `the test took more than ${timeout / 1000} s`;
    throw error;
  } finally {
    clearTimeout(timer);
  }
}

/** Like `runTests`, for scripts that call async functions. The tests run one after another. */
export async function runTestsAsync(
  engine: Engine,
  ast: Ast,
  options: TestOptions = {},
): Promise<TestResult[]> {
  const steps = resultsOf(engine, ast, options);
  let step = steps.next();
  while (!step.done) {
    step = await within(step.value.attempt, step.value.options, options).then(
      (value) => steps.next(value),
      (error) => steps.throw(error),
    );
  }
  return step.value;
}
