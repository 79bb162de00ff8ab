/**
 * Tells how much memory a run holds. Its values live in JavaScript's variables and closures, where nothing
 * can walk them, so the heap itself is read: runs take turns on one thread, and what the heap gains during
 * a run's turns is the run's. Before that is held against it, the garbage is collected.
 */

/** The little that is needed of Node, Bun or Deno. Where there is none, nothing can be measured. */
interface Process {
  memoryUsage?(): { heapUsed: number; external: number };
  getBuiltinModule?(name: "node:v8"): { setFlagsFromString(flags: string): void };
  getBuiltinModule?(name: "node:vm"): { runInNewContext(code: string): Collect };
}
type Collect = (options?: { type: "minor" }) => void;
const platform = globalThis as { process?: Process; gc?: Collect; Bun?: { gc(isSync: boolean): void } };

function heapBytes(): number {
  const usage = platform.process?.memoryUsage?.();
  return usage ? usage.heapUsed + usage.external : 0;
}

/** V8 gives `gc` to the contexts that are made while its flag is set. */
function findCollector(): Collect | undefined {
  const { gc, Bun, process } = platform;
  if (gc || Bun) return gc ?? (() => Bun?.gc(true));
  try {
    const v8 = process?.getBuiltinModule?.("node:v8");
    v8?.setFlagsFromString("--expose-gc");
    const collect = process?.getBuiltinModule?.("node:vm").runInNewContext("gc");
    v8?.setFlagsFromString("--no-expose-gc");
    return collect;
  } catch {
    return undefined;
  }
}

let collector: Collect | undefined | null = null;

function collect(options?: { type: "minor" }): boolean {
  if (collector === null) collector = findCollector();
  // V8 takes any argument, even `undefined`, as a wish for a minor collection.
  if (options) collector?.(options);
  else collector?.();
  return collector !== undefined;
}

/** A turn that leaves more garbage than this clears it away, or another run would be credited with it. */
const MOST_LEFT_BEHIND = 1_000_000;

export class MemoryMeter {
  /** The most that it has been seen to hold, some garbage included. */
  peak = 0;
  private held = 0;
  private reading = heapBytes();
  /** The least that the process has held meanwhile. No run holds more than what has come on top of it. */
  private floor = this.reading;
  private heldAtTurn = 0;
  private nextCollection: number;

  constructor(private readonly limit: number) {
    this.nextCollection = limit;
  }

  beginTurn(): void {
    this.reading = heapBytes();
    this.heldAtTurn = this.held;
  }

  endTurn(): void {
    this.read();
    if (this.limit > 0 && this.held - this.heldAtTurn > MOST_LEFT_BEHIND && collect({ type: "minor" }))
      this.read();
  }

  /** Whether it would be over its limit with `coming` bytes more. */
  isOver(coming: number): boolean {
    this.read();
    if (this.limit === 0 || this.held + coming <= this.nextCollection || !collect({ type: "minor" }))
      return false;
    this.read();
    // The memory of dead buffers is given back only after the collection that finds them.
    for (let round = 0; round < 2 && this.held + coming > this.limit; round++) {
      collect();
      this.read();
    }
    // A run that stays just under its limit must not spend all its time here.
    this.nextCollection = Math.max(this.limit, this.held + this.limit / 8);
    return this.held + coming > this.limit;
  }

  private read(): void {
    const now = heapBytes();
    this.floor = Math.min(this.floor, now);
    this.held = Math.max(0, Math.min(this.held + now - this.reading, now - this.floor));
    this.reading = now;
    this.peak = Math.max(this.peak, this.held);
  }
}
