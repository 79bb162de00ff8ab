import { createEngine } from "@rhaikit/distribution/create-engine";
import type { Engine, Scope } from "@rhaikit/engine";
import { FileModuleResolver, type Host, type HostOptions, hostOf } from "@rhaikit/host";
import { ExitCode, report } from "../terminal/failures.ts";
import { stderr, stdout } from "../terminal/output.ts";
import { constantsOf } from "./constants.ts";
import { noteTimeout } from "./deadline.ts";
import type { SessionOptions } from "./options.ts";
import { type PackageRequest, packageRequests } from "./package-requests.ts";
import type { LoadedPackage } from "./packages.ts";

/** A script that grows without end fails before Node does, whose heap is 2 GB or more on most machines. */
const SANDBOX_LIMITS = {
  memoryBytes: 1.5e9,
  stringSize: 64 * 2 ** 20,
  arraySize: 10_000_000,
  mapSize: 1_000_000,
};

/** An engine, set up as the command line says. */
export interface Session {
  readonly engine: Engine;
  readonly host: Host;
  /** Those of `--define`. They are for `compile` only: a run that has a scope is slower. */
  readonly constants: Scope;
  readonly resolver: FileModuleResolver;
  /** Those besides the built-in ones. */
  readonly packages: readonly LoadedPackage[];
}

export interface SessionPlace extends Pick<HostOptions, "exitOnInterrupt" | "stdout" | "stderr"> {
  /** Where the search for the nearest package.json starts; the working folder unless given. */
  readonly folder?: string;
}

export function applyLimits(engine: Engine, options: SessionOptions): void {
  if (options.maxOperations !== undefined) engine.setMaxOperations(options.maxOperations);
  if (options.maxCallLevels !== undefined) engine.setMaxCallLevels(options.maxCallLevels);
  if (options.exactFloats) engine.setExactFloats(true);
  if (options.strict) engine.setStrictComparisons(true);
  if (options.allow) engine.setLimits(SANDBOX_LIMITS);
  if (options.maxMemory !== undefined) engine.setLimits({ memoryBytes: options.maxMemory });
  if (options.timeout === undefined) return;
  noteTimeout(options.timeout);
  engine.setLimits({ seconds: options.timeout });
}

async function registerPackages(
  engine: Engine,
  requests: readonly PackageRequest[],
): Promise<LoadedPackage[]> {
  if (requests.length === 0) return [];
  const packages = await (await import("./packages.ts")).loadPackages(requests);
  for (const { module } of packages) engine.registerGlobalModule(module);
  return packages;
}

export async function openSession(options: SessionOptions, place: SessionPlace = {}): Promise<Session> {
  const { allow, dryRun, args } = options;
  const { folder = process.cwd(), exitOnInterrupt } = place;
  const outputs = { stdout: place.stdout ?? stdout, stderr: place.stderr ?? stderr };
  const engine = await createEngine({ allow, dryRun, args, exitOnInterrupt, ...outputs });
  const host = hostOf(engine);
  const constants = constantsOf(engine, options.defines ?? []);
  const resolver = new FileModuleResolver({ scope: constants });
  engine.setModuleResolver(resolver).onUnhandledError((error) => {
    report(error, host);
    process.exitCode = ExitCode.failed;
  });
  applyLimits(engine, options);
  const packages = await registerPackages(engine, packageRequests(options, folder));
  return { engine, host, constants, resolver, packages };
}
