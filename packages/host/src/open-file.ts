import { attempt } from "./errors.ts";
import { fs } from "./node.ts";
import { type Data, writeAll } from "./terminal.ts";

export interface OpenOptions {
  read?: boolean;
  write?: boolean;
  /** Every write goes to the end. */
  append?: boolean;
  /** `"new"` fails if the file exists. */
  create?: boolean | "new";
}

export function openFlags({ read, write, append, create }: OpenOptions): number {
  const { O_RDONLY, O_WRONLY, O_RDWR, O_APPEND, O_CREAT, O_EXCL } = fs.constants;
  const writing = read ? O_RDWR : O_WRONLY;
  const access = write ? writing : O_RDONLY;
  return access | (append ? O_APPEND : 0) | (create ? O_CREAT : 0) | (create === "new" ? O_EXCL : 0);
}

/** A file read and written at any position. Opening never truncates. */
export interface OpenFile {
  size(): number;
  /** Fewer than `length` bytes come back only at the end of the file. */
  read(position: number, length: number): Uint8Array;
  write(position: number, data: Data): void;
  close(): void;
}

export function fileAt(descriptor: number, name: string): OpenFile {
  let isOpen = true;
  const use = <T>(verb: string, work: () => T) =>
    attempt(`${verb} ${name}`, () => {
      // The number may belong to another file by now.
      if (!isOpen) throw new Error("the file is closed");
      return work();
    });

  return {
    size: () => use("measure", () => fs.fstatSync(descriptor).size),
    read: (position, length) =>
      use("read", () => {
        const bytes = Buffer.allocUnsafeSlow(length);
        let filled = 0;
        while (filled < length) {
          const count = fs.readSync(descriptor, bytes, filled, length - filled, position + filled);
          if (count === 0) break;
          filled += count;
        }
        return bytes.subarray(0, filled);
      }),
    write: (position, data) => use("write", () => writeAll(descriptor, data, position)),
    close() {
      if (isOpen) fs.closeSync(descriptor);
      isOpen = false;
    },
  };
}
