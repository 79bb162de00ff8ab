import type { Callback } from "../../runtime/callbacks.ts";
import { Suspension } from "../../runtime/suspension.ts";
import { untag, type Value } from "../../values/value.ts";

/** Runs of at least this length are checked for being in order already, which costs one comparison. */
const LONG_RUN = 8;

/** Whether a comparer's answer puts its first argument first. */
function saysBefore(answer: Value): boolean {
  if (typeof answer === "number") return answer < 0;
  const plain = untag(answer);
  return typeof plain === "number" || typeof plain === "bigint" ? plain < 0 : plain === true;
}

/**
 * A stable merge sort. It is our own because a comparer may suspend, or contradict itself, and it keeps
 * its place in fields because a generator would be several times slower. Each pass halves the number of
 * runs, which are all about one length, as that takes the fewest comparisons.
 */
export class MergeSort {
  private spare: Value[];
  private runs: number;
  private run = 0;
  /** The pair of runs in hand: what is left of each, and the end of each. */
  private left = 0;
  private right = 0;
  private middle = 0;
  private end = 0;
  private mayBeInOrder = false;

  constructor(
    public items: Value[],
    private readonly compare: Callback["call"],
  ) {
    this.spare = items.slice();
    this.runs = (2 ** Math.ceil(Math.log2(items.length))) | 0;
  }

  /** Sorts to the end, or until the comparer suspends. Its result must then be given to `answer`. */
  advance(): Suspension | undefined {
    let wait = this.merge();
    while (!wait && this.takeNextRuns()) wait = this.merge();
    return wait;
  }

  answer(answer: Value): void {
    const isBefore = saysBefore(answer);
    const out = this.left + this.right - this.middle;
    if (!this.mayBeInOrder) this.spare[out] = this.items[isBefore ? this.right++ : this.left++];
    else if (!isBefore) this.copyRest();
    this.mayBeInOrder = false;
  }

  private takeNextRuns(): boolean {
    if (this.run >= this.runs && this.run > 0) {
      [this.items, this.spare] = [this.spare, this.items];
      this.runs >>= 1;
      this.run = 0;
    }
    if (this.runs <= 1) return false;
    const runLength = this.items.length / this.runs;
    this.left = (this.run * runLength) | 0;
    this.right = this.middle = ((this.run + 1) * runLength) | 0;
    this.end = ((this.run + 2) * runLength) | 0;
    this.run += 2;
    this.mayBeInOrder = runLength >= LONG_RUN;
    return true;
  }

  private merge(): Suspension | undefined {
    const { items, middle, end, compare } = this;
    while (this.left < middle && this.right < end) {
      const answer = compare(undefined, items[this.right], items[this.mayBeInOrder ? middle - 1 : this.left]);
      if (typeof answer === "object" && answer instanceof Suspension) return answer;
      this.answer(answer);
    }
    this.copyRest();
    return undefined;
  }

  private copyRest(): void {
    const { items, spare, middle, end } = this;
    let out = this.left + this.right - middle;
    for (let index = this.left; index < middle; index++) spare[out++] = items[index];
    for (let index = this.right; index < end; index++) spare[out++] = items[index];
    this.left = middle;
    this.right = end;
  }
}
