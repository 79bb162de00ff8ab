/** Warnings about columns that were read by the rules, but perhaps not as their author meant. */

import { readDated, readShortYearDate } from "@rhaikit/dates";
import { quoted } from "../core/errors.ts";
import type { Report } from "../core/job.ts";
import { type Collector, Form, type Sample } from "./collector.ts";
import { readNumeral } from "./numbers.ts";
import type { Reading } from "./reading.ts";
import type { MarkerTest } from "./survey.ts";
import type { RawColumn } from "./typist.ts";

/** The years 1954 to 2064. */
const LIKELY_SERIALS = { least: 20_000, most: 60_000 };
const DATE_NAME = /(?:^|[^a-z])(?:date|day|datum|fecha|time|timestamp|datetime)(?:$|[^a-z])|_(?:at|on)$/i;

export function warnOfDoubts(
  columns: readonly RawColumn[],
  readings: readonly Reading[],
  isMarker: MarkerTest,
  report: Report,
): void {
  const typed = columns.filter((_, index) => readings[index].type !== "string");
  const missing = new Set(typed.flatMap(({ cells }) => cells.entries.filter(isMarker)));
  warnOfUnits(columns, isMarker, report);
  for (const [index, column] of columns.entries()) {
    const { type } = readings[index];
    if (column.type) continue;
    if (type === "int" || type === "float") warnOfSerialDates(column, report);
    if (type !== "string") continue;
    warnOfMisfit(column, isMarker, report);
    warnOfShortYears(column, isMarker, report);
    warnOfKeptMarker(column, missing, report);
    warnOfNoBreakSpace(column, report);
  }
}

function firstEntry(cells: Collector, test: (text: string) => boolean): Sample | undefined {
  const code = cells.entries.findIndex(test);
  return code > 0 ? { text: cells.entries[code], row: cells.firstRows[code] } : undefined;
}

function warnOfKeptMarker({ name, cells, placeOf }: RawColumn, missing: Set<string>, report: Report): void {
  const found = firstEntry(cells, (text) => missing.has(text));
  if (!found) return;
  const message = `${quoted(found.text)} in column ${quoted(name)} is text, though it is missing in other columns`;
  const advice = `\`missing: [${quoted(found.text)}]\` makes it missing here too`;
  report.warn(`marker ${name}`, `${message}; ${advice}`, placeOf(found.row));
}

function warnOfNoBreakSpace({ name, cells, placeOf }: RawColumn, report: Report): void {
  const found = firstEntry(cells, (text) => text.includes("\u00a0"));
  if (!found) return;
  const message = `${quoted(found.text)} in column ${quoted(name)} has a no-break space`;
  report.warn("no-break space", `${message}, which is not equal to a plain space`, placeOf(found.row));
}

function warnOfShortYears({ name, cells, placeOf }: RawColumn, isMarker: MarkerTest, report: Report): void {
  if (cells.timeSamples.length > 0) return;
  if (firstEntry(cells, (text) => text !== "" && !isMarker(text) && !readShortYearDate(text))) return;
  const found = firstEntry(cells, (text) => readShortYearDate(text) !== undefined);
  if (!found) return;
  const message = `column ${quoted(name)} stays text, because ${quoted(found.text)} has no century`;
  const advice = '"date" or "datetime" in `types` takes its years as 1969 to 2068';
  report.warn(`text ${name}`, `${message}; ${advice}`, placeOf(found.row));
}

/** A row of units has dashes under the names that have none, and so looks like missing values. */
function warnOfUnits(columns: readonly RawColumn[], isMarker: MarkerTest, report: Report): void {
  const isDash = (text: string) => text.startsWith("-") && isMarker(text);
  const texts = columns.map(({ cells }) => (cells.length > 1 ? cells.textAt(0) : ""));
  if (!texts.some(isDash) || !texts.every((text) => text === "" || isDash(text))) return;
  const message = "a row of dashes was read as missing values; `drop_missing` leaves it out";
  report.warn("units", message, columns[0].placeOf(0));
}

function warnOfSerialDates({ name, cells, placeOf }: RawColumn, report: Report): void {
  if (!DATE_NAME.test(name.replace(/(?<=[a-z])(?=[A-Z])/g, "_"))) return;
  const isNumber = (form: number) => form > Form.Text;
  const isSerial = (number: number, row: number) =>
    !isNumber(cells.forms[row]) || (number >= LIKELY_SERIALS.least && number <= LIKELY_SERIALS.most);
  const row = cells.forms.findIndex(isNumber);
  if (row < 0 || !cells.numbers.every(isSerial)) return;
  const message = `${cells.textAt(row)} in column ${quoted(name)} was read as a number, but may be a spreadsheet's date`;
  report.warn(`serial ${name}`, `${message}; if so, give it "date" or "datetime" in \`types\``, placeOf(row));
}

