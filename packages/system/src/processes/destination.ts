import type { FileWriter, Host } from "@rhaikit/host";
import { LineSplitter } from "./lines.ts";
import { type CommandSpec, describeSpec } from "./spec.ts";

/** Where stdout goes for `to_file` and `on_line`. */
export class Destination {
  readonly #spec: CommandSpec;
  readonly #writer: FileWriter | undefined;
  readonly #lines: LineSplitter;
  #beforeMark: Uint8Array | undefined;

  /** A `log` is added to as the output comes. Any other file is replaced once the output is whole. */
  constructor(host: Host, spec: CommandSpec, kind: "file" | "log") {
    const { toFile } = spec;
    this.#spec = spec;
    if (spec.startMark !== undefined) this.#beforeMark = new Uint8Array();
    this.#lines = new LineSplitter({
      maxBytes: host.limits.outputBytes,
      onInvalid: () =>
        host.warn(`the stdout of ${describeSpec(spec)} is not UTF-8, and as text it is altered`),
    });
    this.#writer =
      toFile === undefined ? undefined : host.files.createWriter(toFile, { append: kind === "log" });
  }

  /** What follows the start mark, once that has come. */
  #afterMark(chunk: Uint8Array): Uint8Array {
    if (this.#beforeMark === undefined) return chunk;
    const mark = `${this.#spec.startMark}\n`;
    const seen = Buffer.concat([this.#beforeMark, chunk]);
    const at = seen.indexOf(mark);
    this.#beforeMark = at < 0 ? seen.subarray(-mark.length) : undefined;
    return seen.subarray(at < 0 ? seen.length : at + mark.length);
  }

  readonly write = (given: Uint8Array): Promise<void> | undefined => {
    const chunk = this.#afterMark(given);
    this.#writer?.write(chunk);
    return this.#spec.onLine && this.#deliver(this.#lines.push(chunk));
  };

  async finish({ keepsFile }: { keepsFile: boolean }): Promise<void> {
    await this.#deliver(this.#lines.finish());
    if (keepsFile && this.#beforeMark)
      throw new Error(`cannot ${describeSpec(this.#spec)}: the server ran something else`);
    if (keepsFile) this.#writer?.commit();
  }

  /** Does nothing to a file that was kept. */
  discard(): void {
    this.#writer?.abort();
  }

  async #deliver(lines: readonly string[]): Promise<void> {
    const { onLine, prefix = "" } = this.#spec;
    for (const line of lines) await onLine?.(prefix + line);
  }
}
