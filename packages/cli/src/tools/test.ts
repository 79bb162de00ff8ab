import { RhaiError, renderDiagnostic } from "@rhaikit/engine";
import { Host } from "@rhaikit/host";
import { junitXml, runTestsAsync, type TestResult } from "@rhaikit/tools";
import { collectScripts, readScript } from "../scripts/files.ts";
import type { SessionOptions } from "../session/options.ts";
import { openSession } from "../session/session.ts";
import { ExitCode, Failure } from "../terminal/failures.ts";
import { stdout, usesColor } from "../terminal/output.ts";

export interface TestOptions extends SessionOptions {
  readonly filter?: string;
  readonly junit?: string;
}

function show({ name, source, passed, error, output }: TestResult, host: Host): void {
  stdout.write(`${passed ? "ok  " : "FAIL"}  ${source}: ${name}\n`);
  if (passed) return;
  const failure = error ? [renderDiagnostic(error, undefined, { color: usesColor(stdout) })] : [];
  const printed = output.length > 0 ? ["it printed:", ...output.map((line) => `  ${line}`)] : [];
  stdout.write(`${host.mask([...failure, ...printed].join("\n")).replace(/^/gm, "      ")}\n`);
}

/** A file that does not compile counts as a failed test, so that no report can pass without it. */
function compileFailure(source: string, error: RhaiError): TestResult {
  const line = error.line ?? 1;
  return {
    name: "(compiling)",
    kind: "function",
    source,
    line,
    passed: false,
    error,
    output: [],
    milliseconds: 0,
  };
}

async function testFile(file: string, options: TestOptions): Promise<{ results: TestResult[]; host: Host }> {
  const script = readScript(file);
  const { text, source } = script;
  const { engine, host, constants: scope } = await openSession(options, script);
  const onResult = (result: TestResult) => show(result, host);
  const timeout = options.timeout && options.timeout * 1000;
  try {
    const ast = engine.compile(text, { scope, source });
    return {
      host,
      results: await runTestsAsync(engine, ast, { filter: options.filter, scope, timeout, onResult }),
    };
  } catch (error) {
    if (!(error instanceof RhaiError)) throw error;
    const result = compileFailure(source, error);
    onResult(result);
    return { host, results: [result] };
  }
}

/** Runs the `test_*` functions and doc-comment examples of the scripts. */
export async function testScripts(targets: readonly string[], options: TestOptions): Promise<void> {
  const runs = [];
  for (const file of collectScripts(targets)) runs.push(await testFile(file, options));
  const results = runs.flatMap((run) => run.results);
  if (options.junit !== undefined) {
    const masked = runs.reduce((xml, { host }) => host.mask(xml), junitXml(results));
    // The report is the user's wish, and so is written whatever the scripts may do.
    new Host().files.write(options.junit, masked);
  }
  if (results.length === 0) {
    const matching = options.filter === undefined ? "" : ` that matches "${options.filter}"`;
    throw new Failure(
      `there is no test${matching} in ${targets.join(", ")}`,
      "a test is a function named test_…, or an example in a doc-comment",
    );
  }
  const failed = results.filter(({ passed }) => !passed).length;
  if (failed > 0) process.exitCode = ExitCode.failed;
  stdout.write(`\n${results.length - failed} passed, ${failed} failed\n`);
}
