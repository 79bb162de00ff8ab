import { systemError } from "../errors.ts";
import { fs } from "../node.ts";
import { bytesOf, type Data, writeAll } from "../terminal.ts";
import type { FileWriter, WriteOptions } from "../writer.ts";
import { additionOf, diffOf } from "./diff.ts";
import { MAX_KEPT_BYTES, type Overlay } from "./overlay.ts";

export interface PretendedFile {
  /** Absolute. */
  path: string;
  /** As the script gave it. */
  name: string;
  /** A diff would show the old content to a script that may not read it. */
  isReadable: boolean;
  report(diff: string | undefined): void;
}

/** Writes to the overlay, and reports the change once it is whole. */
export class OverlayWriter implements FileWriter {
  readonly #overlay: Overlay;
  readonly #file: PretendedFile;
  readonly #options: WriteOptions;
  readonly #draft: string;
  #descriptor: number | undefined;
  #size = 0;

  constructor(overlay: Overlay, file: PretendedFile, options: WriteOptions) {
    if (overlay.entry(file.path, !options.replace)?.isDirectory()) throw systemError("EISDIR");
    this.#overlay = overlay;
    this.#file = file;
    this.#options = options;
    this.#draft = overlay.reserve();
    this.#descriptor = fs.openSync(this.#draft, "wx");
  }

  write(data: Data): void {
    if (this.#descriptor === undefined) throw new Error("the file is closed");
    const bytes = bytesOf(data);
    this.#size += bytes.length;
    if (this.#size <= MAX_KEPT_BYTES) writeAll(this.#descriptor, bytes);
  }

  commit(): void {
    try {
      this.#close();
      this.#file.report(this.#publish());
    } finally {
      this.abort();
    }
  }

  abort(): void {
    this.#close();
    fs.rmSync(this.#draft, { force: true });
  }

  #close(): void {
    if (this.#descriptor !== undefined) fs.closeSync(this.#descriptor);
    this.#descriptor = undefined;
  }

  /** Gives the diff. */
  #publish(): string | undefined {
    const overlay = this.#overlay;
    const { append, replace, mode } = this.#options;
    const path = overlay.resolve(this.#file.path, !replace);
    const old = overlay.entry(path, false);
    // A device or a pipe holds nothing to read back.
    if (old && !old.isFile() && !replace) return undefined;
    if (this.#size > MAX_KEPT_BYTES) {
      overlay.remove(path);
      return `(too large to show or to keep: ${this.#size} bytes)\n`;
    }
    if (append) {
      const kept = overlay.editable(path);
      if (kept !== undefined) fs.appendFileSync(kept, fs.readFileSync(this.#draft));
      return additionOf(this.#draft);
    }

    const before = old?.isFile() ? overlay.source(path) : undefined;
    const diff = before && !this.#file.isReadable ? undefined : diffOf(this.#file.name, before, this.#draft);
    const bits = mode ?? (before && old?.mode);
    if (typeof bits === "number") fs.chmodSync(this.#draft, bits & 0o7777);
    const kept = overlay.reserve();
    fs.renameSync(this.#draft, kept);
    overlay.put(path, kept);
    return diff;
  }
}
