import type { ColorBar, Legend, SeriesMark } from "../chart/chart.ts";
import { timeLabels } from "../data/dates.ts";
import { valueTexts } from "../scale/number-ticks.ts";
import { displayText } from "../text/display.ts";
import { cellWidth } from "../text/width.ts";
import { shadeCell } from "./cells.ts";
import type { Cell, Pen } from "./pen.ts";

const GAP = "   ";
const BAR_CELLS = 20;
const LONGEST_NAME = 36;
const LINE_DOTS = 0b0010_0100;
const POINT_DOTS = 0b0011_0110;

function sampleOf(pen: Pen, mark: SeriesMark): string {
  const { glyphs } = pen;
  const [isPlain, symbol] = [pen.isPlain(mark), pen.symbolOf(mark)];
  const stroke = glyphs.dots(LINE_DOTS);
  if (mark.kind === "line") return `${stroke}${isPlain ? stroke : symbol}${stroke}`;
  if (mark.kind === "band") return glyphs.shades[1];
  if (mark.kind === "points") return isPlain ? glyphs.dots(POINT_DOTS) : symbol;
  return (mark.kind === "boxes" && isPlain ? glyphs.box : symbol).repeat(2);
}

const widthOf = (cells: readonly Cell[]): number => cellWidth(cells.map(({ char }) => char).join(""));

/** At most `mostLines`, with a count of the series that are left out. */
export function legendLines(
  pen: Pen,
  { title, entries }: Legend,
  width: number,
  mostLines: number,
): string[] {
  if (entries.length === 0 || mostLines < 1) return [];
  const fitted = (text: string, room: number): string =>
    pen.text.shorten(displayText(text), Math.min(room, LONGEST_NAME));
  const lines: Cell[][][] = [title === undefined ? [] : [[{ char: `${fitted(title, width / 3)}:` }]]];
  const joined = (items: Cell[][]): Cell[] =>
    items.flatMap((item, index) => (index > 0 ? [{ char: GAP }, ...item] : item));
  for (const [index, marks] of entries.entries()) {
    const samples = marks.map((mark) => ({ char: sampleOf(pen, mark), color: pen.colorOf(mark) }));
    const item = [
      ...samples,
      { char: ` ${fitted(marks[0].series.name ?? "", width - widthOf(samples) - 1)}` },
    ];
    const line = lines[lines.length - 1];
    if (widthOf(joined([...line, item])) <= width) line.push(item);
    else if (lines.length < mostLines) lines.push([item]);
    else {
      let left = entries.length - index;
      const rest = (): Cell[] => [{ char: `and ${left} more` }];
      while (widthOf(joined([...line, rest()])) > width && line.length > 0) {
        if ((line.pop() as Cell[]).length > 1) left++;
      }
      line.push(rest());
      break;
    }
  }
  return lines.map((items) => pen.line(joined(items)));
}

function endLabels({ kind, low, high }: ColorBar["axis"]): string[] {
  if (kind === "time") return timeLabels(Float64Array.of(low, high));
  const labels = valueTexts([low, high]);
  return labels[0] === labels[1] ? [low, high].map(String) : labels;
}

export function colorBarLine(pen: Pen, bar: ColorBar, width: number): string {
  const [low, high] = endLabels(bar.axis).map((label) =>
    pen.text.shorten(label, Math.floor((width - 7) / 2)),
  );
  const count = Math.min(BAR_CELLS, width - cellWidth(`${low}  ${high}`));
  const cells = Array.from({ length: count }, (_, index) => shadeCell(pen, bar, (index + 0.5) / count));
  const room = width - count - cellWidth(`${low}  ${high}${GAP}`);
  const title = pen.text.shorten(displayText(bar.axis.title ?? ""), room);
  return pen.line([{ char: `${low} ` }, ...cells, { char: ` ${high}${GAP}${title}` }]);
}
