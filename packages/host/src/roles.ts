// What the parts of a host may ask of it. Each part names the roles that it needs, so none imports `Host`.
import type { Overlay } from "./dry-run/overlay.ts";
import type { Environment } from "./environment.ts";
import type { DataLimits } from "./limits.ts";
import type { LinkOptions, Permissions } from "./permissions.ts";
import type { Secrets } from "./secrets.ts";
import type { Output } from "./terminal.ts";

export interface Settings {
  readonly env: Environment;
  readonly limits: Readonly<DataLimits>;
  readonly permissions: Permissions;
}

/** Turns a script's paths into absolute ones. */
export interface Locator {
  readonly cwd: string;
  expandHome(path: string): string;
  resolve(path: string): string;
  readable(path: string, options?: LinkOptions): string;
  writable(path: string, options?: LinkOptions): string;
  mayRead(path: string): boolean;
}

/** Decides what a dry run skips, and remembers it. */
export interface Planner {
  readonly dryRun: boolean;
  readonly overlay: Overlay | undefined;
  skips(action: string, options?: { creates?: string }): boolean;
  skipsWriting(action: string, path: string, diff: string | undefined): void;
  wouldExist(path: string): boolean;
}

/** Speaks to the user. */
export interface Reporter {
  readonly stdout: Output;
  readonly stderr: Output;
  readonly secrets: Secrets;
  mask(text: string): string;
  warn(message: string): void;
  withTerminal<T>(work: () => Promise<T>): Promise<T>;
}

export interface Interruptible {
  onInterrupt(cleanup: () => void): () => Promise<void>;
}
