import { fail } from "../diagnostics/error.ts";
import { active, tick } from "../runtime/run.ts";
import { type Steps, waitFor } from "../runtime/suspension.ts";
import { toText } from "../runtime/text.ts";
import { Float, type Int, Timestamp } from "../values/scalars.ts";
import type { BuiltIn } from "./built-in.ts";
import { builtIn } from "./built-in.ts";
import { FLOAT, INT_OR_FLOAT, NUMBER, TIMESTAMP } from "./kinds.ts";
import { TIMESTAMP_COMPARISONS } from "./operators/comparison.ts";

const NANOSECONDS_PER_SECOND = 1_000_000_000n;
const LATEST = 2n ** 63n * NANOSECONDS_PER_SECOND;
/** A sleep is a series of naps, each one operation, so that limits and `onProgress` can end it. */
const NAP_MILLISECONDS = 20;

function nanosecondsIn(seconds: Int | Float): bigint | undefined {
  if (!(seconds instanceof Float)) return BigInt(seconds) * NANOSECONDS_PER_SECOND;
  if (!Number.isFinite(seconds.value)) return undefined;
  const whole = Math.trunc(seconds.value);
  return BigInt(whole) * NANOSECONDS_PER_SECOND + BigInt(Math.round((seconds.value - whole) * 1e9));
}

function moved(time: Timestamp, seconds: Int | Float, direction: bigint): Timestamp {
  const distance = nanosecondsIn(seconds);
  const result = distance === undefined ? LATEST : time.nanoseconds + direction * distance;
  if (result >= LATEST || result <= -LATEST) {
    fail("Arithmetic", `a timestamp cannot be moved by ${toText(seconds)} seconds`);
  }
  return new Timestamp(result);
}

function elapsed(time: Timestamp): number {
  const seconds = time.elapsed();
  return seconds >= 0
    ? seconds
    : fail("Arithmetic", "the timestamp is in the future, so no time has elapsed");
}

function block(milliseconds: number): void {
  const end = performance.now() + milliseconds;
  try {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
  } catch {
    // A browser's main thread may not block, and can only spin.
    while (performance.now() < end);
  }
}

function* sleep(seconds: number): Steps<undefined> {
  const mayWait = active.run.isAsync && active.site.maySuspend;
  const end = performance.now() + seconds * 1000;
  for (let left = seconds * 1000; left > 0; left = end - performance.now()) {
    const nap = Math.min(left, NAP_MILLISECONDS);
    if (mayWait) yield* waitFor(() => new Promise((resolve) => setTimeout(resolve, nap)));
    else block(nap);
    active.run.watch(0);
    tick();
  }
}

export const SLEEP: BuiltIn = builtIn("sleep", {
  params: { seconds: NUMBER },
  doc: "Pauses the script for a number of seconds.",
  example: "let start = timestamp(); sleep(0.01); start.elapsed > 0.005 // => true",
  waits: true,
  steps: ({ seconds }) => sleep(seconds),
});

export const TIME: BuiltIn[] = [
  builtIn("timestamp", {
    returns: TIMESTAMP,
    doc: "Gives the present moment, on a clock that never runs backward.",
    example: 'type_of(timestamp()) // => "timestamp"',
    volatile: true,
    run: Timestamp.now,
  }),
  builtIn("elapsed", {
    params: { time: TIMESTAMP },
    returns: FLOAT,
    property: "also",
    doc: "Gives the seconds since a timestamp, which must not be in the future.",
    example: "(timestamp() - 5).elapsed >= 5.0 // => true",
    volatile: true,
    run: ({ time }) => elapsed(time),
  }),
  builtIn("+", {
    params: { time: TIMESTAMP, seconds: INT_OR_FLOAT },
    returns: TIMESTAMP,
    doc: "Gives the moment some seconds later.",
    example: "let now = timestamp(); (now + 1.5) - now // => 1.5",
    run: ({ time, seconds }) => moved(time, seconds, 1n),
  }),
  builtIn("-", {
    params: { time: TIMESTAMP, seconds: INT_OR_FLOAT },
    returns: TIMESTAMP,
    doc: "Gives the moment some seconds earlier.",
    example: "let now = timestamp(); (now - 2) - now // => -2.0",
    run: ({ time, seconds }) => moved(time, seconds, -1n),
  }),
  builtIn("-", {
    params: { later: TIMESTAMP, earlier: TIMESTAMP },
    returns: FLOAT,
    doc: "Gives the seconds from the right timestamp to the left.",
    example: "let now = timestamp(); now - now // => 0.0",
    run: ({ later, earlier }) => later.secondsSince(earlier),
  }),
  ...TIMESTAMP_COMPARISONS,
];
