import { RhaiError, renderDiagnostic } from "@rhaikit/engine";
import { HostError } from "@rhaikit/host";
import { stderr, usesColor } from "./output.ts";

export const ExitCode = { failed: 1, usage: 2, signals: { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 } } as const;

/** A user's mistake, told without a stack. */
export class Failure extends Error {
  readonly exitCode: number = ExitCode.failed;

  constructor(
    message: string,
    readonly hint?: string,
  ) {
    super(message);
  }
}

/** The command line is wrong. */
export class UsageError extends Failure {
  override readonly exitCode = ExitCode.usage;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function rendered(error: unknown, options: { readonly color: boolean }): string {
  if (error instanceof RhaiError) return renderDiagnostic(error, undefined, options);
  const isExpected = error instanceof Failure || error instanceof HostError;
  const details = isExpected
    ? { message: error.message, hint: error instanceof Failure ? error.hint : undefined }
    : { message: "rhaikit or a package has a fault", notes: [(error as Error)?.stack ?? String(error)] };
  return renderDiagnostic({ severity: "error", ...details }, undefined, options);
}

/** Writes an error to stderr. `secrets` is the host of the script that raised it. */
export function report(error: unknown, secrets?: { mask(text: string): string }): void {
  const text = rendered(error, { color: usesColor(stderr) });
  stderr.write(`${secrets?.mask(text) ?? text}\n`);
}

export function exitWith(error: unknown, secrets?: { mask(text: string): string }): never {
  report(error, secrets);
  process.exit(error instanceof Failure ? error.exitCode : ExitCode.failed);
}
