import type { Allow } from "@rhaikit/host";

/** What the command line says about an engine. It is plain data, which `--watch` hands to each run. */
export interface SessionOptions {
  readonly args?: readonly string[];
  readonly packages?: readonly string[];
  /** Each is `NAME=VALUE`. */
  readonly defines?: readonly string[];
  readonly dryRun?: boolean;
  readonly exactFloats?: boolean;
  readonly strict?: boolean;
  readonly allow?: Allow;
  readonly maxOperations?: number;
  readonly maxCallLevels?: number;
  /** In bytes. */
  readonly maxMemory?: number;
  /** In seconds. */
  readonly timeout?: number;
}
