import type { Host } from "@rhaikit/host";

/** The run of a script, as what it starts or holds needs to know it. */
export interface RunScope {
  /** The same object for all of one run. */
  readonly id: object;
  readonly host: Host;
  readonly signal: AbortSignal | undefined;
  /** Calls `release` when the run ends, after the script's own clean-ups and before earlier releases. */
  atEnd(release: () => unknown): void;
}
