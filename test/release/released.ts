import { join } from "node:path";
import { inject } from "vitest";

/** The folder of the last release, built. */
export const RELEASED = inject("release");

export const RELEASED_LAUNCHER = join(RELEASED, "bin", "rhaikit.js");
