/** Warnings about columns that were read by the rules, but perhaps not as their author meant. */
import { quoted } from "../core/errors.ts";
import type { Report } from "../core/job.ts";
import { type Collector, Form, type Sample } from "./collector.ts";
import { readDated } from "./dates.ts";
import { readNumeral } from "./numbers.ts";
import type { Reading } from "./reading.ts";
import type { MarkerTest } from "./survey.ts";
import type { RawColumn } from "./typist.ts";

/** The years 1954 to 2064. */
const LIKELY_SERIALS = { least: 20_000, most: 60_000 };
const DATE_NAME = /(?:^|[^a-z])(?:date|day|datum|fecha)(?:$|[^a-z])/i;

export function warnOfDoubts(
  columns: readonly RawColumn[],
  readings: readonly Reading[],
  isMarker: MarkerTest,
  report: Report,
): void {
  const typed = columns.filter((_, index) => readings[index].type !== "string");
  const missing = new Set(typed.flatMap(({ cells }) => cells.entries.filter(isMarker)));
  for (const [index, column] of columns.entries()) {
    if (column.type) continue;
    if (readings[index].type === "int") warnOfSerialDates(column, report);
    if (readings[index].type !== "string") continue;
    warnOfMisfit(column, isMarker, report);
    warnOfEntry(column, report, `marker ${column.name}`, (text) => missing.has(text), (text) => {
      return `is text, though it is missing in other columns; \`missing: [${quoted(text)}]\` makes it missing here too`;
    });
    warnOfEntry(column, report, "no-break space", (text) => text.includes("\u00a0"), () => {
      return "has a no-break space, which is not equal to a plain space";
    });
  }
}

function warnOfEntry(
  { name, cells, placeOf }: RawColumn,
  report: Report,
  topic: string,
  isDoubtful: (text: string) => boolean,
  explain: (text: string) => string,
): void {
  const code = cells.entries.findIndex(isDoubtful);
  if (code < 1) return;
  const text = cells.entries[code];
  report.warn(topic, `${quoted(text)} in column ${quoted(name)} ${explain(text)}`, placeOf(cells.firstRows[code]));
}

function warnOfSerialDates({ name, cells, placeOf }: RawColumn, report: Report): void {
  const [first] = cells.samples;
  if (!first || !DATE_NAME.test(name)) return;
  const isSerial = (number: number, row: number) =>
    cells.forms[row] !== Form.Whole || (number >= LIKELY_SERIALS.least && number <= LIKELY_SERIALS.most);
  if (!cells.numbers.every(isSerial)) return;
  const message = `${first.text} in column ${quoted(name)} was read as a number, but may be a spreadsheet's date`;
  report.warn(`serial ${name}`, `${message}; if so, give it "date" in \`types\``, placeOf(first.row));
}

/** How many cells each entry stands for. The parsed numbers are counted under code 0. */
function countsOf({ length, forms, codes, entries }: Collector): Uint32Array {
  const counts = new Uint32Array(entries.length);
  for (let row = 0; row < length; row++) {
    if (forms[row] !== Form.Empty) counts[forms[row] === Form.Text ? codes[row] : 0]++;
  }
  return counts;
}

/** The first cell that fails `fits`, if four in five pass, or all but one of a short column. */
function rareMisfit(
  cells: Collector,
  counts: Uint32Array,
  isMarker: MarkerTest,
  fits: (text: string) => unknown,
): Sample | undefined {
  const total = counts.reduce((sum, count, code) => (isMarker(cells.entries[code]) ? sum : sum + count), 0);
  const tolerated = total < 3 ? 0 : Math.max(total / 5, 1);
  const number = cells.samples.find(Boolean);
  let first = counts[0] > 0 && !fits("0") ? number : undefined;
  let misfits = fits("0") ? 0 : counts[0];
  for (let code = 1; code < counts.length && misfits <= tolerated; code++) {
    const text = cells.entries[code];
    if (isMarker(text) || fits(text)) continue;
    misfits += counts[code];
    if (!first || cells.firstRows[code] < first.row) first = { text, row: cells.firstRows[code] };
  }
  return misfits <= tolerated ? first : undefined;
}

function warnOfMisfit({ name, cells, placeOf }: RawColumn, isMarker: MarkerTest, report: Report): void {
  const counts = countsOf(cells);
  const notNumber = rareMisfit(cells, counts, isMarker, readNumeral);
  const misfit = notNumber ?? rareMisfit(cells, counts, isMarker, readDated);
  if (!misfit) return;
  const advice = [`\`missing: [${quoted(misfit.text)}]\` makes it missing`];
  if (misfit.row === 0) advice.push("`header_rows: 2` takes its row as names or units");
  else if (misfit.row < 5) advice.push("`skip` leaves out lines above the header");
  if (misfit.row === cells.length - 1) advice.push("`footer: 1` leaves out the last row");
  const reason = `${quoted(misfit.text)} is not a ${notNumber ? "number" : "date"}`;
  const message = `column ${quoted(name)} stays text, because ${reason}; ${advice.join(", and ")}`;
  report.warn(`text ${name}`, message, placeOf(misfit.row));
}
