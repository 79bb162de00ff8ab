import type { ColorBar } from "../chart/chart.ts";
import { colorAlong } from "../colors.ts";
import { sideLabels } from "./axes.ts";
import type { Drawing } from "./drawing.ts";
import { HEADING } from "./fonts.ts";

const BAR_WIDTH = 12;
const STRIPES = 64;
const TITLE_GAP = 6;

export interface PlacedColorBar {
  readonly width: number;
  draw(drawing: Drawing, x: number, y: number): void;
}

export function placeColorBar({ axis, ramp }: ColorBar, height: number, room: number): PlacedColorBar {
  const title = HEADING.paragraph(axis.title ?? "", height, 1);
  const titleWidth = title.length * (TITLE_GAP + HEADING.lineHeight);
  const labels = sideLabels(axis, height, room - BAR_WIDTH - titleWidth, "right");
  return {
    width: BAR_WIDTH + labels.depth + titleWidth,
    draw(drawing, x, y) {
      // Each stripe reaches under the next, so that no seam shows.
      for (let stripe = 0; stripe < STRIPES; stripe++) {
        const top = (height * stripe) / STRIPES;
        const fill = colorAlong(ramp, 1 - stripe / (STRIPES - 1));
        const size = Math.min(height - top, (2 * height) / STRIPES);
        drawing.rectangle(
          { x, y: y + top, width: BAR_WIDTH, height: size },
          { fill, "shape-rendering": "crispEdges" },
        );
      }
      labels.draw(drawing, { x, y, width: BAR_WIDTH, height });
      const across = x + BAR_WIDTH + labels.depth + TITLE_GAP + HEADING.lineHeight / 2;
      drawing.lines(title, HEADING, { x: across, y: y + height / 2, anchor: "middle", angle: 90 });
    },
  };
}
