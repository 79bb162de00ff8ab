import { brackets, brent, PATIENCE, type Sample, sampleAt } from "../core/brent.ts";
import { refuse } from "../core/error.ts";
import { midpoint } from "../core/floats.ts";
import { runSearch, type Search } from "../core/search.ts";

/** Closes in on where a function stops being defined, in case it changes sign before that. */
function* bracketBeforeEdge(inside: Sample, outside: number): Search<[Sample, Sample] | undefined> {
  let [near, far] = [inside, outside];
  for (let count = 0; count < PATIENCE; count++) {
    const sample = yield* sampleAt(midpoint(near.x, far));
    if (brackets(near, sample)) return [near, sample];
    if (Number.isNaN(sample.y)) far = sample.x;
    else near = sample;
  }
  return undefined;
}

function* bracketAround(start: number): Search<[Sample, Sample]> {
  const centre = yield* sampleAt(start);
  if (Number.isNaN(centre.y)) refuse(`the function is NaN at the starting point ${start}`);
  if (centre.y === 0) return [centre, centre];
  const fronts = new Map([-1, 1].map((direction) => [direction, centre]));
  for (
    let reach = Math.max(Math.abs(start || 1) / 50, Number.MIN_VALUE * 4);
    fronts.size > 0;
    reach *= Math.SQRT2
  ) {
    for (const [direction, front] of fronts) {
      const x = start + direction * reach;
      const sample = Number.isFinite(x) ? yield* sampleAt(x) : undefined;
      if (sample && !Number.isNaN(sample.y)) {
        if (brackets(front, sample)) return [front, sample];
        fronts.set(direction, sample);
        continue;
      }
      const bracket = sample && (yield* bracketBeforeEdge(front, x));
      if (bracket) return bracket;
      fronts.delete(direction);
    }
  }
  return refuse(`found no sign change on either side of ${start}`);
}

export function* searchForZero(start: number | readonly [number, number]): Search<number> {
  if (![start].flat().every(Number.isFinite))
    refuse(`the starting point or interval must be finite, not ${start}`);
  if (typeof start === "number") return yield* brent(...(yield* bracketAround(start)));
  const a = yield* sampleAt(start[0]);
  const b = yield* sampleAt(start[1]);
  if (!brackets(a, b)) refuse(`the function must change sign, but is ${a.y} at ${a.x} and ${b.y} at ${b.x}`);
  return yield* brent(a, b);
}

/** A point where f changes sign: within an interval, or near a starting point. */
export function fzero(f: (x: number) => number, start: number | readonly [number, number]): number {
  return runSearch(searchForZero(start), f);
}
