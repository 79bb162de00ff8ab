import { reserveString } from "./limits.ts";
import { active, tick } from "./run.ts";

/**
 * Holds the writing of one value to the run's limits. A value that shares its parts can have a text
 * exponentially longer than itself, so the text is measured as it is made. The host may also write a
 * value outside any run, where there are no limits.
 */
export class TextBudget {
  private spent = 0;

  constructor(private readonly count: (items: number) => void = tick) {}

  spend(length: number): void {
    this.spent += length;
    if (active.run) reserveString(this.spent, length);
  }

  take(text: string): string {
    this.spend(text.length);
    return text;
  }

  /** Counts a container's items as operations, and its brackets and commas as text. */
  visit(items: number): void {
    this.spend(items + 1);
    if (active.run) this.count(items);
  }
}
