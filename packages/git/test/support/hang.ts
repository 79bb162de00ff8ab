import { expect } from "vitest";
import type { World } from "./world.ts";

/** Shell code that records the ids of a child, itself and its parent, and never ends. */
export const HANG = `sleep 100 & echo $! $$ $PPID > "$HOME/new"; mv "$HOME/new" "$HOME/pids"; wait`;

export async function untilHanging(world: World): Promise<number[]> {
  await expect.poll(() => world.has("home/pids"), { timeout: 40_000 }).toBe(true);
  return world.read("home/pids").trim().split(" ").map(Number);
}
