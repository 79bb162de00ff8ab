// The system itself holds these locks, and frees them however the process dies. So no lock is ever stale,
// and nothing has to guess from a process id whether its holder lives.
import { dirname } from "node:path";
import type { Release } from "./cleanups.ts";
import { codeOf } from "./errors.ts";
import { makeFolders } from "./folders.ts";
import { childProcess, fs, isWindows } from "./node.ts";

/** Flags that Node passes on but has no names for: libuv's on Windows, and O_EXLOCK of macOS and the BSDs. */
const OPEN_EXCLUSIVELY = isWindows ? 0x1000_0000 : 0x20;
const FLOCK_BUSY = 1;

const openFlags = () => fs.constants.O_RDWR | fs.constants.O_CREAT;

function openExclusively(file: string): number | undefined {
  try {
    return fs.openSync(file, openFlags() | OPEN_EXCLUSIVELY | (fs.constants.O_NONBLOCK ?? 0));
  } catch (error) {
    if (codeOf(error) === (isWindows ? "EBUSY" : "EAGAIN")) return undefined;
    throw error;
  }
}

/** Node has no flock(2). A lock belongs to the open file, so one that a child takes on ours stays with us. */
function openAndFlock(file: string): number | undefined {
  const descriptor = fs.openSync(file, openFlags());
  const { status, stderr, error } = childProcess().spawnSync("flock", ["-n", "3"], {
    stdio: ["ignore", "ignore", "pipe", descriptor],
    env: { PATH: `/usr/bin:/bin:${process.env.PATH}` },
    encoding: "utf8",
  });
  if (status === 0) return descriptor;
  fs.closeSync(descriptor);
  if (codeOf(error) === "ENOENT") throw new Error("that needs the flock program, of util-linux or BusyBox");
  if (status === FLOCK_BUSY && stderr === "") return undefined;
  throw error ?? new Error(stderr.trim() || "flock was interrupted");
}

/** Undefined if another holds it. The file is never written or deleted: either would let two hold it at once. */
export function tryLock(file: string): Release | undefined {
  makeFolders(dirname(file));
  const descriptor = process.platform === "linux" ? openAndFlock(file) : openExclusively(file);
  return descriptor === undefined ? undefined : () => fs.closeSync(descriptor);
}
