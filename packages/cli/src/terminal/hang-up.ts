import { fs } from "../builtins.ts";

export const isHangUp = (error: unknown): boolean => (error as { code?: unknown }).code === "EIO";

function hasHungUp(descriptor: number): boolean {
  try {
    if (fs.fstatSync(descriptor).isCharacterDevice()) fs.writeSync(descriptor, "");
    return false;
  } catch (error) {
    return isHangUp(error);
  }
}

/** Node aborts as it exits if it cannot restore a terminal, as when the terminal's window was closed. */
export function releaseClosedTerminal(): void {
  if (process.platform === "win32") return;
  for (const descriptor of [0, 1, 2].filter(hasHungUp)) {
    fs.closeSync(descriptor);
    // It takes the number that has just been freed, which no later file should get.
    fs.openSync("/dev/null", "r+");
  }
}
