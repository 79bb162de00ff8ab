import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { expect, test } from "vitest";

const PROGRAM = fileURLToPath(new URL("programs/heap.mjs", import.meta.url));
/** Keeping 25 bytes of each cycle would pass this, and so would keeping one in six of the old versions. */
const MOST_GROWTH = 2_000_000;

test.each([
  ["100,000 compile-and-run cycles", "cycles"],
  ["1,000 reloads", "reloads"],
])("%s leave the heap flat", { timeout: 280_000 }, async (_, work) => {
  const { stdout } = await promisify(execFile)(process.execPath, ["--expose-gc", PROGRAM, work]);
  const [afterWarmUp, ...later]: number[] = JSON.parse(stdout);
  expect(later).toHaveLength(4);
  expect(Math.max(...later) - afterWarmUp).toBeLessThan(MOST_GROWTH);
});
