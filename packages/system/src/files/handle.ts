import type { Data, Host, OpenFile, OpenOptions } from "@rhaikit/host";

/** As in rhai-fs, no mode truncates. */
const MODES = new Map<string, OpenOptions>([
  ["r", { read: true }],
  ["r+", { read: true, write: true }],
  ["w", { write: true, create: true }],
  ["wx", { write: true, create: "new" }],
  ["w+", { read: true, write: true, create: true }],
  ["a", { write: true, append: true, create: true }],
  ["ax", { write: true, append: true, create: "new" }],
  ["a+", { read: true, write: true, append: true, create: true }],
  ["ax+", { read: true, write: true, append: true, create: "new" }],
]);

/** An open file with a position, counted in bytes. */
export class FileHandle {
  #position = 0;
  readonly #file: OpenFile;
  readonly #access: OpenOptions;

  constructor(
    host: Host,
    readonly path: string,
    readonly mode = "w+",
  ) {
    const access = MODES.get(mode);
    if (access === undefined) {
      throw new Error(
        `cannot open ${path}: "${mode}" is not one of the modes ${[...MODES.keys()].join(", ")}`,
      );
    }
    this.#access = access;
    this.#file = host.files.open(path, access);
  }

  get position(): number {
    return this.#position;
  }

  seek(position: number): number {
    if (position < 0) throw new Error(`cannot seek in ${this.path}: the position ${position} is negative`);
    this.#position = position;
    return position;
  }

  size(): number {
    return this.#file.size();
  }

  /** How many bytes a read of `count` would give. A count of 0 is the rest of the file. */
  available(count: number): number {
    if (count < 0) throw new Error(`cannot read ${this.path}: the count ${count} is negative`);
    const rest = Math.max(this.size() - this.#position, 0);
    return count === 0 ? rest : Math.min(count, rest);
  }

  read(count: number): Uint8Array {
    if (!this.#access.read) throw new Error(`cannot read ${this.path}: it was opened in mode "${this.mode}"`);
    const bytes = this.#file.read(this.#position, count);
    this.#position += bytes.length;
    return bytes;
  }

  readText(count: number): string {
    const start = this.#position;
    const bytes = this.read(count);
    try {
      return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);
    } catch {
      this.#position = start;
      throw new Error(
        `cannot read ${this.path}: bytes ${start} to ${start + bytes.length} are not valid UTF-8`,
      );
    }
  }

  /** Gives the number of bytes written. */
  write(data: Data): number {
    if (!this.#access.write)
      throw new Error(`cannot write ${this.path}: it was opened in mode "${this.mode}"`);
    const length = Buffer.byteLength(data);
    const start = this.#access.append ? this.size() : this.#position;
    this.#file.write(start, data);
    this.#position = start + length;
    return length;
  }

  close(): void {
    this.#file.close();
  }
}
