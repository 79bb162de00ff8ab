import type { Readable } from "node:stream";
import { afterNextPoll } from "./node.ts";

/** Takes a command's output. While its promise is pending, no more is read, and so the command waits. */
export type Sink = (chunk: Uint8Array) => unknown;

/** A background process can hold an output open for ever, and keep writing to it. */
const MAX_DRAIN_MS = 500;

/** Hands what some pipes give to a sink, one chunk at a time. */
export class Drain {
  readonly #streams: Readable[] = [];
  readonly #waiting: Uint8Array[] = [];
  #delivery: Promise<void> | undefined;
  #received = 0;
  #state: "open" | "finishing" | "failed" = "open";

  constructor(
    readonly sink: Sink,
    readonly fail: (error: unknown) => void,
  ) {}

  listen(stream: Readable | null): void {
    if (stream === null) return;
    this.#streams.push(stream);
    stream.on("data", this.#receive);
  }

  readonly #receive = (chunk: Uint8Array): void => {
    if (this.#state === "failed") return;
    this.#received += chunk.length;
    this.#waiting.push(chunk);
    if (this.#delivery === undefined) this.#deliver();
    else if (this.#state === "open") for (const stream of this.#streams) stream.pause();
  };

  readonly #deliver = (): void => {
    this.#delivery = undefined;
    try {
      for (let chunk = this.#waiting.shift(); chunk !== undefined; chunk = this.#waiting.shift()) {
        const outcome = this.sink(chunk);
        if (!(outcome instanceof Promise)) continue;
        this.#delivery = outcome.then(this.#deliver, this.#abandon);
        return;
      }
      for (const stream of this.#streams) stream.resume();
    } catch (error) {
      this.#abandon(error);
    }
  };

  readonly #abandon = (error: unknown): void => {
    this.#state = "failed";
    this.#delivery = undefined;
    for (const stream of this.#streams) stream.destroy();
    this.fail(error);
  };

  /** Delivers what the ended command left in the pipes, without waiting for them to close. */
  async finish(): Promise<void> {
    if (this.#state === "open") this.#state = "finishing";
    for (const stream of this.#streams) stream.resume();
    let seen = -1;
    // Counted in time spent looking, since a sink may compute for long between two looks.
    for (let spent = 0; seen < this.#received && spent < MAX_DRAIN_MS && this.#isReadable; ) {
      const start = Date.now();
      seen = this.#received;
      await afterNextPoll();
      spent += Math.min(Math.max(Date.now() - start, 1), MAX_DRAIN_MS / 10);
    }
    for (const stream of this.#streams) {
      // Closing the pipe would kill a background process at its next write.
      stream.off("data", this.#receive).resume();
      (stream as { unref?(): void }).unref?.();
    }
    while (this.#delivery !== undefined) await this.#delivery;
  }

  get #isReadable(): boolean {
    return this.#streams.some((stream) => stream.readable);
  }
}
