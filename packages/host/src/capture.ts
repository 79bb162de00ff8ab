import { CommandResult } from "./command-result.ts";
import { HostError } from "./errors.ts";
import { describeBytes } from "./limits.ts";

/** What stays of an output that passed its limit: enough to explain a failure. */
const TAIL_BYTES = 64 * 1024;

/** One output of a command. Past `limit` bytes, only its end is kept. */
export class Capture {
  #chunks: Uint8Array[] = [];
  #total = 0;

  constructor(readonly limit: number) {}

  get isComplete(): boolean {
    return this.#total <= this.limit;
  }

  /** All of it, or else its end. */
  get bytes(): Buffer {
    const [first] = this.#chunks;
    const whole = this.#chunks.length === 1 && Buffer.isBuffer(first) ? first : Buffer.concat(this.#chunks);
    this.#chunks = [whole];
    return whole;
  }

  add(chunk: Uint8Array): void {
    this.#total += chunk.length;
    this.#chunks.push(chunk);
    if (this.isComplete) return;
    let first = this.#chunks.length;
    for (let kept = 0; first > 0 && kept < TAIL_BYTES; ) kept += this.#chunks[--first].length;
    this.#chunks = this.#chunks.slice(first);
  }
}

type OutputName = "stdout" | "stderr";

export interface Captured extends Record<OutputName, Capture> {
  /** How messages name the command. */
  label: string;
  /** The other machine that it ran on. */
  machine?: string;
  warn(message: string): void;
}

/** A result whose outputs stay bytes until they are read, so that only reading can fail or warn. */
class CapturedResult extends CommandResult {
  readonly #captured: Captured;

  constructor(ending: Pick<CommandResult, "code" | "timedOut">, captured: Captured) {
    super(ending);
    this.#captured = captured;
    this.machine = captured.machine;
    for (const name of ["stdout", "stderr"] as const) {
      let text: string | undefined;
      Object.defineProperty(this, name, { enumerable: true, get: () => (text ??= this.#decode(name)) });
    }
  }

  override get blob(): Uint8Array {
    return this.#whole("stdout");
  }

  override kept(name: OutputName): { bytes: Uint8Array; isComplete: boolean } {
    return this.#captured[name];
  }

  #whole(name: OutputName): Buffer {
    const { label, [name]: capture } = this.#captured;
    if (capture.isComplete) return capture.bytes;
    const cause = `it passed the limit of ${describeBytes(capture.limit)}; use to_file or on_line`;
    throw new HostError(`cannot read the ${name} of ${label}: ${cause}`, "EFBIG");
  }

  #decode(name: OutputName): string {
    const bytes = this.#whole(name);
    if (!process.getBuiltinModule("node:buffer").isUtf8(bytes)) {
      const advice = name === "stdout" ? "; `.blob` and `to_file` keep the bytes" : "";
      this.#captured.warn(
        `the ${name} of ${this.#captured.label} is not UTF-8, and as text it is altered${advice}`,
      );
    }
    return bytes.toString();
  }
}

export function capturedResult(
  ending: Pick<CommandResult, "code" | "timedOut">,
  captured: Captured,
): CommandResult {
  return new CapturedResult(ending, captured);
}
