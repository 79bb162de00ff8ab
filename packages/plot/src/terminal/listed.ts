// Bars and boxes of categories read best on their side, each on a line with its name in full.
import { type BarsMark, type Box, type BoxesMark, type Chart, marksOfKind } from "../chart/chart.ts";
import { type Axis, type Scale, scaleOf } from "../scale/axis.ts";
import { valueTexts } from "../scale/number-ticks.ts";
import { displayText } from "../text/display.ts";
import { cellWidth } from "../text/width.ts";
import { isWithin, unitAt } from "../thinning/surface.ts";
import { fillRun } from "./fills.ts";
import type { Room } from "./framed.ts";
import type { Cell, Pen } from "./pen.ts";
import { bottomTicks, centredLine, labelLines, ruleCells } from "./x-axis.ts";

const LONGEST_NAME_SHARE = 0.5;
const FEWEST_COLUMNS = 8;

type Cells = (Cell | undefined)[];

interface Line {
  readonly name: string;
  /** What its bars add up to, or NaN if it has none. */
  readonly total: number;
  paint(cells: Cells, scale: Scale): void;
}

type Item = { mark: BarsMark; bar: number } | { mark: BoxesMark; box: Box };

function paintBox(pen: Pen, cells: Cells, scale: Scale, mark: BoxesMark, box: Box): void {
  const { glyphs } = pen;
  const color = pen.colorOf(mark);
  const fill = (a: number, b: number, char: string): void => {
    const [from, to] = [scale(a), scale(b)].sort((first, second) => first - second);
    if (to < 0 || from > cells.length) return;
    cells.fill({ char, color }, unitAt(from, cells.length), unitAt(to, cells.length) + 1);
  };
  const put = (value: number, char: string): void => {
    if (isWithin(scale(value), cells.length)) cells[unitAt(scale(value), cells.length)] = { char, color };
  };
  for (const outlier of box.outliers) put(outlier, glyphs.outlier);
  fill(box.lowWhisker, box.highWhisker, glyphs.level);
  const ends = [box.lowWhisker, box.highWhisker].sort((a, b) => scale(a) - scale(b));
  for (const [index, end] of ends.entries()) put(end, glyphs.whiskerEnds[index]);
  fill(box.lowQuartile, box.highQuartile, pen.isPlain(mark) ? glyphs.box : pen.symbolOf(mark));
  put(box.median, glyphs.uprightMedian);
}

function lineOf(pen: Pen, name: string, items: readonly Item[]): Line {
  const amounts = items.flatMap((item) =>
    "bar" in item ? item.mark.tip[item.bar] - item.mark.base[item.bar] : [],
  );

  return {
    name,
    total: amounts.length > 0 ? amounts.reduce((sum, amount) => sum + amount) : Number.NaN,
    paint(cells, scale) {
      for (const item of items) {
        if ("box" in item) paintBox(pen, cells, scale, item.mark, item.box);
        else {
          const ends = [item.mark.base[item.bar], item.mark.tip[item.bar]].map((end) =>
            Math.max(scale(end), 0),
          );
          fillRun(
            cells,
            { from: Math.min(...ends), to: Math.max(...ends), isHorizontal: true },
            item.mark,
            pen,
          );
        }
      }
    },
  };
}

/** A line for each place that holds something, and one for each category that has nothing. */
function linesOf(pen: Pen, { marks }: Chart, { labels }: Axis): Line[] {
  const categories = labels.map(() => new Map<number, Item[]>());
  const add = (start: number, end: number, item: Item): void => {
    const lanes = categories[Math.round((start + end) / 2)];
    lanes?.set(start, [...(lanes.get(start) ?? []), item]);
  };
  for (const mark of marksOfKind(marks, "bars")) {
    for (let bar = 0; bar < mark.tip.length; bar++) add(mark.start[bar], mark.end[bar], { mark, bar });
  }
  for (const mark of marksOfKind(marks, "boxes"))
    for (const box of mark.boxes) add(box.start, box.end, { mark, box });
  return categories.flatMap((lanes, index) =>
    (lanes.size > 0 ? [...lanes.values()] : [[]]).map((items, lane) =>
      lineOf(pen, lane === 0 ? displayText(labels[index]) : "", items),
    ),
  );
}

/** Moves the ends of an axis so that zero falls between two cells, where bars can start cleanly. */
function scaleFor(axis: Axis, columns: number, hasBars: boolean): Scale {
  const zero = scaleOf(axis, 0, columns)(0);
  if (!hasBars || axis.isLog || !(zero > 0 && zero < columns)) return scaleOf(axis, 0, columns);
  const shorter = scaleOf(axis, 0, columns - 1);
  return (value) => shorter(value) - shorter(0) + Math.ceil(shorter(0));
}

/** Nothing if the chart has other marks, or if its lines do not fit. */
export function listedLines(pen: Pen, chart: Chart, { width, height }: Room): string[] | undefined {
  const { marks } = chart;
  const hasBars = marks.every(({ kind }) => kind === "bars");
  if (chart.guides.length + chart.notes.length > 0) return undefined;
  if (chart.isEmpty || !(hasBars || marks.every(({ kind }) => kind === "boxes"))) return undefined;
  const [names, amounts] = chart.y.kind === "category" ? [chart.y, chart.x] : [chart.x, chart.y];
  if (names.kind !== "category" || names.labels.length > height) return undefined;
  const lines = linesOf(pen, chart, names);
  const heading = names.title ? [pen.text.shorten(displayText(names.title), width)] : [];
  if (heading.length + lines.length + 2 + (amounts.title ? 1 : 0) > height) return undefined;

  const nameWidth = Math.min(
    pen.text.widest(lines.map(({ name }) => name)),
    Math.floor(width * LONGEST_NAME_SHARE),
  );
  const notes = valueTexts(lines.map(({ total }) => total));
  const noteWidth = hasBars ? pen.text.widest(notes) + 1 : 0;
  const left = nameWidth + 2;
  const columns = width - left - noteWidth;
  if (columns < FEWEST_COLUMNS) return undefined;
  const ruler = { scale: scaleFor(amounts, columns, hasBars), left, columns, width };
  const body = lines.map(({ name, paint }, index) => {
    const cells: Cells = new Array<Cell | undefined>(columns).fill(undefined);
    paint(cells, ruler.scale);
    const zero = Math.ceil(Math.min(Math.max(ruler.scale(0), 0), columns));
    const used = Math.max(cells.findLastIndex(Boolean) + 1, hasBars ? zero : 0);
    const label = pen.text.shorten(name, nameWidth);
    const margin = `${" ".repeat(nameWidth - cellWidth(label))}${label} ${pen.glyphs.upright}`;
    return margin + pen.line([...cells.slice(0, used), { char: ` ${notes[index]}` }]);
  });
  const ticks = bottomTicks(pen, amounts, ruler);
  return [
    ...heading,
    ...body,
    `${" ".repeat(left - 1)}${pen.glyphs.corner}${pen.line(ruleCells(pen, ticks, ruler))}`,
    ...labelLines(pen, ticks, ruler),
    ...(amounts.title ? [centredLine(pen, amounts.title, ruler)] : []),
  ];
}