export function hasWholeNumbers({ forms, length, storedKind }: Collector): boolean {
  return storedKind !== "none" || forms.subarray(0, length).includes(Form.Whole);
}

/** A program writes `950.000` beside `1.200`, or `1.2` beside `950`. `1.200` beside `950` suggests thousands. */
export function warnOfGrouping({ name, cells, placeOf }: RawColumn, report: Report): void {
  const forms = cells.forms.subarray(0, cells.length);
  if (!hasWholeNumbers(cells)) return;
  const row = forms.findIndex((form, at) => form === Form.Point + 3 && cells.textAt(at).endsWith("0"));
  if (row < 0) return;
  const message = `${quoted(cells.textAt(row))} in column ${quoted(name)} was read as ${cells.numbers[row]}`;
  report.warn(
    `grouping ${name}`,
    `${message}; if its point marks thousands, give \`decimal: ","\``,
    placeOf(row),
  );
}

export function warnOfStoredText({ name, cells, placeOf }: RawColumn, kind: string, report: Report): void {
  const row = cells.forms.findIndex(Boolean);
  const message = `column ${quoted(name)} stays text, as the workbook stores ${quoted(cells.textAt(row))} so`;
  report.warn(`text ${name}`, `${message}; \`types\` can make it a ${kind}`, placeOf(row));
}

/** A cell's text, and how many cells it stands for. */
interface Tally extends Sample {
  readonly count: number;
}

/** Counts a column's cells by their entry. One sample stands for the parsed numbers, and one for the times. */
function talliesOf(cells: Collector, isMarker: MarkerTest): { total: number; each(): Generator<Tally> } {
  const { length, forms, codes, entries, firstRows } = cells;
  const counts = new Uint32Array(entries.length);
  let [numbers, times] = [0, 0];
  for (let row = 0; row < length; row++) {
    if (forms[row] === Form.Text) counts[codes[row]]++;
    else if (forms[row] >= Form.Time) times++;
    else if (forms[row] !== Form.Empty) numbers++;
  }
  const parsed = (count: number, isIt: (form: number) => boolean): Tally[] => {
    const row = count > 0 ? forms.findIndex(isIt) : -1;
    return row < 0 ? [] : [{ text: cells.textAt(row), row, count }];
  };
  return {
    total: counts.reduce(
      (sum, count, code) => (isMarker(entries[code]) ? sum : sum + count),
      numbers + times,
    ),
    *each() {
      yield* parsed(numbers, (form) => form > Form.Text && form < Form.Time);
      yield* parsed(times, (form) => form >= Form.Time);
      for (let code = 1; code < counts.length; code++) {
        if (!isMarker(entries[code]))
          yield { text: entries[code], row: firstRows[code], count: counts[code] };
      }
    },
  };
}

/** The first cell that fails `fits`, if four in five pass, or all but one of a short column. */
function rareMisfit(
  tallies: ReturnType<typeof talliesOf>,
  fits: (text: string) => unknown,
): Sample | undefined {
  let tolerated = tallies.total < 3 ? 0 : Math.max(tallies.total / 5, 1);
  let first: Sample | undefined;
  for (const tally of tallies.each()) {
    if (fits(tally.text)) continue;
    tolerated -= tally.count;
    if (tolerated < 0) return undefined;
    if (!first || tally.row < first.row) first = tally;
  }
  return first;
}

function warnOfMisfit({ name, cells, placeOf }: RawColumn, isMarker: MarkerTest, report: Report): void {
  const tallies = talliesOf(cells, isMarker);
  const notNumber = rareMisfit(tallies, readNumeral);
  const misfit = notNumber ?? rareMisfit(tallies, readDated);
  if (!misfit) return;
  const advice = [`\`missing: [${quoted(misfit.text)}]\` makes it missing`];
  if (misfit.row === 0) advice.push("`header_rows: 2` takes its row as names or units");
  else if (misfit.row < 5) advice.push("`skip` leaves out lines above the header");
  if (misfit.row === cells.length - 1) advice.push("`footer: 1` leaves out the last row");
  const reason = `${quoted(misfit.text)} is not a ${notNumber ? "number" : "date"}`;
  const message = `column ${quoted(name)} stays text, because ${reason}; ${advice.join(", and ")}`;
  report.warn(`text ${name}`, message, placeOf(misfit.row));
}
