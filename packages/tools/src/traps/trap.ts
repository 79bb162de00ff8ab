import type { Span } from "@rhaikit/engine";
import type { Survey } from "../survey.ts";
import type { DeclaredTypes } from "./declared-types.ts";

export const TRAP_NAMES = [
  "negated-power",
  "xor-power",
  "date-text",
  "column-comparison",
  "no-value",
  "unused-result",
  "lost-write",
  "env-in-deleted-path",
] as const;

/** Code that is valid, and most likely does not do what its author meant. */
export interface Trap {
  readonly name: (typeof TRAP_NAMES)[number];
  readonly span: Span;
  readonly message: string;
  readonly hint: string;
}

export type TrapFinder = (survey: Survey, types: DeclaredTypes) => Trap[];
