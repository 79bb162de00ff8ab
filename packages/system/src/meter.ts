/** The limits of the running script, as the engine's call context enforces them. */
export interface Meter {
  /** Counts operations in a long loop. Throws at a limit or an abort. */
  tick(count?: number): void;
  /** Throws if a result of this size is not allowed. Call it before building the result. */
  reserve(size: { array?: number; map?: number; string?: number }): void;
}

export const UNMETERED: Meter = { tick() {}, reserve() {} };

/** Builds text that may grow far beyond its inputs, and stops as soon as it passes the limit. */
export class MeteredText {
  text = "";

  constructor(readonly meter: Meter) {}

  add(piece: string): void {
    this.meter.reserve({ string: this.text.length + piece.length });
    this.text += piece;
  }
}
