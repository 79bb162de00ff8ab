import { RhaiError, renderDiagnostic } from "@rhaikit/engine";
import { attachHost, Host } from "@rhaikit/host";
import { junitXml, Project, type TestResult } from "@rhaikit/tools";
import { collectScripts, readScript } from "../scripts/files.ts";
import type { SessionOptions } from "../session/options.ts";
import { applyLimits, openSession } from "../session/session.ts";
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
  // Here the timeout is for each test, and the runner keeps it.
  const untimed = { ...options, timeout: undefined };
  const { engine, host, packages, constants: scope } = await openSession(untimed, script);
  const project = new Project(Project.find(script.folder), { engine, scope });
  if (project.engine !== engine) {
    // Imports are read under the same permissions, and packages may stand in for the functions of a Rust host.
    attachHost(project.engine, host);
    applyLimits(project.engine, untimed);
    for (const { module } of packages) project.engine.registerGlobalModule(module);
  }
  const onResult = (result: TestResult) => show(result, host);
  const timeout = options.timeout && options.timeout * 1000;
  try {
    return { host, results: await project.test(text, { source, filter: options.filter, timeout, onResult }) };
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
