/** Work that counts as no operation, such as a copy or a pass over a string, but takes time all the same. */

/** In items or characters. */
const WORK_BETWEEN_LOOKS = 2 ** 18;

export const work = {
  left: WORK_BETWEEN_LOOKS,
  /** Set by the runtime, which looks at the clock and may end the run. */
  onDue: (): void => {},
};

export function spend(amount: number): void {
  if (amount <= work.left) {
    work.left -= amount;
    return;
  }
  work.left = WORK_BETWEEN_LOOKS;
  work.onDue();
}

/** For a token, or a node of a script in one pass of the compiler. */
export const WORK_PER_NODE = 256;
