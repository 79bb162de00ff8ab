import { refuse } from "../core/error.ts";
import type { Floats } from "../core/floats.ts";
import { clamp, mapFloats } from "../core/floats.ts";

export interface BoundOptions {
  /** The least and the greatest value of each variable, which may be infinite. */
  lb?: Floats;
  ub?: Floats;
}

export class Bounds {
  readonly lower: Floats;
  readonly upper: Floats;

  constructor(count: number, { lb, ub }: BoundOptions = {}) {
    this.lower = lb ?? new Float64Array(count).fill(-Infinity);
    this.upper = ub ?? new Float64Array(count).fill(Infinity);
    for (const [name, { length }] of Object.entries({ lb: this.lower, ub: this.upper })) {
      if (length !== count) refuse(`${name} must have ${count} values, one for each variable, not ${length}`);
    }
    const crossed = this.lower.findIndex(
      (low, at) => !(low <= this.upper[at] && low < Infinity && this.upper[at] > -Infinity),
    );
    if (crossed >= 0)
      refuse(`variable ${crossed} cannot lie between ${this.lower[crossed]} and ${this.upper[crossed]}`);
  }

  allows(index: number, value: number): boolean {
    return value >= this.lower[index] && value <= this.upper[index];
  }

  /** Whether a variable can go no further in the direction of this sign. */
  blocks(index: number, value: number, direction: number): boolean {
    return (direction >= 0 && value >= this.upper[index]) || (direction <= 0 && value <= this.lower[index]);
  }

  nearest(x: Floats): Float64Array {
    return mapFloats(x, (value, index) => clamp(value, this.lower[index], this.upper[index]));
  }
}
