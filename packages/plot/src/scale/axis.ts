import { DAY } from "../data/dates.ts";
import type { VariableKind } from "../data/variable.ts";
import { between, clamp, type Extent, finite, shareOf } from "../numbers.ts";

export interface Axis extends Extent {
  readonly kind: VariableKind;
  readonly title: string | undefined;
  readonly isLog: boolean;
  readonly isReversed: boolean;
  /** Whether a renderer may leave room beyond that end. */
  readonly padsLow: boolean;
  readonly padsHigh: boolean;
  /** Ticks should be no closer than this. */
  readonly grain: number;
  /** The width of each category, bin or cell. */
  readonly slot: number | undefined;
  /** Categories, which stand at 0, 1, 2 and so on. */
  readonly labels: readonly string[];
}

export const plainAxis = ({ low, high }: Extent): Axis => ({
  kind: "number",
  low,
  high,
  title: undefined,
  isLog: false,
  isReversed: false,
  padsLow: false,
  padsHigh: false,
  grain: 0,
  slot: undefined,
  labels: [],
});

// In a narrower extent, doubles are too coarse to tell ticks apart.
const NARROWEST_SHARE = 2 ** -48;
const NARROWEST_LOG_SHARE = 1e-9;
const NARROWEST = 1e-305;
const NARROWEST_TIME = 2;

const positive = (value: number): number => clamp(value, Number.MIN_VALUE, Number.MAX_VALUE);

/** Widens an extent that is a single value, or nearly. */
export function drawableExtent(extent: Extent, axis: Pick<Axis, "kind" | "isLog" | "grain">): Extent {
  const { low, high } = extent;
  const around = (reach: number): Extent => ({ low: finite(low - reach), high: finite(high + reach) });
  const size = Math.max(-low, high);
  if (axis.kind === "time") {
    if (low === high) return around(axis.grain > 0 ? DAY : 60_000);
    return high - low < NARROWEST_TIME ? around(NARROWEST_TIME / 2) : extent;
  }
  if (axis.isLog) {
    if (high - low < NARROWEST && high < low * 10)
      return { low: positive(low / 20), high: positive(high * 20) };
    return high / low < 1 + NARROWEST_LOG_SHARE
      ? { low: positive(low / 2), high: positive(high * 2) }
      : extent;
  }
  if (low === high) {
    const isSmallWhole = size === 0 || (axis.grain > 0 && size < 1e6);
    return around(isSmallWhole ? 1 : Math.max(size / 10, NARROWEST));
  }
  const narrowest = Math.max(size * NARROWEST_SHARE, NARROWEST);
  return high - low < narrowest ? around(narrowest / 2) : extent;
}

/** With room at the ends that may have it, as a share of the whole. */
export function padded(axis: Axis, share: number): Axis {
  const { low, high, isLog } = axis;
  const at = (place: number): number =>
    isLog ? positive(10 ** between(Math.log10(low), Math.log10(high), place)) : between(low, high, place);
  return { ...axis, low: axis.padsLow ? at(-share) : low, high: axis.padsHigh ? at(1 + share) : high };
}

/** Turns a value into a place: a pixel, a dot or a cell. */
export type Scale = (value: number) => number;

/** Keeps what is far out of view finite, so that it can still be clipped. */
const FARTHEST = 1e9;

export function scaleOf({ low, high, isLog, isReversed }: Axis, start: number, end: number): Scale {
  const [from, to] = isLog ? [Math.log10(low), Math.log10(high)] : [low, high];
  const [origin, length] = isReversed ? [end, start - end] : [start, end - start];
  return (value) => {
    const share = shareOf(isLog ? Math.log10(Math.max(value, 0)) : value, from, to);
    return origin + length * clamp(share, -FARTHEST, FARTHEST);
  };
}
