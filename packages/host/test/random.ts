const SEED = Number(process.env.RHAIKIT_SEED ?? 0);
const FUZZ_SECONDS = Number(process.env.RHAIKIT_FUZZ_SECONDS ?? 0);

/** `random(n)` is a whole number below `n`. The series is fixed by `series` and RHAIKIT_SEED. */
export function seededRandom(series: number): (below: number) => number {
  let state = Math.imul(series + 1, 0x9e3779b9) + Math.imul(SEED, 0x85ebca6b);
  return (below) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * below);
  };
}

/** `count` series for a property that takes about a second, and one more for each second of fuzzing. */
export const series = (count = 1) => Array.from({ length: count + FUZZ_SECONDS }, (_, index) => index + 1);
