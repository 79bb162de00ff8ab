import { childProcess, isWindows, sleepSync } from "./node.ts";
import { readProcessTable } from "./process-table.ts";

/** How long a process gets to tidy up, as git removes its locks, before it is killed. */
const GRACE_MS = 1000;
const POLL_MS = 10;

/** Adds to `family` all who share a group with, or descend from, its members. Gives those alive. */
function livingFamily(family: Set<number>): number[] {
  const table = readProcessTable();
  for (let known = 0; known < family.size; ) {
    known = family.size;
    for (const { pid, parent, group } of table) {
      if (family.has(parent) || family.has(group)) family.add(pid);
    }
  }
  return table.map(({ pid }) => pid).filter((pid) => family.has(pid));
}

/** Whether anything that these ended processes started lives on. Windows cannot tell. */
export function hasSurvivors(leaders: readonly number[]): boolean {
  return !isWindows && leaders.length > 0 && livingFamily(new Set(leaders)).length > 0;
}

function send(pid: number, signal: NodeJS.Signals): void {
  try {
    process.kill(pid, signal);
  } catch {
    // It ended in the meantime, or belongs to another user.
  }
}

/** Yields wherever it must pause, so that one procedure serves a timeout and a dying process. */
function* termination(leaders: readonly number[]): Generator<void, void> {
  if (isWindows) {
    for (const pid of leaders) childProcess().spawnSync("taskkill", ["/pid", String(pid), "/t", "/f"]);
    return;
  }
  // Groups alone would miss a descendant that started its own, as `timeout` and `setsid` do.
  const family = new Set(leaders);
  for (const signal of ["SIGTERM", "SIGKILL"] as const) {
    const deadline = Date.now() + GRACE_MS;
    const signalled = new Set<number>();
    do {
      const living = livingFamily(family);
      if (living.length === 0) return;
      for (const pid of living) {
        if (!signalled.has(pid)) send(pid, signal);
        signalled.add(pid);
      }
      yield;
    } while (Date.now() < deadline);
  }
}

/** Ends processes that we started, and everything that they started. */
export async function terminate(leaders: readonly number[]): Promise<void> {
  for (const _ of termination(leaders)) await new Promise((resume) => setTimeout(resume, POLL_MS));
}

export function terminateSync(leaders: readonly number[]): void {
  for (const _ of termination(leaders)) sleepSync(POLL_MS);
}
