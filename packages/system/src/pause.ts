/** Node fires a timer at once if its delay overflows 32 bits. */
const LONGEST_DELAY = 2 ** 31 - 1;

/** Seconds as a timer's delay. */
export const delayOf = (seconds: number): number => Math.min(seconds * 1000, LONGEST_DELAY);

/** A short wait between two looks at something. An abort throws at its end. */
export async function pause(seconds: number, signal?: AbortSignal): Promise<void> {
  await new Promise((resume) => setTimeout(resume, delayOf(seconds)));
  signal?.throwIfAborted();
}
