// All that is drawn around the frames: titles, labels, the legend and the colour bar.
import { WHITE } from "../colors.ts";
import type { Drawing } from "./drawing.ts";
import { HEADING, PANEL_HEADING } from "./fonts.ts";
import { EDGE, GAP, INSET, type Layout, type Panel, reachOf, SIDE_GAP, withGap } from "./layout.ts";
import type { PlacedLegend } from "./legend.ts";

const LEGEND_BOX = { fill: WHITE, "fill-opacity": 0.88, stroke: "#d0d0d0" };

function drawLabels(drawing: Drawing, panel: Panel): void {
  const { frame, heading } = panel;
  if (panel.showsXLabels) panel.xLabels.draw(drawing, frame);
  if (panel.showsYLabels) panel.yLabels.draw(drawing, frame);
  const y = frame.y - GAP / 2 - (heading.length - 0.5) * PANEL_HEADING.lineHeight;
  drawing.lines(heading, PANEL_HEADING, { x: frame.x + frame.width / 2, y, anchor: "middle" });
}

function drawLegend(
  drawing: Drawing,
  legend: PlacedLegend,
  { frame, panels, xTitle, colorBar }: Layout,
): void {
  const { place, width, height } = legend;
  const reach = reachOf(panels);
  const [right, bottom] = [frame.x + frame.width, frame.y + frame.height];
  if (place === "top") legend.draw(drawing, frame.x, frame.y - reach.above - GAP / 2 - height);
  else if (place === "right")
    legend.draw(drawing, right + SIDE_GAP + withGap(colorBar?.width, SIDE_GAP), frame.y);
  else if (place === "bottom") {
    const y = bottom + reach.below + withGap(xTitle.length * HEADING.lineHeight, GAP / 2) + GAP;
    legend.draw(drawing, frame.x + Math.max((frame.width - width) / 2, 0), y);
  } else {
    const x = place.endsWith("left") ? frame.x + INSET + GAP / 2 : right - INSET - GAP / 2 - width;
    const y = place.startsWith("top") ? frame.y + INSET : bottom - INSET - height;
    drawing.rectangle(
      { x: x - GAP + 1, y: y - GAP / 2, width: width + 2 * GAP - 2, height: height + GAP },
      LEGEND_BOX,
    );
    legend.draw(drawing, x, y);
  }
}

export function drawSurroundings(drawing: Drawing, layout: Layout): void {
  const { frame, panels, size, title, titleStyle, xTitle, yTitle, legend } = layout;
  const titleLeft = frame.x + titleStyle.widest(title) <= size.width - EDGE ? frame.x : EDGE;
  drawing.lines(title, titleStyle, { x: titleLeft, y: EDGE + titleStyle.lineHeight / 2 });
  for (const panel of panels) drawLabels(drawing, panel);
  const reach = reachOf(panels);
  const underLabels = frame.y + frame.height + reach.below + GAP / 2 + HEADING.lineHeight / 2;
  drawing.lines(xTitle, HEADING, { x: frame.x + frame.width / 2, y: underLabels, anchor: "middle" });
  const besideLabels = frame.x - reach.beside - GAP - (yTitle.length - 0.5) * HEADING.lineHeight;
  drawing.lines(yTitle, HEADING, {
    x: besideLabels,
    y: frame.y + frame.height / 2,
    anchor: "middle",
    angle: 90,
  });
  layout.colorBar?.draw(drawing, frame.x + frame.width + SIDE_GAP, frame.y);
  if (legend) drawLegend(drawing, legend, layout);
}
