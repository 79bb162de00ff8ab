import { describeBytes } from "@rhaikit/host";

const LINE_FEED = 0x0a;

interface LineRules {
  maxBytes: number;
  /** Hears, once, that bytes were replaced. */
  onInvalid?: () => void;
}

/** Cuts a stream of bytes into lines, without their LF or CRLF. */
export class LineSplitter {
  readonly #maxBytes: number;
  #onInvalid: (() => void) | undefined;
  #pending: Uint8Array[] = [];
  #pendingBytes = 0;

  constructor({ maxBytes, onInvalid }: LineRules) {
    this.#maxBytes = maxBytes;
    this.#onInvalid = onInvalid;
  }

  /** The lines that `chunk` completes. */
  push(chunk: Uint8Array): string[] {
    const end = chunk.lastIndexOf(LINE_FEED);
    const lines = end < 0 ? [] : this.#linesUpTo(chunk.subarray(0, end));
    this.#pending.push(chunk.subarray(end + 1));
    this.#pendingBytes += chunk.length - end - 1;
    if (this.#pendingBytes <= this.#maxBytes) return lines;
    throw new Error(`a line of the output is longer than the limit of ${describeBytes(this.#maxBytes)}`);
  }

  /** A last line that has no line end. */
  finish(): string[] {
    return this.#pendingBytes === 0 ? [] : this.#linesUpTo(new Uint8Array());
  }

  #linesUpTo(end: Uint8Array): string[] {
    const bytes = Buffer.concat([...this.#pending, end]);
    this.#pending = [];
    this.#pendingBytes = 0;
    if (this.#onInvalid && !process.getBuiltinModule("node:buffer").isUtf8(bytes)) {
      this.#onInvalid();
      this.#onInvalid = undefined;
    }
    const text = bytes.toString();
    return text.includes("\r") ? text.replace(/\r$/, "").split(/\r?\n/) : text.split("\n");
  }
}
