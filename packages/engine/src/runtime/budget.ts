import { RhaiError } from "../diagnostics/error.ts";
import { MemoryMeter } from "./memory.ts";
import type { RunLimits } from "./run-limits.ts";

/** What a run has used of its limits. */
export interface Usage {
  readonly seconds: number;
  readonly operations: number;
  /** The most that it was seen to hold, with the garbage that had not been collected by then. */
  readonly memoryBytes: number;
}

/** Memory cannot be filled much faster than five megabytes in this time, and reading the heap is not free. */
const MILLISECONDS_BETWEEN_READINGS = 1;
export const MILLISECONDS_BETWEEN_BREATHS = 20;
/** An allocation of this size is checked before it is made. */
export const LARGE_ALLOCATION = 1_000_000;

/** The time, memory and operations that a run shares with the promise callbacks that it has made. */
export class Budget {
  /** Those of its runs that are not active. */
  operations = 0;
  /** When the event loop last had its turn. */
  lastBreath = 0;
  private openRuns = 0;
  /** The time in which none of its runs was under way does not count. */
  private spent = 0;
  private openedAt = 0;
  private lastReading = 0;
  private meter: MemoryMeter | undefined = undefined;

  constructor(
    private readonly limits: RunLimits,
    private readonly measuresMemory: boolean,
  ) {}

  open(): void {
    if (this.openRuns++ === 0) this.openedAt = performance.now();
  }

  close(): void {
    if (--this.openRuns === 0) this.spent += performance.now() - this.openedAt;
  }

  get millisecondsLeft(): number {
    return (this.limits.seconds || Number.POSITIVE_INFINITY) * 1000 - this.elapsed(performance.now());
  }

  get millisecondsSinceBreath(): number {
    const now = performance.now();
    this.lastBreath ||= now;
    return now - this.lastBreath;
  }

  get usage(): Usage {
    const seconds = this.elapsed(performance.now()) / 1000;
    return { seconds, operations: this.operations, memoryBytes: this.meter?.peak ?? 0 };
  }

  beginTurn(): void {
    this.meter?.beginTurn();
  }

  endTurn(): void {
    this.meter?.endTurn();
  }

  outOfTime(): RhaiError {
    const message = `the script ran for more than ${this.limits.seconds} s`;
    // The cause is the one that `AbortSignal.timeout` gives.
    return new RhaiError("Terminated", message, {
      cause: Object.assign(new Error(message), { name: "TimeoutError" }),
    });
  }

  /** Raises the error of a limit that has been passed, or would be with `comingBytes` more. */
  check(comingBytes: number): void {
    const { seconds, memoryBytes } = this.limits;
    const now = performance.now();
    if (seconds > 0 && this.elapsed(now) > seconds * 1000) throw this.outOfTime();
    const isDue = comingBytes >= LARGE_ALLOCATION || now - this.lastReading >= MILLISECONDS_BETWEEN_READINGS;
    if (!this.measuresMemory || !isDue) return;
    this.lastReading = now;
    // It starts only now, so that the shortest runs never pay for it.
    this.meter ??= new MemoryMeter(memoryBytes);
    if ((memoryBytes > 0 && comingBytes > memoryBytes) || this.meter.isOver(comingBytes))
      throw new RhaiError("DataTooLarge", `the script would hold more than ${memoryBytes} bytes of memory`);
  }

  private elapsed(now: number): number {
    return this.spent + (this.openRuns > 0 ? now - this.openedAt : 0);
  }
}
