/**
 * V8 assumes that a field never changes and always holds what it first held, and throws away all the
 * optimized code that relied on that when it is proved wrong. Showing it the truth before any script runs
 * saves most workloads a round or two of recompiling.
 */
import { NO_FLOATS, NO_ITEMS, RhaiArray } from "../values/array.ts";
import { RhaiBlob } from "../values/blob.ts";
import { RhaiMap } from "../values/map.ts";
import { Pointer } from "../values/pointer.ts";
import { Float, Range } from "../values/scalars.ts";
import { Shape } from "../values/shape.ts";
import { Access, Receiver } from "../values/value.ts";
import { active } from "./run.ts";
import { Cell } from "./variables.ts";

/** Kept alive, since V8 forgets a layout that no object has. */
const samples: object[] = [];

function vary(sample: object, fields: readonly string[]): void {
  const record = sample as Record<string, unknown>;
  for (const field of fields) {
    const original = record[field];
    const others = typeof original === "number" ? [original + 1] : [{}, [], undefined];
    for (const other of [...others, original]) record[field] = other;
  }
  samples.push(sample);
}

export function settleLayouts(): void {
  samples.push(new Float(0.5), new Range(0.5, 0.5, false), new Range(0n, 0n, true));
  vary(new RhaiArray(NO_ITEMS, NO_FLOATS), ["shared", "weight", "items", "floats"]);
  vary(RhaiMap.of(), ["shared", "weight", "shape", "rest", "slot0", "slot1", "slot2", "slot3"]);
  vary(new RhaiBlob(new Uint8Array()), ["shared", "buffer", "length"]);
  vary(new Shape([], true), ["branches", "order", "slotOrder", "latestBranch"]);
  vary(new Receiver(0, Access.Owned), ["value", "access"]);
  vary(new Receiver(undefined, Access.Owned), ["value"]);
  vary(new Cell("", 0, false), ["value", "isCaptured", "aliases"]);
  vary(new Cell("", undefined, false), ["value"]);
  vary(Pointer.named("", undefined), [
    "directArity",
    "waitingArity",
    "direct",
    "takesOver",
    "origin",
    "reached",
  ]);
  vary(active, Object.keys(active));
}
