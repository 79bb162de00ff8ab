import { checkFigure, checkPositive } from "../chart/checks.ts";
import type { AxisSettings, Figure, Place, Side } from "../chart/figure.ts";
import { parseTime } from "../data/dates.ts";
import { PlotError, quoted } from "../errors.ts";

export function withAxis(figure: Figure, side: Side, settings: AxisSettings): Figure {
  return { ...figure, [side]: { ...figure[side], ...settings } };
}

function rangeEnd(side: Side, end: Place): number {
  const value = typeof end === "string" ? parseTime(end) : end;
  if (Number.isFinite(value)) return value;
  const given = typeof end === "string" ? quoted(end) : end;
  throw new PlotError(`${side}_range needs finite numbers or ISO dates such as "2025-01-31", not ${given}`);
}

export function withRange(figure: Figure, side: Side, start: Place, end: Place): Figure {
  const [from, to] = [rangeEnd(side, start), rangeEnd(side, end)];
  if (typeof start !== typeof end) throw new PlotError(`${side}_range needs two numbers or two dates`);
  if (from === to) throw new PlotError(`${side}_range needs two different ends, but both are ${start}`);
  return withAxis(figure, side, { range: { kind: typeof start === "string" ? "time" : "number", from, to } });
}

export function withLog(figure: Figure, side: Side): Figure {
  const changed = checkFigure(withAxis(figure, side, { isLog: true }));
  checkPositive(side, figure.layers);
  return changed;
}

export function withColorRange(figure: Figure, low: number, high: number): Figure {
  if (!figure.layers.some(({ shades }) => shades?.kind === "number")) {
    throw new PlotError(
      "color_range needs a heatmap, contours, or points that color_by has shaded by numbers",
    );
  }
  if (!(low < high && Number.isFinite(low) && Number.isFinite(high))) {
    throw new PlotError(`color_range needs two finite numbers, the lower first, not ${low} and ${high}`);
  }
  return { ...figure, colorRange: { low, high } };
}
