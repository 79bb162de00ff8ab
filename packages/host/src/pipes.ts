// Node gives a child sockets for its outputs. On Linux a socket cannot be opened again, so
// `echo > /dev/stderr` and `curl -o /dev/stdout` would fail, and a writer whose reader has left
// would get an error in place of SIGPIPE. Named pipes, opened and then unlinked, have neither flaw.
import { join } from "node:path";
import type { Readable } from "node:stream";
import { removeTree } from "./cleanups.ts";
import { childProcess, fs, os } from "./node.ts";
import { type Data, writeAll } from "./terminal.ts";
import { temporaryBeside } from "./writer.ts";

export interface Pipe {
  reader: Readable;
  /** The descriptor for the child. Close it once the child has started. */
  writer: number;
}

/** Making pipes takes a process, so they are made several at a time. */
const BATCH_SIZE = 16;

const spare: { reader: number; writer: number }[] = [];
let isAvailable = process.platform === "linux";

function makeBatch(): void {
  const { O_RDONLY, O_WRONLY, O_NONBLOCK } = fs.constants;
  const folder = fs.mkdtempSync(join(os().tmpdir(), "rhaikit-"));
  try {
    const paths = Array.from({ length: BATCH_SIZE }, (_, index) => join(folder, String(index)));
    childProcess().execFileSync("mkfifo", paths, { env: { PATH: "/usr/bin:/bin" }, stdio: "ignore" });
    for (const path of paths) {
      spare.push({ reader: fs.openSync(path, O_RDONLY | O_NONBLOCK), writer: fs.openSync(path, O_WRONLY) });
    }
  } finally {
    removeTree(folder);
  }
}

/** Undefined where Node's own must serve. */
export function takePipe(): Pipe | undefined {
  try {
    if (isAvailable && spare.length === 0) makeBatch();
  } catch {
    isAvailable = false;
  }
  const ends = spare.pop();
  if (ends === undefined) return undefined;
  const { Socket } = process.getBuiltinModule("node:net");
  return { reader: new Socket({ fd: ends.reader, readable: true, writable: false }), writer: ends.writer };
}

/**
 * A descriptor that reads `data` from a nameless file, as a shell's here-document does, so that a
 * program can open `/dev/stdin`. Opening a named pipe would hang once its writer had finished.
 */
export function inputFile(data: Data): number | undefined {
  if (process.platform !== "linux") return undefined;
  const path = temporaryBeside(join(os().tmpdir(), "input"));
  let descriptor: number | undefined;
  try {
    descriptor = fs.openSync(path, "wx+", 0o600);
    fs.unlinkSync(path);
    writeAll(descriptor, data, 0);
    return descriptor;
  } catch {
    // Without room for it, Node's own pipe must serve.
    if (descriptor !== undefined) fs.closeSync(descriptor);
    return undefined;
  }
}
